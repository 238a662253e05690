/** Emails are plain text, so a name that someone chose stays text. */
export interface Message {
  subject: string;
  text: string;
}

const paragraphs = (...texts: string[]): string => `${texts.join('\n\n')}\n`;

export function invitationMessage(details: { from: string; workspace: string; role: string; link: string }): Message {
  const { from, workspace, role, link } = details;
  return {
    subject: `Join "${workspace}" on Earmark`,
    text: paragraphs(
      `${from} has invited you to "${workspace}" on Earmark, with the role of ${role}.`,
      `To accept, open this link within seven days:\n${link}`,
      'If you do not want to join, you can ignore this email.',
    ),
  };
}

export function resetMessage(link: string): Message {
  return {
    subject: 'Reset your Earmark password',
    text: paragraphs(
      `To choose a new password, open this link within an hour:\n${link}`,
      'If you did not ask for this, you can ignore this email. Your password stays as it is.',
    ),
  };
}

export function registrationMessage(link: string): Message {
  return {
    subject: 'Finish creating your Earmark account',
    text: paragraphs(
      `To confirm your address and choose a password, open this link within an hour:\n${link}`,
      'If you did not ask for an account, you can ignore this email. None has been made.',
    ),
  };
}

export function alreadyRegisteredMessage(origin: string): Message {
  return {
    subject: 'You already have an Earmark account',
    text: paragraphs(
      'Someone asked to create an account with this address, which has one already.',
      `If that was you, sign in or reset your password here:\n${origin}/sign-in`,
    ),
  };
}
