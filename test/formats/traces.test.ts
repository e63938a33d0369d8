import { describe, expect, test } from 'vitest';
import { captureFromCsv, captureToCsv } from '../../src/formats/capture-csv.ts';
import { parseTrace } from '../../src/formats/traces/recognize.ts';
import { gainFromResponse } from '../../src/library/checks.ts';
import { HZ, LEVELS, TRACE_FILES } from '../support/trace-files.ts';

const parse = (text, transmission = false) => parseTrace(Buffer.from(text), 'a.txt', transmission);
const read = (text) => parse(text).capture;
const edited = (name, from, to) => TRACE_FILES[name].text.replace(from, to);

/** As a spreadsheet on a European PC saves it: semicolons, decimal commas, and every row padded to one width. */
function european(text) {
  const rows = text
    .replaceAll('\0', '')
    .trimEnd()
    .split('\r\n')
    .map((line) => line.split(','));
  const width = Math.max(...rows.map((cells) => cells.length));
  const cell = (value = '') => (/^ *[-+\d.e]+ *$/i.test(value) ? value.replace('.', ',') : value);
  return `${rows.map((cells) => Array.from({ length: width }, (_, at) => cell(cells[at])).join(';')).join('\r\n')}\r\n`;
}

describe.each(Object.entries(TRACE_FILES))(
  '%s',
  (name, { format, text, told, points = 11, sweeps = 1, counted = true }) => {
    test('is recognised by its content, with the right points and settings', () => {
      const opened = parse(text);
      expect(opened).toMatchObject({ format, capture: { unit: 'dBm', ...told } });
      const { capture } = opened;
      expect([capture.frequenciesHz.length, capture.sweeps.length]).toEqual([points, sweeps]);
      expect([capture.rbwHz, capture.otherTraces?.length]).toEqual([told.rbwHz, told.otherTraces?.length]);
      expect([...capture.frequenciesHz.slice(0, 11)]).toEqual(HZ);
      for (const [at, level] of LEVELS.entries()) expect(capture.sweeps[0][at]).toBeCloseTo(level, 3);
    });

    test('keeps its settings through our own CSV', () => {
      const { sweeps: _, otherTraces: __, ...settings } = read(text);
      expect(captureFromCsv(captureToCsv(read(text)), 'b.csv')).toMatchObject(settings);
    });

    test('reads the same in UTF-16, with other line ends, and with no last line end', () => {
      const utf16 = Buffer.from(`\uFEFF${text}`, 'utf16le');
      for (const saved of [utf16, text.replaceAll('\r\n', '\r'), text.replaceAll('\r\n', '\n\n'), text.trimEnd()]) {
        expect(parse(saved)).toEqual(parse(text));
      }
    });

    if (!/[;\t]/.test(text) && !/spa|tinySA/.test(name)) {
      test('reads the same from a European spreadsheet', () => expect(parse(european(text))).toEqual(parse(text)));
    }

    test('cut off anywhere, it is refused or has lost nothing', () => {
      const whole = read(text);
      for (let length = 1; length < text.length; length += points > 11 ? 7 : 1) {
        let cut: typeof whole;
        try {
          cut = read(text.slice(0, length));
        } catch (error) {
          if (error.name !== 'BdacheckError' || !error.message.includes('a.txt')) throw error;
          continue;
        }
        const kept = counted ? whole.sweeps : whole.sweeps.slice(0, cut.sweeps.length);
        const wanted = kept.map((levels) => (counted ? levels : levels.slice(0, cut.frequenciesHz.length)));
        expect(cut.sweeps, text.slice(0, length).slice(-60)).toEqual(wanted);
      }
    });
  },
);

