import { expect, test } from 'vitest';
import { simulatedAnalyzer, simulatedGenerator, startBench } from '../../instruments/simulator/bench.ts';
import { toneWorld } from '../support/tone-world.ts';

// The drivers' tests prove little unless the simulated instruments are as awkward as the real ones.

async function lastReply(device, messages) {
  let reply = null;
  for (const message of messages) reply = await device.handle(message);
  return reply && Buffer.from(reply).toString('latin1');
}

const SINGLE = ['INIT:CONT OFF', 'INIT', ':SIM:WAIT 100'];

test.each([
  [
    'keysight-x',
    'takes long forms, and paths after a semicolon',
    [':SENSe:FREQuency:STARt 1 MHz;STOP 2e6;STAR?;STOP?'],
    /^1\.0+E\+6;2\.0+E\+6\n$/,
  ],
  ['keysight-x', 'refuses a half-long form', ['FREQU:STAR?', 'SYST:ERR?'], /^-113/],
  [
    'keysight-x',
    'keeps external gain through a preset',
    ['CORR:SA:GAIN 5', 'UNIT:POW W', '*RST', 'CORR:SA:GAIN?;:UNIT:POW?'],
    /^5\.0+E\+0;DBM/,
  ],
  ['keysight-x', 'couples the RBW to the span', ['FREQ:SPAN 1MHz', 'BAND?'], /^1\.0+E\+4/],
  ['keysight-x', 'is big-endian at first', [...SINGLE, 'FORM REAL,32', 'TRAC? TRACE1'], /^#44004\xc2\xb5/],
  [
    'keysight-fieldfox',
    'is little-endian when NORM',
    [...SINGLE, 'FORM REAL,32;:FORM:BORD NORM', 'TRAC:DATA?'],
    /^#41604..\xb5\xc2/,
  ],
  ['keysight-fieldfox', 'wants quotes around a mode', ['INST:SEL SA', 'SYST:ERR?'], /^-224/],
  ['keysight-fieldfox', 'answers *OPC? before a mode change ends', ['INST:SEL "NA"', '*OPC?;:INST?'], /^1;"SA"/],
  ['keysight-fieldfox', 'has no UNIT:POW', ['UNIT:POW?'], null],
  ['rs-fph', 'takes a bare frequency as megahertz', ['FREQ:STAR 851', 'FREQ:STAR?'], /^8\.510+E\+8/],
  ['rs-fsv', 'flags underload', ['STAT:QUES:POW:COND?'], /^2\n/],
  ['anritsu-master', 'has no *OPC? and no error queue', ['*OPC?;:SYST:ERR?'], null],
  [
    'anritsu-master',
    'ignores a start in continuous sweep',
    ['INIT', 'INIT:CONT OFF', ':SIM:WAIT 100', 'TRAC? 1'],
    /^#0\n$/,
  ],
  ['anritsu-master', 'puts a block header before text', [...SINGLE, 'TRAC? 1'], /^#4\d{4}-9\.05/],
  ['anritsu-master', 'leaves the network at *RST', ['*RST', '*IDN?'], null],
  ['anritsu-field-master', 'refuses the short attenuation command', ['POW:ATT?'], null],
  [
    'siglent-ssa',
    'answers *OPC? while the old trace is still on show',
    ['INIT:CONT OFF;:FORM ASC', 'INIT;*OPC?;:TRAC? 1'],
    /^1;-2\.0+e\+2,.*,\n$/,
  ],
  ['siglent-ssa', 'rounds the RBW up', ['BWID 11kHz', 'BWID?'], /^3\.0+E\+4/],
  ['rigol-dsa', 'rounds the RBW down', ['BAND 29kHz', 'BAND?'], /^1\.0+E\+4/],
  ['rigol-dsa', 'clamps a start above the stop', ['FREQ:STOP 8e8;STAR 9e8;STAR?'], /^7\.999999/],
  ['rigol-dsa', 'pads the count and spaces the text', [...SINGLE, 'TRAC? TRACE1'], /^#9\d{9} -9\.050+e\+1, -/],
  ['rigol-dsa', 'hangs on a socket after one unknown query', ['SWE:POIN?', '*IDN?'], null],
  ['rigol-rsa', 'calls its RMS detector RAV', ['DET RMS', 'DET?'], /^RAV/],
  ['tinysa', 'echoes, and questions an unknown command', ['hello'], /^hello\r\nhello\?\r\nch> $/],
  ['tinysa', 'prints a time-out into a long scan', ['rbw 0.2', 'scanraw 1000000 1100000 100'], /Command timeout/],
])('%s %s', async (id, _, messages, expected) => {
  const reply = await lastReply(simulatedAnalyzer(id, toneWorld(), { link: 'socket' }), messages);
  if (expected) expect(reply).toMatch(expected);
  else expect(reply).toBeNull();
});

test('a preset makes a FieldFox transmit', async () => {
  const device = simulatedAnalyzer('keysight-fieldfox', toneWorld());
  await lastReply(device, ['*RST', ':SIM:WAIT 10']);
  expect(device.transmitting()).toBe(true);
});

test('a DSG800 has no POW, and gives its frequency with a unit', async () => {
  const device = simulatedGenerator('rigol-dsg', toneWorld());
  expect(await lastReply(device, ['FREQ 851012500', 'POW?;:FREQ?'])).toBe('851.0125MHz\n');
});

test('an instrument that the simulator lacks is named', async () => {
  await expect(startBench({ world: toneWorld(), analyzer: 'constructor' })).rejects.toThrow(/It has keysight-x, /);
});
