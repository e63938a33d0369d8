import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { Area, Floor, FloorResult, Grid } from '../../../src/checks/coverage-schema.ts';
import { Button, FileButton, type Files, Segments } from '../../components/button.tsx';
import { DialogButton, RemoveButton } from '../../components/dialog.tsx';
import { Scroll } from '../../components/page.tsx';
import { Badge, Remarks } from '../../components/verdict.tsx';
import { call, upload } from '../../state/api.ts';
import { editEntries, here, type Inspecting, inspectionApi } from '../../state/workspace.ts';
import { AreaForm } from './area-form.tsx';
import { AreaGrid, keyEffect } from './area-grid.tsx';
import { FloorLayout } from './floor-layout.tsx';
import { FloorPlan } from './floor-plan.tsx';
import { areaAt, type Cell, finerGrid, nextArea, withArea } from './grid-edits.ts';

type Test = 'first' | 'retest';

const TESTS = [
  ['first', 'First test'],
  ['retest', 'Retest'],
] as const;

function editFloor(index: number, change: (floor: Floor) => Partial<Floor>): void {
  editEntries(({ floors }) => ({
    floors: floors.map((floor, at) => (at === index ? { ...floor, ...change(floor) } : floor)),
  }));
}

export async function loadPlan(index: number, files: Files): Promise<void> {
  const json = { upload: await upload(files), pictureOnly: true };
  const { file } = await call(inspectionApi.attachments.$post({ param: here(), json }));
  editFloor(index, ({ plan }) => ({ plan: { left: 0.05, top: 0.05, right: 0.95, bottom: 0.95, ...plan, file } }));
}

interface FloorViewProps {
  workspace: Inspecting;
  index: number;
  floor: Floor;
  result: FloorResult;
}

export function FloorView({ workspace, index, floor, result }: FloorViewProps): JSX.Element {
  const [wanted, setTest] = useState<Test>('retest');
  const [picked, setCell] = useState<Cell>({ row: 1, column: 1 });
  const [focusRequests, setFocusRequests] = useState(0);
  const [placing, setPlacing] = useState(false);
  const form = useRef<HTMLDivElement>(null);
  const test = floor.retest ? wanted : 'first';
  const grid = floor[test] as Grid;
  const judged = result[test] ?? result.first;
  const cell = { row: Math.min(picked.row, grid.rows), column: Math.min(picked.column, grid.columns) };
  const rules = workspace.rules.coverage;

  function moveTo(to: Cell): void {
    setCell(to);
    setFocusRequests(focusRequests + 1);
  }
  function enter(area: Area | undefined, moveOn = false): void {
    editFloor(index, (now) => ({ [test]: withArea(now[test] as Grid, cell, area) }));
    if (moveOn) moveTo(nextArea(grid, cell));
  }
  function enterLevel(downlinkDbm: number): void {
    editFloor(index, (now) => {
      const current = now[test] as Grid;
      return { [test]: withArea(current, cell, { ...cell, ...areaAt(current, cell), downlinkDbm }) };
    });
  }
  function onKey(event: KeyboardEvent): void {
    const effect = keyEffect(event, grid, cell);
    if (!effect) return;
    // The digit itself then lands in the field that has just taken the focus.
    if (effect === 'type-level') form.current?.querySelector<HTMLInputElement>('.levels input')?.select();
    else {
      event.preventDefault();
      if ('moveTo' in effect) moveTo(effect.moveTo);
      else enter(effect.area, effect.moveOn);
    }
  }

  return (
    <>
      <div class="panel grow stack floor">
        <div class="row">
          {floor.retest ? (
            <Segments label="Test" options={TESTS} value={test} onChange={setTest} />
          ) : (
            <h2 class="grow">{floor.name}</h2>
          )}
          <div class="row push">
            {(!floor.plan || placing) && (
              <FileButton
                accept="image/png,image/jpeg"
                onFiles={(files) => loadPlan(index, files).then(() => setPlacing(true))}
              >
                {floor.plan ? 'Other plan' : 'Load a plan'}
              </FileButton>
            )}
            {floor.plan && (
              <Button look={placing ? 'primary' : undefined} onPress={() => setPlacing(!placing)}>
                {placing ? 'Done' : 'Place the grid'}
              </Button>
            )}
            <DialogButton
              dialog={(close) => (
                <FloorLayout
                  name={floor.name}
                  grid={grid}
                  onClose={close}
                  onSave={(name, resized) => editFloor(index, () => ({ name, [test]: resized }))}
                />
              )}
            >
              Layout
            </DialogButton>
            <RemoveButton
              what={test === 'retest' ? 'the retest' : floor.name}
              loses="Its areas and their results are deleted."
              onRemove={() =>
                test === 'retest'
                  ? editFloor(index, () => ({ retest: undefined }))
                  : editEntries(({ floors }) => ({ floors: floors.toSpliced(index, 1) }))
              }
            />
          </div>
        </div>
        <FloorPlan plan={floor.plan} placing={placing} onPlace={(plan) => editFloor(index, () => ({ plan }))}>
          <AreaGrid
            grid={grid}
            result={judged}
            cell={cell}
            focusRequests={focusRequests}
            onChoose={setCell}
            onKey={onKey}
          />
        </FloorPlan>
        <p class="muted small">
          {placing ? (
            'Drag the two corners to the corners of the floor, or move them with the arrow keys.'
          ) : (
            <>
              <kbd>8</kbd>
              <kbd>2</kbd> is -82 dBm · <kbd>P</kbd> pass · <kbd>F</kbd> fail · <kbd>C</kbd> critical · <kbd>X</kbd>{' '}
              outside · <kbd>Del</kbd> clear
            </>
          )}
        </p>
      </div>
      <div class="stack area-side">
        <div ref={form} class="panel">
          <AreaForm
            key={`${test} ${cell.row} ${cell.column}`}
            workspace={workspace}
            cell={cell}
            area={areaAt(grid, cell)}
            onEnter={enter}
            onLevel={enterLevel}
            onKey={onKey}
          />
        </div>
        <Scroll label="The floor's verdict" class="panel grow stack">
          <div class="row" role="status">
            <Badge tone={result.verdict} />
            <span class="muted small">
              {judged.areas.length - judged.untested} of {judged.areas.length} tested
              {judged.signalPercent !== null && `, ${judged.signalPercent} % with signal`}
            </span>
          </div>
          {result.mayRetest && !floor.retest && (
            <Button
              look="primary"
              onPress={() => editFloor(index, () => ({ retest: finerGrid(floor.first, rules.retest.areas) }))}
            >
              Retest in {rules.retest.areas} areas
            </Button>
          )}
          <Remarks remarks={result.remarks} />
        </Scroll>
      </div>
    </>
  );
}
