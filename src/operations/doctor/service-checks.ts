import { connectRedis } from '#src/platform/queues/redis-backend';
import type { MeiliIndex } from '#src/query/meilisearch/meili-index';
import { failed, ok, type Verdict, warning } from './finding.js';

export async function checkRedis(url: string): Promise<Verdict> {
  const redis = await connectRedis(url);
  const info = await redis.info().finally(() => redis.disconnect());
  const field = (name: string): string | undefined => new RegExp(`^${name}:(\\S+)`, 'm').exec(info)?.[1];
  const facts = `Version ${field('redis_version')}.`;
  const evicts = (field('maxmemory_policy') ?? 'noeviction') !== 'noeviction';
  return evicts ? warning(`${facts} It may evict jobs: set its maxmemory-policy to noeviction.`) : ok(facts);
}

export function checkMeilisearch(index: MeiliIndex): Promise<Verdict> {
  return index.createdAt().then(
    (createdAt) => ok(createdAt ? `It has the index ${index.name}.` : `A worker will build the index ${index.name}.`),
    (error: Error) => failed(`${error.message} Check MEILI_URL and MEILI_API_KEY. The database is searched meanwhile.`),
  );
}
