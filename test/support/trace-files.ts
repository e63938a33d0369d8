// One small trace in the layout of each instrument: 11 points from 851 to 852 MHz, with -20.5 at 851.3 MHz.

export const HZ = Array.from({ length: 11 }, (_, at) => 851e6 + at * 1e5);
export const LEVELS = HZ.map((_, at) => (at === 3 ? -20.5 : -80.25 - at));

const rows = (row) => HZ.map((hz, at) => row(hz, LEVELS[at].toFixed(2), at));
const lines = (...parts) => `${parts.flat().join('\r\n')}\r\n`;
const words = (text) => text.split('|');
const mhz = (hz, decimals) => (hz / 1e6).toFixed(decimals);
const dbuv = (level) => (Number(level) + 106.9897).toFixed(4);

const machine = (model) =>
  words(
    `Machine Module,${model},1|Y Axis Unit,dBm|Impedance,50|Number of Points,11|Start Frequency,+8.51E+08|Stop Frequency,+8.52E+08|RBW,10000.000,Manual|Trace Name,Trace A|Trace Type,Max Hold|Trace Detector,Pos Peak|Trace Data`,
  );
const anritsu = (mark, point) =>
  lines(
    words(
      '<ANRITSU>|MODEL=MS2720T|# Begin TRACE A Setup|UNITS=0.000000|ZERO_SPAN_RBW=0.300000|RBW=0.010000|UI_DATA_POINTS=11.000000|# Setup Done|# Begin TRACE B Setup|RBW=3.000000|# Setup Done|# Begin TRACE A Data',
    ).map((line) => line.replace('=', mark)),
    rows(point),
    words('# Data Done|<APP_DATA_END>'),
  );

