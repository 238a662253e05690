import { randomUUID } from 'node:crypto';
import { hashToken } from '#src/accounts/tokens';
import { Api } from './api';

/** Makes another workspace without the steps of signing up, and returns a client with a key to it. */
export async function addWorkspace(earmark) {
  const key = `em_${randomUUID()}`;
  await earmark.sql(
    `WITH workspace AS (INSERT INTO workspaces (name) VALUES ('Next door') RETURNING id)
     INSERT INTO api_keys (workspace_id, name, hash, prefix, scopes)
     SELECT id, 'Tests', $1, 'em_', '{read,write,delete}' FROM workspace`,
    [hashToken(key)],
  );
  return new Api(earmark.url, key);
}
