import { basename, join } from 'node:path';
import type { Command } from 'commander';
import type { AnalysisOptions } from '../../checks/analysis-options.ts';
import type { Analysis } from '../../checks/analysis-schema.ts';
import { analyzeSaved } from '../../checks/analyze-saved.ts';
import { worst } from '../../checks/verdict.ts';
import { BdacheckError, messageOf } from '../../errors.ts';
import type { Capture } from '../../spectrum/capture.ts';
import { offsetToAdd } from '../../spectrum/offset.ts';
import { writeWhole } from '../../storage/files.ts';
import { type AnalysisFlags, analysisOptionsOf, withAnalysisOptions } from '../analysis-flags.ts';
import { analysisLines, type FileOutcome, summaryLines } from '../analysis-text.ts';
import { capturePaths, isFolder } from '../capture-paths.ts';
import { openWithProgress, withFileOptions } from '../file-options.ts';
import { example } from '../options.ts';
import { checkOutFolder } from '../out-paths.ts';
import { answer, COULD_NOT_RUN, exitWith } from '../output.ts';

const PLOT_SIZE = { width: 1100, height: 560 };
const SVG = /\.svg$/i;

interface Flags extends AnalysisFlags {
  plot?: string;
  json?: boolean;
}

export function register(program: Command): void {
  const command = program
    .command('analyze')
    .description("judge saved traces or IQ recordings of a booster's output for oscillation and emissions")
    .argument(
      '<files...>',
      'captures, or folders of them; of many, each keeps the RBW, rate and centre that it states',
    );
  withFileOptions(withAnalysisOptions(command))
    .option('--plot <path>', 'draw the trace to this .svg file; with many captures, into this folder')
    .option('--json', 'print one JSON object')
    .addHelpText(
      'after',
      example(
        'analyze output.csv --band 800-dl --channels channels.csv --offset-db 30 --plot output.svg',
        'analyze usb-stick/ --rbw 10kHz --offset-db 30',
      ),
    )
    .action(run);
}

async function run(given: string[], flags: Flags): Promise<void> {
  const [first = ''] = given;
  const many = given.length > 1 || (await isFolder(first));
  if (flags.plot !== undefined && SVG.test(flags.plot) === many) {
    const wanted = many ? 'With many captures, --plot takes a folder' : 'The name after --plot must end in .svg';
    throw new BdacheckError('usage', `${wanted}.`);
  }
  const options = await analysisOptionsOf(flags);
  if (many) return analyzeMany(given, flags, options);

  const { capture } = await openWithProgress(first, flags);
  const analysis = await judge(capture, options, flags.plot);
  answer(flags, analysis, () => analysisLines(first, capture, analysis));
  exitWith(analysis.verdict);
}

async function judge(capture: Capture, options: AnalysisOptions, plotPath: string | undefined): Promise<Analysis> {
  const analysis = analyzeSaved(capture, options);
  if (plotPath !== undefined) {
    const { spectrumPlot } = await import('../../report/plot/spectrum-plot.ts');
    const { drawingToSvg } = await import('../../report/plot/svg.ts');
    const { offsetDb } = offsetToAdd(capture, options.offsetDb);
    const drawing = spectrumPlot({ capture, analysis, rules: options.rules, offsetDb, ...PLOT_SIZE });
    await writeWhole(plotPath, drawingToSvg(drawing));
  }
  return analysis;
}

/** A file that cannot be read hides no other. It keeps the whole from passing, and only a fail outranks it. */
async function analyzeMany(given: string[], flags: Flags, options: AnalysisOptions): Promise<void> {
  const besides = [flags.channels, flags.ambient, flags.rules, ...(flags.search ?? [])].flatMap((path) => path ?? []);
  const paths = await capturePaths(given, besides);
  if (flags.plot !== undefined) await checkOutFolder(flags.plot);
  const plotNames = distinctNames(paths);
  const files: FileOutcome[] = [];
  for (const [at, file] of paths.entries()) {
    const plotPath = flags.plot === undefined ? undefined : join(flags.plot, `${plotNames[at]}.svg`);
    try {
      // One --rbw cannot be true of a mixed folder, and a wrong one could pass a trace that is too coarse.
      const { capture } = await openWithProgress(file, flags, { onlyWhereMissing: true });
      files.push({ file, ...(await judge(capture, options, plotPath)) });
    } catch (error) {
      if (error instanceof BdacheckError && error.code === 'stopped') throw error;
      files.push({ file, error: messageOf(error) });
    }
  }
  const verdict = worst(files.map((outcome) => ('error' in outcome ? 'inconclusive' : outcome.verdict)));
  answer(flags, { verdict, files }, () => summaryLines(files));
  exitWith(verdict);
  if (verdict !== 'fail' && files.some((outcome) => 'error' in outcome)) process.exitCode = COULD_NOT_RUN;
}

/** Files in different folders may share a name, on some disks even in another letter case. */
function distinctNames(paths: readonly string[]): string[] {
  const uses = new Map<string, number>();
  return paths.map((path) => {
    const name = basename(path);
    const use = (uses.get(name.toLowerCase()) ?? 0) + 1;
    uses.set(name.toLowerCase(), use);
    return use === 1 ? name : `${name} (${use})`;
  });
}
