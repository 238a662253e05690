import type { RequestHandler } from 'express';
import helmet from 'helmet';

/** Pages use only our own script and style files, with nothing inline, and load nothing from other hosts. */
export function securityHeaders(): RequestHandler {
  return helmet({
    contentSecurityPolicy: {
      useDefaults: false,
      directives: {
        defaultSrc: ["'self'"],
        scriptSrc: ["'self'"],
        styleSrc: ["'self'"],
        imgSrc: ["'self'", 'data:', 'blob:'],
        objectSrc: ["'none'"],
        baseUri: ["'none'"],
        formAction: ["'self'"],
        frameAncestors: ["'none'"],
      },
    },
    // Whether a whole domain is HTTPS-only is for the proxy that ends TLS to say.
    strictTransportSecurity: false,
  });
}
