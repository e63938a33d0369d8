import { detectorNamed, traceModeNamed } from '../levels.ts';
import { isOn, type TraceFormat } from '../trace-format.ts';

export const SIGLENT: TraceFormat = {
  id: 'siglent-ssa-csv',
  signature: /Machine Mod(?:ule|el),/i,
  opens: /^Trace Data$/i,
  endsWith: /^Trace Type,Blank$/i,
  describe: ({ settings }) => ({
    columns: [
      {
        at: 1,
        mode: traceModeNamed(settings.text('Trace Type')),
        detector: detectorNamed(settings.text('Trace Detector', 'Detector')),
      },
    ],
    frequencyUnit: settings.text('X Axis Units'),
    unit: settings.text('Y Axis Unit'),
    ohms: settings.number('Impedance'),
    points: settings.number('Number of Points'),
    evenSteps: { startHz: settings.hertz('Start Frequency'), stopHz: settings.hertz('Stop Frequency') },
    rbwHz: settings.hertz('RBW'),
    vbwHz: settings.hertz('VBW'),
    attenuationDb: settings.number('Attenuation'),
    preamp: isOn(settings.text('PreAmp State')),
    appliedOffsetDb: settings.number('Ref Level Offset', 'Ref Offset'),
    instrument: settings.text('Machine Module', 'Machine Model'),
  }),
};

/** Keysight's N9342C, N9343C and N9344C write the same layout. */
export const N934XC: TraceFormat = { ...SIGLENT, id: 'keysight-n934xc-csv', signature: /Machine Module,N93/i };
