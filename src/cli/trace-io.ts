import { appendFileSync, writeFileSync } from 'node:fs';
import { messageOf } from '../errors.ts';
import { fileError } from '../storage/files.ts';
import { packageVersion } from '../storage/package-files.ts';
import { refuseToReplaceOther } from './out-paths.ts';

export const TRACE_IO_OPTION = ['--trace-io <file>', 'log the exchange with the instrument, for a bug report'] as const;

/** Starts the log of `--trace-io`. Each line is written at once, so that the log is whole however the run ends. */
export async function traceFile(path: string | undefined): Promise<((line: string) => void) | undefined> {
  if (path === undefined) return undefined;
  await refuseToReplaceOther(path, { what: 'a log', start: 'bdacheck ', name: /\.log$/i });
  const system = `Node ${process.versions.node}, ${process.platform} ${process.arch}`;
  try {
    writeFileSync(path, `bdacheck ${packageVersion()}, ${system}, ${new Date().toISOString()}\n`);
  } catch (error) {
    throw fileError('write', path, error);
  }
  const startedMs = performance.now();
  let isBroken = false;
  return (line) => {
    const seconds = ((performance.now() - startedMs) / 1000).toFixed(3);
    try {
      if (!isBroken) appendFileSync(path, `${seconds.padStart(8)} ${line}\n`);
    } catch (error) {
      // A full disk must not keep the command that switches RF off from being sent.
      isBroken = true;
      console.error(`bdacheck: ${messageOf(fileError('write', path, error))} The log ends here.`);
    }
  };
}
