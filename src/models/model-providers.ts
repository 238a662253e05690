import type { OnApplicationShutdown } from '@nestjs/common';
import type { Chat } from '#libs/models/chat';
import type { Embedder, ExtraEmbedder } from '#libs/models/embedder';
import { LocalModels, type Urgency } from '#libs/models/local/local-models';
import { PROVIDERS } from '#libs/models/provider-table';
import type { ModelChoice, Provider } from '#libs/models/provider';
import type { Readers } from '#libs/models/readers';
import type { SpeakerFinder } from '#libs/models/speaker-finder';
import { CATALOGUE, ENGLISH_SPACE } from '#libs/models/store/catalogue';
import { progressLines } from '#libs/models/store/progress-lines';
import type { WantedModel } from '#libs/models/store/wanted-model';
import type { Transcriber } from '#libs/models/transcriber';
import type { Settings } from '#src/platform/config/settings';
import { StartupError } from '#src/platform/startup-error';
import { openStore } from './open-store.js';

export type ChatTask = 'answer' | 'summary' | 'mentions';

/** The setting that names a job's provider. The job's other settings start with it. */
type JobSetting = 'EARMARK_EMBEDDER' | 'EARMARK_TRANSCRIBER' | 'EARMARK_CHAT';

/** The models that the settings choose. */
export class ModelProviders implements OnApplicationShutdown {
  private constructor(
    readonly local: LocalModels,
    readonly embedder: Embedder,
    /** For the languages that the default embedder does not know. */
    readonly multilingual: ExtraEmbedder | undefined,
    /** For the vectors that release 0.1.0 stored. */
    private readonly releasedEmbedder: ExtraEmbedder,
    readonly transcriber: Transcriber,
    /** Undefined when voices are not to be told apart. */
    readonly findSpeakers: SpeakerFinder | undefined,
    readonly readers: (urgency: Urgency) => Readers,
    readonly chats: Partial<Record<ChatTask, Chat>>,
  ) {}

  static async open(settings: Settings): Promise<ModelProviders> {
    const local = new LocalModels({
      store: openStore(settings),
      onChange: progressLines((line) => console.error(line)),
      threads: settings.EARMARK_THREADS,
    });
    const isFull = settings.EARMARK_MODELS === 'full';
    try {
      const embedder = await loadProvider(settings, 'EARMARK_EMBEDDER', 'embedder');
      const transcriber = await loadProvider(settings, 'EARMARK_TRANSCRIBER', 'transcriber');
      const dimensions = settings.EARMARK_EMBEDDER_DIMENSIONS;
      const main = await embedder({ ...requireChoice(settings, 'EARMARK_EMBEDDER'), dimensions }, local);
      return new ModelProviders(
        local,
        main,
        isFull && main.space === ENGLISH_SPACE ? await local.extraEmbedder(CATALOGUE.multilingual) : undefined,
        await local.extraEmbedder(CATALOGUE.released),
        await transcriber(requireChoice(settings, 'EARMARK_TRANSCRIBER'), local),
        settings.EARMARK_SPEAKERS ? local.speakerFinder() : undefined,
        await local.readers(isFull ? ['reranker', 'judge', 'names'] : ['reranker']),
        await openChats(settings),
      );
    } catch (error) {
      await local.close();
      throw error instanceof StartupError ? error : new StartupError((error as Error).message, { cause: error });
    }
  }

  /** The store's models that this process uses. */
  get needed(): WantedModel<unknown>[] {
    const released = this.local.wantedOf(CATALOGUE.released);
    return [...this.local.wanted.values()].filter((wanted) => wanted !== released || wanted.status.state !== 'absent');
  }

  /** Without its model, speech is told from other sound by loudness alone. */
  get hearsByLoudness(): boolean {
    return this.local.wantedOf(CATALOGUE.voice)?.status.state === 'failed';
  }

  /** The first call starts to fetch it, so only a library with such vectors ever does. */
  released(): ExtraEmbedder {
    const wanted = this.local.wantedOf(CATALOGUE.released);
    if (wanted?.status.state === 'absent') void wanted.fetch();
    return this.releasedEmbedder;
  }

  onApplicationShutdown(): Promise<void> {
    return this.local.close();
  }
}

async function loadProvider<Job extends keyof Provider>(
  settings: Settings,
  setting: JobSetting,
  job: Job,
): Promise<NonNullable<Provider[Job]>> {
  const provider: Provider = await PROVIDERS[settings[setting]]();
  const open = provider[job];
  if (!open) throw new StartupError(`${setting} is ${settings[setting]}, which has no such model.`);
  return open;
}

/** Undefined for `openai` with neither an address nor a key. The shared key goes only to the shared address. */
function readChoice(settings: Settings, setting: JobSetting): ModelChoice | undefined {
  const own = {
    model: settings[`${setting}_MODEL`],
    baseUrl: settings[`${setting}_BASE_URL`],
    apiKey: settings[`${setting}_API_KEY`],
    timeoutMs: settings.EARMARK_PROVIDER_TIMEOUT_SECONDS * 1000,
  };
  if (settings[setting] !== 'openai') return own;
  const baseUrl = own.baseUrl ?? settings.OPENAI_BASE_URL;
  const apiKey = own.apiKey ?? (baseUrl === settings.OPENAI_BASE_URL ? settings.OPENAI_API_KEY : undefined);
  return baseUrl || apiKey ? { ...own, baseUrl, apiKey } : undefined;
}

function requireChoice(settings: Settings, setting: JobSetting): ModelChoice {
  const choice = readChoice(settings, setting);
  if (choice) return choice;
  throw new StartupError(
    `${setting} is openai, so set OPENAI_API_KEY or OPENAI_BASE_URL, or else ${setting}_API_KEY or ${setting}_BASE_URL.`,
  );
}

/** Tasks with the same model share one `Chat`, and with it what has been learnt of that model and its outages. */
async function openChats(settings: Settings): Promise<ModelProviders['chats']> {
  const choice = readChoice(settings, 'EARMARK_CHAT');
  if (!choice) return {};
  const open = await loadProvider(settings, 'EARMARK_CHAT', 'chat');
  const byModel = new Map<string | undefined, Chat>();
  const chat = async (model = choice.model): Promise<Chat | undefined> => {
    if (model !== 'none' && !byModel.has(model))
      byModel.set(model, await open({ ...choice, model, fallbackModel: settings.EARMARK_FALLBACK_MODEL }));
    return byModel.get(model);
  };
  return {
    answer: await chat(),
    summary: await chat(settings.EARMARK_SUMMARY_MODEL),
    mentions: await chat(settings.EARMARK_MENTIONS_MODEL),
  };
}
