import { describe, expect, test } from 'vitest';
import { connectBench } from '../../src/procedures/bench.ts';
import { sampleSite } from '../../src/records/sample-site.ts';
import { withInstrument } from '../../src/records/site-instruments.ts';
import { analyzerRig, DOWNLINK, expectTone, NEAR_TONE } from '../support/driven.ts';
import { scriptedOperator } from '../support/inspection.ts';

/** Long enough for a busy machine, and short enough to wait out. */
const IMPATIENT = { timeoutMs: 1000 };
const isTraceQuery = (message) => /DATA\?/.test(message);
const textOf = (reply) => Buffer.from(reply).toString('latin1').trim();
const lastFloor = ({ world }) => world.floorOf(world.sweeps.length);

/** Changes the list of levels in the first `times` text traces that come after a sweep. */
function alterTraces(rig, alter, times = Number.POSITIVE_INFINITY) {
  let altered = 0;
  rig.meddle = async (message, pass) => {
    const reply = await pass(message);
    const isSwept = isTraceQuery(message) && rig.world.sweeps.length > 0;
    return isSwept && altered++ < times ? `${alter(textOf(reply).split(',')).join()}\n` : reply;
  };
}

describe('a bad trace', () => {
  const SPOILERS = {
    'cut short': (levels) => levels.slice(0, 101),
    'too long': (levels) => [...levels, ...levels],
    'that is an empty block': () => ['#10'],
    'of 9.91E37': (levels) => levels.map(() => '9.91E37'),
    'of fillers': (levels) => levels.map(() => '-1000'),
    'in watts': (levels) => levels.map(() => '1e-12'),
    'with a word in it': (levels) => levels.with(5, 'ERROR'),
  };

  describe.each(['rs-fsv', 'rs-fph'])('from %s', (id) => {
    test.each(Object.keys(SPOILERS))('%s is swept again, and is refused if it stays so', async (kind) => {
      const rig = await analyzerRig(id);
      const analyzer = await rig.open();
      alterTraces(rig, SPOILERS[kind]);
      await expect(analyzer.capture(NEAR_TONE)).rejects.toMatchObject({ code: 'instrument' });
      alterTraces(rig, SPOILERS[kind], 1);
      const capture = await analyzer.capture(NEAR_TONE);
      expect(capture.sweeps[0][0]).toBe(lastFloor(rig));
      expectTone(capture);
    });
  });

  test('keeps a hole that stays as a missing point, and says so', async () => {
    const rig = await analyzerRig('rs-fph');
    alterTraces(rig, (levels) => levels.with(5, '9.91E37'));
    const capture = await (await rig.open()).capture(NEAR_TONE);
    expect(capture.sweeps[0].filter(Number.isNaN)).toHaveLength(1);
    expect(capture.notes).toEqual(['The analyzer gave no level for 1 of the points.']);
  });

  test('with 9.9E37 in it is an overload, which a second sweep must not hide', async () => {
    const rig = await analyzerRig('rs-fph');
    alterTraces(rig, (levels) => levels.with(5, '9.9E37'), 1);
    const capture = await (await rig.open()).capture(NEAR_TONE);
    expect(capture.overloaded).toBe(true);
    expect(capture.sweeps[0][5]).toBeNaN();
  });

  test("that is Anritsu's bare #0 is swept again", async () => {
    const rig = await analyzerRig('anritsu-master');
    let asked = 0;
    // The first is the look at what the last user left.
    rig.meddle = (message, pass) => (isTraceQuery(message) && asked++ < 2 ? '#0\n' : pass(message));
    expectTone(await (await rig.open()).capture(NEAR_TONE));
    expect(asked).toBe(3);
  });

  test('in the wrong byte order is never asked for', async () => {
    const rig = await analyzerRig('keysight-x');
    rig.meddle = (message, pass) => pass(message.replace('BORD SWAP', 'BORD NORM'));
    await expect((await rig.open()).capture(NEAR_TONE)).rejects.toThrow(/did not take :FORM:BORD SWAP/);
  });

  test('that the analyzer marks as uncalibrated is refused', async () => {
    const rig = await analyzerRig('keysight-x');
    rig.meddle = async (message, pass) =>
      message.startsWith(':STAT:QUES:INT:COND?')
        ? `${textOf(await pass(message)).replace('0', '+8')}\n`
        : pass(message);
    await expect((await rig.open()).capture(NEAR_TONE)).rejects.toThrow(/uncalibrated/);
  });
});

