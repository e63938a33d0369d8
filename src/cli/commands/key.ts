import type { Command } from 'commander';
import { BdacheckError } from '../../errors.ts';
import { createKey, keyPath, readKeyFile, refuseSecondKey } from '../../records/keys/key-file.ts';
import { keyName, type PublicKey, publicKeyLine } from '../../records/keys/public-key.ts';
import { distrust, readTrust, readTrustFile, trust, trustPath } from '../../records/keys/trust.ts';
import { openRecord, readRecordBytes } from '../../records/seal/open.ts';
import { writeWhole } from '../../storage/files.ts';
import { defaultHome } from '../../storage/home.ts';
import { example } from '../options.ts';
import { answer, table } from '../output.ts';
import { askNewPassphrase } from '../passphrase.ts';
import { subcommandsOf } from '../subcommand.ts';

interface Options {
  json?: boolean;
}

export function register(program: Command): void {
  const key = program
    .command('key')
    .description("create or show your signing key, and trust or distrust colleagues' keys")
    .addHelpText('after', '\nThe passphrase is typed unseen, or taken from BDACHECK_PASSPHRASE.')
    .addHelpText('after', example('key create "Your name"', 'key show', 'key trust colleague.pub'));
  const subcommand = subcommandsOf(key, 'show');

  subcommand('create <name...>', 'make your signing key, under a passphrase', 'create "Your name"').action(create);
  subcommand('show', "show your key's fingerprint (the default)", 'show --out me.pub')
    .option('--out <file>', 'write the public key, to give to colleagues')
    .action(show);
  subcommand('list', 'list the keys that you trust', 'list').action(list);
  subcommand('trust <file>', "trust a record's signer, or the keys in a .pub or allowed_signers file", 'trust a.pub')
    .option('--name <name>', 'the name to know the key by')
    .option('--fingerprint <fingerprint>', 'trust only the key with this fingerprint, as its owner gave it to you')
    .action(add);
  subcommand('distrust <key...>', 'stop trusting a key, by name or fingerprint', 'distrust "Their name"').action(
    remove,
  );
}

/** Without a signer's private half. */
const publicPart = ({ name, fingerprint, publicKey }: PublicKey): PublicKey => ({ name, fingerprint, publicKey });
const keyLines = (keys: readonly PublicKey[]): string[] => table(keys.map((key) => [key.fingerprint, key.name]));

async function create(name: string[], options: Options): Promise<void> {
  const home = defaultHome();
  refuseSecondKey(home);
  const key = publicPart(await createKey(home, name.join(' '), await askNewPassphrase()));
  answer(options, key, () => [
    'Made your signing key:',
    ...keyLines([key]),
    `Keep a copy of ${keyPath(home)} somewhere safe. Nobody can recover a lost passphrase.`,
  ]);
}

async function show(options: Options & { out?: string }): Promise<void> {
  const { key } = await readKeyFile(defaultHome());
  if (options.out) await writeWhole(options.out, publicKeyLine(key), { overwrite: false });
  answer(options, key, () => [
    `Name:        ${key.name}`,
    `Fingerprint: ${key.fingerprint}`,
    `Public key:  ${key.publicKey}`,
    ...(options.out ? [`Wrote ${options.out}`] : []),
  ]);
}

async function list(options: Options): Promise<void> {
  const keys = await readTrust(defaultHome());
  answer(options, { keys }, () =>
    keys.length > 0 ? [`Trusted in ${trustPath(defaultHome())}:`, ...keyLines(keys)] : ['You trust no key yet.'],
  );
}

async function add(path: string, options: Options & { name?: string; fingerprint?: string }): Promise<void> {
  const offered = await keysIn(path);
  const wanted = options.fingerprint?.trim().replace(/^(SHA256:)?/, 'SHA256:');
  const chosen = offered.filter(({ fingerprint }) => wanted === undefined || fingerprint === wanted);
  if (chosen.length === 0) {
    const which = wanted ? `key with the fingerprint ${wanted}` : 'Ed25519 key that may sign records';
    throw new BdacheckError('key', `${path} holds no ${which}. Nothing was trusted.`);
  }
  const keys: PublicKey[] = [];
  for (const key of chosen) keys.push(await trust(defaultHome(), { ...key, name: keyName(options.name ?? key.name) }));
  answer(options, { keys }, () => ['Now trusted:', ...keyLines(keys)]);
}

async function keysIn(path: string): Promise<readonly PublicKey[]> {
  const bytes = await readRecordBytes(path);
  const isZip = String.fromCharCode(...bytes.subarray(0, 4)) === 'PK\x03\x04';
  return isZip ? [openRecord(bytes, [], path).signer] : readTrustFile(path);
}

async function remove(asked: string[], options: Options): Promise<void> {
  const key = await distrust(defaultHome(), asked.join(' '));
  answer(options, key, () => ['No longer trusted:', ...keyLines([key])]);
}
