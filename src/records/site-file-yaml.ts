import {
  type Document,
  isAlias,
  isMap,
  isNode,
  isPair,
  isScalar,
  isSeq,
  LineCounter,
  type Node,
  parseDocument,
  type Scalar,
  visit,
} from 'yaml';
import { BdacheckError, messageOf } from '../errors.ts';
import type { FieldPath } from './site-faults.ts';
import { spellsField } from './site-file-fields.ts';

/** Enough for every amplifier to share its ports and bands with the first. */
const MAX_ALIASES = 2000;

/** Fields in which a number sign before a digit is text. */
const NUMBERED_FIELDS = [
  'name',
  'address',
  'owner',
  'authority',
  'permit',
  'channels',
  'company',
  'licence',
  'certificate',
  'id',
  'place',
  'model',
  'serial',
];

export const ONE_CHANNEL_A_LINE = 'give each channel a line of its own that starts with "- "';
const QUOTE_IT =
  'Check its indent, put a space after each colon, and put text in "straight quotes" if it has a colon of its own';
const CURES: Record<string, string> = {
  TAB_AS_INDENT: 'it is indented with a tab, and other lines with spaces. Use spaces',
  BAD_INDENT: 'its indent does not match the lines around it, or a bracket above it is not closed',
  BAD_DQ_ESCAPE: 'a backslash in "double quotes" starts an escape. Use single quotes, or forward slashes',
  BLOCK_AS_IMPLICIT_KEY: `it cannot be read as "field: value". ${QUOTE_IT}`,
  MULTILINE_IMPLICIT_KEY: `it cannot be read as "field: value". ${QUOTE_IT}`,
  MULTIPLE_DOCS: 'a second document starts here, and a site file holds one site',
  TAG_RESOLVE_FAILED: 'text that starts with ! must be in quotes',
};

export interface TypedDocument {
  /** Text, lists and fields. Nothing is taken for a number yet, so that the serial 007 keeps its zeros. */
  content: unknown;
  /** The line of a field, or of the nearest one around it. */
  lineOf(path: FieldPath): number;
}

/** Reads YAML, and so JSON too. */
export function readYaml(typed: string, name: string): TypedDocument {
  const text = withPlainSpaces(typed);
  const lines = new LineCounter();
  const refuse = (offset: number, cause: string): never => {
    throw new BdacheckError('format', `${name}, line ${lines.linePos(offset).line}: ${cause}.`);
  };
  const document = parseDocument(text, {
    schema: 'failsafe',
    merge: true,
    uniqueKeys: false,
    prettyErrors: false,
    logLevel: 'error',
    lineCounter: lines,
  });
  const [error] = [...document.errors, ...document.warnings.filter(({ code }) => code === 'TAG_RESOLVE_FAILED')];
  if (error) refuse(error.pos[0], CURES[error.code] ?? `it is not valid YAML (${error.message})`);

  refuseStrayMarks(document, refuse);
  visit(document, {
    Scalar(role, scalar, parents) {
      const pair = parents.findLast(isPair);
      if (role === 'key') return;
      // YAML joins a line that lacks its dash to the one above, and that channel would be lost in the other's name.
      const [start = 0, end] = scalar.range ?? [];
      if (spellsField(String(pair?.key), 'channels') && text.slice(start, end).includes('\n'))
        refuse(start, ONE_CHANNEL_A_LINE);
      takeAsTyped(scalar, String(pair?.key), text);
    },
    Map(_, map) {
      const seen = new Set<string>();
      for (const { key } of map.items) {
        if (!isScalar(key)) return refuse(map.range?.[0] ?? 0, 'a field has no name');
        if (seen.has(String(key.value))) refuse(key.range?.[0] ?? 0, `${key.source} is given twice`);
        seen.add(String(key.value));
      }
      return undefined;
    },
  });
  return { content: contentOf(document, name), lineOf: (path) => lines.linePos(offsetOf(document, path)).line };
}

/** YAML takes the first word of `&more text` or `*TBD*` for a label by which values are shared, and drops it. */
function refuseStrayMarks(document: Document, refuse: (offset: number, cause: string) => never): void {
  const [labelled, repeated] = [new Map<string, Node>(), new Map<string, Node>()];
  visit(document, {
    Node(_, node) {
      if (isAlias(node)) repeated.set(node.source, node);
      else if (node.anchor) labelled.set(node.anchor, node);
    },
  });
  const [, stray] =
    [...repeated].find(([label]) => !labelled.has(label)) ??
    [...labelled].find(([label, node]) => isScalar(node) && !repeated.has(label)) ??
    [];
  if (stray) refuse(stray.range?.[0] ?? 0, 'text that starts with * or & must be in quotes');
}

/** What a value without quotes means, beyond YAML's rules: `null` is blank, and a word processor curls quotes. */
export function unquotedValue(text: string): string {
  return text.replace(/^(null|~)$/, '').replace(/^[“‘]([^“”]*)[”’]$/, '$1');
}

function takeAsTyped(scalar: Scalar, field: string, text: string): void {
  if (typeof scalar.value !== 'string') return;
  if (scalar.type !== 'PLAIN') {
    scalar.value = scalar.value.trim();
    return;
  }
  // To YAML the end of `100 Main St #200` is a comment. To whoever typed it, it is part of the address.
  const [restOfLine = ''] = text.slice(scalar.range?.[1]).split('\n', 1);
  const holdsText = NUMBERED_FIELDS.some((numbered) => spellsField(field, numbered));
  const numberSign = (holdsText && /^ *#\d[^#]*/.exec(restOfLine)?.[0]) || '';
  scalar.value = unquotedValue((scalar.value + numberSign).trim());
}

/** YAML forbids tabs in an indent. In a file that uses nothing else, they can mean only one thing. */
function withPlainSpaces(text: string): string {
  // Text that was pasted from a web page or a word processor brings spaces that YAML takes for letters.
  const spaced = text.replace(/\p{Zs}/gu, ' ');
  return /^\t* +[^\s#]/m.test(spaced) ? spaced : spaced.replace(/^\t+/gm, (tabs) => '  '.repeat(tabs.length));
}

function contentOf(document: Document, name: string): unknown {
  try {
    return document.toJS({ maxAliasCount: MAX_ALIASES });
  } catch (error) {
    throw new BdacheckError('format', `${name} is not valid YAML (${messageOf(error)}).`);
  }
}

function offsetOf(document: Document, path: FieldPath): number {
  let node: unknown = document.contents;
  let offset = 0;
  for (const part of path) {
    const pair = isMap(node) ? node.items.findLast(({ key }) => spellsField(String(key), String(part))) : undefined;
    node = isSeq(node) && typeof part === 'number' ? node.items[part] : pair?.value;
    const start = pair?.key ?? node;
    if (isNode(start) && start.range) offset = start.range[0];
  }
  return offset;
}
