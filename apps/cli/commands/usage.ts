import type { Command } from 'commander';
import { usageRoutes } from '#libs/contracts/usage';
import { clientCommand, type ClientOptions, connect } from '../connect.js';
import { wholeNumber } from '../options.js';
import { printable, printJson } from '../print.js';
import { printTable } from '../table.js';

export function registerUsage(program: Command): void {
  clientCommand(program, 'usage')
    .description("show the plan's limits, and use by day")
    .option('--days <count>', 'how many days', wholeNumber, 7)
    .action(async (options: ClientOptions & { days: number }) => {
      const usage = await (await connect(options)).call(usageRoutes.get, { query: { days: options.days } });
      if (options.json) return printJson(usage);
      const { plan, used, limits, days } = usage;
      printTable(
        [plan ? `Plan: ${printable(plan)}` : 'No plan', 'Used', 'Limit'],
        [
          ['Questions this month', used.questions, limits.questions],
          ['Audio minutes this month', used.audioMinutes.toFixed(1), limits.audioMinutes],
          ['Storage in MB', used.storageMb.toFixed(1), limits.storageMb],
        ],
      );
      console.log();
      printTable(
        ['Day', 'Questions', 'Minutes', 'Tokens', 'USD'],
        days.map(({ day, questions, audioMinutes, inputTokens, outputTokens, costUsd }) => [
          day,
          questions,
          audioMinutes.toFixed(1),
          inputTokens + outputTokens,
          costUsd.toFixed(4),
        ]),
      );
    });
}
