import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll } from 'vitest';

fc.configureGlobal({ seed: 510 });

// No test may touch the key or the archive of whoever runs it.
const scratch = mkdtempSync(join(tmpdir(), 'bdacheck-test-'));
process.env.BDACHECK_TEST_SCRATCH = scratch;
process.env.BDACHECK_HOME = join(scratch, 'home');
afterAll(() => rmSync(scratch, { recursive: true, force: true }));
