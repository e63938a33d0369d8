import fc from 'fast-check';
import { unzipSync, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { BdacheckError } from '../../src/errors.ts';
import { publicKeyLine } from '../../src/records/keys/public-key.ts';
import { throwAwaySigner } from '../../src/records/keys/signer.ts';
import { openRecord } from '../../src/records/seal/open.ts';
import { recordFileName, sealRecord } from '../../src/records/seal/seal.ts';
import { verifyRecord } from '../../src/records/seal/verify.ts';
import { CAPTURE, resealed, rezipped, SIGNER, typedRecord } from '../support/sealed.ts';

const { zip, record, digest } = typedRecord();
const verify = (bytes) => verifyRecord(bytes, [SIGNER]);
const text = (content) => Buffer.from(content);
const renamed = (rename) => (members) =>
  Object.fromEntries(Object.entries(members).map(([path, bytes]) => [rename(path), bytes]));

/** Changes a name where it stands in the ZIP: in both of its headers, or in the first alone. */
function respelled(bytes, from, to, method = 'replaceAll') {
  return Buffer.from(Buffer.from(bytes).toString('latin1')[method](from, to), 'latin1');
}

/** Edits the directory's entry for a file. */
function withDirectoryEntry(bytes, name, edit) {
  const copy = Buffer.from(bytes);
  edit(copy.subarray(copy.lastIndexOf(name) - 46));
  return copy;
}

test('intact and trusted are separate answers', () => {
  expect(verify(zip)).toMatchObject({ intact: true, trusted: true, problems: [] });
  expect(verifyRecord(zip, [])).toMatchObject({
    intact: true,
    trusted: false,
    signer: { fingerprint: SIGNER.fingerprint },
  });
});

test("a trusted signer is shown by the trust list's name, not the one that the key claims", () => {
  expect(verifyRecord(zip, [{ ...SIGNER, name: 'Night shift' }]).signer.name).toBe('Night shift');
});

test('an opened record gives its captures and attachments, and nothing of the seal', () => {
  expect([...openRecord(zip, []).files.keys()]).toEqual([CAPTURE]);
});

describe('an altered record', () => {
  test.each(Object.keys(unzipSync(zip)))('with %s changed or missing', (path) => {
    const changed = rezipped(zip, (members) => ({ ...members, [path]: Buffer.concat([members[path], text('x')]) }));
    const missing = rezipped(zip, ({ [path]: _gone, ...members }) => members);
    for (const bytes of [changed, missing]) {
      expect(verify(bytes)).toMatchObject({ intact: false, trusted: false, signer: null });
      expect(() => openRecord(bytes, [SIGNER])).toThrow(/was altered after it was signed/);
    }
    expect(verify(missing).problems).toContain(`${path} is missing.`);
  });

  test.each(['notes.txt', 'captures/extra.csv', '__MACOSX/._report.pdf', '.DS_Store', 'toString'])(
    'with %s added',
    (path) => {
      expect(verify(rezipped(zip, (members) => ({ ...members, [path]: text('passed') }))).problems).toEqual([
        `${path} was added.`,
      ]);
    },
  );

  test('with a second record.json, before or after the first', () => {
    const twin = { 'record.jsoX': text('{}') };
    for (const order of [(members) => ({ ...members, ...twin }), (members) => ({ ...twin, ...members })]) {
      const bytes = respelled(rezipped(zip, order), 'record.jsoX', 'record.json');
      expect(verify(bytes).problems).toContain('record.json is in the record twice.');
    }
  });

  test.each(['RECORD.JSON', 'record.json.', 'record.json '])('with "%s", which lands on record.json', (path) => {
    const bytes = resealed(zip, (members) => ({ ...members, [path]: text('{}') }));
    expect(verify(bytes).problems).toEqual([`${path} is in the record twice.`]);
  });

  test.each(['../evil', '/etc/evil', 'captures/../../evil', 'C:/evil', '..\\evil', 'captures/.. /evil', 'a\u001b[2J'])(
    'with the name %j, even if it is signed',
    (path) => {
      const { intact, problems } = verify(resealed(zip, (members) => ({ ...members, [path]: text('x') })));
      expect(intact).toBe(false);
      expect(problems[0]).toMatch(/could lead outside the record/);
    },
  );

  test('with an empty folder that leads outside', () => {
    expect(verify(rezipped(zip, (members) => ({ ...members, '../out/': text('') }))).intact).toBe(false);
  });

  test('with a link in place of a file', () => {
    const bytes = withDirectoryEntry(zip, 'report.pdf', (entry) => entry.writeUInt16LE(0o120777, 40));
    expect(verify(bytes).problems).toEqual(['report.pdf is a link or a device, not a file.']);
  });

  test('whose two headers give a file different names', () => {
    expect(verify(respelled(zip, 'report.pdf', 'report.exe', 'replace')).problems).toEqual([
      'The ZIP describes report.pdf in two different ways.',
    ]);
  });

  test('whose extra field gives a file a second name', () => {
    const extra = { 28789: Buffer.concat([Buffer.from([1, 0, 0, 0, 0]), text('record.json')]) };
    const bytes = rezipped(zip, (members) => ({ ...members, 'report.pdf': [members['report.pdf'], { extra }] }));
    expect(verify(bytes).problems).toEqual(['The ZIP describes report.pdf in two different ways.']);
  });

  test('with a file that only a streaming reader would find', () => {
    const bytes = Buffer.from(rezipped(zip, (members) => ({ ...members, 'hidden.txt': text('passed') })));
    const end = Buffer.from(bytes.subarray(-22));
    const entryAt = bytes.lastIndexOf('hidden.txt') - 46;
    for (const at of [8, 10]) end.writeUInt16LE(end.readUInt16LE(at) - 1, at);
    end.writeUInt32LE(entryAt - end.readUInt32LE(16), 12);
    const hiding = Buffer.concat([bytes.subarray(0, entryAt), end]);
    expect(Object.keys(unzipSync(hiding))).not.toContain('hidden.txt');
    expect(verify(hiding).problems).toEqual(['The ZIP holds data that its list of files leaves out.']);
  });

  test("signed again by another key: broken under the old signer's name, unknown under its own", () => {
    const forger = throwAwaySigner(SIGNER.name);
    expect(verify(resealed(zip, (members) => members, forger)).problems[0]).toMatch(/another key/);
    const own = resealed(zip, (members) => ({ ...members, 'signer.pub': text(publicKeyLine(forger)) }), forger);
    expect(verify(own)).toMatchObject({ intact: true, trusted: false });
  });

  test('whose signer left record.json out of the sums', () => {
    const partly = resealed(zip, ({ 'record.json': _left, ...members }) => members);
    const bytes = rezipped(partly, (members) => ({ ...members, 'record.json': unzipSync(zip)['record.json'] }));
    expect(verify(bytes).problems).toEqual(['record.json was added.']);
  });

  test('no damaged byte and no cut gives other content, or an error of another kind', () => {
    const opens = (bytes) => {
      try {
        const opened = openRecord(bytes, [SIGNER]);
        return opened.digest === digest && opened.trusted && opened.files.size === 1;
      } catch (error) {
        return error instanceof BdacheckError;
      }
    };
    // The headers are at both ends.
    const place = fc.oneof(
      fc.nat(zip.length - 1),
      fc.nat(60),
      fc.integer({ min: zip.length - 800, max: zip.length - 1 }),
    );
    const damaged = (at, mask) => Uint8Array.from(zip, (byte, index) => (index === at ? byte ^ mask : byte));
    fc.assert(
      fc.property(place, fc.integer({ min: 1, max: 255 }), (at, mask) => opens(damaged(at, mask))),
      { numRuns: 200 },
    );
    fc.assert(
      fc.property(place, (at) => void expect(() => openRecord(zip.subarray(0, at), [])).toThrow(BdacheckError)),
    );
  });
});

describe('zipped again by another program, a record stays intact', () => {
  const APPLE_DOUBLE = Buffer.from('0005160700020000', 'hex');
  test.each([
    ['with entries for its folders', (members) => ({ 'captures/': text(''), 'attachments/': text(''), ...members })],
    ['by Windows PowerShell', renamed((path) => path.replaceAll('/', '\\'))],
    ['by tar', (members) => ({ './': text(''), ...renamed((path) => `./${path}`)(members) })],
    [
      'as a folder, by the Finder',
      (members) => ({
        ...renamed((path) => `tower/${path.normalize('NFD')}`)(members),
        'tower/.DS_Store': Buffer.from('000000014275643100', 'hex'),
        '__MACOSX/tower/._report.pdf': APPLE_DOUBLE,
      }),
    ],
  ])('%s', (_how, change) => {
    const opened = openRecord(rezipped(zip, change), [SIGNER]);
    expect([opened.digest, opened.trusted, [...opened.files.keys()]]).toEqual([digest, true, [CAPTURE]]);
  });

  test('but not with a file beside the folder', () => {
    const beside = (members) => ({ ...renamed((path) => `tower/${path}`)(members), 'report.pdf': text('%PDF') });
    expect(verify(rezipped(zip, beside)).problems).toEqual(['report.pdf was added.']);
  });
});

describe('refusals', () => {
  test.each([
    [new Uint8Array(), /is empty/],
    [text('frequency_hz,sweep_1'), /not a ZIP file/],
    [zip.subarray(0, 2000), /cut off/],
    [zipSync({ 'notes.txt': text('hello') }), /ZIP file with no record.json/],
    [withDirectoryEntry(zip, 'report.pdf', (entry) => entry.writeUInt16LE(1, 8)), /with a password/],
    [withDirectoryEntry(zip, 'report.pdf', (entry) => entry.writeUInt16LE(14, 10)), /other than Deflate/],
  ])('what is no record: %#', (bytes, message) => {
    expect(() => verify(bytes)).toThrow(message);
  });

  test('a newer format, however it is sealed; but a format number that was edited is an alteration', () => {
    const newer = (members) => ({ ...members, 'record.json': text('{"formatVersion": 2}') });
    expect(() => verify(resealed(zip, newer))).toThrow(/format 2.*Install a newer bdacheck/);
    expect(() => verify(zipSync(newer({})))).toThrow(/format 2/);
    expect(verify(rezipped(zip, newer)).problems).toEqual(['record.json was changed.']);
  });

  test('a rule that this version does not know; but any other new field is passed over', () => {
    const adding = (more) =>
      resealed(zip, (members) => ({ ...members, 'record.json': text(JSON.stringify({ ...record, ...more })) }));
    expect(() => openRecord(adding({ rules: { ...record.rules, maxDelayUs: 15 } }), [])).toThrow(
      /\(rules.maxDelayUs\). Install a newer/,
    );
    expect(openRecord(adding({ weather: 'Rain' }), []).record).toEqual(record);
  });

  test('a signed record.json that is not a record', () => {
    const bytes = resealed(zip, (members) => ({ ...members, 'record.json': text('{"formatVersion": 1}') }));
    expect(() => openRecord(bytes, [])).toThrow(/not as bdacheck writes it \(id:/);
  });

  test.each([
    ['report.pdf', 2 ** 31, /report.pdf is 2048 MB, and the limit is 256 MB/],
    ['report.pdf', 200 * 2 ** 20, /more than 100 times its size/],
    ['signer.pub', 2 ** 21, /signer.pub is 2 MB/],
  ])('%s said to be of %d bytes, before anything is unpacked', (name, size, message) => {
    expect(() => verify(withDirectoryEntry(zip, name, (entry) => entry.writeUInt32LE(size, 24)))).toThrow(message);
  });

  test('a file that unpacks to more than it declares', () => {
    const bomb = rezipped(zip, (members) => ({ ...members, 'report.pdf': new Uint8Array(2 ** 22) }));
    const lying = withDirectoryEntry(bomb, 'report.pdf', (entry) => entry.writeUInt32LE(9, 24));
    expect(verify(lying).problems).toEqual(['report.pdf is damaged.']);
  });

  test('files that share their data', () => {
    expect(() => verify(withDirectoryEntry(zip, 'report.pdf', (entry) => entry.writeUInt32LE(0, 42)))).toThrow(
      /damaged/,
    );
  });

  test('too many files, before they are listed', () => {
    const bytes = Buffer.from(zip);
    bytes.writeUInt16LE(60_000, bytes.length - 12);
    expect(() => verify(bytes)).toThrow(/holds 60000 files, and the limit is 50000/);
  });

  test.each([[['captures/../x']], [['record.json']], [['attachments/a:b']], [['captures/a', 'captures/A']]])(
    'sealing %j, which could not be opened again',
    (paths) => {
      const files = new Map(paths.map((path) => [path, text('x')]));
      const parts = { recordJson: text('{}'), files, report: text('%PDF'), signer: SIGNER };
      expect(() => sealRecord(parts)).toThrow(/cannot be sealed/);
    },
  );
});

test('file names sort by date, a correction after its original, and say SIMULATED', () => {
  const names = [
    record,
    { ...record, correction: { reason: 'Wrong permit' } },
    { ...record, startedAt: '2021-01-02T03:04:05Z', kind: 'annual', simulated: true },
  ].map(recordFileName);
  expect(names.toSorted()).toEqual([
    '2020-03-09_174502_sample-tower_acceptance.bdacheck.zip',
    '2020-03-09_174502_sample-tower_acceptance_correction.bdacheck.zip',
    '2021-01-02_030405_sample-tower_annual_SIMULATED.bdacheck.zip',
  ]);
});
