import { once } from 'node:events';
import { createServer } from 'node:http';

/** A site on loopback. A page is a body, `{ status, headers, body }`, or a request handler. Other paths give 404. */
export async function startSite(pages = {}, host = '127.0.0.1') {
  const requests = [];
  const server = createServer((request, response) => {
    const path = decodeURIComponent(new URL(request.url, 'http://site').pathname);
    requests.push({ path, url: request.url, headers: request.headers });
    const page = pages[path] ?? { status: 404 };
    if (typeof page === 'function') return void page(request, response);
    const {
      status = 200,
      headers = {},
      body,
    } = typeof page === 'string' || page instanceof Uint8Array ? { body: page } : page;
    response.writeHead(status, headers).end(body);
  });
  await once(server.listen(0, host), 'listening');
  const { port } = server.address();
  const close = () => (server.close(), server.closeAllConnections());
  return { url: `http://${host}:${port}`, port, pages, requests, close };
}

export const redirect = (location, status = 302) => ({ status, headers: { location } });
