import { homedir } from 'node:os';
import { join, resolve } from 'node:path';

/** The folder that holds the key, the trust list, the archive, the app's sites and unfinished inspections. */
export function defaultHome(): string {
  return resolve(process.env.BDACHECK_HOME || join(homedir(), '.bdacheck'));
}
