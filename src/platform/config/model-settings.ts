import { z } from 'zod';
import { wholeNumber } from './setting-types.js';

export const modelSettings = {
  EARMARK_EMBEDDING_MODEL_DIR: z.string().optional().describe('A local embedding model in place of all-MiniLM-L6-v2.'),
  EARMARK_SPEECH_MODEL_DIR: z.string().optional().describe('A local Whisper model in place of Whisper base.'),
  EARMARK_THREADS: wholeNumber(1).optional().describe('How many cores the local models may keep busy; all by default.'),
};
