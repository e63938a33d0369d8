import type { GainMethod } from '../../checks/gain-schema.ts';
import type { RuleSet } from '../../rules/rule-set.ts';
import { formatSpan } from '../../spectrum/units.ts';
import { drawFacts } from '../layout/table.ts';
import { bandsOf, type ReportInput, type Section } from '../section.ts';
import { joined, rangeOf, tenths } from '../wording.ts';

const GAIN_METHODS: Record<GainMethod, string> = {
  substitution:
    'By substitution, a tone is measured through the leads and pads, then again with the amplifier between them, so ' +
    "that the instruments' and leads' errors cancel. The level is stepped, and a gain counts only where the output " +
    'follows the input, clear of level control and squelch.',
  'two-captures':
    'From two captures, the gain is the difference between the same tones at the output and at the input.',
  response: 'From a swept response, the gain is interpolated across the band.',
  typed: "A typed gain is the technician's own figure, and bdacheck did not measure it.",
};

const ISOLATION =
  'The loss from one antenna line to the other, with the booster disconnected. The worst frequency counts.';
const EMISSIONS =
  "Power is summed over each limit's bandwidth and referred to the booster's port. ERP and EIRP add the cable loss " +
  'and antenna gain that the site states.';
const COVERAGE =
  'The technician made the talk tests and entered the readings. Where a level or the DAQ is blank, the talk test ' +
  "decides. Areas are adjacent when they share an edge (bdacheck's own default).";
const LEVEL_UNCERTAINTY =
  'Absolute levels are as good as the calibration of the analyzer or radio and the stated loss of couplers and pads. ' +
  'Each result is compared with its limit as measured, with no allowance for uncertainty.';
const VERDICTS =
  'The worst part decides the whole. Data that is missing, overloaded or too coarse is inconclusive, and never a ' +
  "pass. A limit that the rules only advise gives a note. Dates and times are as the technician's computer showed them.";

export function methodSection({ record }: ReportInput): Section {
  const { rules } = record;
  const gains = bandsOf(record).flatMap((band) => band.result.gain ?? []);
  const methods = [...new Set(gains.map((gain) => gain.method))];
  const uncertainties = gains.flatMap((gain) => gain.uncertaintyDb ?? []);
  const gainUncertainty =
    uncertainties.length > 0 &&
    `The gains are uncertain by ${rangeOf(uncertainties, (db) => `±${tenths(db)}`)} dB (expanded, k = 2, about 95 %).`;
  return {
    title: 'Method and uncertainty',
    draw: (flow) =>
      drawFacts(
        flow,
        [
          ['Rules', joined([`${rules.title}.`, rules.caution, 'The record holds every limit as it was applied.'], ' ')],
          ['Bands', rules.bands.map((band) => `${band.name} ${formatSpan(band)}`).join(', ')],
          ['Gain', methods.map((method) => GAIN_METHODS[method]).join(' ')],
          ['Isolation', ISOLATION],
          ['Oscillation', oscillationMethod(rules)],
          ['Emissions', EMISSIONS],
          ['Coverage', COVERAGE],
          ['Uncertainty', joined([gainUncertainty, LEVEL_UNCERTAINTY], ' ')],
          ['Verdicts', VERDICTS],
        ],
        64,
      ),
  };
}

function oscillationMethod({ oscillation }: RuleSet): string {
  const { watchS, inconclusiveUnderDb, failUnderDb, source } = oscillation;
  return (
    'The output is watched on a coupler, with both antennas connected and the booster at its working gain, and every ' +
    'peak must be explained. Feedback puts a ripple on the noise, from which the margin to oscillation is estimated. ' +
    'That estimate has been tried in simulation only, and never stands in for the isolation. A watch lasts ' +
    `${watchS} s; a margin under ${inconclusiveUnderDb} dB is inconclusive, and one under ${failUnderDb} dB fails (${source}).`
  );
}
