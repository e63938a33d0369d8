import { execFileSync } from 'node:child_process';
import { lstatSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { writeWhole } from '../../src/storage/files.ts';
import { scratchFile, scratchFolder } from '../support/scratch.ts';

// Windows has no pipes among its files, and lets only an administrator make a link.
describe.skipIf(process.platform === 'win32')('writing a file', () => {
  test('follows a link, as to a list of signers that an office shares', async () => {
    const [shared, link] = [scratchFile('shared', 'old'), join(scratchFolder(), 'allowed_signers')];
    symlinkSync(shared, link);
    await writeWhole(link, 'new');
    expect([lstatSync(link).isSymbolicLink(), readFileSync(shared, 'utf8')]).toEqual([true, 'new']);
  });

  test('never replaces a pipe or a device', async () => {
    const pipe = join(scratchFolder(), 'pipe');
    execFileSync('mkfifo', [pipe]);
    await expect(writeWhole(pipe, 'new')).rejects.toThrow(/not an ordinary file/);
    expect(lstatSync(pipe).isFIFO()).toBe(true);
  });
});