test.each([
  ['zero span', edited('R&S DAT', 'x-Unit;Hz', 'x-Unit;s'), /line 13: this trace runs over "s", not over frequency/],
  ['phase noise', edited('R&S DAT', 'Rf Att', 'SubSweep'), /phase-noise plot/],
  [
    'a spectrogram',
    edited('R&S DAT', 'Values;11;', 'Values;11;\r\nFrames;2;\r\nFrame;0;'),
    /line 14: this is a spectrogram/,
  ],
  [
    "a handheld's spectrogram",
    `${TRACE_FILES.FSH.text}Timestamp (Relative);0;1\r\nFreq. [Hz];Magnitude [dBm];Magnitude [dBm]\r\n851000000;-80;0\r\n`,
    /this is a spectrogram/,
  ],
  [
    'a list of peaks',
    'Type;FSW;\nVersion;1;\nValues;2;\n0;9000;150000;1000;25e3;-65\n1;2e5;3e7;1e4;2e7;-60\n',
    /table of results/,
  ],
  ['a table over time', 'Time (ms),Level (dBm)\n851,-80\n852,-81\n', /line 1: this trace runs over time/],
  ['real and imaginary parts', 'Freq(Hz),S21(REAL),S21(IMAG)\n851e6,6,8\n869e6,8,6\n', /no column of levels/],
  ['four ports', '[Version] 2.0\n# MHz S DB\n[Number of Ports] 4\n851 0 0 0 0 0 0 0 0\n', /has 4 ports/],
  ['an early RF Explorer file', 'RF Explorer CSV data file: v001\n0,-80,-81\n1,-80,-81\n', /line 2: no heading/],
  ['JSON', '{"sizes": [\n12, 34,\n56, 78,\n]}\n', /not a trace/],
  ['a damaged first row', 'MHz,dBm\n85l,-20\n852,-80\n853,-81\n', /line 2: "85l" is not a frequency/],
  ['a control code in a cell', 'MHz,dBm\n851,-80\n852,-8\x1b[2J\n', /line 3: "-8 \[2J" is not a level/],
  ['a phase', edited('FieldFox', 'UNIT dBm', 'UNIT Degrees'), /phase in degrees/],
  [
    'only blank traces',
    edited('FieldFox', 'SA Clear-Write,SA Min Hold', 'SA Blank,SA Blank'),
    /every trace in it is blank/,
  ],
  ['a damaged level', edited('Siglent', '-20.50', '-2O.50'), /line 15: "-2O.50" is not a level/],
  ['a damaged row where no count is given', edited('FSH', '851500000', 'x'), /line 18: "x" is not a frequency/],
  ['a damaged setting', edited('X-Series', 'RBW,10000', 'RBW,ten'), /line 6: "ten" is no value for RBW/],
  ['frequencies that a spreadsheet rounded', '8.51E+08,-80\n8.51E+08,-81\n8.52E+08,-82\n', /line 2: .* comes twice/],
  ['a comma as both marks', 'frequency_mhz,level\n851,1,-80,5\n851,2,-80,5\n', /line 2: .*decimal mark/],
  ['the same with no heading', '851,1,-80,5\n852,2,-80,5\n', /decimal mark/],
  [
    'a row with a lost cell',
    'frequency_hz,sweep_1,sweep_2\n851000000,-80,-81\n851010000,-80\n851020000,-80,-81\n',
    /line 3/,
  ],
  ['a channel list', 'frequency_mhz,name\n851.0125,1\n852.5,2\n', /not a trace/],
  ['a coverage grid', 'floor,row,column,downlink_dbm\n1,1,1,-80\n1,1,2,-81\n', /not a trace/],
  ['prose', 'Dear inspector,\nthe booster is fine.\n', /not a trace/],
  ['a workbook', 'PK\x03\x04 and so on', /Save the sheet as CSV/],
  ['a pulled USB stick', `851000000,-80\n851010000,-81\n${'\0'.repeat(12)}`, /cut off/],
])('%s is refused with the cause', (_, text, message) => expect(() => parse(text)).toThrow(message));

test('frequencies that the instrument rounded are put back on their even steps', () => {
  const narrow = edited('Siglent', '+8.52E+08', '+8.510005E+08').replace(/^8\.5\d+e\+8/gm, '8.510000e+8');
  expect([...read(narrow).frequenciesHz]).toEqual(HZ.map((_, at) => 851e6 + 50 * at));
});

test('a field strength keeps its unit, a normalised sweep is a response, and 75 ohms count', () => {
  const latin1 = Buffer.from(edited('FSH', '[dBm]', '[dBµV/m]'), 'latin1');
  expect(parse(latin1).capture.unit).toBe('dBµV/m');
  expect(read(edited('FSH', '[dBm]', '[dB]'))).toMatchObject({ unit: 'dB', response: true });
  expect(read(edited('Siglent', 'dBm\r\nImpedance,50', 'dBmV\r\nImpedance,75')).sweeps[0][3]).toBeCloseTo(
    -20.5 - 48.75,
    2,
  );
});

test('a level unit that the file leaves blank is not taken for dBm', () => {
  expect(read(edited('ESA', 'Hz,dBm,dBm', 'Hz,  ,  '))).toMatchObject({
    unit: 'dB',
    notes: [expect.stringMatching(/no level unit/)],
  });
});

test('an overload value marks the capture, and is no level', () => {
  const capture = read('851000000,-80\n851010000,9.9E37\n851020000,9.91E37\n');
  expect(capture).toMatchObject({ overloaded: true, sweeps: [Float64Array.of(-80, Number.NaN, Number.NaN)] });
});

test('for gain, S21 is taken from a file that begins with S11', () => {
  const block = (name, db) =>
    `! DATA Freq,${name}\n! FREQ UNIT MHz\n! DATA UNIT dB\nBEGIN\n851,${db}\n869,${db}\nEND\n`;
  const both = `! FILETYPE CSV\n${block('S11', -14)}${block('S21', 80)}`;
  expect([read(both).sweeps[0][0], parse(both, true).capture.sweeps[0][0]]).toEqual([-14, 80]);
  expect(() => parse(`! FILETYPE CSV\n${block('S11', -14)}`, true)).toThrow(/only a reflection/);
  expect(() => parse('# MHz S DB R 50\n851 -14 0\n869 -14 0\n', true)).toThrow(/only a reflection/);
});

