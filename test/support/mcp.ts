import { Client, StreamableHTTPClientTransport } from '@modelcontextprotocol/client';

/** The SDK's own client, connected to `/mcp` with the credentials of an `Api` or a `Browser`. */
export async function mcpClient({ url, key, cookie, headers }, mode = { pin: '2026-07-28' }) {
  const client = new Client({ name: 'test', version: '1' }, { versionNegotiation: { mode } });
  const credentials = { ...headers, ...(key && { authorization: `Bearer ${key}` }), ...(cookie && { cookie }) };
  await client.connect(
    new StreamableHTTPClientTransport(new URL('/mcp', url), { requestInit: { headers: credentials } }),
  );
  return client;
}
