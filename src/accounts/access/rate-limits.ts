import { Injectable } from '@nestjs/common';
import sql, { type Sql } from 'sql-template-tag';
import { Database } from '#src/platform/database/database';
import { Problem } from '#src/platform/http/problem';

export interface Rate {
  /** Zero is no limit. */
  limit: number;
  seconds: number;
  /** Completes "Too many …". */
  of: string;
}

interface Count {
  hits: number;
  secondsLeft: number;
}

/** Counts in the database, so a limit holds across servers. A window opens with its first request. */
@Injectable()
export class RateLimits {
  constructor(private readonly database: Database) {}

  async count(bucket: string, rate: Rate): Promise<void> {
    await this.findAndCount(sql`SELECT ${bucket}::text AS bucket`, rate);
  }

  /** Runs `lookup`, which finds at most one row, and in the same statement counts a request in that row's `bucket`. */
  async findAndCount<Row>(lookup: Sql, rate: Rate): Promise<Row | undefined> {
    if (rate.limit === 0) return (await this.database.query<Row>(lookup))[0];
    const [row] = await this.database.query<Row & Count>(sql`
      WITH found AS (${lookup}), counted AS (
        INSERT INTO rate_counters AS counter SELECT bucket, 1, now() + make_interval(secs => ${rate.seconds}) FROM found
        ON CONFLICT (bucket) DO UPDATE SET
          hits = CASE WHEN counter.resets_at > now() THEN counter.hits + 1 ELSE 1 END,
          resets_at = CASE WHEN counter.resets_at > now() THEN counter.resets_at ELSE excluded.resets_at END
        RETURNING hits, ceil(extract(epoch FROM resets_at - now()))::int AS "secondsLeft")
      SELECT * FROM found, counted`);
    if (row && row.hits > rate.limit) throw tooMany(rate.of, Math.min(row.secondsLeft, rate.seconds));
    return row;
  }

  /** Limits only the failures of `attempt`. It is counted first, so that guesses sent together cannot slip past. */
  async countFailure<Result>(limits: [bucket: string, Rate][], attempt: () => Promise<Result>): Promise<Result> {
    for (const [bucket, rate] of limits) await this.count(bucket, rate);
    const result = await attempt();
    for (const [bucket] of limits)
      await this.database.query(sql`UPDATE rate_counters SET hits = greatest(hits - 1, 0) WHERE bucket = ${bucket}`);
    return result;
  }

  async forget(bucketPrefix: string): Promise<void> {
    await this.database.query(sql`DELETE FROM rate_counters WHERE starts_with(bucket, ${bucketPrefix})`);
  }
}

export function tooMany(what: string, seconds: number): Problem {
  const wait = seconds > 90 ? `${Math.ceil(seconds / 60)} minutes` : `${Math.max(seconds, 2)} seconds`;
  return new Problem(429, 'rate_limited', `Too many ${what}. Try again in ${wait}.`, {
    'Retry-After': String(seconds),
  });
}
