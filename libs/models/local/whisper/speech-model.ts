import { z } from 'zod';
import type { ModelFolder } from '../model-folder.js';

/** What a folder says about its Whisper model. */
export interface SpeechModel {
  name: string;
  folder: string;
  /** The store's one file, or the two of an export. */
  weights: string | { encoder: string; decoder: string };
  melBands: number;
  heads: number;
  encoderLayers: number;
  decoderLayers: number;
  maxTokens: number;
  /** The layers and heads whose attention follows the sound word by word. */
  alignmentHeads: [number, number][];
  /** Symbols and sound descriptions, which are not speech. */
  suppressedTokens: number[];
  /** The token of each language, by ISO 639-1 code. Empty for a model that knows only English. */
  languageTokens: Record<string, number>;
}

const Config = z.object({
  model_type: z.literal('whisper'),
  num_mel_bins: z.int(),
  decoder_attention_heads: z.int(),
  encoder_layers: z.int(),
  decoder_layers: z.int(),
  max_target_positions: z.int(),
});
const Generation = z.object({
  alignment_heads: z.array(z.tuple([z.int(), z.int()])).default([]),
  suppress_tokens: z.array(z.int()).default([]),
  lang_to_id: z.record(z.string(), z.int()).default({}),
});

export async function readSpeechModel(folder: ModelFolder): Promise<SpeechModel> {
  const weights = folder.isPrepared
    ? folder.preparedWeights
    : { encoder: folder.exported('encoder_model'), decoder: folder.exported('decoder_model_merged') };
  folder.require('tokenizer.json', 'tokenizer_config.json');
  const config = await folder.json('config.json', Config);
  const generation = await folder.json('generation_config.json', Generation);
  const heads = config.decoder_attention_heads;
  // Distilled models can carry the list of the larger model that they came from.
  const listed = generation.alignment_heads.filter(([layer]) => layer < config.decoder_layers);
  const ofLastLayer = Array.from({ length: heads }, (_, head): [number, number] => [config.decoder_layers - 1, head]);
  return {
    name: folder.name,
    folder: folder.path,
    weights,
    melBands: config.num_mel_bins,
    heads,
    encoderLayers: config.encoder_layers,
    decoderLayers: config.decoder_layers,
    maxTokens: config.max_target_positions,
    alignmentHeads: listed.length > 0 ? listed : ofLastLayer,
    suppressedTokens: generation.suppress_tokens,
    languageTokens: Object.fromEntries(Object.entries(generation.lang_to_id).map(([name, id]) => [isoCode(name), id])),
  };
}

function isoCode(token: string): string {
  const code = token.slice('<|'.length, -'|>'.length);
  return code === 'jw' ? 'jv' : code;
}
