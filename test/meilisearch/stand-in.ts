// A Meilisearch on loopback, as far as Earmark uses one. It speaks real HTTP and keeps the documented rules that a client
// can trip over: writes are tasks that may fail, ids and filters are restricted, and only ten words of a query count.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';

const MAX_PAYLOAD_BYTES = 100_000_000;
const MAX_TOTAL_HITS = 1_000;
const MAX_QUERY_WORDS = 10;
const TASK_DELAY_MS = 20;

const refusal = (status, code) => Object.assign(new Error(code.replaceAll('_', ' ')), { status, code });

export class MeilisearchStandIn {
  apiKey = 'stand-in-key';
  indexes = new Map();
  tasks = [];
  /** The `q` of each search that was answered. */
  searches = [];
  isDown = false;
  /** Writes are accepted, and their tasks then fail. */
  failsTasks = false;

  server = createServer((request, response) => {
    if (this.isDown) return void request.socket.destroy();
    const reply = (status, body) =>
      response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
    this.handle(request).then(
      (body) => reply('taskUid' in body ? 202 : 200, body),
      ({ status = 500, code, message }) => reply(status, { code, message, type: 'invalid_request', link: '' }),
    );
  });

  static async start() {
    const standIn = new MeilisearchStandIn();
    await once(standIn.server.listen(0, '127.0.0.1'), 'listening');
    standIn.url = `http://127.0.0.1:${standIn.server.address().port}`;
    return standIn;
  }

  close() {
    this.server.close().closeAllConnections();
  }

  async handle(request) {
    if (request.headers.authorization !== `Bearer ${this.apiKey}`) throw refusal(403, 'invalid_api_key');
    const payload = await text(request);
    if (Buffer.byteLength(payload) > MAX_PAYLOAD_BYTES) throw refusal(413, 'payload_too_large');
    const body = payload && JSON.parse(payload);
    const { pathname, searchParams } = new URL(request.url, this.url);
    const [, resource, id, ...rest] = pathname.split('/');
    const routes = {
      'GET tasks': () => this.tasks[id],
      'GET indexes': () => ({ uid: id, createdAt: this.index(id).createdAt }),
      'POST indexes': () => this.enqueue(() => this.create(body)),
      'DELETE indexes': () => this.enqueue(() => this.index(id) && this.indexes.delete(id)),
      'PATCH indexes settings': () => this.enqueue(() => Object.assign(this.indexOrNew(id).settings, body)),
      'POST indexes documents': () => this.enqueue(() => this.indexOrNew(id).add(body, searchParams.get('primaryKey'))),
      'POST indexes documents delete': () => this.enqueue(() => this.index(id).remove(body.filter)),
      'POST indexes search': () => {
        const hits = this.index(id).search(body);
        this.searches.push(body.q);
        return { hits };
      },
    };
    const route = routes[[request.method, resource, ...rest].join(' ')];
    if (!route) throw refusal(404, 'not_found');
    return route();
  }

  enqueue(work) {
    const task = { uid: this.tasks.length, status: 'enqueued', error: null };
    this.tasks.push(task);
    setTimeout(() => {
      try {
        if (this.failsTasks) throw refusal(500, 'no_space_left_on_device');
        work();
        task.status = 'succeeded';
      } catch ({ code, message }) {
        Object.assign(task, { status: 'failed', error: { code, message } });
      }
    }, TASK_DELAY_MS);
    return { taskUid: task.uid, status: task.status };
  }

  create({ uid, primaryKey }) {
    if (this.indexes.has(uid)) throw refusal(409, 'index_already_exists');
    return this.indexes.set(uid, new Index(primaryKey)).get(uid);
  }

  index(uid) {
    if (!this.indexes.has(uid)) throw refusal(404, 'index_not_found');
    return this.indexes.get(uid);
  }

  indexOrNew(uid) {
    return this.indexes.get(uid) ?? this.create({ uid });
  }
}

class Index {
  createdAt = new Date().toISOString();
  settings = { filterableAttributes: [] };
  documents = new Map();

  constructor(primaryKey) {
    this.primaryKey = primaryKey;
  }

