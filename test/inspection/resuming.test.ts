import { expect, test } from 'vitest';
import { listDrafts } from '../../src/records/draft.ts';
import { bdacheck } from '../support/cli.ts';
import { smallSite } from '../support/inspection.ts';
import { scratchFile, scratchFolder } from '../support/scratch.ts';

test('an unfinished inspection is not given to another building or another kind of test, nor lost unasked', async () => {
  const home = scratchFolder();
  const site = smallSite();
  const inspect = (which, input, ...flags) =>
    bdacheck(['inspect', scratchFile('site.json', JSON.stringify(which)), ...flags], {
      input,
      env: { BDACHECK_HOME: home },
    });
  const saved = async () =>
    (await listDrafts(home)).drafts.map((draft) => [draft.site.building.name, draft.attempts.length]);
  expect((await inspect(site, 's\nNo generator\nq\n')).code).toBe(3);

  const another = await inspect({ ...site, building: { name: 'Another building' } }, 'n\nq\n');
  expect(another.stdout).toContain("The inspection is of Sample Tower, and the file's building differs.");
  const correction = await inspect(site, 'q\n', '--correct', 'Wrong address');
  expect([correction.code, correction.stderr]).toEqual([2, expect.stringContaining('--restart')]);
  expect(await saved()).toEqual([['Sample Tower', 1]]);

  await inspect(site, 'y\nq\n', '--restart');
  expect(await saved()).toEqual([['Sample Tower', 0]]);
});
