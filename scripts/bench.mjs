// Runs every benchmark in bench/, or those named: `npm run bench -- analyze iq`. Exits 1 if one misses its target.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';

const ENDING = '.bench.ts';
const known = readdirSync('bench')
  .filter((file) => file.endsWith(ENDING))
  .map((file) => file.slice(0, -ENDING.length));
const asked = process.argv.slice(2);

for (const name of asked.length > 0 ? asked : known) {
  console.log(`\n== ${name}`);
  if (!known.includes(name)) {
    console.error(`No such benchmark. There are: ${known.join(', ')}.`);
    process.exit(2);
  }
  const { status } = spawnSync(process.execPath, ['--expose-gc', '--import', 'tsx', `bench/${name}${ENDING}`], {
    stdio: 'inherit',
  });
  if (status !== 0) process.exitCode = 1;
}
