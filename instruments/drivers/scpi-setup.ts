import type { Detector } from '../../src/spectrum/capture.ts';
import { rounded } from '../../src/spectrum/units.ts';
import type { SweepRequest } from '../instrument.ts';
import { parseBoolean, unquote } from '../scpi/values.ts';
import type { AnalyzerDialect, Command, Mode } from './dialect.ts';
import type { Pace } from './pace.ts';
import { numberIn, type Panel, shortForm } from './panel.ts';
import { DEFAULT_REFERENCE_LEVEL_DBM, type SweepPlan } from './sweeper.ts';
import { hertz } from './tuning.ts';

const POLL_S = 0.25;
const LONGEST_ALIGNMENT_S = 180;
/** The strongest signal reaches the mixer at this level or less, so that the analyzer makes few products of its own. */
const MIXER_LEVEL_DBM = -20;
/** The one step that every attenuator has. */
const ATTENUATION_STEP_DB = 10;
const WIDEST_COMMON_VBW_HZ = 1e6;

const DETECTORS: Record<string, Detector> = {
  RMS: 'rms',
  RAV: 'rms',
  POS: 'peak',
  SAMP: 'sample',
  NORM: 'normal',
  APE: 'normal',
  AVER: 'average',
  VAV: 'average',
  NEG: 'min',
};

/** Brings the instrument into its spectrum analyzer mode, and waits while it aligns itself. */
export async function makeReady(panel: Panel, dialect: AnalyzerDialect, pace: Pace): Promise<void> {
  for (const mode of dialect.modes) await selectMode(panel, mode, pace);
  const { aligning } = dialect;
  for (let waitedS = 0; aligning && ((await panel.askNumber(aligning)) ?? 0) & 1; waitedS += POLL_S) {
    if (waitedS > LONGEST_ALIGNMENT_S) throw panel.refusal('is still aligning itself. Let it finish, and try again.');
    await pace.wait(POLL_S, panel.signal);
  }
}

async function selectMode(panel: Panel, mode: Mode, pace: Pace): Promise<void> {
  const isSelected = (reply: string | undefined): boolean => reply === undefined || mode.expect.test(unquote(reply));
  if (isSelected(await panel.ask(mode.ask))) return;
  await panel.session.write(mode.select);
  // *OPC? can answer before the change is over, and some instruments say nothing at all until it is.
  for (let waitedS = 0; waitedS <= mode.changeS; waitedS += POLL_S) {
    if (isSelected(await panel.query(`${mode.ask.header}?`, mode.changeS * 1000 + panel.session.timeoutMs))) return;
    await pace.wait(POLL_S, panel.signal);
  }
  throw panel.refusal('did not change to its spectrum analyzer mode. Select that mode on its front panel.');
}

export function receiverCommands(dialect: AnalyzerDialect): Command[] {
  return [dialect.rbw, dialect.preamp, dialect.vbw, dialect.detector, dialect.attenuation, dialect.referenceLevel];
}

/** Sets filters, levels and the detector, and reads them back once all are set, because one can move another. */
export async function setReceiver(
  panel: Panel,
  dialect: AnalyzerDialect,
  request: SweepRequest,
): Promise<SweepPlan['settings']> {
  const { rbwHz, referenceLevelDbm = DEFAULT_REFERENCE_LEVEL_DBM } = request;
  const coupledDb = Math.ceil((referenceLevelDbm - MIXER_LEVEL_DBM) / ATTENUATION_STEP_DB) * ATTENUATION_STEP_DB;
  const attenuationDb = Math.min(request.attenuationDb ?? Math.max(0, coupledDb), dialect.attenuation.maxDb);
  // A narrower video filter would average in decibels, and read noise and bursts low.
  const vbwHz = Math.max(rbwHz, Math.min(3 * rbwHz, WIDEST_COMMON_VBW_HZ));

  // The preamplifier can move the attenuation, and the attenuation the reference level.
  await panel.setAll([
    [dialect.preamp.header, 'OFF'],
    [dialect.attenuation.header, rounded(attenuationDb)],
    [dialect.referenceLevel.header, Math.ceil(referenceLevelDbm)],
    [dialect.rbw.header, hertz(dialect, rounded(rbwHz))],
    [dialect.vbw.header, hertz(dialect, rounded(vbwHz))],
    [dialect.detector.header, dialect.detector.words[request.detector ?? 'rms']],
  ]);

  const [rbw, preamp, vbw, detector, attenuation, referenceLevel] = await panel.askAll(receiverCommands(dialect));
  const actualRbwHz = numberIn(rbw) ?? 0;
  if (actualRbwHz <= 0) throw panel.failure(`says that its RBW is ${actualRbwHz} Hz.`);
  return {
    rbwHz: actualRbwHz,
    vbwHz: numberIn(vbw),
    detector: await detectorInUse(panel, dialect, detector),
    attenuationDb: numberIn(attenuation),
    referenceLevelDbm: numberIn(referenceLevel),
    preamp: preamp === undefined ? undefined : parseBoolean(preamp),
  };
}

async function detectorInUse(panel: Panel, dialect: AnalyzerDialect, reply = ''): Promise<Detector | undefined> {
  const detector = DETECTORS[shortForm(reply)];
  if (detector === 'min') throw panel.failure('stays on its negative-peak detector, which hides signals. Preset it.');
  const { powerAverage } = dialect;
  if (detector !== 'average' || !powerAverage) return detector;
  await panel.set(powerAverage.header, powerAverage.value);
  return shortForm((await panel.ask(powerAverage)) ?? '') === powerAverage.value ? 'rms' : 'average';
}
