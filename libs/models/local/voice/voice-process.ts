import { FRAME_SAMPLES } from '../../../audio/cuts.js';
import { SAMPLE_RATE } from '../../../audio/pcm.js';
import { integerTensor, loadRuntime, type Tensor } from '../runtime.js';
import { serveModel } from '../serve-model.js';

export interface VoiceProcess {
  /** For each whole frame, the probability that someone is speaking. */
  detect(samples: Int16Array): Promise<Float32Array>;
}

/** Silero VAD reads each frame with the end of the one before. */
const CONTEXT_SAMPLES = 64;
const INPUT_SAMPLES = CONTEXT_SAMPLES + FRAME_SAMPLES;
const STATE_WIDTH = 128;
/** The model is recurrent, so it is batched by running stretches side by side, each with a run-up. */
const STRETCH_FRAMES = 240;
const RUN_UP_FRAMES = 30;
/** The model misses very quiet speech, so sound is amplified, but not so far that hiss becomes loud. */
const MAX_GAIN = 30;

serveModel(async (weights: string): Promise<VoiceProcess> => {
  const runtime = await loadRuntime(1);
  const session = await runtime.open(weights);
  const sr = integerTensor(runtime, [SAMPLE_RATE], []);

  return {
    async detect(samples) {
      const sound = amplified(samples);
      const probabilities = new Float32Array(Math.floor(samples.length / FRAME_SAMPLES));
      const rows = Math.ceil(probabilities.length / STRETCH_FRAMES);
      let state: Tensor = new runtime.Tensor('float32', new Float32Array(2 * rows * STATE_WIDTH), [
        2,
        rows,
        STATE_WIDTH,
      ]);
      for (let step = -RUN_UP_FRAMES; rows > 0 && step < Math.min(STRETCH_FRAMES, probabilities.length); step++) {
        const frames = Array.from({ length: rows }, (_, row) => row * STRETCH_FRAMES + step);
        const input = new runtime.Tensor('float32', gather(sound, frames), [rows, INPUT_SAMPLES]);
        const { output, stateN } = await session.run({ input, state, sr });
        state = stateN!;
        if (step < 0) continue;
        for (const [row, frame] of frames.entries()) {
          if (frame < probabilities.length) probabilities[frame] = output!.data[row] as number;
        }
      }
      return probabilities;
    },
  };
});

function amplified(samples: Int16Array): Float32Array {
  const peak = samples.reduce((largest, sample) => Math.max(largest, Math.abs(sample)), 0x8000 / MAX_GAIN);
  return new Float32Array(samples).map((sample) => sample / peak);
}

/** The model's input for each of the frames. Those outside the sound are silent. */
function gather(sound: Float32Array, frames: number[]): Float32Array {
  const input = new Float32Array(frames.length * INPUT_SAMPLES);
  for (const [row, frame] of frames.entries()) {
    const start = frame * FRAME_SAMPLES - CONTEXT_SAMPLES;
    if (start >= 0) input.set(sound.subarray(start, start + INPUT_SAMPLES), row * INPUT_SAMPLES);
  }
  return input;
}
