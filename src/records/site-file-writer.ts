import { Document, isMap, isScalar, isSeq, visit } from 'yaml';
import { z } from 'zod';
import { type Site, siteSchema } from './site.ts';
import { isFields } from './site-file-fields.ts';
import { unquotedValue } from './site-file-yaml.ts';

/** What stands above the first field of each name. */
const EXPLANATIONS: Record<string, string> = {
  id: "Ties the years' records together: give each building its own, and never change it. Lower-case letters, digits and hyphens.",
  authority: 'The authority having jurisdiction, and its permit.',
  rules: 'A built-in rule set (`bdacheck rules` lists them), or the path of your own file.',
  channels:
    "The agency's channels, downlink and uplink. They explain carriers, and test tones keep clear of them.\n" +
    'Name a CSV file of frequency_mhz,name (channels: channels.csv), or list them below, like this:\n' +
    '  - 851.0125 MHz National calling',
  technician: 'Who does this test, with their FCC operator licence and in-building training certificate.',
  instruments: 'One entry for each role: analyzer, generator, radio. Write dates like 2026-03-25.',
  'instruments.resource':
    'A host name, an IP address or a VISA resource; `bdacheck instruments` finds them.\n' +
    "For a generator also `manual` (you set it by hand) or `analyzer` (the analyzer's own source).",
  'instruments.driver': "Leave it blank, and the instrument's identity picks the driver.",
  amplifiers: 'One entry for each amplifier. Its id names the place, and stays when the unit is replaced.',
  'amplifiers.class': 'A if no passband is wider than 75 kHz, otherwise B.',
  'amplifiers.delayUs': 'The group delay, from the data sheet. It sets how finely the oscillation watch must look.',
  'amplifiers.inputLimitDbm': 'The most that the maker allows at an input. A test that would exceed it is refused.',
  'amplifiers.bands': 'Any of 700-dl, 700-ul, 800-ul and 800-dl that the amplifier passes.',
  'amplifiers.bands.outputPowerDbm': 'The composite power at which level control holds the output.',
  'amplifiers.bands.testFrequenciesHz': 'Such as [852.5 MHz, 860 MHz]. Leave it blank, and they are chosen for you.',
  'amplifiers.ports': 'The pads that you will really fit. They protect the amplifier and the analyzer.',
  'amplifiers.ports.donor.inputPadDb': 'After the generator, when this port is the input of a gain test.',
  'amplifiers.ports.donor.outputPadDb': 'Before the analyzer, when this port is the output of a gain test.',
  'amplifiers.ports.donor.couplerDb': 'From this port to the analyzer during the watch: the coupler and any pad on it.',
  'amplifiers.ports.donor.antenna': 'From the port to its antenna. Without it, ERP and EIRP limits are not evaluated.',
};

const asComment = (text: string): string => text.replace(/^/gm, ' ');

/** A site file to edit: every field is there, blank if the site has no value for it, and explained once. */
export function siteToYaml(site: Site, introduction: string): string {
  const document = new Document(withBlanks(site, siteSchema, ''), { schema: 'failsafe', aliasDuplicateObjects: false });
  document.commentBefore = asComment(introduction);
  explain(document.contents, []);
  visit(document, {
    Scalar(_, scalar) {
      if (unquotedValue(String(scalar.value)) !== scalar.value) scalar.type = 'QUOTE_DOUBLE';
    },
  });
  return document.toString({ lineWidth: 0 });
}

function withBlanks(value: unknown, schema: z.core.$ZodType, field: string): unknown {
  if (schema instanceof z.ZodOptional) return withBlanks(value, schema.unwrap(), field);
  if (schema instanceof z.ZodObject) {
    const given = isFields(value) ? value : {};
    const fields = Object.entries(schema.shape).map(([key, inner]) => [key, withBlanks(given[key], inner, key)]);
    return Object.fromEntries(fields);
  }
  if (schema instanceof z.ZodArray && Array.isArray(value) && (value.length > 0 || field === 'amplifiers')) {
    return value.map((item) => withBlanks(item, schema.element, field));
  }
  return typeof value === 'number' && field.endsWith('Hz') ? `${value / 1e6} MHz` : String(value ?? '');
}

function explain(node: unknown, path: string[]): void {
  if (isSeq(node)) explain(node.items[0], path);
  if (!isMap(node)) return;
  for (const [at, { key, value }] of node.items.entries()) {
    if (!isScalar(key)) continue;
    const inner = [...path, String(key.value)];
    const explanation = EXPLANATIONS[inner.join('.')];
    if (explanation) key.commentBefore = asComment(explanation);
    key.spaceBefore = path.length === 0 && at > 0 && explanation !== undefined;
    explain(value, inner);
  }
}
