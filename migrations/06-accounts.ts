import type { QueryRunner } from 'typeorm';

const PEOPLE = `
  -- Better Auth reads and writes these five tables.
  CREATE TABLE users (
    id uuid PRIMARY KEY DEFAULT gen_random_uuid(),
    name text NOT NULL,
    email text NOT NULL UNIQUE,
    email_verified boolean NOT NULL,
    image text,
    two_factor_enabled boolean NOT NULL DEFAULT false,
    is_operator boolean NOT NULL DEFAULT false,
    created_at timestamptz NOT NULL DEFAULT now(),
    updated_at timestamptz NOT NULL DEFAULT now()
  );

  CREATE TABLE sessions (
    id uuid PRIMARY KEY DEFAULT gen_random_uuid(),
    user_id uuid NOT NULL REFERENCES users ON DELETE CASCADE,
    token text NOT NULL UNIQUE,
    workspace_id uuid REFERENCES workspaces ON DELETE SET NULL,
    ip_address text,
    user_agent text,
    expires_at timestamptz NOT NULL,
    created_at timestamptz NOT NULL,
    updated_at timestamptz NOT NULL
  );
  CREATE INDEX ON sessions (user_id);

  CREATE TABLE sign_in_methods (
    id uuid PRIMARY KEY DEFAULT gen_random_uuid(),
    user_id uuid NOT NULL REFERENCES users ON DELETE CASCADE,
    provider_id text NOT NULL,
    account_id text NOT NULL,
    password text,
    access_token text,
    refresh_token text,
    id_token text,
    access_token_expires_at timestamptz,
    refresh_token_expires_at timestamptz,
    scope text,
    created_at timestamptz NOT NULL DEFAULT now(),
    updated_at timestamptz NOT NULL DEFAULT now(),
    UNIQUE (provider_id, account_id)
  );
  CREATE INDEX ON sign_in_methods (user_id);

  CREATE TABLE second_factors (
    id uuid PRIMARY KEY DEFAULT gen_random_uuid(),
    user_id uuid NOT NULL UNIQUE REFERENCES users ON DELETE CASCADE,
    secret text NOT NULL,
    backup_codes text NOT NULL,
    verified boolean NOT NULL DEFAULT false,
    failed_verification_count int NOT NULL DEFAULT 0,
    locked_until timestamptz
  );

  CREATE TABLE sign_in_challenges (
    id uuid PRIMARY KEY DEFAULT gen_random_uuid(),
    identifier text NOT NULL,
    value text NOT NULL,
    expires_at timestamptz NOT NULL,
    created_at timestamptz NOT NULL,
    updated_at timestamptz NOT NULL
  );
  CREATE INDEX ON sign_in_challenges (identifier);

  CREATE TABLE account_links (
    hash text PRIMARY KEY,
    purpose text NOT NULL,
    email text NOT NULL,
    emailed boolean NOT NULL,
    expires_at timestamptz NOT NULL
  );

  CREATE TABLE instance_secret (
    only_row boolean PRIMARY KEY DEFAULT true CHECK (only_row),
    secret text NOT NULL
  );`;

const TEAMS = `
  ALTER TABLE workspaces ADD is_first boolean NOT NULL DEFAULT false;
  UPDATE workspaces SET is_first = true WHERE id = (SELECT id FROM workspaces ORDER BY created_at LIMIT 1);
  CREATE UNIQUE INDEX one_first_workspace ON workspaces (is_first) WHERE is_first;

  CREATE TABLE members (
    user_id uuid NOT NULL REFERENCES users ON DELETE CASCADE,
    workspace_id uuid NOT NULL REFERENCES workspaces ON DELETE CASCADE,
    role text NOT NULL,
    joined_at timestamptz NOT NULL DEFAULT now(),
    chosen_at timestamptz NOT NULL DEFAULT now(),
    PRIMARY KEY (user_id, workspace_id)
  );
  CREATE INDEX ON members (workspace_id);
  CREATE UNIQUE INDEX one_owner ON members (workspace_id) WHERE role = 'owner';

  CREATE TABLE invitations (
    id uuid PRIMARY KEY DEFAULT gen_random_uuid(),
    workspace_id uuid NOT NULL REFERENCES workspaces ON DELETE CASCADE,
    email text NOT NULL,
    role text NOT NULL,
    hash text NOT NULL UNIQUE,
    emailed boolean NOT NULL,
    created_by uuid REFERENCES users ON DELETE CASCADE,
    expires_at timestamptz NOT NULL,
    created_at timestamptz NOT NULL DEFAULT now(),
    UNIQUE (workspace_id, email)
  );

  ALTER TABLE api_keys
    ADD allowed_addresses inet[] NOT NULL DEFAULT '{}',
    ADD expires_at timestamptz,
    ADD revoked_at timestamptz,
    ADD last_used_at timestamptz,
    ADD request_count bigint NOT NULL DEFAULT 0,
    ADD created_by uuid REFERENCES users ON DELETE SET NULL;
  CREATE INDEX ON api_keys (workspace_id);

  CREATE TABLE security_events (
    id uuid PRIMARY KEY DEFAULT gen_random_uuid(),
    workspace_id uuid REFERENCES workspaces ON DELETE CASCADE,
    user_id uuid REFERENCES users ON DELETE SET NULL,
    type text NOT NULL,
    actor text NOT NULL,
    detail text NOT NULL,
    address text,
    created_at timestamptz NOT NULL DEFAULT clock_timestamp()
  );
  CREATE INDEX ON security_events (workspace_id, created_at);
  CREATE INDEX ON security_events (user_id, created_at);

  -- Unlogged, so counting a request waits for no disk. A crash of the database only forgets the counts.
  CREATE UNLOGGED TABLE rate_counters (
    bucket text PRIMARY KEY,
    hits int NOT NULL,
    resets_at timestamptz NOT NULL
  ) WITH (fillfactor = 50);`;

const PLANS = `
  CREATE TABLE plans (
    id uuid PRIMARY KEY DEFAULT gen_random_uuid(),
    name text NOT NULL,
    questions int,
    audio_minutes int,
    storage_mb int,
    is_default boolean NOT NULL
  );
  CREATE UNIQUE INDEX plan_names ON plans (lower(name));
  CREATE UNIQUE INDEX one_default_plan ON plans (is_default) WHERE is_default;
  ALTER TABLE workspaces ADD plan_id uuid REFERENCES plans;

  CREATE TABLE question_counts (
    workspace_id uuid NOT NULL REFERENCES workspaces ON DELETE CASCADE,
    day date NOT NULL,
    questions int NOT NULL,
    PRIMARY KEY (workspace_id, day)
  );

  -- The item is not a foreign key: deleting a recording does not give its minutes back.
  CREATE TABLE audio_charges (
    item_id uuid PRIMARY KEY,
    workspace_id uuid NOT NULL REFERENCES workspaces ON DELETE CASCADE,
    day date NOT NULL,
    seconds float8 NOT NULL
  );
  CREATE INDEX ON audio_charges (workspace_id, day);`;

export class Accounts1797700000006 {
  async up(runner: QueryRunner): Promise<void> {
    for (const tables of [PEOPLE, TEAMS, PLANS]) await runner.query(tables);
  }
}
