import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { floorNamed, withLoaded } from '../../src/checks/coverage/loaded.ts';
import { judgeCoverage, judgeFloor } from '../../src/checks/coverage.ts';
import { IFC_2021 } from '../../src/rules/ifc-2021.ts';
import { SAN_DIEGO_2017 } from '../../src/rules/san-diego-2017.ts';
import { floorOf } from '../support/grids.ts';

const judged = (first, retest, rules = SAN_DIEGO_2017) => judgeFloor(floorOf(first, retest), rules);
const said = (result) => result.remarks.map(({ seen, next }) => `${seen} ${next ?? ''}`).join('\n');

const SOUND_20 = '..... ..... ..... .....';
const THREE_OF_20 = 'x...x ..... ..x.. .....';
const SOUND_40 = '........ ........ ........ ........ ........';
const FOUR_OF_40 = '.x....x. ........ ....x... ........ ..x.....';

describe('one test', () => {
  test.each([
    ['levels at the limit', '===== ===== ===== =====', 'pass'],
    ['talk tests alone', 'ttttt ttttt ttttt ttttt', 'pass'],
    ['levels with no talk test', 'l.... ..... ..... .....', 'inconclusive'],
    ['an L-shaped floor', '....-- ....-- ...... ......', 'pass'],
    ['a courtyard between two failures', '..x-x.. ....... .......', 'pass'],
    ['19 areas', '-.... ..... ..... .....', 'inconclusive'],
    ['a weak uplink beside a weak downlink', '..... .ud.. ..... .....', 'fail'],
    ['3 of 25', `${THREE_OF_20} .....`, 'fail'],
    ['3 of 30, for which the rules have no allowance', `${THREE_OF_20} ..... .....`, 'inconclusive'],
  ])('%s', (_, picture, verdict) => expect(judged(picture).verdict).toBe(verdict));

  test('a shared corner gives a note that cites our own default', () => {
    const result = judged('x.... .x... ..... .....');
    expect(result.verdict).toBe('pass');
    expect(result.remarks).toContainEqual(
      expect.objectContaining({ verdict: 'note', clause: "bdacheck's own default" }),
    );
  });

  test('a level that has lost its minus sign is no pass', () => {
    const floor = floorOf(SOUND_20);
    floor.first.areas[3].downlinkDbm = 101;
    expect(judgeFloor(floor, SAN_DIEGO_2017).verdict).toBe('inconclusive');
  });

  test('a second spot in one area is refused', () => {
    const floor = floorOf('.... ..... ..... .....');
    floor.first.areas.push({ ...floor.first.areas[0] });
    expect(() => judgeFloor(floor, SAN_DIEGO_2017)).toThrow(/row 1, column 1 is given twice/);
  });

  test('no floors is no pass', () => expect(judgeCoverage([], SAN_DIEGO_2017).verdict).toBe('inconclusive'));
});

describe('the retest', () => {
  test('is offered after three failures, and after no other result', () => {
    expect(judged(THREE_OF_20)).toMatchObject({ verdict: 'fail', mayRetest: true });
    expect(said(judged(THREE_OF_20))).toMatch(/again in 40 areas, of which 4 may fail/);
    for (const picture of ['xx... ..... ..... .....', 'x...x ..... ..x.. x....']) {
      expect(judged(picture).mayRetest).toBe(false);
      expect(said(judged(picture))).toMatch(/no retest/);
    }
  });

  test('decides the floor, and the first test stays on record', () => {
    const result = judged(THREE_OF_20, FOUR_OF_40);
    expect(result).toMatchObject({ verdict: 'pass', first: { verdict: 'fail', failed: 3 }, retest: { failed: 4 } });
    expect(said(result)).toMatch(/First test: 3 of 20 areas failed/);
  });

  test.each([
    ['after four failures', 'x...x ..... ..x.. x....', SOUND_40, 'fail'],
    ['after two adjacent failures', 'xx... ..... ..... .....', SOUND_40, 'fail'],
    ['in 20 areas again', THREE_OF_20, SOUND_20, 'fail'],
    ['after a failed test of 40', FOUR_OF_40.replace('.x', 'xx'), SOUND_40, 'fail'],
    ['that is not finished', THREE_OF_20, SOUND_40.replace('.', '?'), 'inconclusive'],
    ['after a first test that was not finished', 'x...x ..... ..x.. ????.', SOUND_40, 'inconclusive'],
    ['with no first test', '-', SOUND_40, 'inconclusive'],
    ['that fails a floor which had passed', SOUND_20, SOUND_40.replace('..', 'xx'), 'fail'],
  ])('%s is no pass', (_, first, retest, verdict) => expect(judged(first, retest).verdict).toBe(verdict));
});

describe('the share of areas with enough signal', () => {
  test.each([
    ['d.... ..... ..... .....', 95, true],
    ['d.... ..... ..u.. .....', 90, false],
    ['x.... ..... ..x.. .....', 100, true],
  ])('%s has %d %', (picture, signalPercent, signalShareMet) => {
    expect(judged(picture)).toMatchObject({ verdict: 'pass', first: { signalPercent }, signalShareMet });
  });

  test('goes by the talk test where a level is blank', () => {
    const floor = floorOf('x.... ..... ..x.. .....');
    for (const area of floor.first.areas) area.uplinkDbm = undefined;
    expect(judgeFloor(floor, SAN_DIEGO_2017).signalShareMet).toBe(false);
  });

  test('is not mended by a finer grid that the rules did not call for', () => {
    expect(judged('d.... ..... ..u.. .....', SOUND_40).signalShareMet).toBe(false);
  });

  test('is not asked for by the IFC', () => expect(judged(SOUND_20, undefined, IFC_2021).signalShareMet).toBeNull());
});

