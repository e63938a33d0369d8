import { expect, test } from 'vitest';
import { evaluate } from '../../src/records/evaluate.ts';
import { unconfirmedNote } from '../../src/spectrum/doubts.ts';
import { onBench, step } from '../support/inspection.ts';

test('what the analyzer did not confirm is noted in the results, for as long as such a try counts', () =>
  onBench({}, async ({ run, bench, draft }) => {
    const seen = unconfirmedNote([':DISP:WIND:TRAC:Y:RLEV:OFFS 0', ':UNIT:POW DBM']);
    const capture = async (...asked) => ({ ...(await bench.analyzer.capture(...asked)), notes: ['No doubt.', seen] });
    const noted = () => evaluate(draft.inspection, draft.files).notes.filter(({ where }) => where === 'Instruments');
    await run([step('reference')], { bench: { ...bench, analyzer: { ...bench.analyzer, capture } } });
    expect(noted()).toEqual([{ where: 'Instruments', verdict: 'note', seen }]);
    await run([step('reference')]);
    expect(noted()).toEqual([]);
  }));
