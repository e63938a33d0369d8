import { readTable } from '../table.ts';
import { decodeText } from '../text.ts';
import { type OpenedCapture, readPlainTable } from './plain-table.ts';

export function parseTrace(bytes: Uint8Array, name: string): OpenedCapture {
  return readPlainTable(readTable(decodeText(bytes, name), name));
}