test('under the IFC a critical area fails the floor, and no retest excuses it', () => {
  expect(judged('C.... ..... ..... .....').verdict).toBe('pass');
  expect(judged('C.... ..... ..... ....c', undefined, IFC_2021).verdict).toBe('fail');
  expect(judged('C.... ..... ..x.. .....', SOUND_40, IFC_2021).verdict).toBe('fail');
  expect(judged('x.... ..... ..x.. .....', SOUND_40, IFC_2021).verdict).toBe('pass');
});

describe('random floors agree with a plain restatement of the rule', () => {
  const CODES = [
    { rules: SAN_DIEGO_2017, failing: 'xduC', fatal: '', of20: 2, of40: 4 },
    { rules: IFC_2021, failing: 'xdqC', fatal: 'C', of20: 1, of40: 2 },
  ];

  function plainTest(picture, { failing, fatal, of20, of40 }) {
    const cells = picture.split(' ').flatMap((word, y) => [...word].map((mark, x) => ({ x, y, mark })));
    const areas = cells.filter(({ mark }) => mark !== '-');
    const failed = areas.filter(({ mark }) => failing.includes(mark));
    const adjacent = failed.some((a) => failed.some((b) => Math.abs(a.x - b.x) + Math.abs(a.y - b.y) === 1));
    const critical = failed.some(({ mark }) => fatal.includes(mark));
    const unfinished = areas.length < 20 || areas.some(({ mark }) => '?l'.includes(mark));
    const lost = adjacent || critical || failed.length > (areas.length === 40 ? of40 : of20);
    const nearMiss = areas.length === 20 && failed.length === of20 + 1 && !critical;
    return { verdict: lost ? 'fail' : unfinished ? 'inconclusive' : 'pass', nearMiss, unfinished };
  }

  function plainFloor(first, retest, code) {
    const one = plainTest(first, code);
    if (retest === undefined) return one.verdict;
    const two = plainTest(retest, code);
    if (two.verdict === 'fail') return 'fail';
    if (!one.nearMiss) return one.verdict;
    return one.unfinished ? 'inconclusive' : two.verdict;
  }

  /** A floor of this many areas, with some cells outside the building and a few areas that are not plainly sound. */
  const pictures = (areas) =>
    fc
      .record({
        columns: fc.integer({ min: 2, max: 10 }),
        outside: fc.array(fc.nat(areas), { maxLength: 5 }),
        odd: fc.array(fc.tuple(fc.nat(areas - 1), fc.constantFrom(...'xxxxdduq=tcCl?')), { maxLength: 6 }),
      })
      .map(({ columns, outside, odd }) => {
        const marks = Array(areas).fill('.');
        for (const [at, mark] of odd) marks[at] = mark;
        for (const at of outside) marks.splice(at, 0, '-');
        return marks
          .join('')
          .match(new RegExp(`.{1,${columns}}`, 'g'))
          .join(' ');
      });

  test.each(CODES)('$rules.id', (code) => {
    const firsts = fc.oneof(pictures(20), pictures(20), pictures(40), pictures(14));
    const outcomes = new Set();
    fc.assert(
      fc.property(firsts, fc.option(pictures(40), { nil: undefined, freq: 2 }), (first, retest) => {
        const result = judged(first, retest, code.rules);
        expect(result.verdict).toBe(plainFloor(first, retest, code));
        expect(
          result.remarks.some(({ verdict, next }) => verdict === result.verdict && (verdict === 'pass' || next)),
        ).toBe(true);
        outcomes.add(`${result.first.verdict} ${result.verdict}`);
      }),
      { numRuns: 1000 },
    );
    expect([...outcomes]).toEqual(expect.arrayContaining(['pass pass', 'fail fail', 'fail pass', 'fail inconclusive']));
  });
});

describe('critical areas', () => {
  const CLEAN = '..... ..... ..... .....';

  test("stay so when this year's file does not name them, unless it says no", () => {
    const lastYear = floorOf('c.... ..... ..... .....');
    const loaded = { ...floorOf('x.... ..... ..... .....'), name: 'p1' };
    const verdict = () => judgeFloor(withLoaded(floorNamed([lastYear], loaded.name), loaded), IFC_2021).verdict;
    expect(verdict()).toBe('fail');
    loaded.first.areas[0].critical = false;
    expect(verdict()).toBe('pass');
  });

  test('are carried on to a finer grid', () => {
    const { areas } = withLoaded(floorOf('..... .c... ..... .....'), floorOf(`${CLEAN} ${CLEAN}`)).first;
    expect(areas.filter(({ critical }) => critical).map(({ row, column }) => [row, column])).toEqual([
      [3, 2],
      [4, 2],
    ]);
  });

  test.each([
    ['x....', 'inconclusive'],
    ['.....', 'pass'],
    ['c...x', 'pass'],
    ['C....', 'fail'],
  ])('that the first test marks: a retest that begins %s is %s', (row, verdict) => {
    const floor = floorOf('c.... ..x.. ..... x....', `${row} ..... ..... ..... ${CLEAN}`);
    expect(judgeFloor(floor, IFC_2021).verdict).toBe(verdict);
  });
});
