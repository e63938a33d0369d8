import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BdacheckError } from '../../src/errors.ts';
import { exampleSite } from '../../src/records/example-site.ts';
import { sampleSite } from '../../src/records/sample-site.ts';
import { readSiteFile } from '../../src/records/site-file.ts';
import { siteToYaml } from '../../src/records/site-file-writer.ts';
import { scratchFile } from '../support/scratch.ts';

const TYPED = `id: annex
building:
  name: Café Annex
permit: 0012
channels:
  - 851.0125 MHz Calling
instruments:
  - role: analyzer
    calibrationDue: 2027-03-25
amplifiers:
  - id: BDA-1
    class: B
    delayUs: 5
    inputLimitDbm: -20
    bands:
      - band: 800-dl
        setGainDb: 80.5
        maxGainDb: 90
        outputPowerDbm: 30
        testFrequenciesHz: [852.5 MHz, 860 MHz]
    ports:
      donor: { inputPadDb: 30, outputPadDb: 40, couplerDb: 20 }
      service: { inputPadDb: 30, outputPadDb: 40, couplerDb: 20 }
`;
const PADS = { inputPadDb: 30, outputPadDb: 40, couplerDb: 20 };
const BAND = {
  band: '800-dl',
  setGainDb: 80.5,
  maxGainDb: 90,
  outputPowerDbm: 30,
  testFrequenciesHz: [852.5e6, 860e6],
};
const SITE = {
  id: 'annex',
  building: { name: 'Café Annex' },
  permit: '0012',
  rules: 'san-diego-2017',
  channels: [{ frequencyHz: 851_012_500, name: 'Calling' }],
  technician: { name: '' },
  instruments: [{ role: 'analyzer', calibrationDue: '2027-03-25' }],
  amplifiers: [
    { id: 'BDA-1', class: 'B', delayUs: 5, inputLimitDbm: -20, bands: [BAND], ports: { donor: PADS, service: PADS } },
  ],
};

const read = (content) => readSiteFile(scratchFile('site.yaml', content));
function edited(from, to) {
  const text = TYPED.replace(from, to);
  expect(text).not.toBe(TYPED);
  return text;
}

test.each([
  ['as it is', TYPED],
  ['by Notepad', `\uFEFF${TYPED.replaceAll('\n', ' \r\n')}`],
  ['as UTF-16', Buffer.from(`\uFEFF${TYPED}`, 'utf16le')],
  ['as Windows-1252', Buffer.from(TYPED, 'latin1')],
  ['from a web page', TYPED.replaceAll(' ', '\u00a0')],
  ['with tabs', TYPED.replace(/^ +/gm, (indent) => '\t'.repeat(indent.length / 2)).replace(/^(\t+)- /gm, '$1-\n$1\t')],
  ['as JSON', JSON.stringify({ ...SITE, owner: null }, null, '\t')],
])('a site saved %s', async (_how, content) => {
  expect(await read(content)).toEqual(SITE);
});

test.each([
  ['80.5', '80,5 dB'],
  ['-20', '−20dBm'],
  ['outputPowerDbm: 30', 'Output power: 1 W'],
  ['delayUs: 5', 'delay_us: 5 µs'],
  ['class: B', 'Class: class b'],
  ['800-dl', '800 DL'],
  ['analyzer', 'Analyser'],
  ['Café Annex', '“Café Annex”'],
  ['building:\n  name:', 'building:'],
  ['0012', '0012 # from the city\nowner:'],
  ['80.5', '80.5 #2 on the dial'],
  ['851.0125 MHz Calling', '851.0125, Calling'],
  ['851.0125 MHz Calling', '{ frequency_mhz: 851.0125, name: Calling }'],
  ['851.0125 MHz Calling', 'frequency: 851,012,500\n    name: Calling'],
  ['851.0125 MHz Calling', '851.0125: Calling'],
  ['[852.5 MHz, 860 MHz]', '852.5, 860000 kHz'],
  [/donor: (.*)\n(.*service:).*/, 'donor: &pads $1\n$2 *pads'],
  [/donor: (.*)\n(.*service:).*/, 'donor: &pads $1\n$2 { <<: *pads, couplerDb: 20 }'],
  ...['3/25/2027', '25.03.2027', 'March 25th, 2027', '25-Mar-2027', '2027/3/25', '2027-03-25 00:00:00'].map((date) => [
    '2027-03-25',
    date,
  ]),
])('%s may be typed as %j', async (from, to) => {
  expect(await read(edited(from, to))).toEqual(SITE);
});

test.each(['1e3', 'no', '12:30', 'Suite #200', '#4471', '12 #7', "Owner's"])(
  'the text %s stays text',
  async (permit) => {
    expect((await read(edited('0012', permit))).permit).toBe(permit);
  },
);

