import {
  ELEMENT_TYPES,
  type ElementType,
  type OnnxGraph,
  type OnnxNode,
  type TensorPlace,
  writeOnnx,
} from './onnx-file.js';

/** The name of a tensor in the graph that is being built. */
export type Value = string;

type Values = Float32Array | Int8Array | Uint8Array | BigInt64Array;

/** Writes an ONNX graph as a series of calls, one an operator. */
export class GraphBuilder {
  private readonly graph: OnnxGraph = { nodes: [], tensors: [], inputs: [], outputs: [] };

  input(name: string, type: ElementType = 'float32'): Value {
    this.graph.inputs.push({ name, type });
    return name;
  }

  output(name: string, value: Value): void {
    this.graph.nodes.push({ name, operator: 'Identity', inputs: [value], outputs: [name], attributes: {} });
    this.graph.outputs.push(name);
  }

  /** `operator` may start with its domain, as in `com.microsoft.Gelu`. */
  apply(operator: string, inputs: Value[], attributes: OnnxNode['attributes'] = {}): Value {
    const name = `${operator}:${this.graph.nodes.length}`;
    this.graph.nodes.push({ name, operator, inputs, outputs: [name], attributes });
    return name;
  }

  constant(values: Values, shape = [values.length]): Value {
    const name = `constant:${this.graph.tensors.length}`;
    const bytes = new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
    this.graph.tensors.push({ name, shape, elementType: ELEMENT_TYPES[typeOf(values)], bytes });
    return name;
  }

  external(type: ElementType, shape: number[], place: TensorPlace): Value {
    const name = `constant:${this.graph.tensors.length}`;
    this.graph.tensors.push({ name, shape, elementType: ELEMENT_TYPES[type], bytes: new Uint8Array(), place });
    return name;
  }

  scalar(value: number): Value {
    return this.constant(Float32Array.of(value), []);
  }

  integers(values: number[]): Value {
    return this.constant(BigInt64Array.from(values, BigInt));
  }

  /** In `shape`, 0 keeps a dimension as it is. */
  reshape(value: Value, shape: number[]): Value {
    return this.apply('Reshape', [value, this.integers(shape)]);
  }

  transpose(value: Value, order: number[]): Value {
    return this.apply('Transpose', [value], { perm: order });
  }

  finish(): Uint8Array {
    return writeOnnx(this.graph);
  }
}

function typeOf(values: Values): ElementType {
  if (values instanceof Float32Array) return 'float32';
  if (values instanceof Int8Array) return 'int8';
  return values instanceof Uint8Array ? 'uint8' : 'int64';
}
