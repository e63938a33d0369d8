import { SWITCH_RF_OFF } from '../../../instruments/drivers/manual-generator.ts';
import type { Notice, Operator, Prompt, Reply } from '../../procedures/operator.ts';
import type { Step } from '../../records/inspection.ts';
import { say } from '../output.ts';
import { clearProgress, showProgress } from '../progress-bar.ts';
import type { Terminal } from './terminal.ts';

const LEVEL_NAMES = {
  generatorDbm: 'generator',
  boosterInputDbm: 'booster input',
  boosterOutputDbm: 'booster output',
  analyzerDbm: 'analyzer',
} as const;

function levelsLine({ levels }: Prompt): string[] {
  const shown = Object.entries(LEVEL_NAMES).flatMap(([key, name]) => {
    const dbm = levels?.[key as keyof typeof LEVEL_NAMES];
    return dbm === undefined ? [] : [`${name} ${dbm.toFixed(0)} dBm`];
  });
  return shown.length > 0 ? [`  Levels to expect: ${shown.join(', ')}.`] : [];
}

/** The operator at a terminal. `onSaved` reports each step as it ends. */
export function terminalOperator(terminal: Terminal, onSaved: (step: Step) => void): Operator {
  let rfOn = false;

  const ask = async (prompt: Prompt): Promise<Reply> => {
    clearProgress();
    const numbered = prompt.lines.length > 1 && prompt.topic === 'hookup';
    say(
      '',
      prompt.title,
      ...prompt.lines.map((line, index) => `  ${numbered ? `${index + 1}. ` : ''}${line}`),
      ...levelsLine(prompt),
    );
    // After Ctrl-C the technician is asked to switch RF off, and for nothing else.
    const yes = await terminal.yes(prompt.question, prompt.lines[0] === SWITCH_RF_OFF);
    return { yes, text: yes && prompt.textLabel ? await terminal.words(`${prompt.textLabel}:`) : undefined };
  };

  const tell = (notice: Notice): void => {
    if (notice.type === 'progress')
      showProgress(`${rfOn ? 'RF ON  ' : ''}${notice.doing}`, notice.fraction, notice.secondsLeft);
    if (notice.type === 'rf') rfOn = notice.state !== 'off';
    if (notice.type === 'warning') terminal.warn(notice.text);
    if (notice.type === 'step' && notice.state === 'saved') {
      clearProgress();
      onSaved(notice.step);
    }
  };
  return { ask, tell };
}