describe('a model that differs from its table', () => {
  const renamed = (rig, identity) => {
    rig.meddle = (message, pass) => (message === '*IDN?' ? `${identity}\n` : pass(message));
  };

  test('has its number of points taken from the reply', async () => {
    const rig = await analyzerRig('rs-fph');
    renamed(rig, 'Rohde&Schwarz,FPC1500,1328.6660K03/SIMULATED,1.70');
    expectTone(await (await rig.open()).capture(DOWNLINK));
  });

  test('gets the generic driver when its identity was edited, or the one that is named', async () => {
    const rig = await analyzerRig('keysight-x');
    renamed(rig, 'Shop bench,Analyzer 2,SIMULATED,1');
    for (const driver of [undefined, 'keysight-x']) {
      const analyzer = await rig.open({ driver, ...IMPATIENT });
      expect(analyzer.identity.driver).toBe(driver ?? 'generic');
      expectTone(await analyzer.capture(NEAR_TONE));
      await analyzer.close();
    }
  });

  test('is asked a doubtful query only twice, and the capture says what was not confirmed', async () => {
    const rig = await analyzerRig('keysight-x');
    rig.meddle = (message, pass) => (message.startsWith(':CORR:SA') ? null : pass(message));
    const analyzer = await rig.open(IMPATIENT);
    await analyzer.capture(NEAR_TONE);
    await analyzer.capture(NEAR_TONE);
    expect((await analyzer.capture(NEAR_TONE)).notes).toEqual([expect.stringContaining('not confirm :CORR:SA:GAIN 0')]);
    expect(rig.heard.filter((message) => message === ':CORR:SA:GAIN?')).toHaveLength(2);
  });

  test('gives its trace by another query when the first is unknown', async () => {
    const rig = await analyzerRig('keysight-x');
    rig.meddle = (message, pass) => (isTraceQuery(message) ? null : pass(message));
    expectTone(await (await rig.open(IMPATIENT)).capture({ ...NEAR_TONE, sweeps: 2 }));
  });

  test('may send text where a binary trace was asked for', async () => {
    const rig = await analyzerRig('anritsu-field-master');
    rig.meddle = (message, pass) => pass(message.replace('INT,32', 'ASC'));
    expectTone(await (await rig.open()).capture(NEAR_TONE));
  });

  test('may be a Siglent SHA, whose trace query has no argument', async () => {
    const rig = await analyzerRig('siglent-ssa');
    const own = { '*IDN?': 'Siglent Technologies,SHA852A,SIMULATED,1.8R10', ':TRAC1:TYPE?': 'WRIT', ':SWE:POIN?': 751 };
    rig.meddle = (message, pass) =>
      message in own ? `${own[message]}\n` : pass(message.replace(':TRAC1:DATA?', ':TRAC:DATA? 1'));
    expectTone(await (await rig.open()).capture(NEAR_TONE));
    expect(new Set(rig.heard.filter(isTraceQuery))).toEqual(new Set([':TRAC1:DATA?']));
  });

  test('is asked one query at a time once it has failed to answer several in a line', async () => {
    const rig = await analyzerRig('rs-fsv');
    const isJoined = (message) => message.includes('?;:STAT');
    rig.meddle = (message, pass) => pass(isJoined(message) ? message.split(';')[0] : message);
    expectTone(await (await rig.open()).capture({ ...NEAR_TONE, sweeps: 4 }));
    expect(rig.heard.filter(isJoined)).toHaveLength(1);
  });

  test('is not hung by a DSA800 offset command that it lacks', async () => {
    const rig = await analyzerRig('rigol-dsa');
    rig.meddle = (message, pass) => pass(message.replace('OFFS', 'NOPE'));
    const capture = await (await rig.open()).capture(NEAR_TONE);
    expect(capture.notes).toEqual([expect.stringContaining('RLEV:OFFS 0')]);
    expectTone(capture);
  });

  test('has an offset that it could not confirm told to the operator, once', async () => {
    const rig = await analyzerRig('rigol-dsa');
    rig.meddle = (message, pass) => pass(message.replace('RLEV:OFFS', 'NOPE'));
    const operator = scriptedOperator();
    const site = withInstrument({ ...sampleSite(), instruments: [] }, 'analyzer', { resource: rig.resource });
    const bench = await connectBench(site, operator);
    for (const rbwHz of [10e3, 26e3]) await bench.analyzer.capture({ ...NEAR_TONE, rbwHz });
    await bench.close();
    expect(operator.warnings()).toEqual([expect.stringMatching(/did not confirm .*RLEV:OFFS 0/)]);
  });

  test.each([
    ['an offset', 'DISP:WIND:TRAC:Y:RLEV:OFFS', '20'],
    ['dBmV', 'UNIT:POW', 'DBMV'],
    ['a hold trace', 'TRAC1:TYPE', 'MAXH'],
    ['the negative-peak detector', 'DET:TRAC1', 'NEG'],
  ])('is refused when it keeps %s', async (_, header, value) => {
    const rig = await analyzerRig('keysight-x');
    rig.meddle = (message, pass) => pass(message.startsWith(`:${header} `) ? `${header} ${value}` : message);
    await expect((await rig.open()).capture(NEAR_TONE)).rejects.toThrow(/did not take|negative-peak/);
  });

  test('is not called RMS when its averaging stays in decibels', async () => {
    const rig = await analyzerRig('keysight-x');
    rig.meddle = (message, pass) => pass(message.replace('TYPE RMS', 'TYPE LOG'));
    expect((await (await rig.open()).capture(NEAR_TONE)).detector).toBe('average');
  });
});

