import type { BandContext } from './context.ts';

/** Runs `work` with a portable radio keyed, since an idle uplink is squelched and cannot show its loop. */
export async function withRadioKeyed<T>(context: BandContext, work: () => Promise<T>): Promise<T> {
  const { band, amplifier, analyzer, operator, signal } = context;
  const { yes: keyed } = await operator.ask(
    {
      topic: 'key-radio',
      title: `Key a portable radio in the ${band.name}`,
      lines: [
        'Use a channel that the agency allows for the test.',
        `Stand where ${amplifier.id} gives coverage, but well away from its antennas: a strong signal turns its gain down, and that hides an oscillation.`,
        "Keep the radio keyed until you are asked to release it. If the radio's timer drops it, key it again. On an analog channel, keep talking.",
      ],
      question: 'Is the radio keyed?',
    },
    signal,
  );
  // Without a radio the watch still shows a fault, and its result says whether the uplink was awake.
  if (!keyed) return work();

  let result: T;
  try {
    await analyzer.simulation?.keyRadio(band.id);
    result = await work();
  } catch (error) {
    operator.tell({ type: 'warning', text: 'The watch has ended. Release the portable radio.' });
    throw error;
  } finally {
    // The link may be what failed, and that error is the one to report.
    await analyzer.simulation?.keyRadio(null).catch(() => undefined);
  }
  const release = { title: 'Release the portable radio', lines: [`The watch of the ${band.name} is done.`] };
  await operator.ask({ topic: 'release-radio', ...release, question: 'Is the radio released?' }, signal);
  return result;
}
