import { isPoint } from '../blocks.ts';
import { detectorNamed, traceModeNamed } from '../levels.ts';
import { isOn, levelColumns, type TraceFormat } from '../trace-format.ts';

/** The file states no count, but these analyzers sweep 601 points unless set to another round number and one. */
const USUAL_POINTS = 601;

export const RIGOL_DSA: TraceFormat = {
  id: 'rigol-dsa-csv',
  signature: /^Freq,,Amp/im,
  opens: /^Freq,,Amp/i,
  describe: ({ opener, first, rest }) => {
    const found = rest.filter(isPoint).length;
    return {
      columns: opener.cells.flatMap((title, at) => (/^amp/i.test(title) ? [{ at }] : [])),
      frequencyUnit: first[1],
      unit: first[3],
      points: found % 100 === 1 && found > 1 ? found : Math.max(USUAL_POINTS, found),
    };
  },
};

/** The real-time models use Keysight's names with numbers for values. Of these, only unit 0, dBm, is known. */
export const RIGOL_RSA: TraceFormat = {
  id: 'rigol-rsa-csv',
  signature: /^FileType,\d/im,
  opens: /^DATA$/i,
  describe: ({ settings, first }) => {
    const unit = settings.text('Y Axis Unit');
    return {
      columns: levelColumns(first).map((at) => ({
        at,
        mode: traceModeNamed(settings.text('Trace Type')),
        detector: detectorNamed(settings.text('Detector')),
      })),
      unit: unit === '0' ? 'dBm' : unit?.replace(/^\d+$/, ''),
      points: settings.number('Number of Points'),
      evenSteps: { startHz: settings.hertz('Start Frequency'), stopHz: settings.hertz('Stop Frequency') },
      rbwHz: settings.hertz('RBW'),
      vbwHz: settings.hertz('VBW'),
      attenuationDb: settings.number('Attenuation'),
      preamp: isOn(settings.text('PreAmp State')),
      appliedOffsetDb: (settings.number('Ref Level Offset') ?? 0) - (settings.number('External Gain') ?? 0),
    };
  },
};
