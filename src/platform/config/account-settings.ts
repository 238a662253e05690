import { z } from 'zod';
import { AddressRange } from '#libs/contracts/keys';
import { address, flag, secret, wholeNumber } from './setting-types.js';

const isOrigin = (value: string): boolean => !URL.canParse(value) || new URL(value).pathname === '/';
const isProxy = (entry: string): boolean => AddressRange.safeParse(entry).success && !entry.endsWith('/0');

export const accountSettings = {
  EARMARK_API_KEY: secret()
    .optional()
    .describe('An all-scopes key of the first workspace, valid for as long as it is set.'),
  EARMARK_PUBLIC_URL: address('https', 'http')
    .refine(isOrigin, 'must have no path, as in https://earmark.example.com')
    .transform((value) => new URL(value).origin)
    .optional()
    .describe('The address at which people reach Earmark. Links use it, and `https` makes cookies secure.'),
  EARMARK_TRUSTED_PROXIES: z
    .string()
    .transform((list) => list.split(/[\s,]+/).filter(Boolean))
    .refine((entries) => entries.every(isProxy), "must list the proxies' IP addresses or ranges, such as 10.0.0.0/8")
    .optional()
    .describe('The addresses or ranges, separated by commas, whose `X-Forwarded-*` headers are believed.'),
  EARMARK_SECRET: z
    .string()
    .min(32, 'must have at least 32 characters')
    .optional()
    .describe(
      'Signs cookies and encrypts authenticator secrets. By default one is generated and kept in the database.',
    ),
  EARMARK_RATE_LIMIT: wholeNumber(0)
    .default(1200)
    .describe('Requests a minute for each key and each person; `0` turns the limit off.'),
  EARMARK_VISITOR_RATE_LIMIT: wholeNumber(0)
    .default(240)
    .describe('Requests a minute to public collections from each address; `0` turns the limit off.'),
  EARMARK_VISITOR_QUESTIONS: wholeNumber(0)
    .default(30)
    .describe('Questions an hour to public collections from each address; `0` turns the limit off.'),
  EARMARK_OPEN_REGISTRATION: flag().default(false).describe('Lets anyone create an account. It needs email.'),
  EARMARK_WORKSPACES_PER_USER: wholeNumber(0)
    .optional()
    .describe('How many workspaces a person other than an operator may create: `0`, or `1` with open registration.'),
  EARMARK_SMTP_URL: address('smtp', 'smtps')
    .optional()
    .describe('The mail server for invitations and password resets, as in `smtps://user:password@mail.example.com`.'),
  EARMARK_MAIL_FROM: z
    .string()
    .regex(/\S@\S/, 'must hold an email address')
    .optional()
    .describe("The sender of those emails; by default `earmark@` and the public address's host."),
  EARMARK_GOOGLE_CLIENT_ID: z.string().optional().describe('With its secret, turns on signing in with Google.'),
  EARMARK_GOOGLE_CLIENT_SECRET: z.string().optional().describe("The Google OAuth client's secret."),
};
