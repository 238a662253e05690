import { Setup } from '#src/accounts/identity/setup';
import { ModelSupply } from '#src/models/model-supply';
import { LocalAccess } from '#src/platform/config/local-access';
import type { Settings } from '#src/platform/config/settings';
import { Role } from '#src/platform/lifecycle/role';
import { runUntilSignal } from '#src/platform/lifecycle/signals';
import { EXPLORER_PATH } from '#src/platform/openapi/api-explorer';
import { startServer } from '#src/start';

export function serve(settings: Settings, { worker }: { worker: boolean }): Promise<void> {
  return runUntilSignal(
    () => startServer(settings, new Role(worker ? 'all' : [])),
    async (server, isStopping) => {
      const setupLink = await server.app.get(Setup).link();
      await server.app.get(ModelSupply).fetch();
      if (isStopping()) return;
      const invitation = setupLink ? `\n  Create your account with this link, which works once:\n  ${setupLink}\n` : '';
      console.error(`
  Earmark is ready at ${server.url}
${invitation}
  API reference   ${server.url}${EXPLORER_PATH}
  API key         in ${new LocalAccess(settings.EARMARK_DATA_DIR).keyFile}
`);
    },
  );
}
