import { timingSafeEqual } from 'node:crypto';
import type { MiddlewareHandler } from 'hono';
import { secureHeaders } from 'hono/secure-headers';

/** The digest of no text. Plotly adds an empty style element and fills it by script; this allows that and no other. */
const EMPTY_STYLE = "'sha256-47DEQpj8HBSa+/TImW+5JCeuQeRkm5NMpJWZG3hSuFU='";

export const strictHeaders: MiddlewareHandler = secureHeaders({
  contentSecurityPolicy: {
    defaultSrc: ["'none'"],
    scriptSrc: ["'self'"],
    styleSrc: ["'self'", EMPTY_STYLE],
    // A plot's PNG is made from a picture held in memory.
    imgSrc: ["'self'", 'blob:'],
    connectSrc: ["'self'"],
    baseUri: ["'none'"],
    formAction: ["'none'"],
    frameAncestors: ["'none'"],
  },
  referrerPolicy: 'no-referrer',
  strictTransportSecurity: false,
  xFrameOptions: 'DENY',
});

function sameText(a: string, b: string): boolean {
  const [first, second] = [Buffer.from(a), Buffer.from(b)];
  return first.length === second.length && timingSafeEqual(first, second);
}

/**
 * Lets in only our own page. The Host check defeats DNS rebinding, and the Origin check other web pages. The secret
 * keeps out other programs; it is the first part of every path, since a cookie would be sent to every other port too.
 */
export function onlyOurPage(secret: string, host: () => string): MiddlewareHandler {
  return async (c, next) => {
    const origin = c.req.header('origin');
    if (c.req.header('host') !== host() || (origin !== undefined && origin !== `http://${host()}`)) {
      return c.text('bdacheck answers only its own page.', 403);
    }
    if (!sameText(c.req.path.split('/')[1] ?? '', secret)) {
      return c.text('Open bdacheck with the whole address that it printed. The address is new at each start.', 403);
    }
    c.header('Cache-Control', 'no-store');
    return next();
  };
}
