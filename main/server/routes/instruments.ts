import { Hono } from 'hono';
import { z } from 'zod';
import { type DiagnosisStep, diagnose } from '../../../instruments/diagnosis.ts';
import { listAttached, searchLan } from '../../../instruments/discovery.ts';
import { openAnalyzer, openGenerator } from '../../../instruments/drivers/open.ts';
import type { Identity } from '../../../instruments/instrument.ts';
import { messageOf, throwIfStopped } from '../../../src/errors.ts';
import type { Services } from '../services.ts';
import { valid, wordsSchema } from '../validate.ts';

const checkSchema = z.object({
  role: z.enum(['analyzer', 'generator']),
  resource: wordsSchema,
  driver: wordsSchema.optional(),
});

/** What was found, or the steps up to the one that failed. */
export type Connection = { identity: Identity } | { steps: DiagnosisStep[] };

/** Connects just as a test would, and only if that fails looks for the reason. */
async function check(
  { role, resource, driver }: z.infer<typeof checkSchema>,
  signal: AbortSignal,
): Promise<Connection> {
  try {
    const instrument = await (role === 'analyzer' ? openAnalyzer : openGenerator)(resource, { driver, signal });
    await instrument.close();
    return { identity: instrument.identity };
  } catch (error) {
    throwIfStopped(signal);
    const { steps } = await diagnose(resource, { signal });
    const lastStep = { name: `Use as the ${role}`, ok: false, detail: messageOf(error) };
    return { steps: steps.every(({ ok }) => ok) ? [...steps, lastStep] : steps };
  }
}

export const instrumentRoutes = ({ station }: Services) =>
  new Hono()
    .post('/check', valid('json', checkSchema), async (c) =>
      c.json(await station.use({ kind: 'reading' }, ({ signal }) => check(c.req.valid('json'), signal))),
    )
    .post('/attached', async (c) => c.json(await listAttached()))
    .post('/lan', async (c) =>
      c.json(await station.job('Searching the network', ({ signal }) => searchLan({ signal }))),
    );
