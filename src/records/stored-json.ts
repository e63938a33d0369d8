import type { z } from 'zod';
import { BdacheckError, type ErrorCode } from '../errors.ts';

/** A stored file's schema, which names the one format version that it reads. */
type Versioned<T> = z.ZodType<T> & { shape: { formatVersion: z.ZodLiteral<number> } };

/** Undefined for bytes that are not JSON. */
export function jsonOf(bytes: Uint8Array): unknown {
  try {
    return JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(bytes));
  } catch {
    return undefined;
  }
}

export function refuseNewerFormat(json: unknown, known: number, name: string, code: ErrorCode): void {
  const version = typeof json === 'object' && json !== null && 'formatVersion' in json && json.formatVersion;
  if (typeof version !== 'number' || version <= known) return;
  throw new BdacheckError(
    code,
    `${name} is of format ${version}, and this bdacheck reads up to format ${known}. Install a newer bdacheck.`,
  );
}

/** Reads a JSON file that bdacheck wrote. */
export function parseStored<T>(bytes: Uint8Array, schema: Versioned<T>, name: string, code: ErrorCode): T {
  const json = jsonOf(bytes);
  if (json === undefined) throw new BdacheckError(code, `${name} is damaged: it does not hold JSON.`);
  refuseNewerFormat(json, schema.shape.formatVersion.value, name, code);
  const parsed = schema.safeParse(json);
  if (parsed.success) return parsed.data;
  const [issue] = parsed.error.issues;
  if (issue?.code === 'unrecognized_keys') {
    const field = [...issue.path, issue.keys[0]].join('.');
    throw new BdacheckError(
      code,
      `${name} has a field that this bdacheck does not know (${field}). Install a newer bdacheck.`,
    );
  }
  throw new BdacheckError(code, `${name} is not as bdacheck writes it (${issue?.path.join('.')}: ${issue?.message}).`);
}
