import { Check, Copy } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { inWorkspace } from '#web/api/client';
import { Button } from './button.js';
import { Dialog, showDialog } from './dialog.js';
import { toast } from './toasts.js';

/** Browsers offer no clipboard to a page served over plain HTTP, as a server on a home network often is. */
async function toClipboard(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return false;
  }
}

export function copy(text: string, confirmation: string): void {
  void toClipboard(text).then((isCopied) => {
    if (isCopied) toast(confirmation);
    else
      showDialog(
        <Dialog title="Copy this">
          <Copyable text={text} />
        </Dialog>,
      );
  });
}

export function copyLink(path: string): void {
  copy(inWorkspace(path), 'Link copied');
}

export function Copyable({ text }: { text: string }): ReactNode {
  const [isCopied, setCopied] = useState<boolean>();
  return (
    <div className="flex items-start gap-3 rounded-lg bg-tint p-2 pl-3.5">
      <code className="min-w-0 grow py-1.5 text-[0.8125rem] whitespace-pre-wrap wrap-anywhere select-all">{text}</code>
      {isCopied === false ? (
        <span role="status" className="w-24 shrink-0 py-1.5 text-xs text-muted">
          Select it to copy it
        </span>
      ) : (
        <Button small icon={isCopied ? Check : Copy} onClick={() => void toClipboard(text).then(setCopied)}>
          {isCopied ? 'Copied' : 'Copy'}
        </Button>
      )}
    </div>
  );
}
