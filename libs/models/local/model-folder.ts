import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';

/** In order of preference: 8-bit weights are the quickest on a CPU. */
const WEIGHT_SUFFIXES = ['_quantized', '_int8', '_uint8', ''];

/** A model in the layout of Hugging Face's ONNX exports: JSON files at the top and weights in `onnx/`. */
export class ModelFolder {
  constructor(
    readonly path: string,
    private readonly purpose: 'embedding' | 'speech',
  ) {
    if (!existsSync(path)) throw this.problem('does not exist');
  }

  weights(name: string): string {
    const candidates = WEIGHT_SUFFIXES.map((suffix) => join(this.path, 'onnx', `${name}${suffix}.onnx`));
    const found = candidates.find((file) => existsSync(file));
    if (!found) throw this.problem(`has neither onnx/${name}_quantized.onnx nor onnx/${name}.onnx`);
    return found;
  }

  require(...names: string[]): void {
    const missing = names.find((name) => !existsSync(join(this.path, name)));
    if (missing) throw this.problem(`has no ${missing}`);
  }

  async json<Content>(name: string, schema: z.ZodType<Content>): Promise<Content> {
    this.require(name);
    try {
      return schema.parse(JSON.parse(await readFile(join(this.path, name), 'utf8')));
    } catch (error) {
      const cause = error instanceof z.ZodError ? `see "${error.issues[0]?.path.join('.')}"` : 'it is not JSON';
      throw this.problem(`has a ${name} that Earmark cannot use (${cause})`);
    }
  }

  async optionalJson<Content>(name: string, schema: z.ZodType<Content>): Promise<Content | undefined> {
    return existsSync(join(this.path, name)) ? this.json(name, schema) : undefined;
  }

  private problem(what: string): Error {
    return new Error(`The ${this.purpose} model's folder, ${this.path}, ${what}. See docs/models.md for its layout.`);
  }
}
