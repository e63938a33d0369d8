import { checklistItems } from '../../checks/checklist.ts';
import type { Checklist, ChecklistAnswer } from '../../checks/checklist-schema.ts';
import type { Area, Floor, Grid } from '../../checks/coverage-schema.ts';
import type { Inspection } from '../../records/inspection.ts';
import type { ChecklistItem, RuleSet } from '../../rules/rule-set.ts';
import { rounded } from '../../spectrum/units.ts';
import { cabinetPicture, garagePlan, officePlan, PLAN_EXTENT } from './pictures.ts';

interface DemoAttachment {
  file: string;
  name: string;
  mediaType: string;
  bytes: Uint8Array;
}

export interface DemoBuilding {
  floors: Floor[];
  checklist: Checklist;
  attachments: DemoAttachment[];
}

const OFFICE_PLAN = 'attachments/office-plan.png';
const GARAGE_PLAN = 'attachments/garage-plan.png';
const BOOSTER_PHOTO = 'attachments/booster-case.png';
const BATTERY_PHOTO = 'attachments/battery-cabinet.png';
const CERTIFICATE = 'attachments/sample-certificate.txt';

/** Each row of a floor is a word: `.` a sound area, `c` a critical one, `x` a dead spot, `-` outside the building. */
const GARAGE = 'c...-- ....-- ...... .....c';
const OFFICES = 'c.... ..... ..... ....c';
const ONE_DEAD_SPOT = 'c.... ..... .x... ....c';
/** By the number of dead spots that calls for the finer grid. */
const NEAR_MISSES: Record<number, string> = { 2: 'c..x. ..... .x... ....c', 3: 'c..x. ..... .x... ...xc' };
const FINER_GRID = 'c....... ........ ........ ..x..... .......c';

/** The floors, checklist and attachments of an imaginary building. All of it passes both built-in rule sets. */
export function demoBuilding(rules: RuleSet, kind: Inspection['kind'], date: string): DemoBuilding {
  const lossDb = kind === 'annual' ? 0.8 : 0;
  const floor = (name: string, file: string, picture: string, strongestDbm: number): Floor => ({
    name,
    plan: { file, ...PLAN_EXTENT },
    first: gridOf(picture, strongestDbm - lossDb),
  });
  const nearMiss = kind === 'acceptance' ? NEAR_MISSES[rules.coverage.retest.afterFailed] : undefined;
  const floors = [
    floor('Garage', GARAGE_PLAN, GARAGE, -70),
    floor('Level 1', OFFICE_PLAN, OFFICES, -62),
    {
      ...floor('Level 2', OFFICE_PLAN, nearMiss ?? ONE_DEAD_SPOT, -73),
      ...(nearMiss && { retest: gridOf(FINER_GRID, -73) }),
    },
  ];
  const answers = checklistItems(rules, kind).map((item) => [item.id, answerTo(item, rules, date)]);
  return { floors, checklist: { answers: Object.fromEntries(answers) }, attachments: attachments() };
}

function gridOf(picture: string, strongestDbm: number): Grid {
  const words = picture.split(' ');
  const rows = words.length;
  const columns = words[0]?.length ?? 0;
  const areas = words.flatMap((word, down) =>
    [...word].flatMap((mark, across): Area[] => {
      const place = { row: down + 1, column: across + 1 };
      if (mark === '-') return [];
      if (mark === 'x') {
        const downlinkDbm = rounded(-96.2 - 0.7 * (across + down), 1);
        return [{ ...place, talkTest: 'fail', downlinkDbm, daq: 2, note: 'Concrete storage room' }];
      }
      // The service antenna is at the core, and walls add a few decibels here and there.
      const fromCore = Math.hypot((across + 0.5) / columns - 0.5, (down + 0.5) / rows - 0.5);
      const downlinkDbm = rounded(strongestDbm - 24 * fromCore + 2 * Math.sin(7 * down + 3 * across), 1);
      const sound: Area = { ...place, talkTest: 'pass', downlinkDbm, daq: downlinkDbm > -80 ? 4 : 3.4 };
      const stair = { uplinkDbm: rounded(downlinkDbm - 3, 1), critical: true, note: 'Exit stair' };
      return [mark === 'c' ? { ...sound, ...stair } : sound];
    }),
  );
  return { rows, columns, areas };
}

function answerTo(item: ChecklistItem, rules: RuleSet, date: string): ChecklistAnswer {
  const answers: Record<ChecklistItem['evidence'], ChecklistAnswer> = {
    confirmation: {},
    choice: { choice: item.choices?.[0]?.id },
    number: { number: item.min ?? item.max ?? 0 },
    date: { date: `${Number(date.slice(0, 4)) - 1}-03-02` },
    photo: { files: [item.id.includes('battery') ? BATTERY_PHOTO : BOOSTER_PHOTO] },
    certificate: { files: [CERTIFICATE] },
    battery: { battery: { capacityAh: 4 * rules.standbyHours + 4, loadA: 3.2 } },
  };
  return { answer: 'yes', ...answers[item.evidence] };
}

function attachments(): DemoAttachment[] {
  const named = (file: string, mediaType: string, bytes: Uint8Array): DemoAttachment => ({
    file,
    name: file.slice(file.indexOf('/') + 1),
    mediaType,
    bytes,
  });
  return [
    named(GARAGE_PLAN, 'image/png', garagePlan()),
    named(OFFICE_PLAN, 'image/png', officePlan()),
    named(BOOSTER_PHOTO, 'image/png', cabinetPicture('booster')),
    named(BATTERY_PHOTO, 'image/png', cabinetPicture('battery')),
    named(CERTIFICATE, 'text/plain', new TextEncoder().encode('SIMULATED. This stands in for a certificate.\n')),
  ];
}
