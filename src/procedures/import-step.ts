import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { BdacheckError } from '../errors.ts';
import { filesOf, type OpenOptions, openCapture } from '../formats/open.ts';
import { refuseOtherSites } from '../records/archive/other-sites.ts';
import type { Draft } from '../records/draft.ts';
import { stepOutcome } from '../records/evaluate/outcomes.ts';
import type { Attempt, Evidence, Step } from '../records/inspection.ts';
import { levelsDigest, refuseEarlierYears, refuseReused } from '../records/reused-capture.ts';
import { RECORD_LIMITS } from '../records/seal/limits.ts';
import { offsetToAdd } from '../spectrum/offset.ts';
import { fileError, readWhole } from '../storage/files.ts';
import { reasonForTry, refuseSimulated, requireInService, saveAttempt } from './entries.ts';
import { hookupOf } from './hookups.ts';

/** A saved file that stands for a step: an ambient capture, a watch, a swept response, or a gain's output capture. */
export interface ImportRequest extends OpenOptions {
  path: string;
  /** Added to the file's levels: the coupler and pads before the analyzer. */
  offsetDb?: number;
  /** For a gain from two captures, the capture at the amplifier's input, and what to add to it. */
  inputPath?: string;
  inputOffsetDb?: number;
  /** The tracking generator's level, for a response that was saved in dBm. */
  sourceDbm?: number;
  /** For a watch: the technician confirms that both antennas were connected and the booster was at its working gain. */
  loopClosed?: boolean;
  /** For a watch whose file does not say: how long the technician let the max hold run. */
  watchedS?: number;
  /** Why a step that has a result is done again. */
  reason?: string;
}

/** A record must stay small enough to open. Of a larger recording it keeps the spectrum, and the file's digest. */
const LARGEST_ORIGINAL_BYTES = 64 * 2 ** 20;
/** Once this share of a record is taken, the same goes for every file, to leave room for the plans and photos. */
const ORIGINALS_SHARE = 0.4;

async function attachOriginal(draft: Draft, path: string): Promise<string> {
  try {
    const roomBytes = ORIGINALS_SHARE * RECORD_LIMITS.zipBytes - draft.attachedBytes;
    if ((await stat(path)).size <= Math.min(LARGEST_ORIGINAL_BYTES, roomBytes)) {
      return await draft.attach(
        basename(path),
        'application/octet-stream',
        await readWhole(path, LARGEST_ORIGINAL_BYTES),
      );
    }
    const hash = createHash('sha256');
    for await (const chunk of createReadStream(path)) hash.update(chunk);
    const line = `${hash.digest('hex')}  ${basename(path)}\n`;
    return await draft.attach(`${basename(path)}.sha256`, 'text/plain', new TextEncoder().encode(line));
  } catch (error) {
    throw fileError('read', path, error);
  }
}

function refuseUnfit(step: Step, request: ImportRequest): void {
  if (step.kind === 'reference' || step.kind === 'talk-test')
    throw new BdacheckError('usage', 'This step cannot be taken from a file.');
  if (request.inputPath && step.kind !== 'gain')
    throw new BdacheckError('usage', 'Only a gain can be taken from two captures.');
  // A coupler is often labelled -30 dB. Added as it stands, that would hide an emission or a leak by 60 dB.
  if ((request.offsetDb ?? 0) < 0)
    throw new BdacheckError('usage', 'Give the loss of the pads and coupler as a positive number, such as 30 dB.');
  if (step.kind === 'watch' && !request.loopClosed) {
    throw new BdacheckError(
      'usage',
      'A capture shows an oscillation only if both antennas were connected and the booster was at its working gain. Confirm that they were, or capture again.',
    );
  }
}

/** Takes a step from saved files. It is marked as imported, and the files go into the record as they came. */
export async function importStep(draft: Draft, step: Step, request: ImportRequest): Promise<void> {
  refuseUnfit(step, request);
  const { inspection } = draft;
  if (step.kind === 'watch') requireInService(inspection, step.amplifier, 'the watch');
  const reason = reasonForTry(inspection, step, request.reason);
  const { path, inputPath, offsetDb = 0, inputOffsetDb = 0, sourceDbm, watchedS } = request;

  const keep = async (from: string): ReturnType<Draft['keep']> => {
    const { capture } = await openCapture(from, {
      ...request,
      transmission: step.kind === 'gain' || step.kind === 'isolation',
    });
    if (capture.response && (step.kind === 'ambient' || step.kind === 'watch')) {
      throw new BdacheckError('format', `${from} is a response in dB, not a spectrum.`);
    }
    if (capture.simulated) refuseSimulated(inspection, `${basename(from)} is`);
    return draft.keep(`${step.amplifier} ${step.band} ${step.kind} imported`, capture);
  };
  const main = await keep(path);
  refuseReused(inspection, draft.files, step, main.capture);
  const input = inputPath ? await keep(inputPath) : undefined;
  const importDigests = [main, input ?? []].flat().map(({ capture }) => levelsDigest(capture));
  refuseEarlierYears(inspection, importDigests);
  if (!inspection.simulated) await refuseOtherSites(draft.home, inspection.site.id, levelsDigest(main.capture));
  const evidence: Evidence = input
    ? { type: 'pair', input: input.file, output: main.file, inputOffsetDb, outputOffsetDb: offsetDb }
    : {
        type: 'capture',
        capture: main.file,
        offsetDb: step.kind === 'watch' ? offsetToAdd(main.capture, offsetDb).offsetDb : offsetDb,
        sourceDbm,
        watchedS,
      };
  const hookup = step.kind === 'watch' ? { ...hookupOf(inspection, step), outputPadDb: offsetDb } : undefined;
  const instruments = main.capture.instrument ? [main.capture.instrument] : undefined;
  const attempt: Omit<Attempt, 'at'> = { step, how: 'imported', reason, hookup, instruments, importDigests, evidence };

  // A file of the wrong kind is refused here, before anything is saved.
  const tried = { ...inspection, attempts: [...inspection.attempts, { ...attempt, at: draft.now() }] };
  stepOutcome(tried, draft.filesFor(tried), step);

  const originals: string[] = [];
  for (const opened of [path, inputPath ?? []].flat()) {
    for (const original of filesOf(opened, request)) originals.push(await attachOriginal(draft, original));
  }
  await saveAttempt(draft, { ...attempt, originals }, main.capture.simulated || input?.capture.simulated);
}
