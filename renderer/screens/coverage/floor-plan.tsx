import type { ComponentChildren, JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { Floor } from '../../../src/checks/coverage-schema.ts';
import { rounded } from '../../../src/spectrum/units.ts';
import { here, inspectionApi } from '../../state/workspace.ts';

type Plan = NonNullable<Floor['plan']>;

/** Shares of the plan's width and height. */
const SMALLEST_GRID = 0.1;
const KEY_STEP = 0.005;

const NUDGES: Record<string, [number, number]> = {
  ArrowLeft: [-KEY_STEP, 0],
  ArrowRight: [KEY_STEP, 0],
  ArrowUp: [0, -KEY_STEP],
  ArrowDown: [0, KEY_STEP],
};

const percent = (share: number): string => `${share * 100}%`;
const between = (low: number, share: number, high: number): number => rounded(Math.min(high, Math.max(low, share)), 4);

function Corner(props: { name: string; x: number; y: number; onMove(x: number, y: number): void }): JSX.Element {
  const element = useRef<HTMLButtonElement>(null);
  function drag(event: PointerEvent): void {
    const sheet = element.current?.parentElement?.getBoundingClientRect();
    if (!sheet || !element.current?.hasPointerCapture(event.pointerId)) return;
    props.onMove((event.clientX - sheet.left) / sheet.width, (event.clientY - sheet.top) / sheet.height);
  }
  function nudge(event: KeyboardEvent): void {
    const step = NUDGES[event.key];
    if (!step) return;
    event.preventDefault();
    props.onMove(props.x + step[0], props.y + step[1]);
  }
  return (
    <button
      ref={element}
      type="button"
      class="corner"
      aria-label={`The grid's ${props.name} corner`}
      style={{ left: percent(props.x), top: percent(props.y) }}
      onPointerDown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
      onPointerMove={drag}
      onKeyDown={nudge}
    />
  );
}

interface FloorPlanProps {
  plan: Plan | undefined;
  placing: boolean;
  onPlace(plan: Plan): void;
  /** The grid. */
  children: ComponentChildren;
}

export function FloorPlan({ plan, placing, onPlace, children }: FloorPlanProps): JSX.Element {
  const [aspect, setAspect] = useState(1.3);
  if (!plan) return <div class="drawing-board">{children}</div>;
  const { left, top, right, bottom } = plan;
  return (
    <div class="drawing-board">
      <div class="sheet" style={{ '--aspect': aspect }}>
        <img
          src={inspectionApi.attachments.$url({ param: here(), query: { file: plan.file } }).href}
          alt="Floor plan"
          onLoad={({ currentTarget }) => setAspect(currentTarget.naturalWidth / currentTarget.naturalHeight)}
        />
        <div class="covered" style={{ inset: [top, 1 - right, 1 - bottom, left].map(percent).join(' ') }}>
          {children}
        </div>
        {placing && (
          <>
            <Corner
              name="top left"
              x={left}
              y={top}
              onMove={(x, y) =>
                onPlace({
                  ...plan,
                  left: between(0, x, right - SMALLEST_GRID),
                  top: between(0, y, bottom - SMALLEST_GRID),
                })
              }
            />
            <Corner
              name="bottom right"
              x={right}
              y={bottom}
              onMove={(x, y) =>
                onPlace({
                  ...plan,
                  right: between(left + SMALLEST_GRID, x, 1),
                  bottom: between(top + SMALLEST_GRID, y, 1),
                })
              }
            />
          </>
        )}
      </div>
    </div>
  );
}