/** `told` is what the capture must say. `counted` is false where a file cut between two rows cannot show it. */
export const TRACE_FILES = {
  'X-Series': {
    format: 'keysight-xseries-csv',
    told: { rbwHz: 1e4, detector: 'peak', traceMode: 'max-hold', appliedOffsetDb: 28, instrument: 'N9020A' },
    text: lines(
      words(
        'AllTrace|Swept SA|A.20.01,N9020A|503 B25 ,01|Number of Points,11|RBW,10000|RBW Filter,Gaussian|RBW Filter BW,3dB|Ref Level Offset,30|External Gain,2|Trace Type,Maxhold,Clearwrite|Detector,Peak,Normal|X Axis Units,Hz|Y Axis Units,dBuV|DATA',
      ),
      rows((hz, level) => `${hz},${dbuv(level)},-893.0103`),
    ),
  },
  FieldFox: {
    format: 'fieldfox-csv',
    told: { traceMode: 'write', otherTraces: [{ mode: 'min-hold' }], instrument: 'N9913A' },
    text: lines(
      words(
        '! FILETYPE CSV|! MODEL N9913A|! DATA Freq,SA Blank,SA Clear-Write,SA Min Hold|! FREQ UNIT Hz|! DATA UNIT dBm|BEGIN',
      ),
      rows((hz, level) => `${hz},0,${level},-99.50`),
      'END',
    ),
  },
  N9340B: {
    format: 'keysight-n9340-csv',
    told: { rbwHz: 1e4, vbwHz: 3e3, appliedOffsetDb: 20 },
    text: lines(
      words(
        'File:,/bd0/A.CSV|System Parameter:,Default Unit:dBm/Hz/s|Ref,0.00dBm,Ref Offset,20.00|Start Freq,851000000.0,Stop Freq,852000000.0|VBW,3000.0,AUTO,RBW,10000.0,MAN|VBW/RBW,0.30,AUTO|Trace Data:(Unit:dBm)|Frequency(Hz),Trace1(VIEW),',
      ),
      rows((hz, level) => `${hz}.000000,${level},`),
    ).replace(/,|\r/g, '\0$&'),
  },
  N9343C: {
    format: 'keysight-n934xc-csv',
    told: { rbwHz: 1e4, instrument: 'N9343C' },
    text: `#3400${lines(
      machine('N9343C'),
      rows((hz, level) => `+${hz.toExponential(9)},${level},`),
    )}`,
  },
  ESA: {
    format: 'keysight-esa-csv',
    told: { rbwHz: 1e4, instrument: 'E4402B' },
    text: lines(
      words(
        ' 03/01/26   10:00:00,A:\\T.CSV|Title:   ,|Model:   ,E4402B|Resolution Bandwidth:  ,10000,Hz|Num Points:  ,0011||,Trace 1,Trace 2|Hz,dBm,dBm',
      ),
      rows((hz, level) => `${hz}.000, ${level}, -2.14748e+03`),
    ),
  },
  'R&S DAT': {
    format: 'rs-ascii-dat',
    told: { rbwHz: 1e4, detector: 'peak', traceMode: 'write', appliedOffsetDb: 30, attenuationDb: 10 },
    text: lines(
      words(
        'Type;FSW-8;|Version;1.0;|Level Offset;30.000000;dB|Rf Att;10.000000;dB|RBW;10000.000000;Hz|x-Unit;Hz;|y-Unit;dBm;|Trace;1;|Trace Mode;BLANK;|Trace;2;|Trace Mode;CLR/WRITE;|Detector;AUTOPEAK;|Values;11;',
      ),
      rows((hz, level) => `${hz};${level};-99.50`),
    ),
  },
  FSH: {
    format: 'rs-handheld-csv',
    told: { rbwHz: 1e4, detector: 'rms', traceMode: 'average', appliedOffsetDb: 10.5 },
    text: lines(
      words(
        'Name;Sweep;|Date;1 / 3 / 2026;|Time;9:00:00;|Instrument;FSH4;|Span;1000000;Hz|Ref Offset;10,5;dB|RBW;10000;Hz|VBW;- - -;|Trace Mode;Average;|Trace Detector;RMS;||Freq. [Hz];Magnitude [dBm]; ',
      ),
      rows((hz, level) => `${hz};${level.replace('.', ',')}; `),
    ),
  },
  'FPC with two traces': {
    format: 'rs-handheld-csv',
    told: { rbwHz: 1e4, detector: 'sample', otherTraces: [{ mode: undefined }] },
    text: `\uFEFF${lines(
      words(
        'Name,Sweep (T1),,,|Date,2026-03-01,,,|Time,09:00:00,,,|Span,1000000,Hz,,|RF Input,50 Ω,,,|RBW,10000,Hz,,|Trace Detector,Sample,,,|Frequency [Hz],Magnitude [dBm],,,',
      ).map((line) => line + line),
      rows((hz, level) => `${hz},${level},,,${hz},-70.50,,,`),
    )}`,
  },
  'Anritsu .spa': {
    format: 'anritsu-spa',
    told: { rbwHz: 1e4, instrument: 'MS2720T' },
    text: anritsu('=', (hz, level, at) => `P_${at}=${level} , ${mhz(hz, 6)} MHz`),
  },
  'Anritsu CSV': {
    format: 'anritsu-spa',
    told: { rbwHz: 1e4 },
    text: anritsu(',', (hz, level, at) => `P_${at},${level} , ${mhz(hz, 6)} ,MHz`),
  },
  Siglent: {
    format: 'siglent-ssa-csv',
    told: { rbwHz: 1e4, detector: 'peak', traceMode: 'max-hold' },
    text: lines(
      machine('SSA3021X'),
      rows((hz, level) => `${hz.toExponential(6)},${level}`),
      words('Trace Name,Trace B|Trace Type,Blank'),
    ),
  },
  'Rigol DSA': {
    format: 'rigol-dsa-csv',
    points: 101,
    told: {},
    text: lines(
      words('Trace1,|Freq,,Amp,,'),
      rows((hz, level) => `   ${hz},Hz,   ${level}, dBm,`),
      Array.from({ length: 90 }, (_, at) => `   ${852.1e6 + at * 1e5},Hz,   -90.00, dBm,`),
    ),
  },
  'Rigol RSA': {
    format: 'rigol-rsa-csv',
    told: { rbwHz: 1e4, appliedOffsetDb: 0 },
    text: lines(
      words(
        'FileType,0|Number of Points,11|Start Frequency,8.51e+08|Stop Frequency,8.52e+08|RBW,10000|Detector,0|Y Axis Unit,0|DATA,',
      ),
      rows((hz, level) => `${hz.toExponential(5)},${level}`),
    ),
  },
  'Tektronix spectrum': {
    format: 'tektronix-rsa-csv',
    told: { rbwHz: 1e4, detector: 'peak', traceMode: 'max-hold' },
    text: lines(
      words(
        'Spectrum,3/1/2026|[Global Parameters]|[Marker M0]|Trace 1,-33.5,,dBm|[Parameters]|Resolution Bandwidth,10000,Hz|Trace 1|Function,MaxHold,|Detection,PlusPeak,|Trace 2|Function,Average,|[Traces]|[Trace]|Trace 1,,dBm,-1,-1|NumberPoints,11|XStart,851000000,Hz|XStop,852000000,Hz',
      ),
      rows((hz, level) => `${level},${hz}`),
    ),
  },
  'Tektronix EMC': {
    format: 'tektronix-rsa-csv',
    told: { rbwHz: 9000 },
    text: lines(
      words(
        'EMC-EMI 1,3/1/2026|[Global Parameters]|RBW,,9000,Hz,|[Results]|1,C,851300000,Hz|[Traces]|[Trace]|Scan1 ,,dBuV,0,0|NumberPoints,11|XUnits,Hz',
      ),
      rows((hz, level) => `${hz},${dbuv(level)}`),
    ),
  },
  'Aim-TTi': {
    format: 'aim-tti-csv',
    told: { rbwHz: 15e3, appliedOffsetDb: 0 },
    text: lines(
      words(
        'Model Type: PSA2702,|Start Frequency: 0851.0000 MHz,|Stop Frequency: 0852.0000 MHz,|RBW:    15kHz,|Reference Level:   -20dBm,|Fixed Offset: Off,-010.0dB,',
      ),
      rows((hz, level) => `0${mhz(hz, 4)},${level.replace('-', '-0')}`),
    ),
  },
  'RF Explorer, many sweeps': {
    format: 'rfexplorer-multisweep-csv',
    sweeps: 3,
    told: {},
    text: lines(
      words('RF Explorer CSV data file: PC Client|Total data entries: 3'),
      ['Sweep', 'Date', 'Time', 'Milliseconds', ...rows((hz) => `0${mhz(hz, 3)}`)].join('\t'),
      [0, 1, 2].map((sweep) => [sweep, '3/1/2026', '10:00:00', '.475', ...LEVELS].join('\t')),
    ),
  },
  'RF Explorer, one sweep': {
    format: 'plain-table',
    counted: false,
    told: {},
    text: lines(rows((hz, level) => `${mhz(hz, 3)}\t${level}`)),
  },
  tinySA: {
    format: 'plain-table',
    counted: false,
    told: { otherTraces: [{ mode: undefined }] },
    text: lines(rows((hz, level) => `${hz},${level}0 -99.500`)),
  },
  'a table of minimum and maximum in mW': {
    format: 'plain-table',
    counted: false,
    told: { traceMode: 'max-hold', otherTraces: [{ mode: 'min-hold' }] },
    text: lines(
      'Frequency (MHz),Min (mW),Max (mW)',
      rows((hz, level) => `${mhz(hz, 3)},1e-12,${(10 ** (level / 10)).toExponential(6)}`),
    ),
  },
  rtl_power: {
    format: 'rtl_power-csv',
    counted: false,
    sweeps: 2,
    told: { unit: 'dB' },
    text: lines(
      [0, 1].map(
        (s) => `2026-03-01, 10:00:0${s}, 851000000, 852100000, 100000.00, 8, ${LEVELS.join(', ')}, ${LEVELS[10]}`,
      ),
    ),
  },
  Touchstone: {
    format: 'touchstone-s2p',
    counted: false,
    told: { unit: 'dB', response: true },
    text: lines(
      words('! A "quoted, remark|# MHz S DB R 50'),
      rows((hz, level) => `${mhz(hz, 1)}  -9.0 1.0\t${level} 2.0  -30.0 3.0  -8.0 4.0`),
    ),
  },
};
