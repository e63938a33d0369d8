import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Area, Grid, GridResult } from '../../../src/checks/coverage-schema.ts';
import { Icon } from '../../components/icon.tsx';
import { TONE_WORDS, type Tone } from '../../components/verdict.tsx';
import { areaAt, type Cell, cellsOf, isTested, nextArea, sameCell } from './grid-edits.ts';

const MOVES: Record<string, [rows: number, columns: number]> = {
  arrowup: [-1, 0],
  arrowdown: [1, 0],
  arrowleft: [0, -1],
  arrowright: [0, 1],
};

type KeyEffect = 'type-level' | { moveTo: Cell } | { area: Area | undefined; moveOn?: boolean };

/** What a key does to the chosen area, if anything. */
export function keyEffect(event: KeyboardEvent, grid: Grid, cell: Cell): KeyEffect | undefined {
  if (event.ctrlKey || event.metaKey || event.altKey) return undefined;
  const key = event.key.toLowerCase();
  const area = areaAt(grid, cell);
  const move = MOVES[key];
  if (move) {
    const within = (at: number, last: number): number => Math.min(last, Math.max(1, at));
    return {
      moveTo: { row: within(cell.row + move[0], grid.rows), column: within(cell.column + move[1], grid.columns) },
    };
  }
  // A key that is held down must not pass a whole floor.
  if (event.repeat) return undefined;
  if (key === 'enter') return { moveTo: nextArea(grid, cell) };
  if (!area) return key === 'x' ? { area: cell } : undefined;
  if (key === 'p' || key === 'f') return { area: { ...area, talkTest: key === 'p' ? 'pass' : 'fail' }, moveOn: true };
  if (key === 'c') return { area: { ...area, critical: !area.critical || undefined } };
  if (key === 'x' && !isTested(area)) return { area: undefined };
  if (key === 'delete' || key === 'backspace') return { area: { ...cell, critical: area.critical } };
  return /^[-\d]$/.test(key) ? 'type-level' : undefined;
}

function spoken(area: Area | undefined, tone: Tone): string {
  if (!area) return 'outside the building';
  const level = area.downlinkDbm !== undefined && `${area.downlinkDbm} dBm`;
  return [TONE_WORDS[tone], level, area.critical && 'critical'].filter(Boolean).join(', ');
}

interface AreaGridProps {
  grid: Grid;
  result: GridResult;
  cell: Cell;
  /** Goes up each time that the chosen cell should take the focus. */
  focusRequests: number;
  onChoose(cell: Cell): void;
  onKey(event: KeyboardEvent): void;
}

export function AreaGrid({ grid, result, cell, focusRequests, onChoose, onKey }: AreaGridProps): JSX.Element {
  const element = useRef<HTMLFieldSetElement>(null);
  useLayoutEffect(() => {
    if (focusRequests > 0) element.current?.querySelector<HTMLElement>('[aria-current="true"]')?.focus();
  }, [focusRequests]);
  return (
    <fieldset
      ref={element}
      class="areas"
      aria-label="Areas"
      style={{ '--rows': grid.rows, '--across': grid.columns }}
      onKeyDown={onKey}
    >
      {cellsOf(grid).map((at) => {
        const area = areaAt(grid, at);
        const verdict = result.areas.find((judged) => sameCell(judged, at))?.verdict;
        const tone = area && verdict && isTested(area) ? verdict : 'pending';
        return (
          <button
            key={`${at.row} ${at.column}`}
            type="button"
            class={area ? undefined : 'outside'}
            data-tone={tone}
            tabIndex={sameCell(at, cell) ? 0 : -1}
            aria-current={sameCell(at, cell)}
            aria-label={`Row ${at.row}, column ${at.column}: ${spoken(area, tone)}`}
            onClick={() => onChoose(at)}
          >
            {tone !== 'pending' && (
              <span class="reading">
                <Icon name={tone} />
                {area?.downlinkDbm}
              </span>
            )}
            {area?.critical && <i class="critical" />}
          </button>
        );
      })}
    </fieldset>
  );
}
