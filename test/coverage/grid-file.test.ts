import { expect, test } from 'vitest';
import { floorSchema } from '../../src/checks/coverage-schema.ts';
import { parseGrid } from '../../src/formats/grid.ts';
import { bdacheck } from '../support/cli.ts';
import { scratchFile } from '../support/scratch.ts';

const HEADING = 'floor,row,column,downlink_dbm,uplink_dbm,talk_test';
const CLEAN = `${HEADING},daq,critical,note\nÉtage 1,1,1,-80.5,,pass,3.4,yes,Stair\nÉtage 1,1,2,-95.1,-90,fail,,,\n`;
const FLOORS = [
  {
    name: 'Étage 1',
    first: {
      rows: 1,
      columns: 2,
      areas: [
        { row: 1, column: 1, downlinkDbm: -80.5, talkTest: 'pass', daq: 3.4, critical: true, note: 'Stair' },
        { row: 1, column: 2, downlinkDbm: -95.1, uplinkDbm: -90, talkTest: 'fail' },
      ],
    },
  },
];
const parsed = (content) => parseGrid(Buffer.from(content), 'grid.csv');
const reversed = (text) => text.replace(/.+/g, (line) => line.split(',').reverse().join(','));

test.each([
  ['as we write it', CLEAN],
  ['with semicolons and decimal commas', CLEAN.replaceAll(',', ';').replaceAll('.', ',')],
  ['as UTF-16 with tabs', Buffer.from(`\ufeff${CLEAN.replaceAll(',', '\t').replaceAll('\n', '\r\n')}`, 'utf16le')],
  ['in a Windows code page', Buffer.from(CLEAN, 'latin1')],
  ['with its columns in another order', reversed(CLEAN)],
  ['with a title, empty rows and a closing line', `Sample Tower,,\n\n${CLEAN},,,\nTested by the technician\n`],
  ['with headings as people type them', CLEAN.replace(HEADING, 'Floor,Row,Col,Downlink (dBm),UL RSSI,Talk Test')],
  ['with capitals and units', CLEAN.replace('pass', 'PASS').replace('fail', 'Failed').replace('-80.5', '−80.5 dBm')],
  ['with letters for columns', CLEAN.replace(',1,1,', ',1,A,').replace(',1,2,', ',1,b,')],
  ['with the floor in a merged cell', CLEAN.replace('Étage 1,1,2', ',1,2')],
  ['with the floor in two spellings', CLEAN.replace('Étage 1,1,2', 'e\u0301tage  1,1,2')],
  ['with a row of units and a row of sums', `${CLEAN.replace('\n', '\n-,-,-,dBm,dBm,-\n')}Total,,,-175.6,-90\n`],
  ['with a column of its own', CLEAN.replace(',note', ',note,Remarks').replace('Stair', 'Stair,Ask the owner')],
  ['with n/a for a blank', CLEAN.replace(',,pass', ',N/A,pass')],
])('a grid reads the same %s', (_, content) => {
  expect(parsed(content)).toEqual(FLOORS);
  expect(floorSchema.array().parse(parsed(content))).toEqual(FLOORS);
});

test('a retest is kept beside the first test, and a cell can lie outside the building', () => {
  const [floor] = parsed(`${HEADING},test\nP1,1,1,,,fail,1\nP1,1,3,,,outside,\nP1,1,1,,,pass,2\n`);
  expect(floor.first).toEqual({ rows: 1, columns: 3, areas: [{ row: 1, column: 1, talkTest: 'fail' }] });
  expect(floor.retest.areas).toEqual([{ row: 1, column: 1, talkTest: 'pass' }]);
});

test.each([
  [`${HEADING}\nP1,1,1,-80,,fail\np1,1,1,-80,,pass`, /line 3: .*row 1, column 1 is on line 2 already/],
  [`${HEADING}\nP1,1,1,101,,pass`, /line 2: downlink_dbm is "101".*minus sign/],
  [`${HEADING}\nP1,1,1,0,,pass`, /downlink_dbm is "0"/],
  [`${HEADING}\nP1,1,1,<-110,,pass`, /downlink_dbm is "<-110"/],
  [`${HEADING}\nP1,1,1,-80 dBuV,,pass`, /downlink_dbm/],
  [`${HEADING}\nP1,1,1,-80,,x`, /talk_test is "x"/],
  [`${HEADING}\nP1,1,1,-80,-95,1,fail`, /line 2: there are more cells than headings/],
  [`${HEADING},note\nP1,1,1,-80,-95,1,fail`, /talk_test is "1"/],
  [`${HEADING}\nP1,1,1,-120,,outside`, /this area has readings/],
  [`${HEADING}\nP1,0,1,-80,,pass`, /row is "0"/],
  [`${HEADING}\nP1,,1,-80,,fail`, /row is blank/],
  [`${HEADING}\nP1,1,1,,,pass\nP1,1,2,,,pass\n,1,3,,,pass`, /line 4: the floor is blank/],
  [`${HEADING},test\nP1,1,1,-80,,pass,3`, /test is "3"/],
  [`${HEADING},daq\nP1,1,1,-80,,pass,34`, /daq is "34"/],
  [`${HEADING},DAQ up\nP1,1,1,-80,,pass,1`, /"DAQ up" would not be judged/],
  [`${HEADING.replace('downlink', 'donwlink')}\nP1,1,1,-120,,pass`, /no column headed downlink_dbm/],
  [HEADING, /no areas/],
])('what could be misread is refused: %j', (content, message) => expect(() => parsed(content)).toThrow(message));

test('a blank in the column of critical areas says nothing, and a no says no', () => {
  const csv = 'floor,row,column,downlink_dbm,uplink_dbm,talk_test,critical\nP1,1,1,,,pass,\nP1,1,2,,,pass,no\n';
  const [{ first }] = parseGrid(Buffer.from(csv), 'grid.csv');
  expect(first.areas.map(({ critical }) => critical)).toEqual([undefined, false]);
});

test('the command draws the grid, says what comes next, and exits by the verdict', async () => {
  const rows = Array.from(
    { length: 20 },
    (_, at) => `P1,${Math.floor(at / 5) + 1},${(at % 5) + 1},${at % 7 ? -80 : -97},,pass`,
  );
  const path = scratchFile('grille d’essai.csv', [HEADING, ...rows].join('\n'));
  const run = await bdacheck(['coverage', path]);
  expect(run.code).toBe(1);
  expect(run.stdout).toContain('X . . . .\n    . . X . .');
  expect(run.stdout).toContain('R2C3: downlink -97 dBm is under -95 dBm');
  expect(run.stdout).toContain('Enough signal in 85 %');
  expect(run.stdout).toContain('no uplink level in 20 of 20 areas');
  expect(run.stdout).toContain('may be tested again in 40 areas');
  const json = (await bdacheck(['coverage', path, '--rules', 'ifc-2021', '--json'])).json();
  expect(json).toMatchObject({ verdict: 'fail', rules: 'ifc-2021', floors: [{ name: 'P1', mayRetest: false }] });
});
