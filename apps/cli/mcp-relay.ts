import { Client, StreamableHTTPClientTransport } from '@modelcontextprotocol/client';
import { Server } from '@modelcontextprotocol/server';
import { serveStdio } from '@modelcontextprotocol/server/stdio';
import type { ApiClient } from '#libs/contracts/client';
import { VERSION } from '#src/platform/package';

/** A long list written by a model can take minutes. The agent that waits can cancel sooner. */
const CALL_TIMEOUT_MS = 10 * 60_000;

/** Passes tools on between standard input and a server's `/mcp`, so they are always those of the server's version. */
export async function relayMcp({ origin, headers }: ApiClient): Promise<void> {
  const identity = { name: 'earmark', title: 'Earmark', version: VERSION };
  const upstream = new Client(identity, { versionNegotiation: { mode: 'auto' } });
  await upstream.connect(new StreamableHTTPClientTransport(new URL(`${origin}/mcp`), { requestInit: { headers } }));

  serveStdio(() => {
    const server = new Server(identity, { capabilities: { tools: {} }, instructions: upstream.getInstructions() });
    server.setRequestHandler('tools/list', async () => ({ tools: (await upstream.listTools()).tools }));
    server.setRequestHandler('tools/call', async ({ params: { name, arguments: input } }, { mcpReq: { signal } }) => {
      const { content, structuredContent, isError } = await upstream.callTool(
        { name, arguments: input },
        { signal, timeout: CALL_TIMEOUT_MS },
      );
      return { content, structuredContent, isError };
    });
    return server;
  });
  process.stdin.once('end', () => void upstream.close());
}
