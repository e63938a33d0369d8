// Whether memory or open handles grow over 2,000 sweeps with drops, stalls and split packets. Both ends of the link
// are in this process, so a leak in either shows.
import { getHeapCodeStatistics } from 'node:v8';
import { SERVED_LINKS } from '../instruments/simulator/servers/serve.ts';
import { sweepUnderFaults } from '../test/support/faulty-run.ts';

const SWEEPS = 2000;
/** By then the caches are full. Compiling goes on for longer, so code is not counted. */
const WARM_SWEEPS = 500;
/** One trace kept from each sweep would be 2,600 bytes a sweep. What the engine learns of rare paths is 100 or so. */
const MOST_BYTES_PER_SWEEP = 300;
/** A stalled reply holds its socket for a moment. */
const MOST_MORE_HANDLES = 4;

function inUse(): { bytes: number; handles: number } {
  // The second collection frees the buffers whose owners the first one found dead.
  gc?.();
  gc?.();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  const code = getHeapCodeStatistics();
  const codeBytes = code.code_and_metadata_size + code.bytecode_and_metadata_size;
  return { bytes: heapUsed + arrayBuffers - codeBytes, handles: process.getActiveResourcesInfo().length };
}

for (const link of SERVED_LINKS) {
  let warm = inUse();
  let last = warm;
  const { right, drop, stall, split } = await sweepUnderFaults({
    driver: 'keysight-x',
    link,
    sweeps: SWEEPS,
    seed: 510,
    afterSweeps(done) {
      if (done === WARM_SWEEPS) warm = inUse();
      if (done === SWEEPS) last = inUse();
    },
  });
  const bytesPerSweep = Math.round((last.bytes - warm.bytes) / (SWEEPS - WARM_SWEEPS));
  const holds =
    right === SWEEPS && bytesPerSweep <= MOST_BYTES_PER_SWEEP && last.handles - warm.handles <= MOST_MORE_HANDLES;
  console.log(
    `${link}: ${right} of ${SWEEPS} sweeps right through ${drop} drops, ${stall} stalls and ${split} splits; ` +
      `memory ${bytesPerSweep} bytes a sweep (target ${MOST_BYTES_PER_SWEEP} at most); ` +
      `handles ${warm.handles}, then ${last.handles}${holds ? '' : '  MISSED'}`,
  );
  if (!holds) process.exitCode = 1;
}
