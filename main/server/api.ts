import { Hono, type MiddlewareHandler } from 'hono';
import { HTTPException } from 'hono/http-exception';
import { BdacheckError } from '../../src/errors.ts';
import { benchRoutes } from './routes/bench.ts';
import { captureRoutes } from './routes/captures.ts';
import { importRoutes } from './routes/imports.ts';
import { inspectionRoutes } from './routes/inspection.ts';
import { instrumentRoutes } from './routes/instruments.ts';
import { keyRoutes } from './routes/keys.ts';
import { practiceRoutes } from './routes/practice.ts';
import { preferenceRoutes } from './routes/preferences.ts';
import { recordRoutes } from './routes/records.ts';
import { ruleRoutes } from './routes/rules.ts';
import { siteRoutes } from './routes/sites.ts';
import { stepRoutes } from './routes/steps.ts';
import type { Services } from './services.ts';
import { uploadSchema } from './uploads.ts';
import { valid } from './validate.ts';

/** Far more than the grids of the tallest building. Only uploads, which go straight to the disk, may be larger. */
const MAX_REQUEST_BYTES = 16 * 2 ** 20;

const refuseLarge: MiddlewareHandler = async (c, next) => {
  const unknownLength = c.req.header('transfer-encoding') !== undefined;
  const large = unknownLength || Number(c.req.header('content-length')) > MAX_REQUEST_BYTES;
  return large ? c.text('That is too large to save.', 413) : next();
};

/**
 * Every route. Here and in routes/ the return types are left to inference on purpose: the inferred type is the
 * contract that the screens are compiled against.
 */
export const apiRoutes = (services: Services) =>
  new Hono()
    .put('/uploads', valid('query', uploadSchema), async (c) => {
      await services.uploads.receive(c.req.valid('query'), c.req.raw.body);
      return c.json({});
    })
    .use(refuseLarge)
    .route('/preferences', preferenceRoutes(services))
    .route('/sites', siteRoutes(services))
    .route('/sites/:id/inspection', inspectionRoutes(services))
    .route('/sites/:id/steps', stepRoutes(services))
    .route('/practice', practiceRoutes(services))
    .route('/rules', ruleRoutes(services))
    .route('/imports', importRoutes(services))
    .route('/instruments', instrumentRoutes(services))
    .route('/bench', benchRoutes(services))
    .route('/captures', captureRoutes(services))
    .route('/records', recordRoutes(services))
    .route('/keys', keyRoutes(services))
    .onError((error, c) => {
      if (error instanceof HTTPException) return error.getResponse();
      const message = services.uploads.withPlainNames(error.message);
      return error instanceof BdacheckError ? c.text(message, 422) : c.text(`Unexpected error: ${message}`, 500);
    });

export type Api = ReturnType<typeof apiRoutes>;
