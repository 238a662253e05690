import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { z } from 'zod';
import { PREPARED_WEIGHTS } from '../store/quantize.js';
import { readHeader, type StoredTensor } from '../store/safetensors.js';

/** In order of preference: 8-bit weights are the quickest on a CPU. */
const WEIGHT_SUFFIXES = ['_quantized', '_int8', '_uint8', ''];

/** A model's JSON files, with its weights either as the store prepares them or exported to `onnx/`. */
export class ModelFolder {
  constructor(
    readonly path: string,
    private readonly purpose: string,
    readonly name = basename(path),
  ) {
    if (!existsSync(path)) throw this.problem('does not exist');
  }

  has(name: string): boolean {
    return existsSync(join(this.path, name));
  }

  get isPrepared(): boolean {
    return this.has(PREPARED_WEIGHTS);
  }

  get preparedWeights(): string {
    return join(this.path, PREPARED_WEIGHTS);
  }

  tensors(): Promise<Map<string, StoredTensor>> {
    return readHeader(this.preparedWeights);
  }

  exported(name: string): string {
    const candidates = WEIGHT_SUFFIXES.map((suffix) => join(this.path, 'onnx', `${name}${suffix}.onnx`));
    const found = candidates.find((file) => existsSync(file));
    if (!found) throw this.problem(`has neither onnx/${name}_quantized.onnx nor onnx/${name}.onnx`);
    return found;
  }

  require(...names: string[]): void {
    const missing = names.find((name) => !this.has(name));
    if (missing) throw this.problem(`has no ${missing}`);
  }

  text(name: string): Promise<string> {
    return readFile(join(this.path, name), 'utf8');
  }

  async json<Content>(name: string, schema: z.ZodType<Content>): Promise<Content> {
    this.require(name);
    try {
      return schema.parse(JSON.parse(await this.text(name)));
    } catch (error) {
      const cause = error instanceof z.ZodError ? `see "${error.issues[0]?.path.join('.')}"` : 'it is not JSON';
      throw this.problem(`has a ${name} that Earmark cannot use (${cause})`);
    }
  }

  async optionalJson<Content>(name: string, schema: z.ZodType<Content>): Promise<Content | undefined> {
    return this.has(name) ? this.json(name, schema) : undefined;
  }

  private problem(what: string): Error {
    return new Error(`The ${this.purpose} model's folder, ${this.path}, ${what}. See docs/models.md for its layout.`);
  }
}
