/** Words that head a field or a remark in ordinary documents, and so do not make one a transcript. */
const FIELD_LABELS = new Set(
  `note notes warning caution tip hint important example examples step figure table source sources see todo update
   from to cc date time subject title name author address phone email url link website location status type id price
   description summary abstract background objective objectives method methods result results conclusion conclusions
   input output usage returns parameters default error info debug definition theorem lemma proof remark problem solution
   q a question answer chapter section part day week ingredients pros cons action owner decision reason why what how`.split(
    /\s+/,
  ),
);
const PARTICLES = /^(van|von|de|der|den|del|da|di|dos|la|le|bin|al|el|of|the|and|&)$/;
const MAX_WORDS = 5;
export const MAX_NAME_LENGTH = 60;

/** Whether the words before a colon could name who is speaking: `Ana`, `Dr. van Dijk`, `SPEAKER_01`, `田中`. */
export function isSpeakerName(label: string): boolean {
  const name = label.replace(/\([^()]*\)/g, '').trim();
  if (label.length > MAX_NAME_LENGTH || !/^\p{L}[\p{L}\p{M}\p{N} .,'’"&_#-]*$/u.test(name)) return false;
  if (FIELD_LABELS.has(name.toLowerCase().replace(/[\d .#]+$/, ''))) return false;
  if (/^(speaker|spk)[ _-]?\w{1,3}$/i.test(name)) return true;
  const words = name.split(/ +/);
  const isNamePart = (word: string, index: number): boolean =>
    /^\P{Ll}/u.test(word) || (index > 0 && PARTICLES.test(word));
  return words.length <= MAX_WORDS && words.every(isNamePart);
}

const LABELLED = new RegExp(String.raw`^([^:：\n]{1,${MAX_NAME_LENGTH}})(?::(?:\s+|$)|：\s*)`);

/** Splits `Label: text`, whatever the label is. */
export function splitLabel(line: string): { label: string; text: string } | undefined {
  const [matched, label] = LABELLED.exec(line) ?? [];
  return matched && label ? { label: label.trim(), text: line.slice(matched.length) } : undefined;
}
