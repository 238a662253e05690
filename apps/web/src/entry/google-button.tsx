import type { ReactNode } from 'react';
import { call } from '#web/api/client';
import { useApi } from '#web/api/queries';
import { useAction } from '#web/api/use-action';
import { afterGoogle } from '#web/session/viewer';
import { Button } from '#web/ui/button';

/** Shown where the server offers it. `next` is the page to open once signed in. */
export function GoogleButton({ next }: { next: string | undefined }): ReactNode {
  const isOffered = useApi('GET /session').data?.features.google;
  const signingIn = useAction(async () => {
    const { url } = await call('POST /session/google');
    if (next) afterGoogle.write(next);
    location.assign(url);
  });
  return (
    isOffered && (
      <Button busy={signingIn.isPending} onClick={() => signingIn.mutate()}>
        Continue with Google
      </Button>
    )
  );
}