test.each([
  ['80.5', 'eighty', /line 17, amplifiers 1 > bands 1 > setGainDb: "eighty" is not a value like 30 dB/],
  ['80.5', '80 dBm', /line 17, .*"80 dBm" is not a value/],
  ['80.5', '95', /line 17, .*95 dB is over the maximum gain of 90 dB/],
  ['inputPadDb: 30', 'inputPadDb: -30', /line 22, .*inputPadDb: -30 is too low; it must be at least 0/],
  ['    inputLimitDbm: -20\n', '', /line 11, amplifiers 1 > inputLimitDbm: it is missing/],
  ['delayUs', 'dealyUs', /line 13, .*dealyUs: there is no such field/],
  ['class: B', 'class: C', /line 12, .*"C" is none of A, B/],
  ['class: B', 'class: B\n    class: A', /line 13: class is given twice/],
  ['class: B', 'class: B\n    Class: A', /line 13, .*given twice/],
  ['800-dl', '900-dl', /line 16, .*"900-dl" is not a band of san-diego-2017/],
  ['860 MHz', '806 MHz', /line 20, .*806 MHz is outside the 800 MHz downlink/],
  ['2027-03-25', '03/04/2027', /line 9, .*could be 2027-03-04 or 2027-04-03/],
  ['2027-03-25', '2027-02-30', /line 9, .*is not a date/],
  ['2027-03-25', '3/25/27', /line 9, .*is not a date/],
  ['851.0125 MHz Calling', '8510125 Calling', /line 6, .*"8510125" is no radio channel/],
  ['- 851.0125 MHz Calling', '851.0125 MHz Calling', /line 5, channels: give each channel a line/],
  ['MHz Calling', 'MHz Calling\n    852.125 Fire', /line 6: give each channel a line/],
  ['\n  - 851.0125 MHz Calling', ' 851.0125, 852.125', /line 5, channels: give each channel a line/],
  ['Café Annex', 'Annex: east wing', /line 3: .*put text in "straight quotes"/],
  ['permit: 0012', 'permit:0012', /line 4: .*space after each colon/],
  ['0012', '"C:\\Users"', /line 4: a backslash/],
  ['0012', '*TBD*', /line 4: .*in quotes/],
  ['0012', '&more text', /line 4: .*in quotes/],
  ['permit: 0012', 'rules: nowhere', /line 4, rules: "nowhere" is neither/],
  ['\n  - 851.0125 MHz Calling', ' lost.csv', /line 5, channels: Cannot read .*lost.csv/],
  [/( {2}- id: BDA-1[\s\S]*)/, '$1$1', /line 24, amplifiers 2 > id: "BDA-1" is listed twice/],
  [/(?<=amplifiers:)[\s\S]*/, '', /line 10, amplifiers: it is missing/],
])('%s typed as %j is refused with its line', async (from, to, message) => {
  await expect(read(edited(from, to))).rejects.toThrow(message);
});

test.each(['', 'frequency_mhz,name\n851,x\n', 'name: other\n', 'PK\x03\x04', '{\\rtf1', '['.repeat(10_000)])(
  'what is no site file is refused: %#',
  async (content) => {
    await expect(read(content)).rejects.toThrow(BdacheckError);
  },
);

test.each(['\xc1\xe0\xf8\xed\xff', 'Caf\xc3\xa9 \xe9'])(
  'a name in another code page is not garbled: %#',
  async (name) => {
    await expect(read(Buffer.from(edited('Café', name), 'latin1'))).rejects.toThrow(/line 3: .*Save the file as UTF-8/);
  },
);

test("a channel file is found from the site file's folder", async () => {
  const path = scratchFile('site.yaml', edited('\n  - 851.0125 MHz Calling', ' .\\800 list.csv'));
  writeFileSync(join(dirname(path), '800 list.csv'), 'Name;Frequency (MHz)\r\nCalling;851,0125\r\n');
  expect(await readSiteFile(path)).toEqual(SITE);
});

test.each([sampleSite(), exampleSite(), { ...SITE, amplifiers: [] }])('$id is read back as written', async (site) => {
  expect(await read(siteToYaml(site, 'Two\nlines'))).toEqual(site);
});

test('any text is read back as written', async () => {
  const piece = fc.constantFrom(...'aé1 #:-"\'“”[{&*!|>%@~\\\n', 'null', ' #1', ': ');
  const text = fc.string({ unit: piece, maxLength: 6 }).filter((typed) => typed !== '' && typed === typed.trim());
  await fc.assert(
    fc.asyncProperty(text, async (owner) => {
      expect(await read(siteToYaml({ ...SITE, owner }, ''))).toEqual({ ...SITE, owner });
    }),
    { examples: [['null'], ['~'], ['“a”']] },
  );
});
