import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';

export const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');

/** A safetensors file with these tensors, each `[dtype, shape, typed array]`. */
export function safetensors(tensors) {
  let end = 0;
  const entries = Object.entries(tensors).map(([name, [dtype, shape, values]]) => [
    name,
    { dtype, shape, data_offsets: [end, (end += values.byteLength)] },
  ]);
  const header = Buffer.from(JSON.stringify(Object.fromEntries(entries)));
  const length = Buffer.alloc(8);
  length.writeBigUInt64LE(BigInt(header.length));
  return Buffer.concat([length, header, ...Object.values(tensors).map(([, , values]) => Buffer.from(values.buffer))]);
}

/** Serves `files` as the hub does: each by a redirect to another origin, which takes ranges. */
export class HubStandIn {
  static readonly COMMIT = 'c0ffee'.padEnd(40, '0');

  requests = [];
  /** Set to end each reply after so many bytes. */
  cutAfter;
  ignoresRanges = false;
  status;
  /** Replies wait for this. */
  gate = Promise.resolve();

  static async start(files) {
    const hub = new HubStandIn();
    hub.files = files;
    hub.servers = [createServer((...call) => hub.describe(...call)), createServer((...call) => void hub.send(...call))];
    await Promise.all(hub.servers.map((server) => once(server.listen(0, '127.0.0.1'), 'listening')));
    [hub.url, hub.storageUrl] = hub.servers.map((server) => `http://127.0.0.1:${server.address().port}`);
    return hub;
  }

  describe(request, response) {
    const name = /\/resolve\/[^/]+\/(.+)/.exec(request.url)?.[1];
    this.requests.push({ to: 'hub', name, url: request.url, ...request.headers });
    const bytes = this.files[name];
    if (this.status || !bytes) return void response.writeHead(this.status ?? 404).end();
    response.writeHead(302, {
      location: `${this.storageUrl}/${name}`,
      'x-repo-commit': HubStandIn.COMMIT,
      'x-linked-etag': `"${sha256(bytes)}"`,
      'x-linked-size': bytes.length,
    });
    response.end();
  }

  async send(request, response) {
    const name = request.url.slice(1);
    this.requests.push({ to: 'storage', name, ...request.headers });
    await this.gate;
    const from = this.ignoresRanges ? 0 : Number(/bytes=(\d+)-/.exec(request.headers.range ?? '')?.[1] ?? 0);
    const rest = this.files[name].subarray(from);
    response.writeHead(from > 0 ? 206 : 200, { 'content-length': rest.length });
    if (this.cutAfter === undefined || rest.length <= this.cutAfter) response.end(rest);
    else response.write(rest.subarray(0, this.cutAfter), () => setTimeout(() => response.destroy(), 20));
  }

  downloadsOf(name) {
    return this.requests.filter((request) => request.to === 'storage' && request.name === name);
  }

  stop() {
    for (const server of this.servers) server.close().closeAllConnections();
  }
}
