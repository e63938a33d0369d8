import type { Analysis } from '../../checks/analysis-schema.ts';
import { type Verdict, worst } from '../../checks/verdict.ts';
import { captureFromCsv } from '../../formats/capture-csv.ts';
import { lastAttempt } from '../../records/inspection.ts';
import { stepTrace } from '../../records/steps.ts';
import type { Capture } from '../../spectrum/capture.ts';
import { formatFrequency, formatSpan, rounded } from '../../spectrum/units.ts';
import { badge, type Content, heightOf, linesOf, small } from '../layout/content.ts';
import { drawVectors } from '../layout/drawing.ts';
import type { Flow } from '../layout/flow.ts';
import { TEXT, TEXT_WIDTH } from '../layout/style.ts';
import { type Column, drawTable, type Row, VERDICT_COLUMN } from '../layout/table.ts';
import { spectrumPlot } from '../plot/spectrum-plot.ts';
import { amplifiersOf, type ReportInput, type Section, type TestedAmplifier, type TestedBand } from '../section.ts';
import { BLANK, counted, joined, provenance, remarkLines, tenths } from '../wording.ts';
import { drawFindings, drawLimits, harmlessLines } from './findings.ts';
import { amplifierTitle } from './gain.ts';

const PLOT_HEIGHT = 176;

const OVERVIEW_COLUMNS: Column[] = [
  { title: 'Band' },
  { title: 'Watched', width: 60, align: 'right' },
  { title: 'Estimated margin, dB', width: 90, align: 'right' },
  { ...VERDICT_COLUMN, title: 'Oscillation' },
  { ...VERDICT_COLUMN, title: 'Emissions' },
];

export function spectrumSection(report: ReportInput): Section | undefined {
  const amplifiers = amplifiersOf(report.record);
  const watches = amplifiers.flatMap(({ bands }) => bands.map((band) => band.result.watch));
  if (watches.length === 0) return undefined;
  const verdicts: Verdict[] = [
    ...watches.map((watch) => watch?.verdict ?? 'inconclusive'),
    ...amplifiers.map(({ result }) => result.talkTest ?? 'inconclusive'),
  ];
  const clean = watches.filter((watch) => watch?.verdict === 'pass').length;
  const talked = amplifiers.filter(({ result }) => result.talkTest === 'pass').length;
  return {
    title: 'Oscillation and emissions',
    summary: `${clean} of ${counted(watches.length, 'band')} and ${talked} of ${counted(amplifiers.length, 'talk test')} passed`,
    verdict: worst(verdicts),
    draw(flow) {
      flow.introduction(
        `A booster must make no spurious oscillation (${report.record.rules.oscillation.clause}) and must keep to the ` +
          "emission limits. Levels are at the booster's port. The margin to oscillation is estimated from ripple in the " +
          'noise; a dash means that no ripple was found or none could be seen. The talk test comes last, with all reconnected.',
      );
      drawTable(
        flow,
        OVERVIEW_COLUMNS,
        amplifiers.flatMap((amplifier) => overviewRows(report, amplifier)),
      );
      for (const { amplifier, bands } of amplifiers) {
        for (const band of bands) drawWatch(flow, report, band);
        drawLimits(flow, amplifier.id, bands);
      }
    },
  };
}

function overviewRows({ record }: ReportInput, { amplifier, bands, result }: TestedAmplifier): Row[] {
  const rows = bands.map(
    ({ band, result: { watch }, step }, index): Row => ({
      group: index === 0 ? amplifierTitle(amplifier) : undefined,
      cells: [
        band.name,
        watch ? watchedText(watch) : BLANK,
        tenths(watch?.stability?.marginDb),
        badge(watch?.checks.oscillation ?? 'inconclusive'),
        badge(watch?.checks.emissions ?? 'inconclusive'),
      ],
      below: provenance(record, step('watch')),
    }),
  );
  const talkTest = { kind: 'talk-test', amplifier: amplifier.id } as const;
  const isConfirmed = lastAttempt(record, talkTest)?.evidence !== undefined;
  const cells = ['Talk test through the amplifier', null, null, null, badge(result.talkTest ?? 'inconclusive')];
  return [...rows, { cells, below: !isConfirmed && provenance(record, talkTest) }];
}

function watchedText({ watched }: Analysis): string {
  return watched.seconds === null
    ? counted(watched.sweeps, 'sweep')
    : `${rounded(watched.seconds, watched.seconds < 10 ? 2 : 0)} s`;
}

function drawWatch(flow: Flow, { record, files }: ReportInput, tested: TestedBand): void {
  const { amplifier, band, result, step } = tested;
  const analysis = result.watch;
  if (!analysis) return;
  const read = (file: string | undefined): Capture | undefined => {
    const bytes = file === undefined ? undefined : files.get(file);
    return bytes && captureFromCsv(new TextDecoder().decode(bytes), file ?? '');
  };
  const trace = stepTrace(record, step('watch'));
  const capture = read(trace?.file);
  const baseline = read(
    record.baselineTraces.find((old) => old.amplifier === amplifier.id && old.band === band.id)?.capture,
  );

  const title = `${amplifier.id}, ${band.name}`;
  flow.subheading(title, {
    verdict: analysis.verdict,
    under: conditions(analysis, capture, trace?.offsetDb),
  });
  const caption: Content = [
    !capture && small('The trace is not among the files of this record.'),
    provenance(record, step('watch')),
    remarkLines(analysis.remarks),
    harmlessLines(analysis),
  ];
  flow.keepTogether(PLOT_HEIGHT + heightOf(linesOf(flow.pen, caption, TEXT_WIDTH, TEXT.small)) + 6);
  if (capture && trace) {
    const size = { width: TEXT_WIDTH, height: PLOT_HEIGHT };
    const drawing = spectrumPlot({
      capture,
      offsetDb: trace.offsetDb,
      analysis,
      rules: record.rules,
      baseline,
      ...size,
    });
    const box = flow.take(PLOT_HEIGHT + 3);
    drawVectors(flow.pen, drawing, box.x, box.y);
  }
  flow.paragraph(caption, TEXT.small, 3);
  drawFindings(flow, title, analysis, lastAttempt(record, step('watch'))?.statements ?? []);
}

function conditions(analysis: Analysis, capture: Capture | undefined, offsetDb: number | undefined): string {
  return joined([
    counted(analysis.watched.sweeps, 'sweep'),
    capture?.rbwHz !== undefined && `RBW ${formatFrequency(capture.rbwHz)}`,
    capture?.detector && `${capture.detector === 'rms' ? 'RMS' : capture.detector} detector`,
    offsetDb !== undefined && `${tenths(offsetDb)} dB to the port`,
    analysis.searched.length > 0 && `searched ${analysis.searched.map(formatSpan).join(', ')}`,
  ]);
}
