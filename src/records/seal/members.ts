import { checkSizes } from './limits.ts';
import { readZip, type ZipEntry } from './zip-reader.ts';

export const RECORD_JSON = 'record.json';
export const REPORT = 'report.pdf';
export const SIGNER = 'signer.pub';
export const SUMS = 'SHA256SUMS';
export const SIGNATURE = 'SHA256SUMS.sig';

type Member = ZipEntry & { path: string };

/** What the Finder adds to a folder that it zips, known by name and by first bytes. It is never read further. */
const FINDER_FILES = [
  { path: /^__MACOSX\/(.+\/)?\._[^/]*$/, startsWith: '00051607' },
  { path: /(^|\/)\.DS_Store$/, startsWith: '0000000142756431' },
];

/** Windows and macOS take names that differ only in case, or in dots and spaces at the end, for one file. */
function folded(path: string): string {
  return path.toLowerCase().replace(/(?<![. ])[. ]+(?=\/|$)/g, '');
}

function staysInside(path: string): boolean {
  return !/[\\:\p{Cc}]/u.test(path) && !folded(path).split('/').includes('');
}

/** Why these cannot be the files of a record. */
export function pathProblems(paths: Iterable<string>): string[] {
  const seen = new Set<string>();
  const problems: string[] = [];
  for (const path of paths) {
    if (!staysInside(path)) problems.push(`The name "${path}" could lead outside the record.`);
    else if (seen.has(folded(path))) problems.push(`${path} is in the record twice.`);
    seen.add(folded(path));
  }
  return problems;
}

/** A record's files by their paths, whichever program zipped them last. Nothing is unpacked but the Finder's files. */
export function readMembers(zip: Uint8Array, name: string): { members: Map<string, ZipEntry>; problems: string[] } {
  const { entries, problems } = readZip(zip, name);
  // Windows PowerShell writes backslashes, tar puts ./ first, and macOS splits an accent from its letter.
  const spelled = entries.map((entry) => ({
    ...entry,
    path: entry.name.replaceAll('\\', '/').replace(/^\.\//, '').normalize('NFC'),
  }));
  const wrapper = wrappingFolder(spelled.map((entry) => entry.path));
  const inner = (path: string): string => (path.startsWith(wrapper) ? path.slice(wrapper.length) : path);
  checkSizes(
    spelled.map(({ path, size }) => ({ path: inner(path), size })),
    zip.length,
    name,
  );

  const folders = spelled.filter(isFolder).map(({ path }) => path.slice(0, -1));
  const files = spelled.filter((entry) => !isFolder(entry) && !isFinderFile(entry));
  const outside = files.filter(({ path }) => !path.startsWith(wrapper));
  return {
    members: new Map(files.filter(({ path }) => path.startsWith(wrapper)).map((file) => [inner(file.path), file])),
    problems: [
      ...problems,
      ...pathProblems([...new Set(folders.filter(Boolean)), ...files.map(({ path }) => path)]),
      ...outside.map(({ path }) => `${path} was added.`),
    ],
  };
}

/** Someone who zips the unpacked folder, and not the files in it, puts its name before every path. */
function wrappingFolder(paths: string[]): string {
  if (paths.includes(SUMS)) return '';
  return paths.find((path) => path.slice(path.indexOf('/')) === `/${SUMS}`)?.slice(0, -SUMS.length) ?? '';
}

function isFolder({ path, size, unpack }: Member): boolean {
  return /(^|\/)$/.test(path) && size === 0 && unpack() !== undefined;
}

function isFinderFile({ path, unpack }: Member): boolean {
  const kind = staysInside(path) && FINDER_FILES.find((candidate) => candidate.path.test(path));
  return !!kind && unpack()?.toString('hex', 0, kind.startsWith.length / 2) === kind.startsWith;
}
