// A record must open and verify without us, and what stock tools make must verify with us.
import { spawnSync } from 'node:child_process';
import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readTrustFile, trust, trustPath } from '../../src/records/keys/trust.ts';
import { verifyRecord } from '../../src/records/seal/verify.ts';
import { scratchFolder } from '../support/scratch.ts';
import { SIGNER, typedRecord } from '../support/sealed.ts';

const STOCK_VERIFY = 'ssh-keygen -Y verify -f ../allowed_signers -n bdacheck-record -s SHA256SUMS.sig';

/** A record that unzip has unpacked, with a shell in its folder. */
function unpacked() {
  const folder = scratchFolder();
  const shell = (line, cwd = join(folder, 'tower')) =>
    spawnSync('sh', ['-ec', line], { cwd, encoding: 'utf8', env: { ...process.env, LC_ALL: 'C.UTF-8' } });
  const run = (line, cwd = undefined) => {
    const { status, stdout, stderr } = shell(line, cwd);
    expect(status, stderr).toBe(0);
    return stdout;
  };
  writeFileSync(join(folder, 'record.zip'), typedRecord().zip);
  run('unzip -tq record.zip; unzip -q record.zip -d tower', folder);
  return { folder, shell, run, copy: () => readFileSync(join(folder, 'copy.zip')) };
}

test('sha256sum and ssh-keygen accept a record and our trust list, and refuse it once it is changed', async () => {
  const { folder, shell, run } = unpacked();
  await trust(folder, SIGNER);
  const verify = `${STOCK_VERIFY} -I "Test technician" < SHA256SUMS`;
  expect(run('sha256sum --strict -c SHA256SUMS')).toContain('captures/001 café.csv: OK');
  expect(run(verify)).toContain(SIGNER.fingerprint);
  expect(run('ssh-keygen -l -f signer.pub')).toBe(`256 ${SIGNER.fingerprint} Test technician (ED25519)\n`);

  appendFileSync(join(folder, 'tower', 'record.json'), ' ');
  expect(shell('sha256sum -c SHA256SUMS').status).toBe(1);
  appendFileSync(join(folder, 'tower', 'SHA256SUMS'), '\n');
  expect(shell(verify).status).toBe(255);
});

test.each([
  ['-n bdacheck-record', []],
  ['-n bdacheck-record -O hashalg=sha256', []],
  ['-n git', ['The signature does not hold: it was not made for a bdacheck record.']],
])('a record sealed by stock tools alone, with %s', async (options, problems) => {
  const { folder, run, copy } = unpacked();
  run(`ssh-keygen -q -t ed25519 -N '' -C 'Stock tools' -f ../key; cp ../key.pub signer.pub; rm SHA256SUMS.sig
    sha256sum -b record.json report.pdf signer.pub ./captures/* > SHA256SUMS
    ssh-keygen -Y sign -f ../key ${options} SHA256SUMS; zip -qr ../copy.zip .`);
  const verification = verifyRecord(copy(), await readTrustFile(join(folder, 'key.pub')));
  expect(verification).toMatchObject({ problems, trusted: problems.length === 0 });
});

test.each([
  'zip -qr ../copy.zip .',
  'zip -qr -0 ../copy.zip .',
  'zip -qr -9 -fz ../copy.zip .',
  'zip -qr - . | cat > ../copy.zip',
  'cd ..; zip -qr copy.zip tower; echo "For the owner" | zip -qz copy.zip',
  'python3 -m zipfile -c ../copy.zip *',
  `python3 -c 'import shutil; shutil.make_archive("../copy", "zip", ".")'`,
])('zipped again, it stays intact: %s', (line) => {
  const { run, copy } = unpacked();
  run(line);
  expect(verifyRecord(copy(), [SIGNER])).toMatchObject({ problems: [], trusted: true });
});

test('a link that zip stored, and a real ZIP bomb, are refused', () => {
  const { run, copy } = unpacked();
  run('mv report.pdf ..; ln -s ../report.pdf .; zip -qry ../copy.zip .');
  expect(verifyRecord(copy(), []).problems).toContain('report.pdf is a link or a device, not a file.');
  run('rm report.pdf ../copy.zip; truncate -s 100M report.pdf; zip -qr ../copy.zip .');
  expect(() => verifyRecord(copy(), [])).toThrow(/more than 100 times its size/);
});

test.each([
  'namespaces="bdacheck-*"',
  'namespaces="git,file"',
  'namespaces="*,!bdacheck-record"',
  'cert-authority',
  'valid-after="20010101"',
  'valid-before="20010101Z"',
])('we read the option %s as ssh-keygen does', async (option) => {
  const { folder, shell } = unpacked();
  writeFileSync(trustPath(folder), `tech ${option} ${SIGNER.publicKey}\n`);
  const stockTrusts = shell(`${STOCK_VERIFY} -I tech < SHA256SUMS`).status === 0;
  expect((await readTrustFile(trustPath(folder))).length === 1).toBe(stockTrusts);
});
