// Times the PDF of an annual test of 40 floors and 30 amplifiers. Set REPORT_PDF to a path to keep the PDF.
import { captureFromCsv } from '../src/formats/capture-csv.ts';
import { renderReport } from '../src/report/report.ts';
import { writeWhole } from '../src/storage/files.ts';
import { largeVisit, reportInput } from '../test/support/report-input.ts';

const TARGET_S = 10;
/** As many as a live watch keeps. */
const SWEEPS = 30;

async function timed<T>(work: () => Promise<T> | T): Promise<{ result: T; wallS: number; cpuS: number }> {
  const [started, cpu] = [performance.now(), process.cpuUsage()];
  const result = await work();
  const { user, system } = process.cpuUsage(cpu);
  return { result, wallS: (performance.now() - started) / 1e3, cpuS: (user + system) / 1e6 };
}

const input = reportInput(largeVisit(SWEEPS));
const report = await timed(() => renderReport(input));

// The least that any report with these plots must do.
const { attempts, baselineTraces } = input.record;
const traces = [
  ...attempts.flatMap(({ evidence }) => (evidence?.type === 'capture' ? [evidence.capture] : [])),
  ...baselineTraces.map((trace) => trace.capture),
];
const reading = await timed(() => {
  for (const file of traces) captureFromCsv(new TextDecoder().decode(input.files.get(file)), file);
});

const pages = Buffer.from(report.result)
  .toString('latin1')
  .match(/\/Type \/Page\n/g)?.length;
console.log(`${pages} pages, ${(report.result.length / 1e6).toFixed(1)} MB`);
console.log(`report: ${report.wallS.toFixed(2)} s (${report.cpuS.toFixed(2)} s of CPU); the target is ${TARGET_S} s`);
console.log(
  `that is ${(report.cpuS / reading.cpuS).toFixed(1)} times the CPU of only reading its ${traces.length} traces`,
);
if (process.env.REPORT_PDF) await writeWhole(process.env.REPORT_PDF, report.result);
if (report.wallS >= TARGET_S) process.exitCode = 1;
