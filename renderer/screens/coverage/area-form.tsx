import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import type { Workspace } from '../../../main/server/workspace.ts';
import type { Area } from '../../../src/checks/coverage-schema.ts';
import { contains } from '../../../src/spectrum/capture.ts';
import { formatFrequency } from '../../../src/spectrum/units.ts';
import { Button, Segments } from '../../components/button.tsx';
import { CheckField, fieldsOf, NumberField, SelectField, TextField } from '../../components/fields.tsx';
import { api, call } from '../../state/api.ts';
import { leaveLiveView } from '../../state/bench.ts';
import { type Cell, isTested } from './grid-edits.ts';

const LEVEL = { optional: true, negative: true, min: -200, max: 0 } as const;
const TALK_TESTS = [
  ['pass', 'Talk: pass'],
  ['fail', 'Talk: fail'],
] as const;

/** The channel whose level is read, which stays the same from area to area. */
const controlChannelHz = signal<number>();

function ReadLevel({ workspace, onLevel }: { workspace: Workspace; onLevel(dbm: number): void }): JSX.Element | null {
  const { site, rules } = workspace;
  const downlinks = rules.bands.filter(({ link }) => link === 'downlink');
  const channels = site.channels.filter(({ frequencyHz }) => downlinks.some((band) => contains(band, frequencyHz)));
  const chosen =
    channels.find(({ frequencyHz }) => frequencyHz === controlChannelHz.value) ??
    channels.find(({ name }) => /control/i.test(name ?? '')) ??
    channels[0];
  if (!chosen) return null;
  const json = { siteId: site.id, frequencyHz: chosen.frequencyHz };
  async function read(): Promise<void> {
    await leaveLiveView();
    onLevel((await call(api.bench.level.$post({ json }))).levelDbm);
  }
  return (
    <div class="row">
      <div class="grow">
        <SelectField
          label="Control channel"
          bare
          options={channels.map(({ frequencyHz, name }) => [String(frequencyHz), name || formatFrequency(frequencyHz)])}
          value={String(chosen.frequencyHz)}
          onChange={(hz) => {
            controlChannelHz.value = Number(hz);
          }}
        />
      </div>
      <Button icon="spectrum" label="Read the downlink level from the analyzer" onPress={read}>
        Read
      </Button>
    </div>
  );
}

interface AreaFormProps {
  workspace: Workspace;
  cell: Cell;
  area: Area | undefined;
  onEnter(area: Area | undefined, moveOn?: boolean): void;
  onKey(event: KeyboardEvent): void;
  /** A reading takes a while, so it sets the level alone and leaves what was entered meanwhile. */
  onLevel(downlinkDbm: number): void;
}

export function AreaForm({ workspace, cell, area, onEnter, onKey, onLevel }: AreaFormProps): JSX.Element {
  const levels = useRef<HTMLFieldSetElement>(null);
  const title = `Row ${cell.row}, column ${cell.column}`;
  if (!area) {
    return (
      <div class="stack">
        <h2>{title}</h2>
        <p class="muted">This cell lies outside the building.</p>
        <Button onPress={() => onEnter(cell)}>Make it an area</Button>
      </div>
    );
  }
  const field = fieldsOf(area, onEnter);
  // An area must not pass, and the form move on, with a level that was typed and not taken.
  const levelsAreGood = (): boolean => !levels.current?.querySelector(':invalid');
  function onLevelKey(event: KeyboardEvent): void {
    if (!/^(p|f|enter)$/i.test(event.key)) return;
    if (levelsAreGood()) onKey(event);
    else event.preventDefault();
  }
  return (
    <div class="area-form">
      <div class="row">
        <h2 class="grow">{title}</h2>
        {isTested(area) ? (
          <Button look="quiet" onPress={() => onEnter({ ...cell, critical: area.critical })}>
            Clear
          </Button>
        ) : (
          <Button look="quiet" onPress={() => onEnter(undefined)}>
            Outside
          </Button>
        )}
      </div>
      <fieldset ref={levels} class="fields three levels" aria-label="Levels" onKeyDown={onLevelKey}>
        <NumberField label="Down, dBm" {...LEVEL} {...field('downlinkDbm')} />
        <NumberField label="Up, dBm" {...LEVEL} {...field('uplinkDbm')} />
        <NumberField label="DAQ" optional min={1} max={5} {...field('daq')} />
      </fieldset>
      <ReadLevel workspace={workspace} onLevel={onLevel} />
      <div class="row">
        <CheckField
          label="Critical"
          value={area.critical ?? false}
          onChange={(on) => field('critical').onChange(on || undefined)}
        />
        <div class="grow">
          <TextField label="Note" bare placeholder="Note" optional {...field('note')} />
        </div>
      </div>
      <Segments
        label="Talk test"
        options={TALK_TESTS}
        value={area.talkTest}
        onChange={(talkTest) => levelsAreGood() && onEnter({ ...area, talkTest }, true)}
      />
    </div>
  );
}
