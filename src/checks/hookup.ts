import { z } from 'zod';

/**
 * How the cables are connected for a step. A link's input is the donor port for the downlink and the service port for
 * the uplink; its output is the other one.
 *
 * - `reference`: generator, input pad, output pad, analyzer, joined without the booster, which stays in service.
 * - `ambient`: the antenna line that feeds the link's input, straight into the analyzer; booster off.
 * - `isolation`: generator into the antenna line of the link's output, analyzer on the other line; booster off.
 * - `gain`: generator, input pad, booster, output pad, analyzer; antenna lines off the booster.
 * - `watch`: both antennas connected and the booster on, with the analyzer on a coupler at the link's output.
 * - `in-service`: both antennas connected, the booster on, and no test equipment.
 */
export const hookupSchema = z.object({
  kind: z.enum(['reference', 'ambient', 'isolation', 'gain', 'watch', 'in-service']),
  amplifier: z.string(),
  link: z.enum(['uplink', 'downlink']),
  /** Loss put in after the generator. */
  inputPadDb: z.number(),
  /** Loss put in before the analyzer; for `watch`, the coupler and its pad together. */
  outputPadDb: z.number(),
});
export type Hookup = z.infer<typeof hookupSchema>;

/** The booster's ports by what they are to a link. */
export function portNames(link: Hookup['link']): Record<'input' | 'output', 'donor' | 'service'> {
  return link === 'downlink' ? { input: 'donor', output: 'service' } : { input: 'service', output: 'donor' };
}
