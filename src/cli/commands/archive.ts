import { readdir, stat } from 'node:fs/promises';
import { basename, join } from 'node:path';
import type { Command } from 'commander';
import { BdacheckError } from '../../errors.ts';
import { type Archive, listArchive, storeRecord } from '../../records/archive/archive.ts';
import { archiveFolder } from '../../records/archive/index-cache.ts';
import type { ArchivedRecord, ArchivedSite } from '../../records/archive/site-history.ts';
import { localTime } from '../../records/local-time.ts';
import { readRecordBytes } from '../../records/seal/open.ts';
import { fileError } from '../../storage/files.ts';
import { defaultHome } from '../../storage/home.ts';
import { example } from '../options.ts';
import { answer, COULD_NOT_RUN, exitWith, printable, table } from '../output.ts';
import { clearProgress, showProgress } from '../progress-bar.ts';
import { oneLine, signerText, testText, verdictText } from '../record-text.ts';
import { subcommandsOf } from '../subcommand.ts';

interface Options {
  json?: boolean;
}

export function register(program: Command): void {
  const archive = program
    .command('archive')
    .description("list your sites with their last verdict and due date, show a site's history, or import records")
    .addHelpText('after', example('archive', 'archive show harbor-tower', 'archive import tower.bdacheck.zip'));
  const subcommand = subcommandsOf(archive, 'list');

  subcommand('list', 'list the sites (the default)', 'list --json').action(list);
  subcommand('show <site>', "show a site's records, and any missing link", 'show harbor-tower').action(show);
  subcommand('import <records...>', 'verify records, or folders of them, and file them', 'import old').action(add);
  subcommand('check', 'verify every record again; exit 1 if one is damaged', 'check').action(check);
}

async function readArchive(recheck: boolean): Promise<Archive> {
  try {
    return await listArchive(defaultHome(), { recheck, onProgress: (done) => showProgress('Verifying', done) });
  } finally {
    clearProgress();
  }
}

async function list(options: Options): Promise<void> {
  printArchive(await readArchive(false), options);
}

async function check(options: Options): Promise<void> {
  const archive = await readArchive(true);
  printArchive(archive, options);
  exitWith(archive.damaged.length > 0 ? 'fail' : 'pass');
}

function printArchive({ sites, damaged }: Archive, options: Options): void {
  const folder = archiveFolder(defaultHome());
  const brief = sites.map(({ records, ...site }) => ({ ...site, recordCount: records.length }));
  answer(options, { folder, sites: brief, damaged }, () => {
    const rows = sites.map(siteRow);
    const problems = new Set(damaged.map(({ problem }) => problem));
    const links = sites.flatMap(({ id, warnings }) =>
      warnings.filter((w) => !problems.has(w)).map((w) => `${id}: ${w}`),
    );
    return [
      sites.length > 0 ? `The archive in ${folder}` : `The archive in ${folder} holds no intact record yet.`,
      ...(rows.length > 0 ? table([['Site', 'Building', 'Last test', 'Verdict', 'Due', 'Records', ''], ...rows]) : []),
      ...[...links, ...problems].map((warning) => `WARNING: ${oneLine(warning)}`),
    ];
  });
}

function siteRow({ id, last, dueOn, records, warnings }: ArchivedSite): string[] {
  const flags = [
    dueOn < localTime(new Date()).slice(0, 10) && 'OVERDUE',
    !last.trusted && 'unknown signer',
    warnings.length > 0 && 'see the warning',
  ];
  const cells = [id, last.building, last.date.slice(0, 10), verdictText(last), dueOn, `${records.length}`];
  return [...cells.map(oneLine), flags.filter(Boolean).join(', ')];
}

async function show(asked: string, options: Options): Promise<void> {
  const { sites } = await readArchive(false);
  const name = asked.trim().toLowerCase();
  const named = sites.filter(({ last }) => last.building.toLowerCase() === name);
  const site = sites.find(({ id }) => id === name) ?? (named.length === 1 ? named[0] : undefined);
  if (!site) throw new BdacheckError('usage', `No site has the id "${asked}". \`bdacheck archive\` lists the ids.`);
  answer(options, site, () => [
    oneLine(`${site.last.building} (${site.id}); the next test is due on ${site.dueOn}.`),
    ...site.records.flatMap(recordLines),
    ...site.warnings.map((warning) => `WARNING: ${oneLine(warning)}`),
  ]);
}

function recordLines(record: ArchivedRecord): string[] {
  const corrected = record.corrected ? ', since corrected' : '';
  return [
    ...(record.missingPrevious ? [`  MISSING: the record with the digest ${record.previous}`] : []),
    `  ${testText(record)}: ${verdictText(record)}${corrected}, signed by ${signerText(record)}`,
    `    ${record.path}`,
  ];
}

/** One bad file keeps no other out. */
async function add(paths: string[], options: Options): Promise<void> {
  const imported: { from: string; path: string }[] = [];
  const refused: { from: string; problem: string }[] = [];
  for (const from of (await Promise.all(paths.map(recordsAt))).flat()) {
    try {
      imported.push({ from, path: await storeRecord(defaultHome(), await readRecordBytes(from), from) });
    } catch (error) {
      if (!(error instanceof BdacheckError)) throw error;
      refused.push({ from, problem: error.message });
    }
  }
  answer(options, { imported, refused }, () => [
    ...imported.map(({ path }) => `Filed as ${path}`),
    `${imported.length} of ${imported.length + refused.length} imported.`,
  ]);
  for (const { problem } of refused) console.error(`bdacheck: ${printable(oneLine(problem))}`);
  if (refused.length > 0) process.exitCode = COULD_NOT_RUN;
}

async function recordsAt(path: string): Promise<string[]> {
  const found = await stat(path).catch(() => undefined);
  if (!found?.isDirectory()) return [path];
  const names = await readdir(path, { recursive: true }).catch((error: unknown) => {
    throw fileError('read', path, error);
  });
  // A browser that saves a record twice names the second `x.bdacheck (1).zip`.
  const records = names.filter((name) => /^[^.].*bdacheck.*\.zip$/i.test(basename(name))).sort();
  if (records.length === 0) throw new BdacheckError('file', `${path} holds no .bdacheck.zip file.`);
  return records.map((name) => join(path, name));
}
