import { PREPARED_WEIGHTS, scalesOf } from '../../store/quantize.js';
import type { StoredTensor } from '../../store/safetensors.js';
import type { Value } from './graph-builder.js';
import { LinearLayers } from './linear-layers.js';

/** Layers over the store's weights, by their names in the authors' code. The runtime reads them from the file itself. */
export class PreparedLayers extends LinearLayers {
  private readonly used = new Map<string, Value>();

  constructor(private readonly tensors: ReadonlyMap<string, StoredTensor>) {
    super();
  }

  has(name: string): boolean {
    return this.tensors.has(name);
  }

  weight(name: string): Value {
    const tensor = this.tensors.get(name);
    if (!tensor) throw new Error(`Its weights have no ${name}.`);
    const { type, shape, offset, length } = tensor;
    const place = { file: PREPARED_WEIGHTS, offset, length };
    const value = this.used.get(name) ?? this.external(type === 'I8' ? 'int8' : 'float32', shape, place);
    this.used.set(name, value);
    return value;
  }

  /** A linear layer without its bias. */
  project(states: Value, layer: string): Value {
    const name = `${layer}.weight`;
    if (!this.has(scalesOf(name))) return this.multiply(states, { values: this.transpose(this.weight(name), [1, 0]) });
    return this.multiply(states, { values: this.weight(name), scale: this.weight(scalesOf(name)) });
  }

  linear(states: Value, layer: string): Value {
    return this.apply('Add', [this.project(states, layer), this.weight(`${layer}.bias`)]);
  }

  embed(table: string, rows: Value): Value {
    return this.lookUp(this.weight(`${table}.weight`), this.weight(scalesOf(`${table}.weight`)), rows);
  }
}
