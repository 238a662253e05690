import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import express, { type RequestHandler, type Router } from 'express';
import precompressed from 'express-static-gzip';
import { PACKAGE_ROOT } from '../package.js';

const SERVER_PATHS = /^\/(api|health|metrics|mcp|\.well-known)(\/|$)/i;
/** The app's own addresses have no dot in them. A file that is missing gets a 404, not the page. */
const PAGE_PATHS = /^[^.]*$/;
/** What the PDF viewer fetches when a document needs it. */
const PDF_RESOURCES = ['cmaps', 'standard_fonts', 'wasm'];

/** Serves the built web app: its files, and its one page at every address that the app may route. */
export function webApp(root = join(PACKAGE_ROOT, 'dist', 'web')): Router {
  const router = express.Router();
  router.use((request, _, next) => {
    const isRead = request.method === 'GET' || request.method === 'HEAD';
    next(isRead && !SERVER_PATHS.test(request.path) ? undefined : 'router');
  });

  // The name of each of these files holds a hash of its content.
  const forGood = { immutable: true, maxAge: '1y', redirect: false };
  router.use(
    '/assets',
    precompressed(join(root, 'assets'), {
      enableBrotli: true,
      orderPreference: ['br'],
      index: false,
      serveStatic: forGood,
    }),
  );

  const pdfjs = dirname(createRequire(import.meta.url).resolve('pdfjs-dist/package.json'));
  for (const folder of PDF_RESOURCES) {
    router.use(`/pdfjs/${folder}`, express.static(join(pdfjs, folder), { maxAge: '1d', redirect: false }));
  }

  return router.use(express.static(root, { index: false, redirect: false })).get(PAGE_PATHS, page(root));
}

function page(root: string): RequestHandler {
  return (_, response) => {
    if (!existsSync(join(root, 'index.html'))) {
      response
        .status(503)
        .type('text')
        .send('The web app has not been built. Run "npm run build" without SKIP_WEB_BUILD.');
      return;
    }
    response.sendFile('index.html', { root, headers: { 'Cache-Control': 'no-cache' } });
  };
}
