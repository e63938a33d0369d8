// Turns what was typed into the shape of a site, with the schema as the guide to what each field holds.
import { z } from 'zod';
import { messageOf } from '../errors.ts';
import { plainName } from '../formats/table.ts';
import { channelSchema } from './site.ts';
import { type FieldPath, SiteFault } from './site-faults.ts';
import { readDate, readNumber } from './site-file-values.ts';

/** Other spellings of a field, in plain letters. */
const SYNONYMS: Record<string, string> = {
  license: 'licence',
  frequencymhz: 'frequency',
  testfrequenciesmhz: 'testfrequencies',
  serialnumber: 'serial',
  analyser: 'analyzer',
  classa: 'a',
  classb: 'b',
};

const plain = (word: string): string => {
  const letters = plainName(word);
  return (Object.hasOwn(SYNONYMS, letters) && SYNONYMS[letters]) || letters;
};

/** `setGainDb` may be typed as `set_gain_db` or `Set gain`. */
export function spellsField(typed: string, field: string): boolean {
  return [field, field.replace(/(Dbm|Dbi|Db|Us|Hz)$/, '')].some((name) => plain(name) === plain(typed));
}

export function isFields(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** `typed` holds only text, lists and fields. What is left blank comes back undefined; the schema judges the rest. */
export function readTyped(typed: unknown, schema: z.core.$ZodType, path: FieldPath = []): unknown {
  if (typed === null || typed === '') return undefined;
  if (schema instanceof z.ZodOptional) return readTyped(typed, schema.unwrap(), path);
  if (schema instanceof z.ZodArray) return readList(typed, schema.element, path);
  if (schema instanceof z.ZodObject) return readFields(typed, schema, path);
  if (typeof typed !== 'string') {
    throw new SiteFault(path, 'one value is expected. Put text in quotes if it has a colon or starts with a bracket');
  }
  try {
    return readValue(typed, schema, String(path.findLast((part) => typeof part === 'string')));
  } catch (error) {
    throw new SiteFault(path, messageOf(error));
  }
}

function readValue(text: string, schema: z.core.$ZodType, field: string): unknown {
  if (schema instanceof z.ZodNumber) return readNumber(text, field);
  if (schema instanceof z.ZodISODate) return readDate(text);
  if (schema instanceof z.ZodEnum) return schema.options.find((option) => plain(`${option}`) === plain(text)) ?? text;
  return field === 'band' ? text.toLowerCase().replace(/[\s_\p{Pd}]+/gu, '-') : text;
}

function readList(typed: unknown, item: z.core.$ZodType, path: FieldPath): unknown[] | undefined {
  const listedOnOneLine = typeof typed === 'string' && item instanceof z.ZodNumber;
  const items = listedOnOneLine ? typed.split(/;\s*|,\s+/) : [typed].flat();
  const read = items.map((one, at) => readTyped(one, item, [...path, at])).filter((one) => one !== undefined);
  return read.length > 0 ? read : undefined;
}

function readFields(typed: unknown, schema: z.ZodObject, path: FieldPath): object | undefined {
  const given = (schema === channelSchema ? shortChannel(typed) : shortName(typed, schema)) ?? typed;
  const known = Object.keys(schema.shape);
  if (!isFields(given)) throw new SiteFault(path, `its fields are expected, indented below it: ${known.join(', ')}`);

  const read = new Map<string, unknown>();
  for (const [key, value] of Object.entries(given)) {
    const field = known.find((candidate) => spellsField(key, candidate));
    if (!field) {
      const cure = `Check its spelling and its indent. The fields here are ${known.join(', ')}`;
      throw new SiteFault([...path, key], `there is no such field. ${cure}`);
    }
    if (read.has(field)) throw new SiteFault([...path, key], 'it is given twice');
    read.set(field, readTyped(value, schema.shape[field], [...path, field]));
  }
  const filled = [...read].filter(([, value]) => value !== undefined);
  return filled.length > 0 ? Object.fromEntries(filled) : undefined;
}

/** A building or a technician may be just a name. */
function shortName(typed: unknown, schema: z.ZodObject): object | undefined {
  return typeof typed === 'string' && 'name' in schema.shape ? { name: typed } : undefined;
}

/** A channel may be one line: `851.0125 MHz Fire dispatch` or `851.0125: Fire dispatch`. */
function shortChannel(typed: unknown): object | undefined {
  if (typeof typed !== 'string') {
    const [[frequencyHz = '', name] = [], another] = isFields(typed) ? Object.entries(typed) : [];
    return /^\d/.test(frequencyHz) && !another ? { frequencyHz, name } : undefined;
  }
  const [, frequencyHz = typed, name = ''] =
    /^([\d.,]*\d(?:\s*[kmg]?hz)?)(?:[,;]?\s+|[,;](?!\d))(\D.*|.*\p{L}.*)$/iu.exec(typed) ?? [];
  return /^[kmg]?hz$/i.test(name) ? { frequencyHz: typed } : { frequencyHz, name };
}
