import { betterAuth } from 'better-auth';
import { APIError } from 'better-auth/api';
import { twoFactor } from 'better-auth/plugins/two-factor';
import { CamelCasePlugin, Kysely, PostgresDialect } from 'kysely';
import type { Pool } from 'pg';
import { BASE_PATH } from '#libs/contracts/route';
import { MAX_PASSWORD_LENGTH, MIN_PASSWORD_LENGTH, sessionRoutes } from '#libs/contracts/session';
import { log } from '#src/platform/logging/log';
import { COOKIE_PREFIX } from '../access/cookies.js';
import { isDisposable } from './disposable.js';

export interface AuthOptions {
  pool: Pool;
  secret: string;
  origin: string;
  secureCookies: boolean;
  google?: { clientId: string; clientSecret: string };
  maySignUp: () => Promise<boolean>;
}

const HOUR_SECONDS = 3600;

export type BetterAuth = ReturnType<typeof createBetterAuth>;

/** None of its endpoints is mounted: our own routes call them, and do their own throttling and origin checks. */
// oxlint-disable-next-line typescript/explicit-function-return-type -- The library infers its API from these options.
export function createBetterAuth({ pool, secret, origin, secureCookies, google, maySignUp }: AuthOptions) {
  const db = new Kysely({ dialect: new PostgresDialect({ pool }), plugins: [new CamelCasePlugin()] });
  return betterAuth({
    appName: 'Earmark',
    baseURL: origin,
    secret,
    // Within a transaction, a hook's query would wait for ever on the embedded database.
    database: { db, type: 'postgres', transaction: false },
    user: { modelName: 'users' },
    session: { modelName: 'sessions', expiresIn: 30 * 24 * HOUR_SECONDS, updateAge: HOUR_SECONDS },
    account: { modelName: 'sign_in_methods', encryptOAuthTokens: true, updateAccountOnSignIn: false },
    verification: { modelName: 'sign_in_challenges' },
    emailAndPassword: {
      enabled: true,
      disableSignUp: true,
      minPasswordLength: MIN_PASSWORD_LENGTH,
      maxPasswordLength: MAX_PASSWORD_LENGTH,
    },
    socialProviders: google && {
      google: {
        ...google,
        prompt: 'select_account',
        redirectURI: `${origin}${BASE_PATH}${sessionRoutes.googleCallback.path}`,
      },
    },
    databaseHooks: { user: { create: { before: (user) => vetGoogleSignUp(user, maySignUp) } } },
    plugins: [twoFactorForEverySignIn()],
    onAPIError: { errorURL: '/sign-in' },
    rateLimit: { enabled: false },
    telemetry: { enabled: false },
    logger: { log: (level, message) => log[level === 'error' ? 'warn' : 'debug'](`Better Auth: ${message}`) },
    advanced: {
      cookiePrefix: COOKIE_PREFIX,
      useSecureCookies: secureCookies,
      ipAddress: { ipv6Subnet: 128 },
      database: { generateId: 'uuid', validateSchema: false },
    },
  });
}

/** Google is the only way in which Better Auth creates a user. */
async function vetGoogleSignUp(
  user: { email: string; emailVerified: boolean },
  maySignUp: AuthOptions['maySignUp'],
): Promise<void> {
  if (!user.emailVerified || !(await maySignUp())) throw new APIError('FORBIDDEN', { code: 'no_account' });
  if (await isDisposable(user.email)) throw new APIError('FORBIDDEN', { code: 'disposable_address' });
}

/** As it comes, the plugin asks for a code after a password only, so Google would be a way round it. */
// oxlint-disable-next-line typescript/explicit-function-return-type -- As above.
function twoFactorForEverySignIn() {
  const plugin = twoFactor({ twoFactorTable: 'second_factors' });
  for (const hook of plugin.hooks.after) {
    const afterPassword = hook.matcher.bind(hook);
    hook.matcher = (context) => afterPassword(context) || context.path === '/callback/:id';
  }
  return plugin;
}
