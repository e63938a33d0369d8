import { expect, test } from 'vitest';
import { parseChannels } from '../../src/formats/channels.ts';

const parse = (text, encoding = 'utf8') => parseChannels(Buffer.from(text, encoding), 'channels.csv');
const TWO = [
  { frequencyHz: 851012500, name: 'Fire, café' },
  { frequencyHz: 852125000, name: 'Tac 2' },
];

test.each([
  ['as we write it', 'frequency_mhz,name\n851.0125,"Fire, café"\n852.125,Tac 2\n'],
  ['in hertz', 'frequency_hz,name\n851012500,"Fire, café"\n852125000,Tac 2'],
  ['in hertz under an MHz heading', 'frequency_mhz,name\n851012500,"Fire, café"\n852125000,Tac 2\n'],
  ['from a European PC', 'sep=;\r\nName;Frequency (MHz)\r\nFire, café;851,0125\r\n;\r\nTac 2;852,125\r\n'],
  ['under a title', 'Channels 2026,,\n,,\n,FREQUENCY MHZ ,NAME\n, 851.0125 MHz, "Fire, café"\n,852.125,Tac 2\n'],
  ['with no heading', '# ours\n851.0125\tFire, café\n852.125\tTac 2\n'],
  ['with quoted decimal commas', 'frequency_mhz,name\n"851,0125","Fire, café"\n"852,125",Tac 2\n'],
])('a list %s', (_, text) => {
  expect(parse(text)).toEqual(TWO);
  expect(parse(text, 'latin1')).toEqual(TWO);
  expect(parse(`\uFEFF${text}`, 'utf16le')).toEqual(TWO);
});

test('one column with decimal commas keeps its fractions', () => {
  for (const heading of ['', 'frequency_mhz\n']) {
    expect(parse(`${heading}851,0125\n852,125\n`)).toEqual([{ frequencyHz: 851012500 }, { frequencyHz: 852125000 }]);
  }
});

test('a heading alone lists no channel', () => expect(parse('frequency_mhz,name\n')).toEqual([]));

test.each([
  ['frequency_mhz,name\n851.0125,A\n85l.5,B\n', /line 3: "85l.5" is not a frequency/],
  ['frequency_mhz,name\n8.5,A\n', /line 2: "8.5" is no radio channel/],
  ['frequency_mhz,name\n,A\n', /line 2: the frequency is blank/],
  ['frequency_mhz,name\n851,0125,A\n', /line 2: a comma is both/],
  ['851,0125,A\n', /line 1: two cells could be the frequency/],
  ['frequency_mhz,name\n851.0125,"A\n852,B\n', /line 2: a quotation mark/],
  ['frequency_hz,sweep_1\n851000000,-80\n', /a trace of levels/],
  ['851000000,-80\n851010000,-81\n', /a trace of levels/],
  ['hello\n', /not a channel list/],
  ['', /is empty/],
])('%j is refused', (text, message) => expect(() => parse(text)).toThrow(message));
