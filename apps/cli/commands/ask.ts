import type { Command } from 'commander';
import { type Answer, askRoutes } from '#libs/contracts/ask';
import { furtherNotices } from '#libs/contracts/doubt';
import { clientCommand, type ClientOptions, connect } from '../connect.js';
import { findCollection, findItem } from '../find.js';
import { printable, printJson, source, style } from '../print.js';

interface AskOptions extends ClientOptions {
  item?: string;
  collection?: string;
  conversation?: string;
}

export function registerAsk(program: Command): void {
  clientCommand(program, 'ask <question...>')
    .description('ask a question of an item, a collection or everything')
    .option('-i, --item <title or id>', 'ask this item alone; part of its title will do')
    .option('-c, --collection <name or id>', 'ask this collection alone')
    .option('--conversation <id>', 'follow up on an earlier answer')
    .action(async (words: string[], options: AskOptions) => {
      const api = await connect(options);
      const answer = await api.call(askRoutes.ask, {
        body: {
          question: words.join(' '),
          itemId: options.item && (await findItem(api, options.item)),
          collectionId: await findCollection(api, options.collection),
          conversationId: options.conversation,
        },
      });
      if (options.json) return printJson(answer);
      printAnswer(api.origin, answer);
      console.log(style('dim', `\nFollow up with --conversation ${answer.conversationId}`));
    });
}

export function printAnswer(origin: string, { answer, answered, citations, mode, notices }: Answer): void {
  console.log(printable(answer));
  for (const { message } of furtherNotices({ answer, notices })) console.log(style('yellow', message));
  if (!answered) return;
  console.log(style('dim', mode === 'extractive' ? '\nQuoted from:' : '\nWritten by a model from:'));
  for (const citation of citations) console.log(`[${citation.n}] ${source(origin, citation)}`);
}
