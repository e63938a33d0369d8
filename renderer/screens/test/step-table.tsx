import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import type { Outcome, StepView } from '../../../main/server/jobs/outcome.ts';
import type { Workspace } from '../../../main/server/workspace.ts';
import { type Step, sameStep } from '../../../src/records/inspection.ts';
import { Icon } from '../../components/icon.tsx';
import { Badge, TONE_WORDS, type Tone } from '../../components/verdict.tsx';

const COLUMNS = { reference: 'Reference', ambient: 'Ambient', isolation: 'Isolation', gain: 'Gain', watch: 'Watch' };
const KINDS = Object.keys(COLUMNS) as (keyof typeof COLUMNS)[];

export function toneOf({ verdict, attempt, required }: StepView): Tone {
  return verdict ?? (!attempt ? 'pending' : required ? 'inconclusive' : 'note');
}

/** What fits in a cell. */
function shortFigure({ gain, isolation, attempt, outdated, step, figure }: StepView): string {
  if (outdated) return 'repeat';
  if (attempt?.how === 'skipped') return 'skipped';
  if (step.kind === 'talk-test') return attempt ? figure : '';
  const db = gain?.gainDb ?? isolation?.isolationDb ?? undefined;
  return db === undefined
    ? ''
    : `${isolation?.atLeast ? '≥' : ''}${db.toFixed(1)} dB${attempt?.how === 'typed' ? '*' : ''}`;
}

/** The arrow keys move the focus to the nearest cell in their direction, from one amplifier's table to the next. */
function moveFocus(event: KeyboardEvent, within: HTMLElement | null): void {
  const [dx, dy] = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key] ?? [];
  if (dx === undefined || dy === undefined) return;
  event.preventDefault();
  const from = (event.currentTarget as HTMLElement).getBoundingClientRect();
  const [next] = [...(within?.querySelectorAll<HTMLElement>('.cell') ?? [])]
    .map((cell) => ({ cell, x: cell.getBoundingClientRect().x - from.x, y: cell.getBoundingClientRect().y - from.y }))
    .filter(({ x, y }) => x * dx + y * dy > 1 && (dx === 0 || Math.abs(y) < 1))
    .sort((a, b) => Math.abs(a.y) - Math.abs(b.y) || Math.abs(a.x) - Math.abs(b.x));
  next?.cell.focus();
  next?.cell.click();
}

interface StepTableProps {
  workspace: Workspace;
  outcome: Outcome;
  chosen: Step;
  running: Step | null;
  onChoose(step: Step): void;
}

export function StepTable({ workspace, outcome, chosen, running, onChoose }: StepTableProps): JSX.Element {
  const tables = useRef<HTMLDivElement>(null);
  useEffect(() => {
    tables.current?.querySelector('[aria-current="true"]')?.scrollIntoView({ block: 'nearest' });
  }, [JSON.stringify(chosen)]);

  function cell(step: Step): JSX.Element | undefined {
    const view = outcome.steps.find((candidate) => sameStep(candidate.step, step));
    if (!view) return undefined;
    const busy = running !== null && sameStep(running, step);
    const tone = busy ? 'pending' : toneOf(view);
    return (
      <button
        type="button"
        class="cell"
        data-tone={tone}
        tabIndex={sameStep(chosen, step) ? 0 : -1}
        aria-current={sameStep(chosen, step)}
        aria-label={`${view.title}: ${busy ? 'running' : `${TONE_WORDS[tone]}, ${view.figure}`}`}
        onClick={() => onChoose(step)}
        onKeyDown={(event) => moveFocus(event, tables.current)}
      >
        <Icon name={busy ? 'play' : tone} />
        {!busy && shortFigure(view)}
      </button>
    );
  }

  return (
    <div class="stack" ref={tables}>
      {workspace.site.amplifiers.map(({ id: amplifier, place, bands }) => {
        const verdict = outcome.results.amplifiers.find(({ id }) => id === amplifier)?.verdict;
        const unfinished = verdict !== 'fail' && outcome.pending.some((step) => step.amplifier === amplifier);
        return (
          <section key={amplifier} class="panel">
            <div class="row">
              <h2>{amplifier}</h2>
              <span class="grow muted small">{place}</span>
              <Badge tone={unfinished || !verdict ? 'pending' : verdict} />
            </div>
            <table>
              <thead>
                <tr>
                  <th>Band</th>
                  {KINDS.map((kind) => (
                    <th key={kind}>{COLUMNS[kind]}</th>
                  ))}
                </tr>
              </thead>
              <tbody>
                {bands.map(({ band }) => (
                  <tr key={band}>
                    <th scope="row">{band}</th>
                    {KINDS.map((kind) => (
                      <td key={kind}>{cell({ kind, amplifier, band })}</td>
                    ))}
                  </tr>
                ))}
                <tr>
                  <th scope="row">Talk test</th>
                  <td colSpan={KINDS.length}>{cell({ kind: 'talk-test', amplifier })}</td>
                </tr>
              </tbody>
            </table>
          </section>
        );
      })}
      {outcome.steps.some(({ attempt }) => attempt?.how === 'typed') && (
        <p class="muted small">* Typed in, not measured by bdacheck.</p>
      )}
    </div>
  );
}
