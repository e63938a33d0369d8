import { test } from 'vitest';
import { sweepUnderFaults } from '../support/faulty-run.ts';

// Between them these send traces as binary blocks and as bare text, and end a sweep in each of the ways there are.
test.concurrent.for([
  { driver: 'keysight-x', link: 'socket', seed: 1 },
  { driver: 'siglent-ssa', link: 'socket', seed: 2 },
  { driver: 'anritsu-master', link: 'vxi11', seed: 3 },
  { driver: 'rs-fsv', link: 'hislip', seed: 4 },
])(
  '2,000 sweeps of $driver over $link, with drops, stalls and split packets, are all right',
  async (run, { expect }) => {
    const tally = await sweepUnderFaults({ ...run, sweeps: 2000 });
    expect(tally).toMatchObject({ right: 2000, wrong: 0 });
    expect(Math.min(tally.drop, tally.stall, tally.split)).toBeGreaterThan(4);
  },
);
