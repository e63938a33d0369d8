import type { JSX } from 'preact';
import type { Hookup } from '../../../src/checks/hookup.ts';
import type { Prompt } from '../../../src/procedures/operator.ts';
import { rounded } from '../../../src/spectrum/units.ts';
import { airPart, antennaPart, boxPart, couplerPart, joinerPart, type Part, padPart } from './hookup-parts.tsx';

const WIDTH = 620;
const CABLE_Y = 50;
/** How far under the main cable the analyzer of a watch hangs. */
const BRANCH_DROP = 92;

type Levels = NonNullable<Prompt['levels']>;

function dbm(level: number | undefined, lead = ''): string | undefined {
  return level === undefined ? undefined : `${lead}${rounded(level, 0)} dBm`;
}

/** The parts from left to right, the way that the signal goes. */
function chainOf(hookup: Hookup, levels: Levels): Part[] {
  const [input, output] = hookup.link === 'downlink' ? ['Donor', 'Service'] : ['Service', 'Donor'];
  const pad = (db: number): Part[] => (db > 0 ? [padPart(db)] : []);
  const source = [
    boxPart({ name: 'Generator', note: dbm(levels.generatorDbm), right: 'RF OUT' }),
    ...pad(hookup.inputPadDb),
  ];
  const meter = [
    ...pad(hookup.outputPadDb),
    boxPart({ name: 'Analyzer', note: dbm(levels.analyzerDbm), left: 'RF IN' }),
  ];
  const booster = boxPart({
    name: hookup.amplifier,
    note: [dbm(levels.boosterInputDbm, 'in '), dbm(levels.boosterOutputDbm, 'out ')].filter(Boolean).join(', '),
    left: input.toUpperCase(),
    right: output.toUpperCase(),
    booster: true,
  });
  switch (hookup.kind) {
    case 'reference':
      return [...source, joinerPart(), ...meter];
    case 'gain':
      return [...source, booster, ...meter];
    case 'ambient':
      return [antennaPart(input), ...meter];
    case 'isolation':
      return [...source, antennaPart(output), airPart(), antennaPart(input), ...meter];
    case 'watch':
      return [antennaPart(input), booster, couplerPart(hookup.outputPadDb), antennaPart(output)];
    case 'in-service':
      return [antennaPart(input), booster, antennaPart(output)];
  }
}

const BOOSTER_STATES: Record<Hookup['kind'], string> = {
  reference: 'The booster is not touched',
  gain: 'Both antenna lines off the booster',
  ambient: 'Booster off',
  isolation: 'Booster off and disconnected',
  watch: 'Booster on, both antennas connected',
  'in-service': 'Booster on, no test equipment',
};

/** What to connect where, with the pads and the levels to expect. */
export function HookupPicture({ hookup, levels = {} }: { hookup: Hookup; levels?: Levels }): JSX.Element {
  const chain = chainOf(hookup, levels);
  const widthOf = (parts: Part[]): number => parts.reduce((sum, part) => sum + part.width, 0);
  const gap = Math.min(90, (WIDTH - 8 - widthOf(chain)) / (chain.length - 1));
  const left = (WIDTH - widthOf(chain) - gap * (chain.length - 1)) / 2;
  const centres = chain.map((part, index) => left + widthOf(chain.slice(0, index)) + gap * index + part.width / 2);
  const tapX = centres[chain.findIndex((part) => part.tapped)];
  const height = tapX === undefined ? 126 : 174;
  const words = `${chain.map((part) => part.name).join(', then ')}${tapX ? ', with the analyzer on the coupler' : ''}`;
  return (
    <svg class="hookup" viewBox={`0 0 ${WIDTH} ${height}`} role="img" aria-label={words}>
      {centres.slice(1).map((x, index) => {
        const cabled = !chain[index]?.wireless && !chain[index + 1]?.wireless;
        return cabled && <path key={x} class="cable" d={`M${centres[index]} ${CABLE_Y}H${x}`} />;
      })}
      {tapX !== undefined && (
        <g transform={`translate(${tapX} ${CABLE_Y + BRANCH_DROP})`}>
          <path class="cable" d={`M0 0V${-BRANCH_DROP}`} />
          {boxPart({ name: 'Analyzer', aside: dbm(levels.analyzerDbm) }).drawing}
        </g>
      )}
      {chain.map((part, index) => (
        <g key={centres[index]} transform={`translate(${centres[index]} ${CABLE_Y})`}>
          {part.drawing}
        </g>
      ))}
      <text class="state" x={4} y={height - 6}>
        {BOOSTER_STATES[hookup.kind]}
      </text>
    </svg>
  );
}
