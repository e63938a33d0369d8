import type { Command } from 'commander';
import { describeFile } from '../../formats/open.ts';
import type { FileSummary, RecordingSummary, TraceSummary } from '../../formats/summary.ts';
import { formatFrequency, rounded } from '../../spectrum/units.ts';
import { type FileFlags, openOptionsOf, withFileOptions } from '../file-options.ts';
import { example } from '../options.ts';
import { answer, table } from '../output.ts';

type Line = [label: string, value: string | null | false];

export function register(program: Command): void {
  withFileOptions(program.command('info'))
    .description('say what a trace file or an IQ recording holds')
    .argument('<file>', 'a file that an analyzer, an SDR program or bdacheck saved')
    .option('--json', 'print one JSON object')
    .addHelpText('after', example('info Trace_0001.csv', 'info uplink.cu8 --sample-rate 2.4MHz --center 815MHz'))
    .action(async (file: string, flags: FileFlags & { json?: boolean }) => {
      const summary = await describeFile(file, openOptionsOf(flags));
      answer(flags, summary, () => [file, ...linesOf(summary)]);
    });
}

function linesOf(summary: FileSummary): string[] {
  const lines: Line[] = [
    ['Format', summary.format],
    ['Instrument', summary.instrument],
    ['Taken', summary.takenAt],
    ...('samples' in summary ? recordingLines(summary) : traceLines(summary)),
    ...summary.notes.map((note): Line => ['Note', note]),
  ];
  return table(lines.flatMap(([label, value]) => (value ? [[label, value]] : [])));
}

function traceLines(trace: TraceSummary): Line[] {
  const { peakHz, peakLevel, unit, otherTraces } = trace;
  const others =
    otherTraces > 0 ? `, and ${otherTraces} other trace${otherTraces > 1 ? 's' : ''} of the same time` : '';
  return [
    ['Source', trace.simulated && 'SIMULATED'],
    ['Holds', kindOf(trace)],
    ['Span', `${formatFrequency(trace.startHz)} to ${formatFrequency(trace.stopHz)}, ${trace.points} points`],
    ['Sweeps', `${trace.sweeps}${others}`],
    ['RBW', !trace.response && orAskFor(trace.rbwHz, '--rbw')],
    ['Detector', trace.detector],
    ['Trace mode', trace.traceMode],
    ['Offset', !!trace.appliedOffsetDb && `${trace.appliedOffsetDb} dB, already in the levels`],
    ['Overloaded', trace.overloaded === true && 'yes'],
    ['Peak', peakHz !== null && peakLevel !== null && `${peakLevel.toFixed(2)} ${unit} at ${formatFrequency(peakHz)}`],
  ];
}

function kindOf({ response, reflection, unit }: TraceSummary): string {
  if (reflection) return 'a reflection in dB, such as S11';
  return response ? 'a response in dB, for `bdacheck gain --response`' : `a spectrum in ${unit}`;
}

function recordingLines(recording: RecordingSummary): Line[] {
  return [
    ['Holds', `${recording.samples} IQ samples (${recording.sampleType})`],
    ['Sample rate', orAskFor(recording.sampleRateHz, '--sample-rate')],
    ['Centre', orAskFor(recording.centerHz, '--center')],
    ['Length', recording.durationS !== null && `${rounded(recording.durationS, 6)} s`],
  ];
}

function orAskFor(hz: number | null, option: string): string {
  return hz === null ? `not in the file; give ${option}` : formatFrequency(hz);
}
