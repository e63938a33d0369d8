// Watches every band of the healthy sites whose seeds are its arguments, and prints the verdicts as JSON.
import { objections, RULES, seededSite, watchSite } from './watch.ts';

const watches = [];
for (const seed of process.argv.slice(2).map(Number)) {
  for (const { id: band } of RULES.bands) {
    const { result } = await watchSite(seededSite(seed), band, {}, { seed });
    watches.push({ seed, band, verdict: result.verdict, why: objections(result) });
  }
}
console.log(JSON.stringify(watches));
