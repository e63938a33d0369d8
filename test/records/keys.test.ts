import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parseAllowedSigners } from '../../src/records/keys/allowed-signers.ts';
import { createKey, keyInfo, keyPath, unlockKey } from '../../src/records/keys/key-file.ts';
import { throwAwaySigner } from '../../src/records/keys/signer.ts';
import { signatureFault, signDetached } from '../../src/records/keys/sshsig.ts';
import { distrust, readTrust, readTrustFile, trust, trustPath } from '../../src/records/keys/trust.ts';
import { scratchFile, scratchFolder } from '../support/scratch.ts';

const [day, night] = [throwAwaySigner('Day shift'), throwAwaySigner('Night shift')];
const names = (keys) => keys.map(({ name }) => name);

test('a key is kept under its passphrase, trusted from the start, and never replaced', async () => {
  const home = scratchFolder();
  expect(await keyInfo(home)).toBeUndefined();
  await expect(unlockKey(home, 'anything')).rejects.toThrow(/no signing key yet/);
  await expect(createKey(home, 'Técnico', 'short')).rejects.toThrow(/at least 8 characters/);
  await expect(createKey(home, ' \n', 'long enough')).rejects.toThrow(/owner's name/);

  const { fingerprint } = await createKey(home, 'Técnico\nde guardia', 'contraseña larga');
  const key = await keyInfo(home);
  expect(key).toMatchObject({ name: 'Técnico de guardia', fingerprint });
  expect(await readTrust(home)).toEqual([key]);
  expect(readFileSync(keyPath(home), 'utf8')).not.toContain('PRIVATE KEY');
  if (process.platform !== 'win32') expect(statSync(keyPath(home)).mode & 0o077).toBe(0);

  await expect(createKey(home, 'Another', 'long enough')).rejects.toThrow(/have a key already/);
  await expect(unlockKey(home, 'contrasena larga')).rejects.toThrow(/not the passphrase/);
  const signer = await unlockKey(home, 'contraseña larga'.normalize('NFD'));
  expect(signatureFault(Buffer.from('sums'), signDetached(Buffer.from('sums'), signer), key)).toBeUndefined();

  writeFileSync(keyPath(home), readFileSync(keyPath(home), 'utf8').replace('-----END', 'END'));
  await expect(unlockKey(home, 'contraseña larga')).rejects.toThrow(/is damaged/);
});

test('trusting and distrusting keep the lines that the user wrote', async () => {
  const home = scratchFolder();
  const byHand = '# From the office\nlab ssh-rsa AAAAB3NzaC1yc2E=\n';
  writeFileSync(trustPath(home), byHand);
  await trust(home, day);
  await trust(home, night);
  await trust(home, { ...day, name: 'Days' });
  expect(names(await readTrust(home))).toEqual(['Night shift', 'Days']);

  await distrust(home, 'night SHIFT');
  await distrust(home, day.fingerprint);
  await expect(distrust(home, 'Days')).rejects.toThrow(/No trusted key/);
  expect(readFileSync(trustPath(home), 'utf8')).toBe(byHand);
});

test('a name that two keys share removes neither', async () => {
  const home = scratchFolder();
  for (const key of [day, night]) await trust(home, { ...key, name: 'Crew' });
  await expect(distrust(home, 'Crew')).rejects.toThrow(/Several keys/);
  expect(await readTrust(home)).toHaveLength(2);
});

test.each([`x" ${night.publicKey}\n"y`, '*', '# nobody', '', `ssh-ed25519 AAAA`])(
  'the name %j cannot slip another key into the list, or break it',
  async (name) => {
    const home = scratchFolder();
    await trust(home, { ...day, name });
    expect((await readTrust(home)).map(({ fingerprint }) => fingerprint)).toEqual([day.fingerprint]);
  },
);

test.each([
  ['', true],
  ['namespaces="git,bdacheck-*"', true],
  ['namespaces="git"', false],
  ['namespaces="*,!bdacheck-record"', false],
  ['cert-authority', false],
  ['valid-after="20200101",valid-before="202201010000Z"', true],
  ['valid-before="20201231"', false],
  ['VALID-AFTER="20220101"', false],
])('the options %j allow a record: %s', (options, allowed) => {
  const keys = parseAllowedSigners(`tech ${options} ${day.publicKey} laptop`, 'list', new Date('2021-06-01'));
  expect(names(keys)).toEqual(allowed ? ['tech'] : []);
});

test.each(['just a name', `tech ${day.publicKey.slice(0, -4)}`, `tech valid-before="soon" ${day.publicKey}`])(
  'a line that is not understood is named: %s',
  (line) => {
    expect(() => parseAllowedSigners(`# Keys\n${line}`, 'list')).toThrow(/^list, line 2:/);
  },
);

test('a .pub file, and a list that PowerShell saved, are trust files too', async () => {
  const content = `\uFEFF${day.publicKey} Day shift\r\n\r\nnight ${night.publicKey}\r\n`;
  const path = scratchFile('keys', Buffer.from(content, 'utf16le'));
  expect(names(await readTrustFile(path))).toEqual(['Day shift', 'night']);
  await expect(readTrustFile(`${path}.missing`)).rejects.toThrow(/no such file/);
});
