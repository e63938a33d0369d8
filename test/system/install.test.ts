// Installs the package outside the checkout, as a stranger would, and uses it there.
import { execFile, spawn } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { bdacheck } from '../support/cli.ts';
import { scratchFolder } from '../support/scratch.ts';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const run = async (cwd, program, ...args) =>
  (await promisify(execFile)(program, args, { cwd, maxBuffer: 2 ** 26 })).stdout;
// The npm that runs the tests, since Windows cannot start npm.cmd without a shell.
const npm = (cwd, ...args) =>
  process.env.npm_execpath ? run(cwd, process.execPath, process.env.npm_execpath, ...args) : run(cwd, 'npm', ...args);
const install = (cwd, ...args) => npm(cwd, 'install', '--prefer-offline', '--no-audit', '--no-fund', ...args);

/** A repository of the work tree as it is now. Packing builds, and so must not happen in the checkout under test. */
const repository = scratchFolder();
beforeAll(async () => {
  const files = (await run(ROOT, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard')).split('\0');
  for (const file of files.filter((name) => name && existsSync(join(ROOT, name))))
    cpSync(join(ROOT, file), join(repository, file));
  await run(repository, 'git', 'init', '-q');
  await run(repository, 'git', 'add', '-A');
  await run(
    repository,
    'git',
    '-c',
    'user.name=Test',
    '-c',
    'user.email=test@localhost',
    'commit',
    '-qm',
    'The work tree',
  );
});

function newProject() {
  const project = scratchFolder();
  writeFileSync(join(project, 'package.json'), '{"private": true, "type": "module"}');
  return project;
}

async function expectItToWork(project) {
  const entry = join(project, 'node_modules', 'bdacheck', 'dist', 'bdacheck.js');
  const installed = (...args) => bdacheck(args, { entry, cwd: project });
  expect(await npm(project, 'exec', '--no', '--', 'bdacheck', '--version')).toMatch(/^\d+\.\d+\.\d+/);

  expect((await installed('demo')).code).toBe(0);
  const record = readdirSync(join(project, 'demo-output')).find((name) => name.endsWith('.zip'));
  await installed('report', join('demo-output', record), '--out', 'report.pdf');
  expect(readFileSync(join(project, 'report.pdf'), 'latin1')).toMatch(/^%PDF-/);

  // An unmodulated line 1.25 MHz over the centre, long enough to go through the workers.
  const samples = Int16Array.from(
    { length: 2 ** 25 },
    (_, index) => 8000 * Math.cos((Math.PI / 4) * (index >> 1) - (Math.PI / 2) * (index & 1)) + 60 * Math.random() - 30,
  );
  writeFileSync(join(project, 'line.cs16'), samples);
  const { findings } = (
    await installed('analyze', 'line.cs16', '--sample-rate', '10MHz', '--center', '772MHz', '--json')
  ).json();
  expect(findings.map((finding) => Math.round(finding.frequencyHz / 1e3))).toContain(773_250);

  const ui = spawn(process.execPath, [entry, 'ui', '--no-open'], { cwd: project });
  onTestFinished(() => ui.kill());
  for await (const line of createInterface({ input: ui.stdout })) {
    const url = /http:\/\/127\.0\.0\.1\S+/.exec(line)?.[0];
    if (!url) continue;
    const page = await (await fetch(url)).text();
    const script = await fetch(new URL(/<script[^>]* src="([^"]+)"/.exec(page)[1], url));
    expect(script.headers.get('content-type')).toContain('javascript');
    return;
  }
  throw new Error('ui printed no address');
}

test('from a tarball, without the optional native modules', async () => {
  await npm(repository, 'ci', '--ignore-scripts', '--prefer-offline', '--no-audit', '--no-fund');
  await npm(repository, 'pack');
  const project = newProject();
  await install(
    project,
    '--omit=optional',
    join(
      repository,
      readdirSync(repository).find((name) => name.endsWith('.tgz')),
    ),
  );
  expect(
    ['usb', 'serialport', 'koffi', 'electron'].filter((name) => existsSync(join(project, 'node_modules', name))),
  ).toEqual([]);
  await expectItToWork(project);

  const entry = join(project, 'node_modules', 'bdacheck', 'dist', 'bdacheck.js');
  const noSerial = await bdacheck(
    ['sweep', 'ASRL/dev/null::INSTR', '--start', '851MHz', '--stop', '869MHz', '--out', 'a.csv'],
    { entry, cwd: project },
  );
  expect([noSerial.code, noSerial.stderr]).toEqual([2, expect.stringMatching(/install.*serialport/)]);

  // The types are real: a right use compiles, and a wrong one does not.
  const typed = (type) => {
    const source = `import { analyze, readCapture } from 'bdacheck';\nexport const verdict: ${type} = analyze(await readCapture('a.csv'), { offsetDb: 30 }).verdict;\n`;
    writeFileSync(join(project, 'use.ts'), source);
    return run(
      project,
      process.execPath,
      join(ROOT, 'node_modules', 'typescript', 'bin', 'tsc'),
      '--noEmit',
      '--strict',
      '--module',
      'nodenext',
      '--target',
      'es2023',
      'use.ts',
    );
  };
  expect(await typed("'pass' | 'fail' | 'inconclusive'")).toBe('');
  await expect(typed('number')).rejects.toMatchObject({ stdout: expect.stringContaining('not assignable') });
});

test('from a git URL', async () => {
  const project = newProject();
  await install(project, `git+${pathToFileURL(repository)}`);
  await expectItToWork(project);
});
