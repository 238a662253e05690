import { stem } from '../text/stem.js';

/** A question says "did they build" where its answer says "they built", and no stemmer joins the two. */
const FAMILIES = `
  arise arose arisen; bear bore born; beat beaten; become became; begin began begun; bind bound; blow blew blown;
  break broke broken; breed bred; bring brought; build built; buy bought; catch caught; choose chose chosen; come came;
  deal dealt; die died death; dig dug; draw drew drawn; drink drank drunk; drive drove driven; eat ate eaten; fall fell fallen;
  feed fed; fight fought; find found; flee fled; fly flew flown; forbid forbade forbidden; forget forgot forgotten;
  freeze froze frozen; give gave given; go went gone; grow grew grown; hear heard; hide hid hidden; hold held; keep kept;
  know knew known; lay laid; lead led; learn learnt; leave left; lend lent; lose lost; make made; mean meant; meet met;
  overthrow overthrew overthrown; pay paid; rebuild rebuilt; ride rode ridden; rise rose risen; run ran; see saw seen;
  seek sought; sell sold; send sent; shoot shot; sing sang sung; sink sank sunk; sit sat; sleep slept; speak spoke spoken;
  spend spent; stand stood; steal stole stolen; strike struck; swear swore sworn; take took taken; teach taught;
  throw threw thrown; understand understood; wear wore worn; win won; withdraw withdrew withdrawn; write wrote written;
  child children; foot feet; man men; mouse mice; tooth teeth; wife wives; woman women`;

const BASE_STEMS = new Map(
  FAMILIES.split(';').flatMap((family) => {
    const [base = '', ...forms] = family.trim().split(/\s+/);
    return forms.map((form): [string, string] => [form, stem(base, 'en')]);
  }),
);

/** The stem of the base form, if the word is an irregular English form, or a decade such as "1980s". */
export function baseStem(word: string): string | undefined {
  return BASE_STEMS.get(word) ?? /^(\d+0)s$/.exec(word)?.[1];
}
