import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { openAnalyzer } from '../../instruments/drivers/open.ts';
import { simulatedAnalyzer } from '../../instruments/simulator/bench.ts';
import { serveDevice } from '../../instruments/simulator/servers/serve.ts';
import { DOWNLINK, expectTone } from '../support/driven.ts';
import { scratchFolder } from '../support/scratch.ts';
import { closedAfterTest, openSession } from '../support/scripted-device.ts';
import { TONE, toneWorld } from '../support/tone-world.ts';

// Programs that we did not write, against our simulator and our traffic. They need root: lxi-tools and Debian's
// pyvisa-py look for the port mapper on port 111, and tshark captures on the loopback interface.

const run = async (program, args) => (await promisify(execFile)(program, args, { maxBuffer: 2 ** 26 })).stdout;

async function simulator(link) {
  const device = simulatedAnalyzer('keysight-x', toneWorld(), { link });
  return closedAfterTest(await serveDevice(device, { link, portMapperPort: 111 }));
}

/** The tone falls on the middle point. */
const sweepOf = (points) =>
  `:INIT:CONT OFF;:FREQ:STAR 856012500;:FREQ:STOP 858012500;:BAND 10000;:SWE:POIN ${points};:INIT;*OPC?`;

function expectTrace(levels, points) {
  expect(levels).toHaveLength(points);
  expect(levels[(points - 1) / 2]).toBe(TONE.levelDbm);
  expect(levels.filter((level) => level !== levels[0])).toEqual([TONE.levelDbm]);
}

const PYVISA = `
import json, sys, pyvisa
analyzer = pyvisa.ResourceManager("@py").open_resource(sys.argv[1], read_termination="\\n", write_termination="\\n", timeout=20000)
seen = {"identity": analyzer.query("*IDN?"), "done": analyzer.query(sys.argv[2])}
seen["text"] = analyzer.query_ascii_values(":FORM ASC;:TRAC:DATA? TRACE1")
seen["binary"] = analyzer.query_binary_values(":FORM REAL,32;:FORM:BORD NORM;:TRAC:DATA? TRACE1", is_big_endian=True)
analyzer.timeout = 200
try:
    analyzer.query(":BOGUS?")
except pyvisa.VisaIOError as error:
    seen["bogus"] = error.abbreviation
analyzer.timeout = 20000
analyzer.clear()
seen["error"] = analyzer.query(":SYST:ERR?")
analyzer.close()
print(json.dumps(seen))
`;

describe.each(['socket', 'vxi11'])('the simulator, by %s', (link) => {
  test('is read by lxi-tools', async () => {
    const { port } = await simulator(link);
    const how = link === 'socket' ? ['--raw', '--port', String(port)] : [];
    const lxi = (command) => run('lxi', ['scpi', '--address', '127.0.0.1', '--timeout', '20', ...how, command]);
    expect(await lxi('*IDN?')).toMatch(/^Keysight Technologies,N90\w+,SIMULATED,/);
    expect((await lxi(sweepOf(101))).trim()).toBe('1');
    expectTrace((await lxi(':FORM ASC;:TRAC:DATA? TRACE1')).split(',').map(Number), 101);
  });

  test('is read by pyvisa-py', async () => {
    const { resource } = await simulator(link);
    const seen = JSON.parse(await run('/usr/bin/python3', ['-c', PYVISA, resource, sweepOf(10_001)]));
    expect(seen).toMatchObject({ identity: expect.stringContaining('SIMULATED'), done: '1', bogus: 'VI_ERROR_TMO' });
    expect(seen.error).toMatch(/^-113,/);
    expectTrace(seen.text, 10_001);
    expectTrace(seen.binary, 10_001);
  });
});

