import { join } from 'node:path';
import { Hono } from 'hono';
import { z } from 'zod';
import { parseStored } from '../../../src/records/stored-json.ts';
import { readWhole, writeWhole } from '../../../src/storage/files.ts';
import type { Services } from '../services.ts';
import { valid } from '../validate.ts';

const MAX_BYTES = 2 ** 16;
const preferencesSchema = z.object({ theme: z.enum(['light', 'dark']).optional() });
type Preferences = z.infer<typeof preferencesSchema>;
const storedSchema = preferencesSchema.extend({ formatVersion: z.literal(1) });

export const preferenceRoutes = ({ home }: Services) => {
  const path = join(home, 'app.json');
  const read = async (): Promise<Preferences> =>
    parseStored(await readWhole(path, MAX_BYTES), storedSchema, path, 'format');
  return new Hono()
    .get('/', async (c) => c.json(await read().catch((): Preferences => ({}))))
    .put('/', valid('json', preferencesSchema), async (c) => {
      await writeWhole(path, JSON.stringify({ formatVersion: 1, ...c.req.valid('json') }));
      return c.json({});
    });
};
