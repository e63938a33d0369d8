// Whole inspections made without instruments, for the report's tests and its benchmark.
import { createHash } from 'node:crypto';
import { Random } from '../../instruments/simulator/model/random.ts';
import { captureToCsv } from '../../src/formats/capture-csv.ts';
import { demoBuilding } from '../../src/procedures/demo/building.ts';
import { evaluate } from '../../src/records/evaluate.ts';
import { summarize } from '../../src/records/history.ts';
import type { Attempt, Evidence, Inspection, Step } from '../../src/records/inspection.ts';
import { FORMAT_VERSION, recordSchema } from '../../src/records/results.ts';
import { sampleSite } from '../../src/records/sample-site.ts';
import type { Site } from '../../src/records/site.ts';
import { stepsOf, subjectOf } from '../../src/records/steps.ts';
import type { ReportInput } from '../../src/report/report.ts';
import { DEFAULT_RULES } from '../../src/rules/built-in.ts';
import type { Band, RuleSet } from '../../src/rules/rule-set.ts';
import { contains } from '../../src/spectrum/capture.ts';
import { fromDb, toDb } from '../../src/spectrum/units.ts';

export interface Visit {
  inspection: Inspection;
  files: Map<string, Uint8Array>;
}

interface VisitOptions {
  site?: Site;
  rules?: RuleSet;
  /** How many sweeps each watch holds. */
  sweeps?: number;
}

const VISIT_DAY = '2026-03-10';
const STEP_HZ = 5e3;
const RBW_HZ = 10e3;

/** The sample site with calibrations that hold on the day of the visit. */
function datedSite(): Site {
  const site = sampleSite();
  const dates = { calibratedOn: '2025-06-01', calibrationDue: '2030-06-01' };
  return { ...site, instruments: site.instruments.map((instrument) => ({ ...instrument, ...dates })) };
}

/** One amplifier in one band: the least that makes a whole report. */
export function smallSite(): Site {
  const site = datedSite();
  const amplifiers = site.amplifiers.slice(0, 1).map((one) => ({ ...one, bands: one.bands.slice(0, 1) }));
  return { ...site, amplifiers };
}

/** A sound booster's output at its port: amplified noise across the band, and a carrier at each of `tonesHz`. */
export function watchFile(band: Band, tonesHz: number[], sweeps: number): Uint8Array {
  const random = new Random(band.startHz);
  const points = (band.stopHz - band.startHz + 2e6) / STEP_HZ + 1;
  const frequenciesHz = Float64Array.from({ length: points }, (_, index) => band.startHz - 1e6 + index * STEP_HZ);
  const levelAt = (hz: number): number => {
    const outsideMhz = Math.max(0, band.startHz - hz, hz - band.stopHz) / 1e6;
    const noise = fromDb(-54 - Math.min(35, 50 * outsideMhz) + random.between(-0.7, 0.7));
    return toDb(tonesHz.reduce((sum, toneHz) => sum + fromDb(-10 - 12 * ((hz - toneHz) / RBW_HZ) ** 2), noise));
  };
  const csv = captureToCsv({
    unit: 'dBm',
    rbwHz: RBW_HZ,
    detector: 'rms',
    overloaded: false,
    watchedS: 30,
    frequenciesHz,
    sweeps: Array.from({ length: sweeps }, () => frequenciesHz.map(levelAt)),
  });
  return new TextEncoder().encode(csv);
}

/** An acceptance test in which everything passes: gains and isolations typed, watches imported. */
export function passingVisit({ site = smallSite(), rules = DEFAULT_RULES, sweeps = 4 }: VisitOptions = {}): Visit {
  const startedAt = `${VISIT_DAY}T09:00:00.000Z`;
  const { floors, checklist, attachments } = demoBuilding(rules, 'acceptance', startedAt);
  const files = new Map(attachments.map(({ file, bytes }) => [file, bytes]));
  const inspection: Inspection = {
    id: 'visit',
    kind: 'acceptance',
    startedAt,
    simulated: false,
    site,
    rules,
    previous: null,
    history: [],
    baselineTraces: [],
    newBaselines: [],
    attempts: [],
    outages: [],
    floors,
    checklist,
    attachments: attachments.map(({ file, name, mediaType }) => ({ file, name, mediaType })),
  };
  const evidenceFor = (step: Step): Evidence => {
    if (step.kind === 'talk-test') return { type: 'confirmation', passed: true };
    const { band, rating } = subjectOf(inspection, step);
    if (step.kind !== 'watch')
      return { type: 'typed', valueDb: rating.setGainDb + (step.kind === 'gain' ? -0.3 : 24.6) };
    const capture = `captures/${band.id}.csv`;
    const channelsHz = site.channels.map((channel) => channel.frequencyHz).filter((hz) => contains(band, hz));
    if (!files.has(capture)) files.set(capture, watchFile(band, channelsHz, sweeps));
    return { type: 'capture', capture, offsetDb: 0 };
  };
  inspection.attempts = stepsOf(site, rules)
    .filter(({ kind }) => kind !== 'reference' && kind !== 'ambient')
    .map((step): Attempt => {
      const how = step.kind === 'watch' ? 'imported' : step.kind === 'talk-test' ? 'measured' : 'typed';
      const reason = how === 'typed' ? 'From the meter on the bench' : undefined;
      return { step, at: startedAt, how, reason, evidence: evidenceFor(step) };
    });
  return { inspection, files };
}

