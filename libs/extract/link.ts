/** What to put after a link's words so that its address is not lost: nothing, if they already show it. */
export function addressNote(words: string, address: string | undefined): string {
  if (!address || !/^https?:\/\/\S+$/i.test(address)) return '';
  const bare = address.replace(/^https?:\/\/(www\.|doi\.org\/)?|\/$/gi, '').toLowerCase();
  return !words.trim() || words.toLowerCase().includes(bare) ? '' : ` (${address})`;
}
