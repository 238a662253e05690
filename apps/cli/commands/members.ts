import { Argument, type Command, Option } from 'commander';
import type { ApiClient } from '#libs/contracts/client';
import { GivenRole, invitationRoutes, type Member, memberRoutes } from '#libs/contracts/workspaces';
import { allPages } from '../all-pages.js';
import { clientCommand, type ClientOptions, connect } from '../connect.js';
import { pickOne } from '../pick-one.js';
import { printJson } from '../print.js';
import { printTable } from '../table.js';

function listMembers(api: ApiClient): Promise<Member[]> {
  return allPages(
    (query) => api.call(memberRoutes.list, { query }),
    ({ members }) => members,
  );
}

async function findMember(api: ApiClient, email: string): Promise<Member> {
  return pickOne('member', email, await listMembers(api), (member) => [member.email]);
}

export function registerMembers(program: Command): void {
  const members = program.command('members').description("invite and manage the workspace's members");

  clientCommand(members, 'list')
    .description('list members')
    .action(async (options: ClientOptions) => {
      const all = await listMembers(await connect(options));
      if (options.json) return printJson({ members: all });
      printTable(
        ['Email', 'Name', 'Role'],
        all.map(({ email, name, role }) => [email, name, role]),
      );
    });

  clientCommand(members, 'invite <email>')
    .description('invite someone, by email if the server sends any, or else by a link that is printed')
    .addOption(new Option('--role <role>').choices(GivenRole.options).default('listener'))
    .action(async (email: string, options: ClientOptions & { role: GivenRole }) => {
      const sent = await (
        await connect(options)
      ).call(invitationRoutes.create, { body: { email, role: options.role } });
      if (options.json) return printJson(sent);
      if (!sent.link) return console.error(`Emailed an invitation to ${sent.email}.`);
      console.error(sent.warning ?? `Pass this link to ${sent.email}. It lasts seven days.`);
      console.log(sent.link);
    });

  clientCommand(members, 'role <email>')
    .description("change a member's role")
    .addArgument(new Argument('<role>').choices(GivenRole.options))
    .action(async (email: string, role: GivenRole, options: ClientOptions) => {
      const api = await connect(options);
      const { id } = await findMember(api, email);
      const member = await api.call(memberRoutes.update, { params: { id }, body: { role } });
      if (options.json) return printJson(member);
      console.error(`The role of ${member.email} is now ${role}.`);
    });

  clientCommand(members, 'remove <email>')
    .description('remove a member')
    .action(async (email: string, options: ClientOptions) => {
      const api = await connect(options);
      const member = await findMember(api, email);
      await api.call(memberRoutes.remove, { params: { id: member.id } });
      if (options.json) return printJson(member);
      console.error(`Removed ${member.email}.`);
    });
}
