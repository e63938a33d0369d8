// The app's server for the live-view benchmark, in a process of its own so that only its own memory is counted.
import { startServer } from '../main/server/start.ts';

const server = await startServer({ home: process.argv[2] as string });
process.on('message', () => {
  globalThis.gc?.();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  process.send?.((heapUsed + arrayBuffers) / 2 ** 20);
});
process.on('disconnect', () => server.close());
process.send?.(server.url);
