import { CATALOGUE } from '#libs/models/store/catalogue';
import { type ModelSource, sourceNamed, sourceOf } from '#libs/models/store/model-source';
import type { Settings } from '#src/platform/config/settings';

/** Every model of the store that a server with these settings may want, for a machine that will have no network. */
export function chosenModels(settings: Settings): ModelSource[] {
  const { speech, voice, speakers, english, reranker, judge, names, multilingual, released } = CATALOGUE;
  const transcriber =
    settings.EARMARK_TRANSCRIBER === 'local' &&
    sourceNamed(settings.EARMARK_TRANSCRIBER_MODEL ?? speech.repository, 'Speech');
  const embedder =
    settings.EARMARK_EMBEDDER === 'local' &&
    sourceNamed(settings.EARMARK_EMBEDDER_MODEL ?? english.repository, 'Search');
  const isEnglishOnly = embedder && embedder.key === sourceOf(english).key;
  const slow = settings.EARMARK_MODELS === 'full' ? [judge, names, ...(isEnglishOnly ? [multilingual] : [])] : [];
  const hearing = settings.EARMARK_SPEAKERS ? [voice, speakers] : [voice];
  const sources = [transcriber, embedder, ...[...hearing, reranker, ...slow, released].map(sourceOf)];
  return sources.filter((source) => typeof source === 'object');
}