  add(documents, primaryKey) {
    const candidates = Object.keys(documents[0] ?? {}).filter((name) => /id$/i.test(name));
    this.primaryKey ??= primaryKey ?? (candidates.length === 1 ? candidates[0] : undefined);
    if (!this.primaryKey) throw refusal(400, 'index_primary_key_multiple_candidates_found');
    const ids = documents.map((document) => String(document[this.primaryKey]));
    if (!ids.every((id) => /^[\w-]{1,511}$/.test(id))) throw refusal(400, 'invalid_document_id');
    for (const [at, id] of ids.entries()) this.documents.set(id, documents[at]);
  }

  remove(filter) {
    const passes = this.parse(filter);
    for (const [id, document] of this.documents) if (passes(document)) this.documents.delete(id);
  }

  parse(filter) {
    const conditions = [filter].flat().map((condition) => {
      const [, name, value, list] = /^(\w+) (?:= "([^"\\]*)"|IN \[([\d,]*)\])$/.exec(condition) ?? [];
      if (!this.settings.filterableAttributes.includes(name)) throw refusal(400, 'invalid_search_filter');
      const values = list?.split(',') ?? [value.toLowerCase()];
      return (document) => values.includes(String(document[name]).toLowerCase());
    });
    return (document) => conditions.every((holds) => holds(document));
  }

  search({ q, filter = [], limit = 20, matchingStrategy = 'last', attributesToRetrieve, ...shown }) {
    const terms = wordsOf(q)
      .map(({ word, end }) => ({ word, isPrefix: end === q.length }))
      .slice(0, MAX_QUERY_WORDS);
    const holds = (document, term) => this.searchable(document).some((value) => matchesIn(value, [term]).length > 0);
    const all = [...this.documents.values()];
    const frequency = (term) => all.filter((document) => holds(document, term)).length || Number.MAX_SAFE_INTEGER;
    // Words are given up from the end of this list.
    if (matchingStrategy === 'frequency') terms.sort((a, b) => frequency(a) - frequency(b));
    const kept = (document) => [...terms.map((term) => holds(document, term)), false].indexOf(false);
    return all
      .filter(this.parse(filter))
      .filter((document) => kept(document) >= (matchingStrategy === 'all' ? terms.length : 1))
      .sort((a, b) => kept(b) - kept(a))
      .slice(0, Math.min(limit, MAX_TOTAL_HITS))
      .map((document) => ({
        ...Object.fromEntries(attributesToRetrieve.map((name) => [name, document[name]])),
        ...(shown.showRankingScore && { _rankingScore: kept(document) / terms.length }),
        ...(shown.showMatchesPosition && { _matchesPosition: { text: matchesIn(document.text, terms) } }),
      }));
  }

  searchable(document) {
    return (this.settings.searchableAttributes ?? Object.keys(document)).map((name) => String(document[name] ?? ''));
  }
}

function wordsOf(value) {
  return [...value.matchAll(/[\p{L}\p{N}]+/gu)].map(({ 0: written, index }) => ({
    word: written.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase(),
    start: index,
    end: index + written.length,
  }));
}

/** Positions count bytes. */
function matchesIn(value, terms) {
  return wordsOf(value).flatMap(({ word, start, end }) => {
    const isWhole = terms.some((term) => typosBetween(term.word, word) <= typosAllowed(term.word));
    const begun = terms.find((term) => term.isPrefix && word.startsWith(term.word));
    if (!isWhole && !begun) return [];
    const matched = value.slice(start, begun ? start + begun.word.length : end);
    return { start: Buffer.byteLength(value.slice(0, start)), length: Buffer.byteLength(matched) };
  });
}

const typosAllowed = ({ length }) => (length < 5 ? 0 : length < 9 ? 1 : 2);

/** A wrong first letter counts twice. */
function typosBetween(a, b) {
  let row = Array.from({ length: b.length + 1 }, (_, at) => at);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + Number(a[i] !== b[j])));
    row = next;
  }
  return row.at(-1) + Number(a[0] !== b[0]);
}
