import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import express, { type Router } from 'express';
import { BASE_PATH } from '#libs/contracts/route';

export const EXPLORER_PATH = `${BASE_PATH}/docs`;

const PAGE = `<!doctype html>
<html lang="en">
  <meta charset="utf-8">
  <meta name="viewport" content="width=device-width, initial-scale=1">
  <title>Earmark API</title>
  <link rel="stylesheet" href="${EXPLORER_PATH}/swagger-ui.css">
  <div id="explorer"></div>
  <script src="${EXPLORER_PATH}/swagger-ui-bundle.js"></script>
  <script src="${EXPLORER_PATH}/start.js"></script>
</html>`;

const START = `SwaggerUIBundle({ url: '${BASE_PATH}/openapi.json', dom_id: '#explorer', validatorUrl: null, tryItOutEnabled: true });`;

/** A page for trying the API, served from this host alone. */
export function apiExplorer(): Router {
  const root = dirname(createRequire(import.meta.url).resolve('swagger-ui-dist/package.json'));
  return express
    .Router()
    .get('/', (_, response) => response.type('html').send(PAGE))
    .get('/start.js', (_, response) => response.type('js').send(START))
    .get(['/swagger-ui.css', '/swagger-ui-bundle.js'], ({ path }, response) => response.sendFile(path, { root }));
}
