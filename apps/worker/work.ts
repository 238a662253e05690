import { ModelSupply } from '#src/models/model-supply';
import type { Settings } from '#src/platform/config/settings';
import { Role } from '#src/platform/lifecycle/role';
import { runUntilSignal } from '#src/platform/lifecycle/signals';
import { startHeadless } from '#src/start';

export function work(settings: Settings, { queues }: { queues?: string[] }): Promise<void> {
  return runUntilSignal(
    () => startHeadless(settings, new Role(queues ?? 'all')),
    async (worker, isStopping) => {
      await worker.app.get(ModelSupply).fetch();
      if (!isStopping()) console.error(`Earmark is working on ${queues?.join(', ') ?? 'every queue'}.`);
    },
  );
}
