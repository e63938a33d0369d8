import type { Band, Limit, RuleSet } from './rule-set.ts';

/** How a result cites a figure that no code gives. */
export const OWN_DEFAULT = "bdacheck's own default";

export const PUBLIC_SAFETY_BANDS: Band[] = [
  { id: '700-dl', name: '700 MHz downlink', link: 'downlink', startHz: 769e6, stopHz: 775e6, rasterHz: 3125 },
  { id: '700-ul', name: '700 MHz uplink', link: 'uplink', startHz: 799e6, stopHz: 805e6, rasterHz: 3125 },
  { id: '800-ul', name: '800 MHz uplink', link: 'uplink', startHz: 806e6, stopHz: 824e6, rasterHz: 12_500 },
  { id: '800-dl', name: '800 MHz downlink', link: 'downlink', startHz: 851e6, stopHz: 869e6, rasterHz: 12_500 },
];

const GNSS = {
  clause: '47 CFR 90.543(f)',
  force: 'must',
  plane: 'eirp',
  startHz: 1559e6,
  stopHz: 1610e6,
  bands: ['700-ul', '700-dl'],
} satisfies Partial<Limit>;
const GOOD_PRACTICE = {
  clause: '47 CFR 90.219(d)(6)',
  force: 'advice',
  plane: 'erp',
  bandwidthHz: 10e3,
} satisfies Partial<Limit>;

export const FEDERAL_LIMITS: Limit[] = [
  {
    id: 'spurious',
    name: 'Spurious emissions',
    clause: '47 CFR 90.219(e)(3), 90.543(c)',
    force: 'must',
    quantity: 'spurious',
    limit: -13,
    bandwidthHz: 100e3,
    plane: 'port',
  },
  {
    id: 'spurious-above-1ghz',
    name: 'Spurious emissions above 1 GHz',
    clause: '47 CFR 90.543(c)',
    force: 'must',
    quantity: 'spurious',
    limit: -13,
    bandwidthHz: 1e6,
    plane: 'port',
    startHz: 1e9,
    bands: ['700-dl', '700-ul'],
  },
  {
    id: 'gnss-wideband',
    name: 'Wideband emissions in the GNSS band',
    quantity: 'spurious',
    limit: -40,
    bandwidthHz: 1e6,
    ...GNSS,
  },
  {
    id: 'gnss-line',
    name: 'Discrete emissions in the GNSS band',
    quantity: 'line',
    limit: -50,
    bandwidthHz: 700,
    ...GNSS,
  },
  {
    id: 'channel-power',
    name: 'Power of each channel',
    clause: '47 CFR 90.219(d)(3)',
    force: 'must',
    quantity: 'channel',
    limit: 37,
    plane: 'erp',
  },
  {
    id: 'noise-figure',
    name: 'Noise figure',
    clause: '47 CFR 90.219(e)(2)',
    force: 'must',
    quantity: 'noise-figure',
    limit: 9,
    plane: 'port',
  },
  {
    id: 'intermodulation',
    name: 'Intermodulation products',
    quantity: 'intermodulation',
    limit: -30,
    ...GOOD_PRACTICE,
  },
  { id: 'noise-in-band', name: 'Noise in the passband', quantity: 'noise-in-band', limit: -43, ...GOOD_PRACTICE },
  {
    id: 'noise-out-of-band',
    name: 'Noise over 1 MHz outside the passband',
    quantity: 'noise-out-of-band',
    limit: -70,
    ...GOOD_PRACTICE,
  },
];

export const FEDERAL_CLASSES: RuleSet['boosters'] = {
  clause: '47 CFR 90.219(a), (d)(5)',
  classes: ['A', 'B'],
  classAWidestHz: 75e3,
};

/** Some boosters shut down and retry about every 10 s, so the watch spans three such cycles. */
export const OSCILLATION_DEFAULTS = { watchS: 30, inconclusiveUnderDb: 17, failUnderDb: 6, source: OWN_DEFAULT };

export const DRIFT_DEFAULTS = { driftDb: 2, driftSource: OWN_DEFAULT };
