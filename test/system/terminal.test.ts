// Slips at the prompts of `inspect`, none of which may end in a wrong record or in lost work.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
import { startBench } from '../../instruments/simulator/bench.ts';
import { siteWorld } from '../../instruments/simulator/model/site-world.ts';
import { sealInspection } from '../../src/procedures/seal.ts';
import { startInspection } from '../../src/procedures/start.ts';
import { listDrafts } from '../../src/records/draft.ts';
import { keyInfo } from '../../src/records/keys/key-file.ts';
import { DEFAULT_RULES } from '../../src/rules/built-in.ts';
import { bdacheck, CLI } from '../support/cli.ts';
import { smallSite } from '../support/inspection.ts';
import { scratchFile, scratchFolder } from '../support/scratch.ts';
import { SIGNER } from '../support/sealed.ts';
import { converse, measureAll } from '../support/terminal.ts';

const fileOf = (site) => scratchFile('site.json', JSON.stringify(site));
const saved = async (home) => (await listDrafts(home)).drafts;
const inspect = (home, args, ...lines) =>
  bdacheck(['inspect', ...args], { input: `${lines.join('\n')}\n`, env: { BDACHECK_HOME: home } });

async function signedIn(home, site = smallSite()) {
  const draft = await startInspection({ home, site, rules: DEFAULT_RULES });
  return (await sealInspection(draft, SIGNER, home)).path;
}

test('a wrong key in the menu can be left with nothing changed', async () => {
  const home = scratchFolder();
  const { code, stdout } = await inspect(home, [fileOf(smallSite())], 'help', 's', 'q', 'g', '', 'q', 'q');
  expect([code, (await saved(home))[0].attempts]).toEqual([3, []]);
  expect(stdout).toContain('Type one of the keys');
});

test('the checklist refuses another unit and a missing file, and a yes can be taken back', async () => {
  const home = scratchFolder();
  const site = fileOf(smallSite());
  const answers = async () => Object.values((await saved(home))[0].checklist.answers);
  const menu = ['c', 'q'];
  const typed = { path: ['lost.png'], capacity: ['7000 mAh', '7 Ah'] };
  const answer = (question, screen) => {
    if (question === '>') return menu.shift();
    if (screen.includes('electrical plans') || question.startsWith('Is the secondary')) return 'y';
    if (screen.includes('Secondary power runs')) return 'y';
    if (screen.includes('NEMA 4 cabinet')) return typed.path.length > 0 ? 'y' : 'n/a';
    if (question.startsWith('The photo')) return typed.path.shift();
    if (question.startsWith('Its capacity')) return typed.capacity.shift();
    return { 'The load in A:': '2', 'Why not:': 'A generator' }[question] ?? '';
  };
  const { stdout, stderr } = await converse(['inspect', site], answer, { env: { BDACHECK_HOME: home } }).ended;
  expect(stdout).toMatch(/FAIL: 7 Ah at a load of 2 A/);
  expect(stderr).toContain('Cannot read lost.png');
  expect((await answers()).map((given) => given.answer)).toEqual(['yes', 'yes', 'not-applicable']);

  await inspect(home, [site], 'c', 'y', '', '', '', 'n', 'q', 'q');
  expect((await answers())[0]).toEqual({ answer: 'no' });
});

test("another building with the same id is not tested against the first one's record", async () => {
  const home = scratchFolder();
  await signedIn(home);
  const other = fileOf({ ...smallSite(), building: { name: 'Another building' } });
  const { code, stderr } = await inspect(home, [other], 'n');
  expect([code, stderr, await saved(home)]).toEqual([2, expect.stringContaining('an id of its own'), []]);
});

test('an unfinished correction is not taken for the annual test', async () => {
  const home = scratchFolder();
  const record = await signedIn(home);
  expect((await inspect(home, [record, '--correct', 'Wrong address'], 'q')).stdout).toContain('correction of the');
  const annual = await inspect(home, [record], 'q');
  expect([annual.code, annual.stderr]).toEqual([2, expect.stringContaining('unfinished correction')]);
});

test('a booster that another inspection left off the air is warned of', async () => {
  const home = scratchFolder();
  const draft = await startInspection({ home, site: smallSite(), rules: DEFAULT_RULES });
  const outages = [{ amplifier: 'BDA-1', from: draft.now(), attemptsBefore: 0 }];
  await draft.update((inspection) => ({ ...inspection, outages }));
  const { stderr } = await inspect(home, [fileOf({ ...smallSite(), id: 'renamed' })], 'q');
  expect(stderr).toContain('BDA-1 is OUT OF SERVICE');
});

