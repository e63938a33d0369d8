import { formatFrequency } from '../../../src/spectrum/units.ts';
import type { Identity, SweepRequest } from '../../instrument.ts';
import type { ScpiSession } from '../../scpi/session.ts';
import { REAL_PACE, simulatedPace, simulationOver } from '../pace.ts';
import { type Attempt, FinalError, withRetries } from '../retry.ts';
import { planSegments, type Segment, widestStepHz } from '../segments.ts';
import { DEFAULT_REFERENCE_LEVEL_DBM, type Sweeper, type SweepPlan, type Trace } from '../sweeper.ts';
import type { Shell } from './shell.ts';

const FILTERS_HZ = [200, 1e3, 3e3, 10e3, 30e3, 100e3, 300e3, 600e3, 850e3];
const ULTRA_ZERO_LEVEL_DB = 174;
const STEPS_PER_DB = 32;
const LOWEST_HZ = 100e3;
const PLAIN_TOP_HZ = 800e6;
const ULTRA_TOP_HZ = 6e9;
const MAX_ATTENUATION_DB = 31;
/** Its readings are good under this level at the mixer. */
const MIXER_LEVEL_DBM = -25;
/** After 20 s the shell prints a time-out into the data. The estimate of a scan's time is rough, so stay far below. */
const LONGEST_SCAN_S = 8;
/** The settings that it can be asked for. */
const READABLE = ['rbw', 'attenuate', 'ext_gain'];

type Readings = Map<string, number | undefined>;

/** On the slow side, and with spur removal, which measures each point twice. */
function pointTimeS(stepHz: number, rbwHz: number): number {
  return 2 * ((50 * stepHz) / rbwHz ** 2 + 0.002);
}

export async function tinySaSweeper(
  shell: Shell,
  session: ScpiSession,
  identity: Identity,
  signal: AbortSignal | undefined,
): Promise<Sweeper> {
  const query = async (command: string): Promise<string> => (await shell.run(command)).join();
  const retried = <T>(step: () => Promise<T>): Promise<T> => withRetries(session, signal, step);
  const pace = identity.simulated ? await retried(() => simulatedPace({ write: query, query })) : REAL_PACE;
  const range = { startHz: LOWEST_HZ, stopHz: await retried(() => listen(shell)) };
  let zeroLevelDb = ULTRA_ZERO_LEVEL_DB;
  let rbwHz = 0;
  let asSetUp: Readings = new Map();

  async function setUp(request: SweepRequest): Promise<SweepPlan> {
    const topHz = await listen(shell);
    // A raw scan does not check its range, and would show noise where it cannot hear.
    if (request.startHz < LOWEST_HZ || request.stopHz > topHz) {
      const cure = topHz === PLAIN_TOP_HZ ? ' Enable Ultra mode in its Config menu, or update its firmware.' : '';
      throw new FinalError(
        'instrument',
        `The tinySA covers ${formatFrequency(LOWEST_HZ)} to ${formatFrequency(topHz)}.${cure}`,
      );
    }
    const { settings, readings } = await setReceiver(shell, request);
    asSetUp = readings;
    rbwHz = settings.rbwHz;
    zeroLevelDb = (await shell.value('zero')) ?? ULTRA_ZERO_LEVEL_DB;
    // Points further apart are filled with the highest of several readings, so only a peak request may have them.
    const stepHz = widestStepHz(request, { rbwHz, detector: request.detector === 'peak' ? 'peak' : 'sample' });
    const max = Math.max(2, Math.floor(LONGEST_SCAN_S / pointTimeS(stepHz, rbwHz)));
    const segments = planSegments(request, stepHz, { min: 2, max, wholeSteps: true });
    const detector = stepOf(segments[0] as Segment) > rbwHz / 2 ? 'peak' : 'sample';
    return { segments, settings: { ...settings, detector }, notes: [] };
  }

  async function sweep(segment: Segment, attempt: Attempt): Promise<Trace> {
    const { startHz, stopHz, points } = segment;
    const stepHz = stepOf(segment);
    const allowedMs = (2000 * points * pointTimeS(stepHz, rbwHz) + session.timeoutMs) * attempt.patience;
    const elapsedS = pace.stopwatch();
    // A raw scan leaves out its stop frequency.
    const raw = await shell.scanRaw(
      `scanraw ${startHz} ${stopHz + stepHz} ${points}`,
      points,
      allowedMs,
      attempt.signal,
    );
    const levels = new Float64Array(raw).map((value) => value / STEPS_PER_DB - zeroLevelDb);
    return { startHz, stopHz, levels, overloaded: undefined, durationS: await elapsedS() };
  }

  return {
    identity,
    range,
    maxInputDbm: 0,
    simulation: identity.simulated
      ? simulationOver((command) => withRetries(session, undefined, () => query(command)))
      : undefined,
    setUp,
    sweep,
    async changedSettings() {
      const now = await readSettings(shell);
      return READABLE.filter((name) => now.get(name) !== asSetUp.get(name));
    },
    release: () => shell.require('resume'),
  };
}

function stepOf({ startHz, stopHz, points }: Segment): number {
  return (stopHz - startHz) / (points - 1);
}

/** Ends any generating, and gives the top of the range. */
async function listen(shell: Shell): Promise<number> {
  if (!(await shell.accepts('mode input'))) await shell.require('mode low input');
  // Another program may have left the shell prompting before a scan has ended.
  await shell.accepts('abort off');
  return (await shell.accepts('ultra on')) ? ULTRA_TOP_HZ : PLAIN_TOP_HZ;
}

async function readSettings(shell: Shell): Promise<Readings> {
  const readings: Readings = new Map();
  for (const name of READABLE) readings.set(name, await shell.value(name));
  return readings;
}

async function setReceiver(
  shell: Shell,
  request: SweepRequest,
): Promise<{ settings: SweepPlan['settings']; readings: Readings }> {
  const { referenceLevelDbm = DEFAULT_REFERENCE_LEVEL_DBM } = request;
  const wantedDb = Math.ceil(request.attenuationDb ?? referenceLevelDbm - MIXER_LEVEL_DBM);
  const attenuationDb = Math.min(MAX_ATTENUATION_DB, Math.max(0, wantedDb));
  const filterHz = FILTERS_HZ.find((hz) => hz >= request.rbwHz) ?? Math.max(...FILTERS_HZ);
  // The attenuator works only with the LNA off.
  for (const command of ['ext_gain 0', 'lna off', `attenuate ${attenuationDb}`, `rbw ${filterHz / 1000}`]) {
    await shell.require(command);
  }
  // In its quicker sweep modes it reads low, or measures nothing between the points.
  for (const command of ['trace dBm', 'calc off', 'spur auto', 'sweep normal']) await shell.accepts(command);
  const readings = await readSettings(shell);
  const readHz = readings.get('rbw') ?? 0;
  const settings = {
    rbwHz: readHz >= Math.min(...FILTERS_HZ) ? readHz : filterHz,
    attenuationDb: readings.get('attenuate') ?? attenuationDb,
    preamp: false,
  };
  return { settings, readings };
}