/** The same site a year on, with nothing changed. */
export function yearLater({ inspection, files }: Visit): Visit {
  const { digest, record } = reportInput({ inspection, files });
  const startedAt = `${Number(inspection.startedAt.slice(0, 4)) + 1}${inspection.startedAt.slice(4)}`;
  const baselineTraces = inspection.attempts.flatMap(({ step, evidence }) =>
    evidence?.type === 'capture'
      ? [{ amplifier: step.amplifier, band: step.band ?? '', capture: evidence.capture }]
      : [],
  );
  return {
    files,
    inspection: {
      ...structuredClone(inspection),
      kind: 'annual',
      startedAt,
      previous: digest,
      history: [...inspection.history, summarize(inspection, record.results, digest)],
      baselineTraces,
      attempts: structuredClone(inspection.attempts).map((attempt) => ({ ...attempt, at: startedAt })),
      checklist: demoBuilding(inspection.rules, 'annual', startedAt).checklist,
    },
  };
}

/** What sealing hands to the report, with the results from the real checks. */
export function reportInput({ inspection, files }: Visit): ReportInput & { digest: string } {
  const heading = { formatVersion: FORMAT_VERSION, software: 'bdacheck test', sealedAt: inspection.startedAt };
  const record = recordSchema.parse({ ...heading, ...inspection, results: evaluate(inspection, files) });
  const digest = createHash('sha256').update(JSON.stringify(record)).digest('hex');
  return { record, digest, files, signerFingerprint: 'SHA256:5Yk0d1Qm7cJx3bW9uVt2aLr8eHs4nPz6fGi0oKyTqEw' };
}

/** An annual test of 40 floors and 30 amplifiers, with long, accented names and a few faults. */
export function largeVisit(sweeps: number): Visit {
  const sample = datedSite();
  const site: Site = {
    ...sample,
    building: {
      name: 'Résidence et centre médical de l’Île-aux-Érables, tour Ñandú «Złota Łąka», Gebäude für Größenprüfung Nº 12',
      address:
        '12345 Avenida de los Niños Héroes y Señoras Ilustres, bâtiment Č, étage technique, San Diego, California',
    },
    owner: 'Société d’investissement immobilier des Côtes-d’Armor & Söhne, Aktiengesellschaft für Gebäudeverwaltung',
    technician: {
      ...sample.technician,
      name: 'Technicien d’essai agréé (équipe de démonstration, région Île-de-France)',
    },
    amplifiers: Array.from({ length: 30 }, (_, index) => ({
      ...(sample.amplifiers[index % 2] as Site['amplifiers'][number]),
      id: `Répéteur-${index + 1}${index % 3 === 0 ? ' de l’aile nord-est, côté façade, près de la cage d’escalier nº 4' : ''}`,
      place: 'Local électrique derrière l’entrée de service, à côté de la gaine technique über dem Maschinenraum',
      serial: `SN-${'0123456789'.repeat(index === 1 ? 14 : 1)}`,
    })),
  };
  // Earlier years leave one trace a band, as a stored baseline does.
  const acceptance = passingVisit({ site, sweeps: 1 });
  const { floors } = acceptance.inspection;
  acceptance.inspection.floors = Array.from({ length: 40 }, (_, index) => ({
    ...structuredClone(floors[index % floors.length] as Inspection['floors'][number]),
    name: `Étage ${index + 1}${index % 4 === 0 ? ', salles d’opération, réanimation pédiatrique et hébergement des équipes de garde (Überwachungsstation Süd)' : ''}`,
  }));
  const annual = yearLater(yearLater(acceptance));
  for (const [file, bytes] of passingVisit({ site: sample, sweeps }).files) {
    if (file.startsWith('captures/')) annual.files.set(`${file}.new`, bytes);
  }
  for (const [index, { evidence }] of annual.inspection.attempts.entries()) {
    if (evidence?.type === 'capture') evidence.capture += '.new';
    if (evidence?.type === 'typed' && index % 17 === 0) evidence.valueDb -= 5.2;
  }
  for (const area of annual.inspection.floors[4]?.first.areas.slice(6, 8) ?? []) area.talkTest = 'fail';
  return annual;
}