describe('the end of a sweep', () => {
  test.each(['anritsu-master', 'anritsu-field-master'])('is not taken from a status that lags on %s', async (id) => {
    const rig = await analyzerRig(id);
    let laggingPolls = 0;
    rig.meddle = (message, pass) => {
      if (message === ':INIT:IMM') laggingPolls = 3;
      return message === ':STAT:OPER?' && laggingPolls-- > 0 ? '256\n' : pass(message);
    };
    const capture = await (await rig.open()).capture({ ...NEAR_TONE, rbwHz: 1e3, startHz: 856.9e6, stopHz: 857.1e6 });
    expect(capture.sweeps[0][0]).toBe(lastFloor(rig));
  });

  test('is waited for when a Siglent takes longer than it says', async () => {
    const rig = await analyzerRig('siglent-ssa');
    const analyzer = await rig.open();
    await analyzer.capture(NEAR_TONE);
    rig.meddle = (message, pass) => pass(message === ':INIT:IMM' ? ':SWE:TIME 0.8;:INIT' : message);
    const capture = await analyzer.capture(NEAR_TONE);
    expect(capture.sweeps[0][0]).toBe(lastFloor(rig));
    expect(capture.notes).toBeUndefined();
  });

  test.each(['siglent-ssa', 'rigol-dsa', 'keysight-fieldfox'])(
    "is waited for on %s when it is told early, so the last user's trace is not taken",
    async (id) => {
      const rig = await analyzerRig(id);
      const analyzer = await rig.open();
      await rig.tell('FORM ASC', 'SWE:POIN 201', 'INIT', ':SIM:WAIT 100');
      rig.meddle = async (message, pass) => {
        if (!message.startsWith(':INIT:IMM')) return pass(message);
        await pass(':SWE:TIME 3;:INIT');
        return message.includes('*OPC?') ? '1;0\n' : null;
      };
      const capture = await analyzer.capture(NEAR_TONE);
      expect(capture.sweeps[0][0]).toBe(lastFloor(rig));
      expectTone(capture);
    },
  );

  test.each(['siglent-ssa', 'rs-fph', 'anritsu-master'])('never comes on a frozen %s, which is refused', async (id) => {
    const rig = await analyzerRig(id);
    await rig.tell('INIT:CONT OFF', 'INIT', ':SIM:WAIT 100');
    let frozen = null;
    rig.meddle = async (message, pass) => {
      if (!isTraceQuery(message)) return pass(message);
      frozen ??= await pass(message);
      return frozen;
    };
    await expect((await rig.open(IMPATIENT)).capture(NEAR_TONE)).rejects.toThrow(/keeps showing an old trace/);
  });

  test('is started again when a noisy analyzer repeats a trace, which is never stored twice', async () => {
    const rig = await analyzerRig('rs-fph');
    const { sweep } = rig.world;
    rig.world.sweep = (asked) => {
      const { levelsDbm } = sweep(asked);
      const noisy = levelsDbm.map((dbm, point) => dbm + Math.sin(point * rig.world.sweeps.length));
      return { levelsDbm: noisy, overloaded: false };
    };
    let starts = 0;
    rig.meddle = (message, pass) =>
      pass(message.startsWith(':INIT:IMM') && ++starts === 3 ? message.slice(10) : message);
    const capture = await (await rig.open(IMPATIENT)).capture({ ...NEAR_TONE, sweeps: 4 });
    expect(new Set(capture.sweeps.map((levels) => levels.at(-1))).size).toBe(4);
    expect([starts, capture.notes]).toEqual([5, undefined]);
  });

  test('is timed on a Siglent that never answers *OPC?', async () => {
    const rig = await analyzerRig('siglent-ssa');
    rig.meddle = (message, pass) => (message === '*OPC?' ? null : pass(message));
    const capture = await (await rig.open({ timeoutMs: 500 })).capture({ ...NEAR_TONE, sweeps: 3 });
    expect(capture.sweeps[2][0]).toBe(lastFloor(rig));
    expectTone(capture);
  });

  test('is doubted in a note when the trace never changes', async () => {
    const rig = await analyzerRig('siglent-ssa');
    rig.world.floorOf = () => -90;
    const { notes } = await (await rig.open()).capture({ ...NEAR_TONE, sweeps: 2 });
    expect(notes).toEqual([expect.stringContaining('may not have swept afresh')]);
  });

  test('may come later than the time-out of the link', async () => {
    const rig = await analyzerRig('keysight-x', { realTime: true });
    rig.meddle = (message, pass) => pass(message === ':SWE:TIME:AUTO ON' ? ':SWE:TIME 1.5' : message);
    const capture = await (await rig.open(IMPATIENT)).capture(NEAR_TONE);
    expect(capture.watchedS).toBe(1.5);
    expect(rig.world.sweeps).toHaveLength(1);
  });

  test('is not asked for while the analyzer aligns itself', async () => {
    const rig = await analyzerRig('keysight-x');
    const analyzer = await rig.open();
    let polls = 0;
    rig.meddle = (message, pass) => (message === ':STAT:OPER:COND?' && ++polls < 5 ? '+1\n' : pass(message));
    await analyzer.capture(NEAR_TONE);
    expect(polls).toBe(5);
  });
});

