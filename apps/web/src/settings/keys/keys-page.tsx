import { KeyRound, Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import type { ApiKey } from '#libs/contracts/keys';
import { BASE_PATH } from '#libs/contracts/route';
import { call } from '#web/api/client';
import { refresh, usePages } from '#web/api/queries';
import { count, facts } from '#web/format/amounts';
import { date, dateAndTime } from '#web/format/time';
import { Badge } from '#web/ui/badge';
import { Button } from '#web/ui/button';
import { Copyable } from '#web/ui/copy';
import { FormDialog, showDialog } from '#web/ui/dialog';
import { Section } from '#web/ui/page';
import { Row, Rows } from '#web/ui/rows';
import { Empty, Loaded, ShowMore } from '#web/ui/states';
import { NewKeyDialog } from './new-key-dialog.js';

export function KeysPage(): ReactNode {
  const pages = usePages('GET /keys');
  const keys = pages.data?.pages.flatMap((page) => page.keys) ?? [];
  return (
    <>
      <Section
        title="API keys"
        description="For scripts, the command line and agents."
        actions={
          <Button tone="primary" icon={Plus} onClick={() => showDialog(<NewKeyDialog />)}>
            New key
          </Button>
        }
      >
        <Loaded query={pages}>
          {() =>
            keys.length > 0 ? (
              <Rows>
                {keys.map((apiKey) => (
                  <KeyRow key={apiKey.id} apiKey={apiKey} />
                ))}
              </Rows>
            ) : (
              <Empty icon={KeyRound} title="No keys yet" />
            )
          }
        </Loaded>
        <ShowMore pages={pages} />
      </Section>
      <Section
        title="Connect an agent or a chat app"
        description="Both take a key with the read scope as their bearer token."
      >
        <dl className="grid grid-cols-1 gap-1.5 text-sm">
          <dt className="font-medium">MCP server</dt>
          <dd>
            <Copyable text={`${location.origin}/mcp`} />
          </dd>
          <dt className="mt-2 font-medium">OpenAI-compatible base address, with the model “earmark”</dt>
          <dd>
            <Copyable text={`${location.origin}${BASE_PATH}`} />
          </dd>
        </dl>
      </Section>
    </>
  );
}

function KeyRow({ apiKey }: { apiKey: ApiKey }): ReactNode {
  const { id, name, prefix, scopes, status, allowedAddresses, expiresAt, lastUsedAt, requestCount, createdBy } = apiKey;
  const revocation = (
    <FormDialog
      danger
      title={`Revoke “${name}”?`}
      description="Whatever uses it stops working."
      submitLabel="Revoke"
      onSubmit={() => call('DELETE /keys/:id', { params: { id } }).then(() => refresh('/keys'))}
    />
  );
  const detail = (
    <>
      <p>
        {facts(
          scopes.join(', '),
          expiresAt && `Until ${date(expiresAt)}`,
          allowedAddresses.length > 0 && `From ${allowedAddresses.join(', ')}`,
        )}
      </p>
      <p>
        {facts(
          lastUsedAt ? `Last used ${dateAndTime(lastUsedAt)}` : 'Never used',
          requestCount > 0 && count(requestCount, 'request'),
          createdBy && `Made by ${createdBy}`,
        )}
      </p>
    </>
  );
  return (
    <Row
      title={
        <>
          {name} <code className="text-xs font-normal text-muted">{prefix}…</code>
        </>
      }
      detail={detail}
    >
      {status === 'active' ? (
        <Button small onClick={() => showDialog(revocation)}>
          Revoke
        </Button>
      ) : (
        <Badge>{status === 'expired' ? 'Expired' : 'Revoked'}</Badge>
      )}
    </Row>
  );
}
