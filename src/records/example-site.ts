import { DEFAULT_RULES } from '../rules/built-in.ts';
import { sampleSite } from './sample-site.ts';
import type { Site } from './site.ts';

/**
 * What `bdacheck init` writes. Names, licences, serials, calibration dates and channels are blank, because an example
 * that someone forgot to replace would pass the checklist, or explain away a signal.
 */
export function exampleSite(): Site {
  return {
    id: 'my-building',
    building: { name: 'My building' },
    rules: DEFAULT_RULES.id,
    channels: [],
    technician: { name: '' },
    instruments: [{ role: 'analyzer' }, { role: 'generator' }, { role: 'radio' }],
    amplifiers: sampleSite()
      .amplifiers.slice(0, 1)
      .map(({ id, bands, inputLimitDbm, ports: { donor, service }, ...amplifier }) => ({
        id,
        class: amplifier.class,
        inputLimitDbm,
        bands,
        ports: { donor: { ...donor, antenna: undefined }, service: { ...service, antenna: undefined } },
      })),
  };
}