describe('recovery', () => {
  test('sets everything again after the analyzer was switched off and on in mid-capture', async () => {
    const rig = await analyzerRig('rigol-dsa');
    let traces = 0;
    rig.meddle = async (message, pass) => {
      if (!isTraceQuery(message) || ++traces !== 4) return pass(message);
      rig.pullCable();
      await rig.tell('*RST', 'DISP:WIN:TRAC:Y:SCAL:RLEV:OFFS 20');
      setTimeout(rig.plugCable, 50);
      return null;
    };
    const capture = await (await rig.open(IMPATIENT)).capture({ ...DOWNLINK, sweeps: 2 });
    expect(capture.sweeps).toHaveLength(2);
    expectTone(capture);
  });

  test('says what to check when the cable stays out, and works once it is back', async () => {
    const rig = await analyzerRig('keysight-x');
    const analyzer = await rig.open(IMPATIENT);
    rig.pullCable();
    await expect(analyzer.capture(NEAR_TONE)).rejects.toThrow(/Check the cable.*tried 6 times/);
    rig.plugCable();
    expectTone(await analyzer.capture(NEAR_TONE));
  });

  test('a capture that is stopped in a long sweep ends at once, and the next one is right', async () => {
    const rig = await analyzerRig('keysight-x', { realTime: true });
    const analyzer = await rig.open();
    const stopper = new AbortController();
    rig.meddle = (message, pass) => {
      if (message.startsWith(':INIT:IMM')) stopper.abort();
      return pass(message);
    };
    const watch = analyzer.capture({ ...NEAR_TONE, watchS: 86_400 }, { signal: stopper.signal });
    await expect(watch).rejects.toMatchObject({ code: 'stopped' });
    const capture = await analyzer.capture(NEAR_TONE);
    expect(capture.sweeps[0][0]).toBe(lastFloor(rig));
    expect(capture.watchedS).toBeLessThan(1);
  });

  test('closing stops a capture', async () => {
    const analyzer = await (await analyzerRig('keysight-x')).open();
    const stopped = expect(analyzer.capture({ ...NEAR_TONE, sweeps: 5000 })).rejects.toMatchObject({ code: 'stopped' });
    await analyzer.close();
    await stopped;
    await expect(analyzer.capture(NEAR_TONE)).rejects.toThrow(/has been closed/);
  });
});
