/** The message of the notice `closest_quotes`. It opens the answer too, for a program that shows only the text. */
export const MAY_NOT_BE_ANSWERED = 'This may not be answered here. These are the closest quotes.';

/** The notices that the answer's text does not give already. */
export function furtherNotices<Notice extends { message: string }>(answer: {
  answer: string;
  notices: Notice[];
}): Notice[] {
  return answer.notices.filter(({ message }) => !answer.answer.startsWith(message));
}
