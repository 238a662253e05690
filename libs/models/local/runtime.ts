import { readFile } from 'node:fs/promises';
import { basename, dirname } from 'node:path';
import type { InferenceSession, Tensor } from 'onnxruntime-web';

export type { InferenceSession, Tensor };
export type RuntimeName = 'native' | 'webassembly';

/** ONNX Runtime in whichever build loads here. Only model processes use it. */
export interface Runtime {
  name: RuntimeName;
  Tensor: typeof Tensor;
  open(model: string | Uint8Array, options?: InferenceSession.SessionOptions): Promise<InferenceSession>;
  /** Opens a graph that refers to tensors in the file `weights`. */
  openOver(graph: Uint8Array, weights: string): Promise<InferenceSession>;
}

type OnnxRuntime = typeof import('onnxruntime-web');

// A variable, so that the project compiles where this optional package is not installed.
const NATIVE_PACKAGE = 'onnxruntime-node';
const ERRORS_ONLY = 3;

export async function loadRuntime(threads: number): Promise<Runtime> {
  // The native build would otherwise report to Microsoft, and keep a device id in the user's home folder.
  process.env.ORT_DISABLE_TELEMETRY ??= '1';
  const native = await (import(NATIVE_PACKAGE) as Promise<OnnxRuntime>).catch(() => undefined);
  const onnx = native ?? (await import('onnxruntime-web'));
  if (!native) onnx.env.wasm.numThreads = threads;
  const open: Runtime['open'] = async (model, options) => {
    const settings = { intraOpNumThreads: threads, logSeverityLevel: ERRORS_ONLY, ...options } as const;
    if (typeof model !== 'string') return onnx.InferenceSession.create(model, settings);
    if (native) return onnx.InferenceSession.create(model, settings);
    return onnx.InferenceSession.create(await readFile(model), settings);
  };
  return {
    name: native ? 'native' : 'webassembly',
    Tensor: onnx.Tensor,
    open,
    async openOver(graph, weights) {
      if (!native) return open(graph, { externalData: [{ path: basename(weights), data: await readFile(weights) }] });
      // The file is mapped, so only the rows of a vocabulary that are used take memory. Threads that spin while they
      // wait made the judge twice as slow on a busy machine.
      const session = {
        model_external_initializers_file_folder_path: dirname(weights),
        intra_op: { allow_spinning: '0' },
      };
      return open(graph, { extra: { session } });
    },
  };
}

export function integerTensor(runtime: Runtime, values: readonly number[], shape: number[]): Tensor {
  return new runtime.Tensor('int64', BigInt64Array.from(values, BigInt), shape);
}
