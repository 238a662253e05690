import { eventually } from './eventually';

/** Calls the API by its paths, as an outside program would, so that a renamed route fails a test. */
export class Api {
  constructor(url, key) {
    this.url = url;
    this.key = key;
  }

  /** The response, whatever its status. */
  request(method, path, body, { headers = {}, signal } = {}) {
    const isJson = body !== undefined && !(body instanceof FormData);
    return fetch(`${this.url}/api/v1${path}`, {
      method,
      headers: {
        ...(this.key && { authorization: `Bearer ${this.key}` }),
        ...(isJson && { 'content-type': 'application/json' }),
        ...headers,
      },
      body: isJson ? JSON.stringify(body) : body,
      signal,
    });
  }

  /** The parsed body of a response that has to succeed. */
  async call(method, path, body) {
    const response = await this.request(method, path, body);
    if (!response.ok) throw new Error(`${method} ${path}: ${response.status} ${await response.text()}`);
    return response.status === 204 ? undefined : response.json();
  }

  /** The problem in a response that has to fail. */
  async problem(method, path, body, options) {
    const response = await this.request(method, path, body, options);
    if (response.ok) throw new Error(`${method} ${path} should have failed, but gave ${response.status}`);
    return response.json();
  }

  get(path, query) {
    return this.call('GET', query ? `${path}?${new URLSearchParams(query).toString()}` : path);
  }

  post(path, body) {
    return this.call('POST', path, body);
  }

  async collection(name = 'Tests', fields = {}) {
    return (await this.post('/collections', { name, ...fields })).id;
  }

  upload(name, data, fields = {}) {
    return this.post('/items', form({ ...fields, file: [name, data] }));
  }

  /** Adds a text and waits until it is ready. */
  async addText(title, text, fields = {}) {
    return this.ready(await this.post('/items', { title, text, ...fields }));
  }

  /** Waits until the item is ready, has failed or was cancelled. */
  settled({ id }) {
    return eventually(async () => {
      const item = await this.get(`/items/${id}`);
      if (item.status === 'queued' || item.status === 'processing')
        throw new Error(`"${item.title}" is still ${item.status}`);
      return item;
    });
  }

  async ready(added) {
    const item = await this.settled(added);
    if (item.status !== 'ready') throw new Error(`"${item.title}" is ${item.status}: ${JSON.stringify(item.error)}`);
    return item;
  }
}

/** A multipart form. A value of `[name, data]` is a file. */
export function form(fields) {
  const body = new FormData();
  for (const [field, value] of Object.entries(fields)) {
    if (Array.isArray(value)) body.append(field, new Blob([value[1]]), value[0]);
    else body.append(field, value);
  }
  return body;
}
