import { Hono } from 'hono';
import { readChannels } from '../../../src/formats/channels.ts';
import { MAX_GRID_BYTES, parseGrid } from '../../../src/formats/grid.ts';
import { loadRules } from '../../../src/formats/rules-file.ts';
import type { Services } from '../services.ts';
import { uploadSchema } from '../uploads.ts';
import { valid } from '../validate.ts';

const anUpload = valid('json', uploadSchema);

/** These only read a file. What it holds is then saved like anything typed. */
export const importRoutes = ({ uploads }: Services) =>
  new Hono()
    .post('/channels', anUpload, async (c) => c.json(await readChannels(uploads.path(c.req.valid('json')))))
    .post('/rules', anUpload, async (c) => c.json(await loadRules(uploads.path(c.req.valid('json')))))
    .post('/grid', anUpload, async (c) => {
      const upload = c.req.valid('json');
      return c.json(parseGrid(await uploads.read(upload, MAX_GRID_BYTES), upload.name));
    });
