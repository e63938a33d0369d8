import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Comparison, Drift } from '../../../src/checks/comparison-schema.ts';
import type { Results } from '../../../src/records/results.ts';
import type { RuleSet } from '../../../src/rules/rule-set.ts';
import { formatSigned } from '../../../src/spectrum/units.ts';
import { Segments } from '../../components/button.tsx';
import { OpenItems } from '../../components/open-items.tsx';
import { Scroll } from '../../components/page.tsx';
import { Mark, Remarks } from '../../components/verdict.tsx';
import { type Origin, TraceOverBaseline, Trend } from './history-plots.tsx';

/** An acceptance test has nothing to drift from. Its gains are the baseline, and the first point of each trend. */
function baselineRows(results: Results, date: string): Drift[] {
  return results.amplifiers.flatMap(({ id, bands }) =>
    bands.map(({ band, gain }) => {
      const gainDb = gain?.gainDb ?? null;
      const figures = { beforeDb: gainDb, afterDb: gainDb, driftDb: null, lastDb: null, sinceLastDb: null };
      return {
        amplifier: id,
        band,
        ...figures,
        trend: [{ date, gainDb }],
        verdict: gain?.verdict ?? 'inconclusive',
        remarks: [],
      };
    }),
  );
}

const figure = (db: number | null, format = (value: number): string => value.toFixed(1)): string =>
  db === null ? '–' : format(db);

interface DriftsProps {
  results: Results;
  comparison: Comparison | null;
  rules: RuleSet;
  date: string;
  origin: Origin;
}

export function Drifts({ results, comparison, rules, date, origin }: DriftsProps): JSX.Element {
  const rows = comparison?.gains ?? baselineRows(results, date);
  const [index, setIndex] = useState(
    Math.max(
      0,
      rows.findIndex(({ verdict }) => verdict === 'fail'),
    ),
  );
  const [part, setPart] = useState<'trend' | 'trace' | 'open'>('trend');
  const chosen = rows[index];
  const toleranceDb = comparison?.toleranceDb ?? rules.gain.driftDb;
  const parts = [
    ['trend', 'Gain by year'],
    ['trace', comparison ? 'Trace over baseline' : 'Trace'],
    ['open', `Open items (${results.open.length})`],
  ] as const;
  return (
    <div class="page-body">
      <Scroll label="Drift" class="panel flush drifts">
        <table>
          <thead>
            <tr>
              <th>Gain in dB</th>
              <th class="number">Baseline</th>
              <th class="number">Now</th>
              <th class="number">Drift</th>
              <th class="number">Since last</th>
            </tr>
          </thead>
          <tbody>
            {rows.map((row, at) => (
              <tr key={`${row.amplifier} ${row.band}`} aria-current={at === index}>
                <th scope="row">
                  <button type="button" onClick={() => setIndex(at)}>
                    <Mark tone={row.verdict} />
                    {row.amplifier}, {row.band}
                  </button>
                </th>
                <td class="number">{figure(row.beforeDb)}</td>
                <td class="number">{figure(row.afterDb)}</td>
                <td class="number">
                  <strong>{figure(row.driftDb, formatSigned)}</strong>
                </td>
                <td class="number">{figure(row.sinceLastDb, formatSigned)}</td>
              </tr>
            ))}
          </tbody>
        </table>
        <Remarks remarks={comparison?.remarks ?? []} />
      </Scroll>
      <div class="panel grow stack">
        <Segments label="View" options={parts} value={part} onChange={setPart} />
        <Scroll key={part} label="The chosen gain" class="grow stack">
          {part === 'open' && <OpenItems {...results} />}
          {part === 'trend' && chosen && (
            <>
              <Trend drift={chosen} toleranceDb={toleranceDb} />
              <Remarks remarks={chosen.remarks} />
            </>
          )}
          {part === 'trace' && chosen && (
            <TraceOverBaseline
              key={index}
              origin={origin}
              step={{ kind: 'watch', amplifier: chosen.amplifier, band: chosen.band }}
            />
          )}
        </Scroll>
      </div>
    </div>
  );
}
