import { expect, test } from 'vitest';
import { Sweeper } from '../../src/procedures/watch/sweeper.ts';
import { analyzerRig, NEAR_TONE } from '../support/driven.ts';
import { scriptedOperator } from '../support/inspection.ts';
import { TONE, toneWorld } from '../support/tone-world.ts';

const STAGE = { doing: 'Watching', from: 0, to: 1, thenS: 0 };

// The survey of an empty band leaves a reference level of -25 dBm, and a tinySA bears 0 dBm.
test.each([
  [-30, { attenuationDb: 0 }, 0],
  [-10, { attenuationDb: 5 }, 2],
  [-2, { overloaded: true }, 2],
])(
  'with no flag and no reference level, a carrier of %d dBm after the survey gives %o',
  async (levelDbm, taken, tries) => {
    const world = toneWorld([]);
    const analyzer = await (await analyzerRig('tinysa', { world })).open();
    const operator = scriptedOperator();
    const sweeper = new Sweeper({ analyzer, operator }, 0);
    await sweeper.survey(0, STAGE);
    world.tones = [{ ...TONE, levelDbm }];
    const capture = await sweeper.capture(NEAR_TONE, STAGE);
    expect(capture).toMatchObject(taken);
    expect([capture.referenceLevelDbm, capture.overloaded]).toEqual([undefined, taken.overloaded]);
    expect(operator.warnings()).toHaveLength(tries);
  },
);
