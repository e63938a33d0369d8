import { isUtf8 } from 'node:buffer';
import { dirname, resolve } from 'node:path';
import { BdacheckError } from '../errors.ts';
import { readChannels } from '../formats/channels.ts';
import { loadRules } from '../formats/rules-file.ts';
import { decodeText } from '../formats/text.ts';
import { DEFAULT_RULES } from '../rules/built-in.ts';
import { readWhole } from '../storage/files.ts';
import { type Channel, type Site, siteSchema } from './site.ts';
import { checkSiteBands, parseSite, SiteFault } from './site-faults.ts';
import { isFields, readTyped, spellsField } from './site-file-fields.ts';
import { ONE_CHANNEL_A_LINE, readYaml } from './site-file-yaml.ts';

/** The largest site that the schema allows takes under half of this. */
const MAX_BYTES = 2 * 2 ** 20;

/** No Western word has three accented letters in a row, or the pair of bytes by which UTF-8 writes one. */
const NOT_WESTERN = /[\x80-\x9f\xa1-\xff]{3}|[\xc2\xc3][\x80-\xbf]/;

const DEFAULTS = { rules: DEFAULT_RULES.id, channels: [], instruments: [] };

/** Reads a site from YAML or JSON as people type it. Paths in it, `rules` too, start at the file's folder. */
export async function readSiteFile(path: string): Promise<Site> {
  const bytes = await readWhole(path, MAX_BYTES);
  const { content, lineOf } = readYaml(siteText(bytes, path), path);
  const siteFields = Object.keys(siteSchema.shape);
  if (!isFields(content) || !Object.keys(content).some((key) => siteFields.some((field) => spellsField(key, field)))) {
    throw notASite(path);
  }
  try {
    const site = await siteOf(content, dirname(path));
    checkSiteBands(site, await fromOtherFile('rules', loadRules(site.rules, dirname(path))));
    return site;
  } catch (error) {
    if (!(error instanceof SiteFault)) throw error;
    throw new BdacheckError('format', `${path}, line ${lineOf(error.path)}, ${error.message}`, { cause: error });
  }
}

function siteText(bytes: Uint8Array, path: string): string {
  const start = String.fromCharCode(...bytes.subarray(0, 5));
  if (start.startsWith('PK\x03\x04') || start === '{\\rtf') throw notASite(path);
  const text = decodeText(bytes, path, 'a site file');
  refuseOtherCodePages(Buffer.from(bytes), path);
  return text;
}

/** What is neither UTF-8 nor UTF-16 is read as Windows-1252. Names that this garbles would be signed for good. */
function refuseOtherCodePages(bytes: Buffer, path: string): void {
  if (isUtf8(bytes) || bytes.includes(0)) return;
  const lineAt = bytes
    .toString('latin1')
    .split('\n')
    .findIndex((line) => NOT_WESTERN.test(line));
  if (lineAt < 0) return;
  throw new BdacheckError('format', `${path}, line ${lineAt + 1}: its letters are garbled. Save the file as UTF-8.`);
}

function notASite(path: string): BdacheckError {
  return new BdacheckError('format', `${path} is not a site file, which is plain text. \`bdacheck init\` writes one.`);
}

async function siteOf(typed: Record<string, unknown>, folder: string): Promise<Site> {
  const [channelsKey = '', channelFile] = Object.entries(typed).find(isChannelFile) ?? [];
  const read = readTyped(channelFile ? { ...typed, [channelsKey]: '' } : typed, siteSchema);
  const site: Record<string, unknown> = { ...DEFAULTS, ...(isFields(read) && read) };
  if (Object.entries(typed).some(isEmptyAmplifierList)) site.amplifiers = [];
  if (/^\d+[.,]\d.*(?<!\.\p{L}{3})$/u.test(String(channelFile))) throw new SiteFault(['channels'], ONE_CHANNEL_A_LINE);
  if (channelFile) site.channels = await listedChannels(String(channelFile), folder);
  // The name may wait until the day of the test. The checklist does not pass without it.
  site.technician = { name: '', ...(isFields(site.technician) && site.technician) };
  return parseSite(site);
}

/** A building may need no booster, but the file must say so: `amplifiers: []`. One that is cut off does not. */
function isEmptyAmplifierList([key, value]: [string, unknown]): boolean {
  return spellsField(key, 'amplifiers') && Array.isArray(value) && value.length === 0;
}

/** `channels: channels.csv`, and not `channels: 851.0125 MHz`. */
function isChannelFile([key, value]: [string, unknown]): boolean {
  return spellsField(key, 'channels') && typeof value === 'string' && !/^([\d.,]+\s*([kmg]?hz)?)?$/i.test(value);
}

function listedChannels(file: string, folder: string): Promise<Channel[]> {
  // A site file that was typed on Windows is also opened on other systems.
  return fromOtherFile('channels', readChannels(resolve(folder, file.replaceAll('\\', '/'))));
}

async function fromOtherFile<T>(field: string, reading: Promise<T>): Promise<T> {
  try {
    return await reading;
  } catch (error) {
    throw error instanceof BdacheckError ? new SiteFault([field], error.message.replace(/\.$/, '')) : error;
  }
}
