import { openAnalyzer as connect } from '../../instruments/drivers/open.ts';
import type { Analyzer as Driver } from '../../instruments/instrument.ts';
import type { Floor } from '../checks/coverage-schema.ts';
import { captureToCsv as toCsv } from '../formats/capture-csv.ts';
import { type Channel, readChannels as readChannelsFrom } from '../formats/channels.ts';
import { MAX_GRID_BYTES, parseGrid } from '../formats/grid.ts';
import { openCapture } from '../formats/open.ts';
import { loadRules as loadRulesFrom } from '../formats/rules-file.ts';
import type { RuleSet } from '../rules/rule-set.ts';
import type { Capture } from '../spectrum/capture.ts';
import { readWhole } from '../storage/files.ts';
import type { ConnectOptions, ReadOptions } from './options.ts';
import { capture as captureSchema, checked, connectOptions, readOptions, text } from './schemas.ts';

export type Analyzer = Pick<Driver, 'identity' | 'range' | 'maxInputDbm' | 'capture' | 'close'>;

/** A saved trace, or the spectrum of an IQ recording. The kind of file is recognised by its content. */
export async function readCapture(path: string, options: ReadOptions = {}): Promise<Capture> {
  return (await openCapture(checked(text, path, 'path'), checked(readOptions, options, 'options'))).capture;
}

/** A swept response for `gainFromResponse`: S21, also of a file that begins with S11. */
export async function readResponse(path: string): Promise<Capture> {
  return (await openCapture(checked(text, path, 'path'), { transmission: true })).capture;
}

/** The text of bdacheck's own CSV, which `readCapture` reads back. */
export function captureToCsv(capture: Capture): string {
  return toCsv(checked(captureSchema, capture, 'capture'));
}

/** An agency's channel list. */
export async function readChannels(path: string): Promise<Channel[]> {
  return readChannelsFrom(checked(text, path, 'path'));
}

/** The floors of a coverage grid's CSV. */
export async function readGrid(path: string): Promise<Floor[]> {
  return parseGrid(await readWhole(checked(text, path, 'path'), MAX_GRID_BYTES), path);
}

/** A built-in rule set by its id, or one from a YAML or JSON file. */
export async function loadRules(idOrPath: string): Promise<RuleSet> {
  return loadRulesFrom(checked(text, idOrPath, 'idOrPath'));
}

/** Connects to a spectrum analyzer by its address, serial port or VISA resource string. */
export async function openAnalyzer(resource: string, options: ConnectOptions = {}): Promise<Analyzer> {
  return connect(checked(text, resource, 'resource'), checked(connectOptions, options, 'options'));
}
