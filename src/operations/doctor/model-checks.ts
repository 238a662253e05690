import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { probeMedia } from '#libs/audio/probe';
import type { Retiring } from '#libs/models/call';
import type { Chat } from '#libs/models/chat';
import { oddsOfYes } from '#libs/models/readers';
import { CATALOGUE, type ListedModel } from '#libs/models/store/catalogue';
import { sourceOf } from '#libs/models/store/model-source';
import { ModelProviders } from '#src/models/model-providers';
import type { Settings } from '#src/platform/config/settings';
import { PACKAGE_ROOT } from '#src/platform/package';
import { examine, failed, type Finding, ok, type Verdict, warning } from './finding.js';

const SAMPLE = join(PACKAGE_ROOT, 'samples', '1-keeping-bees.mp3');
const SAMPLE_SECONDS = 5;
const PATIENCE_MS = 120_000;

/** Runs each model once, as only that shows that its files, its key and its name are all right. */
export async function* checkModels(settings: Settings): AsyncIterable<Finding> {
  const models = await ModelProviders.open(settings).catch((error: Error) => error);
  if (models instanceof Error) {
    yield { check: 'models', ...failed(models.message) };
    return;
  }
  try {
    for (const wanted of models.needed) await wanted.openIfHere();
    const missing = models.needed.filter(({ opened }) => !opened).map(({ source }) => source.name);
    yield { check: 'local models', ...checkStore(missing, settings) };
    // Running one that is missing would fetch it.
    const lacks = (...listed: ListedModel[]): boolean => listed.some((each) => missing.includes(sourceOf(each).name));
    if (!lacks(CATALOGUE.english)) {
      if (settings.EARMARK_EMBEDDER === 'local') yield examine('runtime', () => checkRuntime(models));
      yield examine('embeddings', () => checkEmbedder(models));
    }
    if (!lacks(CATALOGUE.speech, CATALOGUE.betterSpeech, CATALOGUE.voice))
      yield examine('speech', () => checkTranscriber(models, settings));
    if (models.readers('question').reranker) yield examine('reading', () => checkReaders(models));
    const { answer, summary, mentions } = models.chats;
    yield examine('answers', () => checkChat(answer));
    if (summary && summary !== answer) yield examine('summaries', () => checkChat(summary));
    if (mentions && mentions !== answer) yield examine('mentions', () => checkChat(mentions));
  } finally {
    await models.onApplicationShutdown();
  }
}

function checkStore(missing: readonly string[], { EARMARK_MODELS_DIR: folder }: Settings): Verdict {
  if (missing.length === 0) return ok(`All are in ${folder}.`);
  return warning(`${folder} lacks ${missing.join(', ')}. A start fetches them, and so does \`earmark models pull\`.`);
}

async function checkReaders(models: ModelProviders): Promise<Verdict> {
  const { reranker, judge, names } = models.readers('background');
  const options = { signal: AbortSignal.timeout(PATIENCE_MS) };
  const text = ['Karl von Frisch found that bees dance.'];
  const ran = [
    reranker && (await reranker.score('Do bees dance?', text, options)) && 'the reranker',
    judge && (await oddsOfYes(judge, text, options)) && 'the judge',
    names && (await names.find(text, options)) && 'the finder of names',
  ];
  return ok(`These read a sample: ${ran.filter(Boolean).join(', ')}.`);
}

async function checkRuntime({ local }: ModelProviders): Promise<Verdict> {
  return (await local.runtime()) === 'native'
    ? ok('ONNX Runtime runs natively.')
    : warning('ONNX Runtime runs as WebAssembly, which is slower. Install onnxruntime-node beside Earmark.');
}

async function checkEmbedder({ embedder }: ModelProviders): Promise<Verdict> {
  const [vector] = await embedder.embed(['Bees dance.'], {
    purpose: 'query',
    signal: AbortSignal.timeout(PATIENCE_MS),
  });
  return works(embedder, `${embedder.space} gives ${vector?.length} dimensions.`);
}

async function checkTranscriber({ transcriber }: ModelProviders, settings: Settings): Promise<Verdict> {
  const signal = AbortSignal.timeout(PATIENCE_MS);
  const { durationSeconds } = await probeMedia(SAMPLE, signal);
  const ending = { durationSeconds, resumeFrom: durationSeconds - SAMPLE_SECONDS, language: 'en', signal };
  for await (const { segments } of transcriber.transcribe(SAMPLE, ending)) {
    if (segments.length > 0)
      return works(transcriber, `The ${settings.EARMARK_TRANSCRIBER} model transcribed a sample.`);
  }
  return failed('The model heard nothing in a sample of speech.');
}

async function checkChat(chat: Chat | undefined): Promise<Verdict> {
  if (!chat) return ok('No chat model is set, so answers are quoted.');
  let answeredBy = chat.model;
  await text(
    chat.stream([{ role: 'user', content: 'Reply with one word: ready.' }], {
      maxOutputTokens: 200,
      signal: AbortSignal.timeout(PATIENCE_MS),
      onUsage: ({ model }) => (answeredBy = model),
    }),
  );
  if (answeredBy === chat.model) return works(chat, `${chat.model} answers.`);
  return warning(`${chat.model} failed, and the fallback ${answeredBy} answered instead.`);
}

async function works(model: Retiring, facts: string): Promise<Verdict> {
  const date = await model.shutdownDate?.();
  return date ? warning(`${facts} Its service shuts it down on ${date}, so choose another before then.`) : ok(facts);
}
