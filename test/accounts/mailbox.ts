import { once } from 'node:events';
import { buffer } from 'node:stream/consumers';
import PostalMime from 'postal-mime';
import { SMTPServer } from 'smtp-server';
import { eventually } from '../support/eventually';

const PASSWORD = 'p@ss/word';

/** A real SMTP server on loopback, which wants a password and refuses any address that starts with "bounce". */
export async function startMailbox() {
  const unread = [];
  async function receive(stream, { rcptTo }) {
    const email = await PostalMime.parse(await buffer(stream));
    const link = /https?:\/\/\S+/.exec(email.text)?.[0];
    unread.push({ ...email, link, recipients: rcptTo.map(({ address }) => address) });
  }
  const server = new SMTPServer({
    disabledCommands: ['STARTTLS'],
    allowInsecureAuth: true,
    disableReverseLookup: true,
    onAuth: ({ username, password }, _, done) =>
      username === 'earmark' && password === PASSWORD ? done(null, { user: username }) : done(new Error('Refused')),
    onRcptTo: ({ address }, _, done) => done(address.startsWith('bounce') ? new Error('No such mailbox') : undefined),
    onData: (stream, { envelope }, done) => void receive(stream, envelope).then(() => done(), done),
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `smtp://earmark:${encodeURIComponent(PASSWORD)}@127.0.0.1:${server.server.address().port}`,
    unread,
    next: () =>
      eventually(() => {
        if (unread.length === 0) throw new Error('No email has come.');
        return unread.shift();
      }),
    close: () => new Promise((resolve) => server.close(resolve)),
  };
}
