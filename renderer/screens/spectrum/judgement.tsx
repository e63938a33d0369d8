import type { JSX } from 'preact';
import type { Analysis } from '../../../src/checks/analysis-schema.ts';
import { VERDICTS } from '../../../src/checks/verdict.ts';
import type { RuleSet } from '../../../src/rules/rule-set.ts';
import { formatFrequency } from '../../../src/spectrum/units.ts';
import { Badge, Callout, Mark, Remarks } from '../../components/verdict.tsx';

/** The ripple of a wider margin than this is lost in the noise. */
const GAUGE_TOP_DB = 30;
const MOST_FINDINGS = 50;

function Stability({ analysis, rules }: { analysis: Analysis; rules: RuleSet }): JSX.Element {
  const { stability, findings } = analysis;
  const { failUnderDb, inconclusiveUnderDb } = rules.oscillation;
  const oscillating = findings.some(({ kind }) => kind === 'oscillation');
  const marginDb = stability?.marginDb;
  const along = (db: number): string => `${Math.min(100, Math.max(0, (db / GAUGE_TOP_DB) * 100))}%`;
  return (
    <section class="stack tight stability" aria-label="Stability margin">
      <h3>Stability margin, estimated</h3>
      <div class="row">
        <p class="readout grow">{marginDb === undefined ? 'No estimate' : `${marginDb.toFixed(1)} dB`}</p>
        {oscillating && <Badge tone="fail">Oscillating</Badge>}
      </div>
      {marginDb === undefined && (
        <p class="muted small">
          No feedback ripple shows in the noise. A wide margin leaves none, and a Class A booster hides it.
        </p>
      )}
      {marginDb !== undefined && (
        <div
          class="gauge"
          aria-hidden="true"
          style={{ '--fails': along(failUnderDb), '--passes': along(inconclusiveUnderDb) }}
        >
          <i style={{ left: along(marginDb) }} />
          <span style={{ left: along(failUnderDb) }}>{failUnderDb}</span>
          <span style={{ left: along(inconclusiveUnderDb) }}>{inconclusiveUnderDb} dB</span>
        </div>
      )}
      {stability && (
        <p class="muted small">
          Worst near {(stability.frequencyHz / 1e6).toFixed(1)} MHz; loop delay {stability.loopDelayUs.toFixed(1)} µs
        </p>
      )}
    </section>
  );
}

interface JudgementProps {
  analysis: Analysis | null;
  unjudged?: string;
  rules: RuleSet;
  live: boolean;
}

export function Judgement({ analysis, unjudged, rules, live }: JudgementProps): JSX.Element {
  if (!analysis)
    return (
      <Callout tone="note">
        {unjudged ?? (live ? 'Gathering sweeps for the estimate.' : 'This capture has no verdict of its own.')}
      </Callout>
    );
  // The live view is an aid that records nothing, so it gives no pass.
  const remarks = analysis.remarks.filter(({ verdict }) => !live || verdict === 'fail' || verdict === 'inconclusive');
  return (
    <>
      {!live && (
        <div class="stack tight">
          {(['oscillation', 'emissions'] as const).map((check) => (
            <p key={check} class="row">
              <span class="grow">{check === 'oscillation' ? 'Oscillation' : 'Emissions'}</span>
              <Badge tone={analysis.checks[check]} />
            </p>
          ))}
        </div>
      )}
      {(live || analysis.stability) && <Stability analysis={analysis} rules={rules} />}
      <Remarks remarks={remarks} />
    </>
  );
}

export function Findings({
  analysis,
  onShow,
}: {
  analysis: Analysis | null;
  onShow(hz: number): void;
}): JSX.Element | null {
  if (!analysis) return null;
  if (analysis.findings.length === 0) return <p class="muted">No signal stands over the noise.</p>;
  const findings = analysis.findings.toSorted((a, b) => VERDICTS.indexOf(b.verdict) - VERDICTS.indexOf(a.verdict));
  return (
    <section class="findings">
      {findings.slice(0, MOST_FINDINGS).map(({ kind, frequencyHz, level, verdict, reason }, index) => (
        <button key={index} type="button" class="option" title={reason} onClick={() => onShow(frequencyHz)}>
          <Mark tone={verdict} />
          <span class="grow">
            <strong>{formatFrequency(frequencyHz)}</strong>
            <br />
            {kind}
          </span>
          {level.toFixed(1)} {analysis.unit}
        </button>
      ))}
      {findings.length > MOST_FINDINGS && <p class="muted small">And {findings.length - MOST_FINDINGS} more.</p>}
    </section>
  );
}
