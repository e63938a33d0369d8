import type { Amplifier, AmplifierBand, Site } from './site.ts';

/** 30 dB before an input and 40 dB after an output keep both the booster and the analyzer far from harm. */
const PADS = { inputPadDb: 30, outputPadDb: 40, couplerDb: 30 };

function fourBands(downlinkGainDb: number, uplinkGainDb: number): AmplifierBand[] {
  const downlink = { setGainDb: downlinkGainDb, maxGainDb: 90, outputPowerDbm: 33 };
  const uplink = { setGainDb: uplinkGainDb, maxGainDb: 90, outputPowerDbm: 27 };
  return [
    { band: '700-dl', ...downlink },
    { band: '700-ul', ...uplink },
    { band: '800-ul', ...uplink },
    { band: '800-dl', ...downlink },
  ];
}

function sampleAmplifier(own: Pick<Amplifier, 'id' | 'place' | 'serial' | 'bands'>): Amplifier {
  return {
    ...own,
    make: 'Simulated',
    model: 'Dual-band 700/800',
    fccId: 'SIMULATED',
    class: 'B',
    delayUs: 5,
    inputLimitDbm: -20,
    ports: {
      donor: { ...PADS, antenna: { cableLossDb: 4, gainDbi: 11 } },
      service: { ...PADS, antenna: { cableLossDb: 18, gainDbi: 2 } },
    },
  };
}

/** An imaginary building for the demo, for practice and for tests. Its instruments have no address yet. */
export function sampleSite(): Site {
  return {
    id: 'sample-tower',
    building: { name: 'Sample Tower', address: '100 Example Street' },
    owner: 'Demo owner',
    authority: 'Demo fire authority',
    permit: 'DEMO-0001',
    rules: 'san-diego-2017',
    channels: [
      { frequencyHz: 770_106_250, name: '700 control' },
      { frequencyHz: 771_356_250, name: '700 fire dispatch' },
      { frequencyHz: 773_831_250, name: '700 fireground' },
      { frequencyHz: 800_106_250, name: '700 control, uplink' },
      { frequencyHz: 801_356_250, name: '700 fire dispatch, uplink' },
      { frequencyHz: 803_831_250, name: '700 fireground, uplink' },
      { frequencyHz: 806_012_500, name: '8CALL90, uplink' },
      { frequencyHz: 808_587_500, name: '800 control, uplink' },
      { frequencyHz: 811_237_500, name: '800 fire dispatch, uplink' },
      { frequencyHz: 815_062_500, name: '800 fireground, uplink' },
      { frequencyHz: 851_012_500, name: '8CALL90' },
      { frequencyHz: 853_587_500, name: '800 control' },
      { frequencyHz: 856_237_500, name: '800 fire dispatch' },
      { frequencyHz: 860_062_500, name: '800 fireground' },
    ],
    technician: { name: 'Demo technician', company: 'Demo contractor', licence: 'DEMO-GROL', certificate: 'DEMO-CERT' },
    instruments: [
      { role: 'analyzer', make: 'Simulated', model: 'Spectrum analyzer', serial: 'SIMULATED', ...calibration() },
      { role: 'generator', make: 'Simulated', model: 'Signal generator', serial: 'SIMULATED', ...calibration() },
      { role: 'radio', make: 'Simulated', model: 'Portable radio', serial: 'SIMULATED', ...calibration() },
    ],
    amplifiers: [
      sampleAmplifier({ id: 'BDA-1', place: 'Roof radio room', serial: 'SIM-0001', bands: fourBands(80, 70) }),
      sampleAmplifier({ id: 'BDA-2', place: 'Garage riser closet', serial: 'SIM-0002', bands: fourBands(75, 65) }),
    ],
  };
}

/** Dated from the calendar, so that the sample is in date today and at next year's inspection. */
function calibration(): { calibratedOn: string; calibrationDue: string } {
  const year = new Date().getUTCFullYear();
  return { calibratedOn: `${year - 1}-01-01`, calibrationDue: `${year + 2}-01-31` };
}
