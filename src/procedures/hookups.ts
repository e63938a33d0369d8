import { type Hookup, portNames } from '../checks/hookup.ts';
import type { Inspection, Step } from '../records/inspection.ts';
import { inputPort, outputPort } from '../records/site.ts';
import { amplifierOf, outOfService, type Subject, subjectOf } from '../records/steps.ts';
import { formatFrequency } from '../spectrum/units.ts';
import type { Prompt } from './operator.ts';
import { LEVEL_STEP_DB } from './safety.ts';
import { ISOLATION_TONE_DBM } from './tones/isolation.ts';
import { firstInputDbm, isolationFrequencies } from './tones/plan.ts';

function inService(amplifier: string): Hookup {
  return { kind: 'in-service', amplifier, link: 'downlink', inputPadDb: 0, outputPadDb: 0 };
}

export function hookupOf(inspection: Inspection, step: Step): Hookup {
  if (step.kind === 'talk-test') return inService(step.amplifier);
  const { amplifier, band } = subjectOf(inspection, step);
  const hookup = { kind: step.kind, amplifier: amplifier.id, link: band.link, inputPadDb: 0, outputPadDb: 0 };
  const output = outputPort(amplifier, band.link);
  if (step.kind === 'watch') return { ...hookup, outputPadDb: output.couplerDb };
  if (step.kind === 'ambient' || step.kind === 'isolation') return hookup;
  return { ...hookup, inputPadDb: inputPort(amplifier, band.link).inputPadDb, outputPadDb: output.outputPadDb };
}

export function sameHookup(a: Hookup | undefined, b: Hookup): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}

function pad(lossDb: number): string {
  return lossDb > 0 ? `the ${lossDb} dB pad` : 'no pad';
}

function instructions(inspection: Inspection, { kind, amplifier, link, inputPadDb, outputPadDb }: Hookup): string[] {
  const { input, output } = portNames(link);
  const off = `Switch ${amplifier} off before you move any cable.`;
  const on = `Switch ${amplifier} on at its working gain, and let it start up.`;
  switch (kind) {
    case 'reference':
      return [
        // After a gain test the pads are the booster's only load.
        outOfService(inspection).includes(amplifier) ? off : `Leave ${amplifier} as it is; this step does not use it.`,
        `Join the generator's lead, ${pad(inputPadDb)}, ${pad(outputPadDb)} and the analyzer's lead, in that order.`,
        'Use the same leads and pads for the gain test. The generator goes higher than shown if the tone is weak.',
      ];
    case 'ambient':
      return [off, `Take the ${input} antenna line off the booster, and connect it straight to the analyzer.`];
    case 'isolation':
      return [
        off,
        'Take both antenna lines off the booster.',
        `Connect the generator's lead to the ${output} antenna line, and the analyzer's lead to the ${input} antenna line, with no pads.`,
      ];
    case 'gain':
      return [
        off,
        'Take both antenna lines off the booster.',
        `Connect the generator, through ${pad(inputPadDb)}, to the ${input} port.`,
        `Connect the ${output} port, through ${pad(outputPadDb)}, to the analyzer. This pad takes the booster's full power.`,
        on,
      ];
    case 'watch':
      return [
        off,
        `Connect both antenna lines, with the coupler between the ${output} port and its line. A load in place of an antenna hides an oscillation.`,
        `Connect the analyzer to the coupled port, with ${outputPadDb} dB from the booster's port to the analyzer in all.`,
        on,
        'If its gain was changed since it was measured, answer no and enter the new setting in the site.',
      ];
    case 'in-service':
      return [
        off,
        'Remove the test leads and pads, and connect the donor and service antenna lines as they were.',
        on,
        'Check that it shows no alarm.',
      ];
  }
}

const QUESTIONS: Record<Hookup['kind'], string> = {
  reference: 'Are the leads and both pads joined?',
  ambient: 'Is the booster off, and the antenna line on the analyzer?',
  isolation: 'Is the booster off, with both antenna lines on the instruments?',
  gain: 'Are both pads in place, and the booster on?',
  watch: 'Are both antennas connected, and the booster on at its working gain?',
  'in-service': 'Is the booster back in service?',
};

function expectedLevels(inspection: Inspection, subject: Subject, hookup: Hookup): Prompt['levels'] {
  const { rating } = subject;
  const boosterInputDbm = firstInputDbm(inspection, subject) + LEVEL_STEP_DB;
  const generatorDbm = boosterInputDbm + hookup.inputPadDb;
  const boosterOutputDbm = hookup.kind === 'watch' ? rating.outputPowerDbm : boosterInputDbm + rating.setGainDb;
  const analyzerDbm = boosterOutputDbm - hookup.outputPadDb;
  if (hookup.kind === 'gain') return { generatorDbm, boosterInputDbm, boosterOutputDbm, analyzerDbm };
  if (hookup.kind === 'watch') return { boosterOutputDbm, analyzerDbm };
  if (hookup.kind === 'reference') return { generatorDbm, analyzerDbm: boosterInputDbm - hookup.outputPadDb };
  return hookup.kind === 'isolation' ? { generatorDbm: ISOLATION_TONE_DBM } : undefined;
}

/** What to connect where for a step, with the pads and the levels to expect. */
export function hookupPrompt(inspection: Inspection, step: Step): Prompt & { hookup: Hookup } {
  const hookup = hookupOf(inspection, step);
  const inUse = hookup.kind === 'in-service';
  return {
    topic: 'hookup',
    title: inUse
      ? `Put ${step.amplifier} back in service`
      : `${step.amplifier}: connect for the ${hookup.link} ${hookup.kind}`,
    lines: instructions(inspection, hookup),
    question: QUESTIONS[hookup.kind],
    hookup,
    levels: inUse ? undefined : expectedLevels(inspection, subjectOf(inspection, step), hookup),
  };
}

export function notifyPrompt(inspection: Inspection, amplifierId: string): Prompt {
  const { id, place } = amplifierOf(inspection.site, amplifierId);
  return {
    topic: 'notify',
    title: `${id} is about to go off the air`,
    lines: [
      `Firefighters' radios will not work where ${id}${place ? ` (${place})` : ''} serves until it is reconnected.`,
      `Notify ${inspection.site.authority || 'the fire authority'} and the alarm monitoring company first.`,
    ],
    question: 'Have both been notified?',
  };
}

export function radiatePrompt(inspection: Inspection, step: Step): Prompt {
  const frequencies = isolationFrequencies(inspection, subjectOf(inspection, step)).map(formatFrequency);
  return {
    topic: 'radiate',
    title: 'The isolation test radiates',
    lines: [
      `The generator will send up to ${ISOLATION_TONE_DBM} dBm into the antenna line, for a few seconds on each of ${frequencies.join(', ')}.`,
      "To use other frequencies, answer no and enter them as this band's test frequencies.",
    ],
    question: 'Does the licensee allow this?',
  };
}
