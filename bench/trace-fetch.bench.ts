// A trace of 10,001 points, fetched and decoded by us and by pyvisa-py from the same `bdacheck simulate`.
// It needs Debian's python3-pyvisa-py. That version finds VXI-11 only on port 111, so those rows need root.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { isDeepStrictEqual, promisify } from 'node:util';
import { ScpiSession } from '../instruments/scpi/session.ts';
import { decodeTrace, type TraceFormat } from '../instruments/scpi/values.ts';

interface Fetches {
  timesMs: number[];
  cpuMs: number;
  levels: number[];
}

const POINTS = 10_001;
const QUERY = ':TRAC:DATA? TRACE1';
/** The two take turns, so that a busy moment falls on both. */
const ROUNDS = 5;
const FETCHES = 40;
const FORMATS = { real32le: ':FORM REAL,32;:FORM:BORD SWAP', text: ':FORM ASC' } as const;

async function ours(session: ScpiSession, format: TraceFormat): Promise<Fetches> {
  const timesMs: number[] = [];
  let levels: Float64Array = new Float64Array();
  const before = process.cpuUsage();
  while (timesMs.length < FETCHES) {
    const startedMs = performance.now();
    levels = decodeTrace(await session.queryBytes(QUERY), format).levels;
    timesMs.push(performance.now() - startedMs);
  }
  const { user, system } = process.cpuUsage(before);
  return { timesMs, cpuMs: (user + system) / 1000, levels: [...levels] };
}

async function pyvisa(resource: string, format: TraceFormat): Promise<Fetches> {
  const args = ['bench/trace-fetch.py', resource, format, QUERY, String(FETCHES)];
  return JSON.parse((await promisify(execFile)('/usr/bin/python3', args)).stdout);
}

function medianMs(rounds: Fetches[]): number {
  const timesMs = rounds.flatMap((round) => round.timesMs).sort((a, b) => a - b);
  return timesMs[timesMs.length >> 1] as number;
}

/** The client's own share of a fetch. The rest of the time is the simulator's, and the same for both. */
function cpuMs(rounds: Fetches[]): string {
  return (rounds.reduce((sum, round) => sum + round.cpuMs, 0) / (rounds.length * FETCHES)).toFixed(2);
}

async function compare(link: string, resource: string): Promise<void> {
  const session = await ScpiSession.open(resource);
  await session.query(`:INIT:CONT OFF;:FREQ:STAR 851e6;:FREQ:STOP 869e6;:SWE:POIN ${POINTS};:INIT;*OPC?`);
  for (const format of ['real32le', 'text'] as const) {
    await session.query(`${FORMATS[format]};*OPC?`);
    // Warms up the simulator, or whoever went first would pay for that.
    await ours(session, format);
    const our: Fetches[] = [];
    const their: Fetches[] = [];
    while (our.length < ROUNDS) {
      our.push(await ours(session, format));
      their.push(await pyvisa(resource, format));
    }
    const agree = our[0]?.levels.length === POINTS && isDeepStrictEqual(our[0].levels, their[0]?.levels);
    const ratio = medianMs(their) / medianMs(our);
    console.log(
      `${link}, ${format}: ${medianMs(our).toFixed(2)} ms, pyvisa-py ${medianMs(their).toFixed(2)} ms: ` +
        `${ratio.toFixed(2)} times as fast (target 1); CPU ${cpuMs(our)} ms against ${cpuMs(their)} ms${agree ? '' : '  THE LEVELS DIFFER'}`,
    );
    if (ratio < 1 || !agree) process.exitCode = 1;
  }
  await session.close();
}

for (const link of ['socket', 'vxi11']) {
  if (link === 'vxi11' && process.getuid?.() !== 0) {
    console.log('vxi11: not measured, since port 111 needs root');
    continue;
  }
  const options = ['--no-wait', '--json', '--link', link, ...(link === 'vxi11' ? ['--port-mapper'] : [])];
  const simulator = spawn(process.execPath, ['dist/bdacheck.js', 'simulate', ...options], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  try {
    const [line] = await once(createInterface(simulator.stdout), 'line');
    await compare(link, JSON.parse(line).analyzer);
  } finally {
    simulator.kill();
  }
}
