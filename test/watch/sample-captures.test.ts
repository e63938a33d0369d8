import { expect, test } from 'vitest';
import { analyze } from '../../src/checks/analyze.ts';
import { readChannels } from '../../src/formats/channels.ts';
import { openCapture } from '../../src/formats/open.ts';
import { packageFile } from '../../src/storage/package-files.ts';
import { RULES } from '../support/watch.ts';

async function analyzed(name) {
  const { capture } = await openCapture(packageFile('captures', `${name}.csv`));
  const channels = await readChannels(packageFile('captures', 'channels.csv'));
  return analyze(capture, { rules: RULES, offsetDb: 30, channelsHz: channels.map(({ frequencyHz }) => frequencyHz) });
}

test.each([
  ['healthy', 'pass', 'pass'],
  ['ringing', 'inconclusive', 'pass'],
  ['oscillating', 'fail', 'pass'],
  ['spurious', 'pass', 'fail'],
])(
  'the %s sample is labelled simulated, and is %s for oscillation and %s for emissions',
  async (name, oscillation, emissions) => {
    expect(await analyzed(name)).toMatchObject({ simulated: true, checks: { oscillation, emissions } });
  },
);

test('the samples show the figures that were set in the model', async () => {
  expect(Math.abs((await analyzed('ringing')).stability.marginDb - 10)).toBeLessThan(1.5);
  const spur = (await analyzed('spurious')).findings.find(({ verdict }) => verdict === 'fail');
  expect(Math.abs(spur.frequencyHz - 776.9e6)).toBeLessThan(5e3);
  expect(Math.abs(spur.level + 6)).toBeLessThan(1);
});