test('for gain, a table gives S21 wherever it stands, and S12 only if it has nothing else', () => {
  const table = (titles) => `MHz,${titles}\n851,-14,-95,80\n869,-14,-95,80\n`;
  const gainIn = (titles) => parse(table(titles), true).capture.sweeps[0][0];
  expect([gainIn('S11 (dB),S12 (dB),S21 (dB)'), gainIn('S11,S22,S12')]).toEqual([80, 80]);
  expect(() => gainIn('S11,S22,Return loss')).toThrow(/only a reflection/);
});

test.each([
  '# MHz S DB R 50\n851 -14 0\n869 -14 0\n',
  'MHz,S11,S21\n851,-14,80\n869,-14,80\n',
  '! FILETYPE CSV\n! DATA Freq,S11\n! FREQ UNIT MHz\n! DATA UNIT dB\nBEGIN\n851,-14\n869,-14\nEND\n',
])('a reflection is still no gain after it was converted: %j', (text) => {
  const capture = captureFromCsv(captureToCsv(read(text)), 'b.csv');
  expect(() => gainFromResponse(capture, { band: '800-dl' })).toThrow(/is a reflection/);
});

test('an R&S export without its settings is still counted, and its auto-peak minimum dropped', () => {
  const text = TRACE_FILES['R&S DAT'].text.replace(/^.*?(?=x-Unit)/s, 'Window;1;\r\n');
  expect(read(text)).toEqual({
    unit: 'dBm',
    detector: 'peak',
    traceMode: 'write',
    frequenciesHz: Float64Array.from(HZ),
    sweeps: [Float64Array.from(LEVELS)],
  });
  expect(() => read(text.replace(/852000000.*\r\n/, ''))).toThrow(/10 of its 11 points/);
});

test('soapy_power in steps of 5 MHz is not taken for hackrf_sweep, whose bins lie half a step higher', () => {
  const opened = parse('2026-03-01, 10:00:00, 850000000.0, 855000000.0, 2500000.0, 1600, -90.1, -91.2\n');
  expect([opened.format, ...opened.capture.frequenciesHz]).toEqual(['soapy_power-csv', 850e6, 852.5e6]);
});

test.each([
  ['magnitude and angle in GHz', '# S MA\n.851 .1 0 10 90 .01 0 .1 0\n.869 .1 0 10 90 .01 0 .1 0\n'],
  ['real and imaginary', '# hz s ri r 50\n851e6 0 0 6 -8 0 0 0 0\n869e6 0 0 -8 6 0 0 0 0 ! end\n'],
  ['a noise block after it', '# MHz S DB R 50\n851 0 0 20 0 0 0 0 0\n869 0 0 20 0 0 0 0 0\n851 1 0.2 30 0.1\n'],
  [
    'version 2 with S12 first',
    '[Version] 2.0\n# MHz S DB R 50\n[Two-Port Data Order] 12_21\n[Number of Frequencies] 2\n[Network Data]\n851 0 0 -40 0 20 0 0 0\n869 0 0 -40 0 20 0 0 0\n[End]\n',
  ],
])('Touchstone: %s', (_, text) => {
  expect(read(text)).toMatchObject({ frequenciesHz: Float64Array.of(851e6, 869e6), sweeps: [Float64Array.of(20, 20)] });
});

test.each([
  ['a title and other column order', 'Roof, 2026\n\nLevel (dBm);Frequency (kHz)\n-80,5;851012,5\n-20;851025\n'],
  ['level first with no heading', '-80.5 851012500\n-20 851025000\n'],
  ['falling frequency and a row number', 'No,Freq,Ampl\n1,851.025,-20\n2,851.0125,-80.5\n'],
  ['thousands marks and units', '"851,012,500 Hz","−80.5 dBm"\n"851,025,000 Hz","−20 dBm"\n'],
  ['a row of units', 'Frequency,Level\n[kHz],[dBm]\n851012.5,-80.5\n851025,-20\n'],
  ['decimal commas beside a point', 'MHz;dBm\n851,0125;-8.05e1\n851,025;-20\n'],
  ['European thousands marks', '851.012.500;-80,5\n851.025.000;-20\n'],
])('a plain table with %s', (_, text) => {
  expect(read(text)).toMatchObject({
    unit: 'dBm',
    frequenciesHz: Float64Array.of(851012500, 851025000),
    sweeps: [Float64Array.of(-80.5, -20)],
  });
});

test('a unit that is run into its heading still counts', () => {
  expect(read('freqMHz,levelDbuV\n851,7\n852,17\n').sweeps[0][0]).toBeCloseTo(-99.99, 2);
});

test('the unit, RBW and count of an unknown instrument are taken from the rows above its table', () => {
  const text = 'Model,Z1\nRBW,10,kHz\nUnits,dBuV\nNumber of Points,3\nFreq,Level\n851,7\n852,17\n853,27\n';
  expect(read(text)).toMatchObject({ unit: 'dBm', rbwHz: 1e4 });
  expect(read(text).sweeps[0][0]).toBeCloseTo(-99.99, 2);
  expect(() => read(text.replace('853,27\n', ''))).toThrow(/2 of its 3 points/);
});
