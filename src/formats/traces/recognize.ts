import { BdacheckError } from '../../errors.ts';
import { untouchedCapture } from '../capture-fast.ts';
import { readTable } from '../table.ts';
import { decodeText } from '../text.ts';
import { spelled } from './blocks.ts';
import { readDescribed } from './described.ts';
import { AIM_TTI } from './makers/aim-tti.ts';
import { ANRITSU } from './makers/anritsu.ts';
import { ESA, FIELDFOX, N9340, X_SERIES } from './makers/keysight.ts';
import { RIGOL_DSA, RIGOL_RSA } from './makers/rigol.ts';
import { RS_DAT, RS_HANDHELD } from './makers/rohde-schwarz.ts';
import { N934XC, SIGLENT } from './makers/siglent.ts';
import { TEKTRONIX } from './makers/tektronix.ts';
import { type OpenedCapture, readPlainTable } from './plain-table.ts';
import { RF_EXPLORER_SIGNATURE, readRfExplorer } from './rf-explorer.ts';
import { isSweepLog, readSweepLog } from './sweep-log.ts';
import { isTouchstone, readTouchstone } from './touchstone.ts';

/** The first whose signature matches is taken. */
const FORMATS = [
  X_SERIES,
  FIELDFOX,
  N9340,
  N934XC,
  ESA,
  RS_DAT,
  RS_HANDHELD,
  ANRITSU,
  SIGLENT,
  RIGOL_DSA,
  RIGOL_RSA,
  TEKTRONIX,
  AIM_TTI,
];
/** Room for a signature of three rows under a title that someone added. */
const SIGNATURE_ROWS = 8;

/** Reads a saved trace of any known kind, by its content. `transmission` takes S21 from a file that has S11 too. */
export function parseTrace(bytes: Uint8Array, name: string, transmission = false): OpenedCapture {
  const text = withoutBlockHeader(decodeText(bytes, name), name);
  const ours = untouchedCapture(text, name);
  if (ours) return { format: 'bdacheck-csv', capture: ours };
  if (isTouchstone(text, name)) return readTouchstone(text, name, transmission);
  const table = readTable(text, name);
  const top = table.rows.slice(0, SIGNATURE_ROWS).map(spelled).join('\n');
  const format = FORMATS.find(({ signature }) => signature.test(top));
  if (format) return { format: format.id, capture: readDescribed(format, table, transmission) };
  if (RF_EXPLORER_SIGNATURE.test(top)) return { format: 'rfexplorer-multisweep-csv', capture: readRfExplorer(table) };
  return isSweepLog(table) ? readSweepLog(table) : readPlainTable(table, transmission);
}

/** A file fetched from an instrument's disk over SCPI often still begins with the block's length, as in `#517905`. */
function withoutBlockHeader(text: string, name: string): string {
  const [, before = '', digits = '0', following = ''] = /^((?:sep=.\n)?[ "]?)#([2-9])(\d{2,9})/.exec(text) ?? [];
  const length = following.slice(0, Number(digits));
  if (length === '') return text;
  const content = before + text.slice(before.length + 2 + length.length);
  // Decoding takes out carriage returns and NULs, so only a gross shortfall shows here. The rows are counted later.
  if (content.length < Number(length) / 2) {
    throw new BdacheckError('format', `${name} is cut off: its first line announces ${Number(length)} bytes.`);
  }
  return content;
}