test('a folder that cannot take the record is found before any work', async () => {
  const home = scratchFolder();
  const site = fileOf(smallSite());
  const { code, stderr } = await inspect(home, [site, '--out', site], 'sign', 'y');
  expect([code, stderr, (await saved(home)).length]).toEqual([2, expect.stringContaining('is a file'), 0]);
});

test('a measurement asks again for an analyzer address that is left empty', async () => {
  const { code, stdout, stderr } = await inspect(scratchFolder(), [fileOf(smallSite())], '', '', 'none', 'q', 'q');
  expect([code, stderr, stdout.match(/Measuring needs an analyzer/g).length]).toEqual([3, '', 2]);
});

test('after Ctrl-C, a generator that is set by hand is only to be switched off', async () => {
  const bench = await startBench({ world: siteWorld(smallSite(), DEFAULT_RULES.bands) });
  onTestFinished(() => bench.close());
  const args = ['inspect', fileOf(smallSite()), '--analyzer', bench.analyzerResource, '--generator', 'manual'];
  const answer = (question, screen, { child }) =>
    screen.includes('RF output on') ? void child.kill('SIGINT') : measureAll(question, screen);
  const { code, stdout, stderr } = await converse(args, answer, { env: { BDACHECK_HOME: scratchFolder() } }).ended;
  expect(stdout.split('RF output on')[1].match(/^ {2}\S.*/gm)).toEqual(["  Switch the generator's RF output off."]);
  expect([code, stderr]).toEqual([2, expect.stringMatching(/^bdacheck: Stopped/)]);
});

test('a record that names no technician leads straight to the question of your name', async () => {
  const home = scratchFolder();
  const record = await signedIn(home, { ...smallSite(), technician: { name: '' } });
  const { stdout } = await inspect(home, [record], 'q');
  expect(stdout).toMatch(/will name you and your instruments.\nYour name:/);
  expect(stdout).not.toContain('Are you');
});

test("a site file does not put last year's technician on this year's test unasked", async () => {
  const home = scratchFolder();
  const record = await signedIn(home);
  await inspect(home, [record], 'n', 'Night shift', '', '', '', '', '', '', '', 'q');
  const { stdout } = await inspect(home, [fileOf(smallSite()), '--previous', record], 'n', 'q');
  expect(stdout).toContain('The test is by Night shift');
  expect((await saved(home))[0].site.technician.name).toBe('Night shift');
});

test('skipped steps, the grid and the checklist are named as open once nothing is left to measure', async () => {
  const answer = (question, screen) => (question !== '>' ? 'No time' : screen.includes('Next:') ? 's' : 'q');
  const env = { BDACHECK_HOME: scratchFolder() };
  const { stdout } = await converse(['inspect', fileOf(smallSite())], answer, { env }).ended;
  expect(stdout).toContain('Still open: results that did not pass (l), the coverage grid (g), the checklist (c).');
});

test('a floor that failed can be dropped, and is then owed', async () => {
  const home = scratchFolder();
  const rows = ['Garage,1,1,,,fail', 'Garage,1,2,,,fail', 'Roof,1,1,,,pass'];
  const grid = scratchFile('grid.csv', ['floor,row,column,downlink_dbm,uplink_dbm,talk_test', ...rows].join('\n'));
  const { stdout } = await inspect(home, [fileOf(smallSite())], 'g', grid, 'd', '1', 'y', 'l', 'q');
  expect((await saved(home))[0].floors.map(({ name }) => name)).toEqual(['Roof']);
  expect(stdout).toMatch(/INCONCLUSIVE +Checklist: .*no longer listed.*Garage/);
});

test('the first signing asks for a name that the site lacks, and again for a passphrase that will not do', async () => {
  const home = scratchFolder();
  const SITE = fileOf({ ...smallSite(), technician: { name: '' } });
  const env = { ...process.env, BDACHECK_HOME: home, BDACHECK_PASSPHRASE: '', NODE: process.execPath, CLI, SITE };
  const child = spawn('script', ['-qec', '"$NODE" "$CLI" inspect "$SITE"', '/dev/null'], { env });
  const lines = ['sign', 'y', 'Night shift', 'short', 'short', 'quiet words', 'quiet words'];
  let screen = '';
  child.stdout.on('data', (text) => {
    screen += text;
    if (/(>|\[y\/n\]|key:|again:) $/.test(screen)) child.stdin.write(`${lines.shift()}\r`);
  });
  const [code] = await once(child, 'close');
  expect([code, (await keyInfo(home))?.name, screen.includes('quiet')]).toEqual([3, 'Night shift', false]);
});
