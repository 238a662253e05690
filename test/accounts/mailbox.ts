import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import PostalMime from 'postal-mime';
import { SMTPServer } from 'smtp-server';
import { eventually } from '../support/eventually';

const PASSWORD = 'p@ss/word';

function makeCertificate(folder) {
  const [key, cert] = ['key.pem', 'cert.pem'].map((name) => join(folder, name));
  const request = 'req -x509 -newkey rsa:2048 -nodes -subj /CN=mailbox -addext subjectAltName=IP:127.0.0.1'.split(' ');
  execFileSync('openssl', [...request, '-keyout', key, '-out', cert], { stdio: 'pipe' });
  return { key, cert };
}

/**
 * A real SMTP server on loopback. It takes its password only after STARTTLS, and refuses any address that starts with
 * "bounce". `env` has Earmark use it and trust its certificate.
 */
export async function startMailbox() {
  const folder = mkdtempSync(join(tmpdir(), 'earmark-test-'));
  const { key, cert } = makeCertificate(folder);
  const unread = [];
  async function receive(stream, { envelope: { rcptTo }, secure }) {
    const email = await PostalMime.parse(await buffer(stream));
    const link = /https?:\/\/\S+/.exec(email.text)?.[0];
    unread.push({ ...email, link, secure, recipients: rcptTo.map(({ address }) => address) });
  }
  const server = new SMTPServer({
    key: readFileSync(key),
    cert: readFileSync(cert),
    disableReverseLookup: true,
    onAuth: ({ username, password }, _, done) =>
      username === 'earmark' && password === PASSWORD ? done(null, { user: username }) : done(new Error('Refused')),
    onRcptTo: ({ address }, _, done) => done(address.startsWith('bounce') ? new Error('No such mailbox') : undefined),
    onData: (stream, session, done) => void receive(stream, session).then(() => done(), done),
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    env: {
      EARMARK_SMTP_URL: `smtp://earmark:${encodeURIComponent(PASSWORD)}@127.0.0.1:${server.server.address().port}`,
      NODE_EXTRA_CA_CERTS: cert,
    },
    unread,
    next: () =>
      eventually(() => {
        if (unread.length === 0) throw new Error('No email has come.');
        return unread.shift();
      }),
    async close() {
      await new Promise((resolve) => server.close(resolve));
      rmSync(folder, { recursive: true });
    },
  };
}
