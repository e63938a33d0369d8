import { Hono } from 'hono';
import { z } from 'zod';
import { BdacheckError } from '../../../src/errors.ts';
import { keyInfo, SHORTEST_PASSPHRASE } from '../../../src/records/keys/key-file.ts';
import { publicKeyLine } from '../../../src/records/keys/public-key.ts';
import { distrust, readTrust, readTrustFile, trust } from '../../../src/records/keys/trust.ts';
import { asDownload } from '../download.ts';
import { runAlone } from '../jobs/job-runner.ts';
import { slugOf } from '../names.ts';
import type { Services } from '../services.ts';
import { uploadSchema } from '../uploads.ts';
import { valid, wordsSchema } from '../validate.ts';

const nameSchema = z.string().trim().min(1).max(200);

export const keyRoutes = ({ home, uploads }: Services) =>
  new Hono()
    .get('/', async (c) =>
      c.json({
        own: (await keyInfo(home)) ?? null,
        trusted: await readTrust(home),
        shortestPassphrase: SHORTEST_PASSPHRASE,
        home,
      }),
    )
    .post('/', valid('json', z.object({ name: nameSchema, passphrase: wordsSchema })), async (c) => {
      await runAlone('makeKey', { home, ...c.req.valid('json') });
      return c.json({});
    })
    .get('/public', async () => {
      const own = await keyInfo(home);
      if (!own) throw new BdacheckError('key', 'You have no key yet.');
      return asDownload(`${slugOf(own.name, 'key')}.pub`, publicKeyLine(own));
    })
    .post('/read', valid('json', uploadSchema), async (c) =>
      c.json(await readTrustFile(uploads.path(c.req.valid('json')))),
    )
    .put('/trusted', valid('json', z.object({ name: nameSchema, publicKey: wordsSchema })), async (c) =>
      c.json(await trust(home, c.req.valid('json'))),
    )
    .delete('/trusted', valid('json', z.object({ fingerprint: wordsSchema })), async (c) =>
      c.json(await distrust(home, c.req.valid('json').fingerprint)),
    );
