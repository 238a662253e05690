import { createHash, randomUUID } from 'node:crypto';
import { text } from 'node:stream/consumers';
import { startSite } from '../support/web-server';

const CLIENT = { id: 'client.apps.example', secret: 'client-secret' };
const encode = (part) => Buffer.from(JSON.stringify(part)).toString('base64url');

/** Google's token endpoint on loopback. It checks the client, the redirect address, PKCE and that a code is used once. */
export async function startGoogle() {
  const grants = new Map();

  async function exchange(request, response) {
    const form = new URLSearchParams(await text(request));
    const { asked, claims } = grants.get(form.get('code')) ?? {};
    grants.delete(form.get('code'));
    const challenge = createHash('sha256')
      .update(form.get('code_verifier') ?? '')
      .digest('base64url');
    const isValid =
      form.get('client_id') === CLIENT.id &&
      form.get('client_secret') === CLIENT.secret &&
      form.get('redirect_uri') === asked?.get('redirect_uri') &&
      challenge === asked?.get('code_challenge');
    const idToken = `${encode({ alg: 'RS256' })}.${encode({ iss: 'https://accounts.google.com', aud: CLIENT.id, ...claims })}.c2ln`;
    response.writeHead(isValid ? 200 : 400, { 'content-type': 'application/json' });
    const tokens = { access_token: randomUUID(), token_type: 'Bearer', expires_in: 3599, id_token: idToken };
    response.end(JSON.stringify(isValid ? tokens : { error: 'invalid_grant' }));
  }

  const site = await startSite({ '/token': exchange });
  // Google's address is fixed in the library, so the server's `fetch` is made to bring every request here.
  const preload = `
    const { fetch } = globalThis;
    globalThis.fetch = (url, options) => fetch(new URL(new URL(url.url ?? url).pathname, '${site.url}'), options);`;

  return {
    env: {
      EARMARK_GOOGLE_CLIENT_ID: CLIENT.id,
      EARMARK_GOOGLE_CLIENT_SECRET: CLIENT.secret,
      NODE_OPTIONS: `--import=data:text/javascript;base64,${Buffer.from(preload).toString('base64')}`,
    },
    /** Plays the consent screen at `url`, and returns the address that the browser is sent back to. */
    consent(url, email, claims = {}) {
      const asked = new URL(url).searchParams;
      const code = randomUUID();
      grants.set(code, {
        asked,
        claims: { sub: `id of ${email}`, email, email_verified: true, name: 'Gil', ...claims },
      });
      return `${asked.get('redirect_uri')}?${new URLSearchParams({ code, state: asked.get('state') }).toString()}`;
    },
    close: site.close,
  };
}
