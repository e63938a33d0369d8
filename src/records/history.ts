import type { BandSummary, Summary } from '../checks/comparison-schema.ts';
import type { Verdict } from '../checks/verdict.ts';
import { bandOf } from '../rules/bands.ts';
import { levelsOf } from './history-doubts.ts';
import type { Inspection } from './inspection.ts';
import type { AmplifierResult, BandResult } from './results.ts';
import type { OpenedRecord } from './seal/open.ts';

/** Radio traffic and the neighbours' signals differ from day to day, and say nothing of the amplifier. */
const NOT_THE_BOOSTERS = ['carrier', 'ambient'];

/** What later years need to know of an inspection. `digest` is null until it is sealed. */
export function summarize(
  inspection: Inspection,
  results: { amplifiers: AmplifierResult[]; verdict: Verdict },
  digest: string | null,
): Summary {
  const resultOf = (amplifier: string, band: string): BandResult | undefined =>
    results.amplifiers.find(({ id }) => id === amplifier)?.bands.find((result) => result.band === band);
  return {
    digest,
    date: inspection.startedAt,
    kind: inspection.kind,
    verdict: results.verdict,
    simulated: inspection.simulated,
    newBaselines: inspection.newBaselines,
    instruments: [...new Set(inspection.attempts.flatMap((attempt) => attempt.instruments ?? []))].sort(),
    importDigests: [...new Set(inspection.attempts.flatMap((attempt) => attempt.importDigests ?? []))],
    floorLevelsDbm: inspection.floors.map(levelsOf),
    rules: { id: inspection.rules.id, driftDb: inspection.rules.gain.driftDb },
    amplifiers: inspection.site.amplifiers.map(({ id, serial, bands }) => ({
      id,
      serial: serial || null,
      bands: bands.map(({ band: typed, setGainDb }) => {
        const band = bandOf(inspection.rules, typed).id;
        return { band, setGainDb, ...figuresOf(resultOf(id, band)) };
      }),
    })),
  };
}

function figuresOf(result: BandResult | undefined): Omit<BandSummary, 'band' | 'setGainDb'> {
  const { gain, isolation, watch } = result ?? {};
  const findings = watch?.findings.filter(
    ({ kind, verdict }) => verdict !== 'pass' || !NOT_THE_BOOSTERS.includes(kind),
  );
  return {
    gainDb: gain?.gainDb ?? null,
    uncertaintyDb: gain?.uncertaintyDb ?? null,
    method: gain?.method ?? null,
    points: gain?.points ?? [],
    isolationDb: isolation?.isolationDb ?? null,
    isolationAtLeast: isolation?.atLeast ?? false,
    stabilityMarginDb: watch?.stability?.marginDb ?? null,
    emissions:
      findings?.map(({ kind, frequencyHz, level, verdict }) => ({ kind, frequencyHz, level, verdict })) ?? null,
  };
}

/** The inspections that this one is compared with. A correction takes the place of the record that it corrects. */
export function historyBefore(inspection: Pick<Inspection, 'history' | 'correction' | 'previous'>): Summary[] {
  return inspection.history.filter((summary) => !inspection.correction || summary.digest !== inspection.previous);
}

/** The history that the next inspection starts from: the record's own, and the record itself. */
export function historyAfter({ record, digest }: Pick<OpenedRecord, 'record' | 'digest'>): Summary[] {
  return [...historyBefore(record), summarize(record, record.results, digest)];
}
