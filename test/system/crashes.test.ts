import { cpSync, existsSync, mkdirSync, readdirSync, watch } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { startBench } from '../../instruments/simulator/bench.ts';
import { Random } from '../../instruments/simulator/model/random.ts';
import { siteWorld } from '../../instruments/simulator/model/site-world.ts';
import { listArchive } from '../../src/records/archive/archive.ts';
import { Draft, listDrafts } from '../../src/records/draft.ts';
import { evaluate } from '../../src/records/evaluate.ts';
import { createKey } from '../../src/records/keys/key-file.ts';
import { readRecord } from '../../src/records/seal/open.ts';
import { stepsOf } from '../../src/records/steps.ts';
import { DEFAULT_RULES } from '../../src/rules/built-in.ts';
import { smallSite } from '../support/inspection.ts';
import { scratchFile, scratchFolder } from '../support/scratch.ts';
import { converse, measureAll } from '../support/terminal.ts';

const PASSPHRASE = 'a passphrase for tests';
const site = smallSite(['700-ul']);
const world = siteWorld(site, DEFAULT_RULES.bands);
const random = new Random(5);
const STEPS = stepsOf(site, DEFAULT_RULES).length;
const served = await startBench({ world });
const instruments = ['--analyzer', served.analyzerResource, '--generator', served.generatorResource];
const args = ['inspect', scratchFile('site.json', JSON.stringify(site)), ...instruments];
/** A home with a key, and an inspection in which every step is done. */
const finished = scratchFolder();

const inspect = (home, answer, launcher) =>
  converse(args, answer, { env: { BDACHECK_HOME: home, BDACHECK_PASSPHRASE: PASSPHRASE }, launcher });
const measureThenPause = (question, screen) => measureAll(question, screen, 'q');
const measureThenSign = (question, screen) => measureAll(question, screen, 'sign');
const stepsReported = (stdout) => stdout.match(/^(PASS|FAIL|INCONCLUSIVE) +BDA-1, /gm)?.length ?? 0;

/** Opens the draft and every file of it, and evaluates it, as resuming would. */
async function savedDraft(home) {
  const { drafts, problems } = await listDrafts(home);
  expect([drafts.length <= 1, problems]).toEqual([true, []]);
  if (drafts.length === 0) return undefined;
  const draft = await Draft.open(home, drafts[0].id);
  evaluate(draft.inspection, draft.files);
  return draft.inspection;
}

function copyOfFinished() {
  const home = scratchFolder();
  cpSync(finished, home, { recursive: true });
  return home;
}

beforeAll(async () => {
  await createKey(finished, 'Test key', PASSPHRASE);
  expect((await inspect(finished, measureThenPause).ended).code).toBe(3);
});
afterAll(() => served.close());

test('a kill at 70 random points of an inspection loses no finished step', async () => {
  let home = scratchFolder();
  let kept = [];
  const counts = new Set();
  for (let kills = 0; kills < 70; ) {
    let timer = null;
    let questions = Math.floor(random.between(0, 6));
    const afterMs = random.between(0, 1) ** 2 * 400;
    const talk = inspect(home, (question, screen) => {
      // Counted from a question, so that the kills fall all along the test on a machine of any speed.
      if (questions-- === 0) timer = setTimeout(() => talk.child.kill('SIGKILL'), afterMs);
      return measureThenPause(question, screen);
    });
    const { code, stdout } = await talk.ended;
    clearTimeout(timer);
    const { attempts } = await savedDraft(home);
    expect(attempts.slice(0, kept.length)).toEqual(kept);
    expect(attempts.length).toBeGreaterThanOrEqual(kept.length + stepsReported(stdout));
    counts.add(attempts.length);
    if (code === null) kills++;
    else expect([code, attempts.length]).toEqual([3, STEPS]);
    [home, kept] = code === null ? [home, attempts] : [scratchFolder(), []];
  }
  expect(counts.size).toBeGreaterThanOrEqual(STEPS - 1);
});

test('a kill at 30 random points of signing leaves the draft or a whole record, and never two records', async () => {
  const { attempts } = await savedDraft(finished);
  const states = new Set();
  for (let round = 0; round < 30; round++) {
    const home = copyOfFinished();
    const folder = join(home, 'archive', site.id);
    mkdirSync(folder, { recursive: true });
    const kill = (afterMs) => setTimeout(() => talk.child.kill('SIGKILL'), afterMs);
    // Writing takes a small part of the time, so two rounds in three aim at it.
    const watcher = watch(folder, () => round % 3 > 0 && kill(random.between(0, 1) ** 3 * 20));
    const talk = inspect(home, (question, screen) => {
      if (question.startsWith('Sign') && round % 3 === 0) kill(random.between(0, 2000));
      return measureAll(question, screen);
    });
    await talk.ended;
    watcher.close();

    const draft = await savedDraft(home);
    const filed = async () => {
      const { sites, damaged } = await listArchive(home, { recheck: true });
      expect(damaged).toEqual([]);
      return sites.flatMap(({ records }) => records);
    };
    const state = `${draft ? 'draft' : 'no draft'}, ${(await filed()).length} records`;
    // Signing again finishes the job. Once for each state that a kill can leave is enough.
    if (draft && !states.has(state)) await inspect(home, measureThenSign).ended;
    const records = await filed();
    const survivor = records.length > 0 ? (await readRecord(records[0].path, [])).record : draft;
    expect(survivor.attempts).toEqual(attempts);
    expect(records.length).toBe(draft && states.has(state) ? Number(state.endsWith('1 records')) : 1);
    states.add(state);
  }
  expect(states).toContain('draft, 0 records');
  expect(states.size).toBeGreaterThan(1);
});

// To a program, the limit that `ulimit -f` sets on a file's size is a full disk: the write stops part of the way.
const withRoomFor = (kilobytes) => ['bash', '-c', `ulimit -f ${kilobytes}; exec "$@"`, 'bash'];

test('a full disk in the middle of a test gives a clear error, and the test carries on once there is room', async () => {
  const home = scratchFolder();
  const full = await inspect(
    home,
    (question, screen, talk) =>
      question === '>' && talk.stderr.includes('no room') ? 'q' : measureThenPause(question, screen),
    withRoomFor(40),
  ).ended;
  expect(full.stderr).toMatch(/Cannot write .*: the disk has no room/);
  expect((await savedDraft(home)).attempts.length).toBe(stepsReported(full.stdout));
  expect(world.rfOn).toBe(false);
  await inspect(home, measureThenPause).ended;
  expect((await savedDraft(home)).attempts).toHaveLength(STEPS);
});

test('a full disk at signing gives a clear error, and leaves the draft and no part of a record', async () => {
  const home = copyOfFinished();
  const full = await inspect(home, measureThenSign, withRoomFor(40)).ended;
  expect([full.code, full.stderr]).toEqual([2, expect.stringMatching(/Cannot write .*: the disk has no room/)]);
  const folder = join(home, 'archive', site.id);
  expect(existsSync(folder) ? readdirSync(folder) : []).toEqual([]);
  expect((await savedDraft(home)).attempts).toHaveLength(STEPS);
});
