const PLACEHOLDER =
  /^(?:untitled|unknown|(?:word |new )?document|(?:powerpoint )?presentation|slide|title|microsoft \w+ - .*|.*\.(?:docx?|pptx?|pdf|odt|tex|dvi|indd|qxd|rtf|txt|xlsx?))[ \d]*(?:document)?$/i;

/** The title in a file's properties, unless it is one that a program put there by itself. */
export function statedTitle(title: unknown): string | undefined {
  if (typeof title !== 'string' || !/\p{L}/u.test(title)) return undefined;
  return PLACEHOLDER.test(title.trim()) ? undefined : title;
}
