// The parts of PostgreSQL's wire protocol that the gateway has to understand.
// https://www.postgresql.org/docs/current/protocol-message-formats.html

const byte = (letter: string): number => letter.charCodeAt(0);

export const FROM_CLIENT = { query: byte('Q'), sync: byte('S'), flush: byte('H'), terminate: byte('X') } as const;
const FROM_SERVER = { ready: byte('Z'), notification: byte('A'), complete: byte('C') } as const;

export const PROTOCOL_3 = 196_608;
export const ENCRYPTION_REQUESTS = [80_877_103, 80_877_104];

/** A message is a type byte, then a length that counts itself, then a body. */
export const HEADER_BYTES = 5;

function message(type: string, body: Buffer): Buffer {
  const header = Buffer.alloc(HEADER_BYTES);
  header.write(type);
  header.writeInt32BE(body.length + 4, 1);
  return Buffer.concat([header, body]);
}

export const SYNC = message('S', Buffer.alloc(0));

export function simpleQuery(sql: string): Buffer {
  return message('Q', Buffer.from(`${sql}\0`));
}

export function fatalError(code: string, text: string): Buffer {
  return message('E', Buffer.from(`SFATAL\0VFATAL\0C${code}\0M${text}\0\0`));
}

/** The reply to a start-up packet: authenticated, these settings, ready. */
export function greeting(settings: Record<string, string>): Buffer {
  return Buffer.concat([
    message('R', Buffer.alloc(4)),
    ...Object.entries(settings).map(([name, value]) => message('S', Buffer.from(`${name}\0${value}\0`))),
    message('K', Buffer.alloc(8)),
    message('Z', Buffer.from('I')),
  ]);
}

export interface Reply {
  /** Everything but the notifications. */
  bytes: Buffer;
  notifications: Buffer[];
  /** The session is outside any transaction and in no half-finished exchange, so it can change hands. */
  idle: boolean;
  startedListening: boolean;
}

export function parseReply(raw: Buffer): Reply {
  const reply: Reply = { bytes: raw, notifications: [], idle: false, startedListening: false };
  const kept: Buffer[] = [];
  let keptFrom = 0;
  for (let at = 0; at < raw.length;) {
    const type = raw[at];
    const end = at + 1 + raw.readInt32BE(at + 1);
    if (type === FROM_SERVER.notification) {
      reply.notifications.push(raw.subarray(at, end));
      kept.push(raw.subarray(keptFrom, at));
      keptFrom = end;
    } else {
      reply.idle = type === FROM_SERVER.ready && raw[at + HEADER_BYTES] === byte('I');
      reply.startedListening ||=
        type === FROM_SERVER.complete && raw.toString('latin1', at + HEADER_BYTES, end - 1) === 'LISTEN';
    }
    at = end;
  }
  if (kept.length > 0) reply.bytes = Buffer.concat([...kept, raw.subarray(keptFrom)]);
  return reply;
}
