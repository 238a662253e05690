// Takes the throat-clearing off what someone said, so that it can be read out of its place.

/** Words that tie a sentence to the one before, or fill the time while its speaker thinks. */
const LEAD_IN =
  /^(?:(?:and|but|so|yeah|okay|ok|alright|oh|um|uhm|uh|all right|i mean|i guess|basically|essentially|obviously|honestly|anyway)(?:,| ,)? |(?:well|now|like|right|yes|no|sure|you know|actually|again|of course|however|in fact|ultimately|to be honest|by the way|incidentally|in particular|first|first of all|the thing is|i will say|as you know)(?:,| ,) ){1,6}/i;

/** The rest of the sentence, word for word. */
export function withoutLeadIn(sentence: string): string {
  return sentence.replace(LEAD_IN, '');
}

const FILLER =
  / (?:a little bit|actually|basically|really|just|even|exactly(?=$)|(?<=\b(?:you|to|of|is|are|the) )(?:kind|sort) of)\b/g;
const NEEDS_CONTEXT =
  /\b(?:gonna|wanna|I|me|my|we|our|us|you|yours?|\w+self|he|his|him|she|her|they|them|their|it|its|this|that|these|those|there|here|then|else|ones?|other|again|now|next|today|so|too|also|same|stuff|things?|something|everything|anymore|latter|former|actual|guys|folks|listeners?|uh|um|whatever|y['’]all)\b|["“”[\]()]|(?<!look |looks |was |is )\blike\b|\b(\w+) \1\b/i;

export function withoutFillers(clause: string): string {
  return clause.replace(FILLER, '');
}

/** Whether an English phrase points at something outside itself, or stumbles. */
export function needsContext(phrase: string): boolean {
  return NEEDS_CONTEXT.test(phrase);
}
