import { mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** A new empty folder, removed when the test file ends. Its name has a space and an accent on purpose. */
export function scratchFolder() {
  return mkdtempSync(join(process.env.BDACHECK_TEST_SCRATCH, 'café '));
}

export function scratchFile(name, content) {
  const path = join(scratchFolder(), name);
  writeFileSync(path, content);
  return path;
}