describe('tshark', () => {
  const LAST_COMMAND = '*CLS;*CLS;*CLS';

  /** Captures on these loopback ports while `work` runs, up to its last command. Gives a reader of fields. */
  async function capture(ports, decodeAs, work) {
    const file = join(scratchFolder(), 'traffic.pcapng');
    const filter = `host 127.0.0.1 and (${ports.map((port) => `tcp port ${port}`).join(' or ')})`;
    const tshark = spawn('tshark', [
      '-n',
      '-i',
      'lo',
      '-f',
      filter,
      '-w',
      file,
      '-P',
      '-l',
      '-T',
      'fields',
      '-e',
      'tcp.payload',
    ]);
    onTestFinished(() => void tshark.kill());
    let said = '';
    for (const stream of [tshark.stdout, tshark.stderr]) {
      stream.on('data', (text) => {
        said += text;
      });
    }
    await vi.waitFor(() => expect(said).toContain('Capture started'), 60_000);
    await work();
    await vi.waitFor(() => expect(said).toContain(Buffer.from(LAST_COMMAND).toString('hex')), 60_000);
    tshark.kill('SIGINT');
    await once(tshark, 'close');
    const decoded = ['-n', '-2', '-r', file, '-d', `tcp.port==${ports.at(-1)},${decodeAs}`];
    return async (shown, field) =>
      (await run('tshark', [...decoded, '-Y', shown, '-T', 'fields', '-e', field])).split(/[\n,]/).filter(Boolean);
  }

  /** A whole sweep, a time-out with its recovery, and a last command that tells the capture is complete. */
  async function exercise(resource) {
    const analyzer = await openAnalyzer(resource);
    expectTone(await analyzer.capture(DOWNLINK));
    await analyzer.close();
    const session = await openSession(resource);
    await expect(session.query(':BOGUS?', 100)).rejects.toMatchObject({ code: 'timeout' });
    await session.write(LAST_COMMAND);
  }

  /** Every payload belongs to the protocol or is part of a message that does, and none is malformed. */
  async function expectAllDecoded(fields, protocol) {
    expect(await fields('_ws.malformed || _ws.expert.severity == error', 'frame.number')).toEqual([]);
    const unknown = `tcp.len > 0 && !(${protocol}) && !tcp.reassembled_in && !tcp.analysis.retransmission`;
    expect(await fields(unknown, 'frame.number')).toEqual([]);
  }

  const distinct = (values) => [...new Set(values.map(Number))].sort((a, b) => a - b);

  test('decodes our VXI-11 traffic', async () => {
    const { resource, port: corePort } = await simulator('vxi11');
    const fields = await capture([111, corePort], 'rpc', () => exercise(resource));
    await expectAllDecoded(fields, 'vxi11_core || portmap');
    expect(distinct(await fields('portmap && rpc.msgtyp == 1', 'portmap.port'))).toEqual([corePort]);
    expect(distinct(await fields('vxi11_core', 'vxi11_core.procedure_v1'))).toEqual([10, 11, 12, 15, 17, 23]);
    expect(distinct(await fields('vxi11_core', 'vxi11_core.error'))).toEqual([0, 15]);
    expect(distinct(await fields('vxi11_core.procedure_v1 == 11', 'vxi11_core.flags.end'))).toEqual([1]);
    expect(new Set(await fields('vxi11_core', 'vxi11_core.device'))).toEqual(new Set(['inst0']));
  });

  test('decodes our HiSLIP traffic', async () => {
    const { resource, port } = await simulator('hislip');
    const fields = await capture([port], 'hislip', () => exercise(resource));
    await expectAllDecoded(fields, 'hislip');
    expect(distinct(await fields('hislip', 'hislip.messagetype'))).toEqual([
      0, 1, 7, 8, 9, 10, 11, 15, 16, 17, 18, 19, 23,
    ]);
    expect(await fields('hislip.wrongprologue || hislip.msgnotnull', 'frame.number')).toEqual([]);
    expect((await fields('hislip.messagetype == 7', 'hislip.msgpara.messageid'))[0]).toBe('0xffffff00');
  });
});
