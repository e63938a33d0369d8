import type { RuleSet } from './rule-set.ts';

interface RuleFault {
  path: (string | number)[];
  cause: string;
}

/** Land mobile radio starts at 25 MHz, so a band's edge under this is in megahertz with its unit left off. */
const LOWEST_BAND_HZ = 1e6;

/** What the shape of a rule set allows but its meaning does not. Most of these would switch a check off in silence. */
export function ruleFaults(rules: RuleSet): RuleFault[] {
  const faults: RuleFault[] = [];
  const refuse = (isWrong: boolean, path: RuleFault['path'], cause: string): void => {
    if (isWrong) faults.push({ path, cause });
  };

  for (const list of ['bands', 'limits', 'checklist'] as const) {
    const ids = rules[list].map(({ id }) => id);
    for (const [index, id] of ids.entries())
      refuse(ids.indexOf(id) < index, [list, index, 'id'], `${id} is used twice`);
  }
  for (const [index, band] of rules.bands.entries()) {
    refuse(band.startHz < LOWEST_BAND_HZ, ['bands', index, 'startHz'], 'write it with its unit, such as 851 MHz');
  }
  for (const [index, limit] of rules.limits.entries()) {
    const unknown = limit.bands?.find((id) => !rules.bands.some((band) => band.id === id));
    refuse(unknown !== undefined, ['limits', index, 'bands'], `${unknown} is not one of the bands`);
    refuse(limit.bands?.length === 0, ['limits', index, 'bands'], 'it binds no band; leave it out to bind them all');
    const isSummed = limit.quantity !== 'channel' && limit.quantity !== 'noise-figure';
    refuse(isSummed && limit.bandwidthHz === undefined, ['limits', index], 'it needs a bandwidthHz');
    const { startHz = 0, stopHz = Number.POSITIVE_INFINITY } = limit;
    refuse(
      stopHz <= Math.max(startHz, LOWEST_BAND_HZ),
      ['limits', index, 'stopHz'],
      'it must be above startHz, and have its unit',
    );
  }
  for (const [index, item] of rules.checklist.entries()) {
    refuse(item.evidence === 'choice' && !item.choices?.length, ['checklist', index], 'it needs choices');
    refuse(item.id.startsWith('site:'), ['checklist', index, 'id'], 'ids that start with site: are reserved');
  }

  const {
    first,
    retest,
    minDownlinkDbm = -1,
    minUplinkDbm = -1,
    minDaq = 1,
    criticalPercent = 100,
    signalShare,
  } = rules.coverage;
  const isPercent = (value: number): boolean => value > 1 && value <= 100;
  refuse(first.mayFail >= first.areas, ['coverage', 'first', 'mayFail'], 'it must be fewer than the areas');
  refuse(retest.mayFail >= retest.areas, ['coverage', 'retest', 'mayFail'], 'it must be fewer than the areas');
  refuse(retest.areas <= first.areas, ['coverage', 'retest', 'areas'], 'it must be more than the first test has');
  refuse(minDownlinkDbm >= 0, ['coverage', 'minDownlinkDbm'], 'its minus sign is missing');
  refuse(minUplinkDbm >= 0, ['coverage', 'minUplinkDbm'], 'its minus sign is missing');
  refuse(minDaq < 1 || minDaq > 5, ['coverage', 'minDaq'], 'DAQ runs from 1 to 5');
  refuse(!isPercent(criticalPercent), ['coverage', 'criticalPercent'], 'write a percentage, such as 99');
  refuse(
    !isPercent(signalShare?.percent ?? 100),
    ['coverage', 'signalShare', 'percent'],
    'write a percentage, such as 95',
  );
  const { failUnderDb, inconclusiveUnderDb } = rules.oscillation;
  refuse(failUnderDb > inconclusiveUnderDb, ['oscillation', 'failUnderDb'], 'it must not be over inconclusiveUnderDb');
  return faults;
}
