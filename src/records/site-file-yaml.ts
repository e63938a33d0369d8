import { type Document, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, type Scalar, visit } from 'yaml';
import { BdacheckError, messageOf } from '../errors.ts';
import type { FieldPath } from './site-faults.ts';
import { spellsField } from './site-file-fields.ts';

/** Enough for every amplifier to share its ports and bands with the first. */
const MAX_ALIASES = 2000;

const QUOTE_IT = 'Check its indent, put a space after each colon, and put text in quotes if it has a colon of its own';
const CURES: Record<string, string> = {
  TAB_AS_INDENT: 'it is indented with a tab. Use spaces',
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
export function readYaml(text: string, name: string): TypedDocument {
  const lines = new LineCounter();
  const refuse = (offset: number, cause: string): never => {
    throw new BdacheckError('format', `${name}, line ${lines.linePos(offset).line}: ${cause}.`);
  };
  // Text that was pasted from a web page or a word processor brings spaces that YAML takes for letters.
  const document = parseDocument(text.replace(/\p{Zs}/gu, ' '), {
    schema: 'failsafe',
    merge: true,
    uniqueKeys: false,
    prettyErrors: false,
    logLevel: 'error',
    lineCounter: lines,
  });
  const [error] = [...document.errors, ...document.warnings.filter(({ code }) => code === 'TAG_RESOLVE_FAILED')];
  if (error) refuse(error.pos[0], CURES[error.code] ?? `it is not valid YAML (${error.message})`);

  visit(document, {
    Scalar: (_, scalar) => takeAsTyped(scalar),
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

function takeAsTyped(scalar: Scalar): void {
  if (typeof scalar.value !== 'string') return;
  if (scalar.type !== 'PLAIN') {
    scalar.value = scalar.value.trim();
    return;
  }
  // To YAML the end of `100 Main St #200` is a comment. To whoever typed it, it is part of the address.
  const numberSign = /^\d.*?(?= +#|$)/m.exec(scalar.comment?.split('\n')[0] ?? '')?.[0];
  const whole =
    numberSign && !/^[-+]?[\d.]+ ?[a-z]{0,3}$/i.test(scalar.value) ? `${scalar.value} #${numberSign}` : scalar.value;
  // A word processor curls the quotes around a value.
  scalar.value = whole
    .trim()
    .replace(/^(null|~)$/, '')
    .replace(/^[“‘]([^“”]*)[”’]$/, '$1');
}

function contentOf(document: Document, name: string): unknown {
  try {
    return document.toJS({ maxAliasCount: MAX_ALIASES });
  } catch (error) {
    const cure = 'Text that starts with * or & must be in quotes.';
    throw new BdacheckError('format', `${name} is not valid YAML (${messageOf(error)}). ${cure}`);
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
