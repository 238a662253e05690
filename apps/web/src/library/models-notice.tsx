import type { ReactNode } from 'react';
import type { LocalModel } from '#libs/contracts/local-models';
import { useApi } from '#web/api/queries';
import { Notice } from '#web/ui/notice';
import { Progress } from '#web/ui/progress';

const POLL_MS = { fetching: 1_500, failed: 15_000 };

function isUnderWay({ state }: LocalModel): boolean {
  return state !== 'ready' && state !== 'failed';
}

function pollInterval(models: readonly LocalModel[] = []): number | false {
  if (models.some(isUnderWay)) return POLL_MS.fetching;
  return models.some(({ state }) => state === 'failed') && POLL_MS.failed;
}

/** Shows nothing, and asks nothing more, once every model is there. */
export function ModelsNotice(): ReactNode {
  const { data } = useApi(
    'GET /local-models',
    {},
    { refetchInterval: ({ state }) => pollInterval(state.data?.models) },
  );
  const pending = data?.models.filter(isUnderWay) ?? [];
  const failed = data?.models.filter(({ state }) => state === 'failed') ?? [];
  const current = pending.find(({ state }) => state !== 'queued') ?? pending[0];
  if (!current && failed.length === 0) return null;
  return (
    <div className="mb-6 grid gap-2">
      {current && (
        <Notice
          action={<Progress label={`Fetching ${current.name}`} share={current.progress} className="w-20 sm:w-36" />}
        >
          {current.state === 'preparing' ? 'Preparing' : 'Fetching'} a model: {current.job}
          {pending.length > 1 && `, and then ${pending.length - 1} more`}. You can carry on meanwhile.
        </Notice>
      )}
      {failed[0] && (
        <Notice tone="warning">
          <p className="font-medium">Some models are missing: {failed.map(({ job }) => job).join('; ')}.</p>
          <p className="wrap-anywhere">
            {failed[0].error ?? "The server's log says why."} Earmark will try again by itself.
          </p>
        </Notice>
      )}
    </div>
  );
}
