// The few messages of onnx.proto that are needed to take weights out of one graph and to write another.
// The numbers are its field numbers: https://github.com/onnx/onnx/blob/main/onnx/onnx.proto
import Pbf from 'pbf';

export const ELEMENT_TYPES = { float32: 1, uint8: 2, int8: 3, int64: 7 } as const;
export type ElementType = keyof typeof ELEMENT_TYPES;

export interface OnnxTensor {
  name: string;
  shape: number[];
  elementType: number;
  bytes: Uint8Array;
  /** Set when the bytes are in a file beside the graph instead. It is written but not read. */
  place?: TensorPlace;
}

export interface TensorPlace {
  file: string;
  offset: number;
  length: number;
}

type Attribute = number | number[] | { float: number };

export interface OnnxNode {
  name: string;
  operator: string;
  inputs: string[];
  outputs: string[];
  /** A plain number is a whole one. They are written but not read. */
  attributes: Record<string, Attribute>;
}

export interface OnnxGraph {
  nodes: OnnxNode[];
  tensors: OnnxTensor[];
  inputs: { name: string; type: ElementType }[];
  outputs: string[];
}

const IR_VERSION = 8;
const OPERATOR_SETS = { '': 17, 'com.microsoft': 1 };
const ATTRIBUTE_TYPES = { float: 1, integer: 2, integers: 7 };
const EXTERNAL = 1;

/** The nodes and constant tensors of a model, with those of its branches. The tensors are views of `file`. */
export function readOnnx(file: Uint8Array): Pick<OnnxGraph, 'nodes' | 'tensors'> {
  const reader = new Pbf(file);
  const nodes: OnnxNode[] = [];
  const tensors: OnnxTensor[] = [];
  const readMessage = (onField: (field: number) => void): unknown => reader.readMessage(onField, undefined);

  function readGraphField(field: number): void {
    if (field === 1) nodes.push(readNode());
    if (field === 5) tensors.push(readTensor());
  }

  function readNode(): OnnxNode {
    const node: OnnxNode = { name: '', operator: '', inputs: [], outputs: [], attributes: {} };
    readMessage((field) => {
      if (field === 1) node.inputs.push(reader.readString());
      if (field === 2) node.outputs.push(reader.readString());
      if (field === 3) node.name = reader.readString();
      if (field === 4) node.operator = reader.readString();
      if (field === 5) readMessage((attributeField) => attributeField === 6 && readMessage(readGraphField));
    });
    return node;
  }

  function readTensor(): OnnxTensor {
    const tensor: OnnxTensor = { name: '', shape: [], elementType: 0, bytes: new Uint8Array() };
    readMessage((field) => {
      if (field === 1) reader.readPackedVarint(tensor.shape);
      if (field === 2) tensor.elementType = reader.readVarint();
      if (field === 4 || field === 9) tensor.bytes = reader.readBytes();
      // Zero points: 8-bit values kept in the field for 32-bit ones.
      if (field === 5) tensor.bytes = Uint8Array.from(reader.readPackedVarint([], true));
      if (field === 8) tensor.name = reader.readString();
    });
    return tensor;
  }

  reader.readFields((field) => field === 7 && readMessage(readGraphField), undefined);
  return { nodes, tensors };
}

export function writeOnnx(graph: OnnxGraph): Uint8Array {
  const size = graph.tensors.reduce((sum, { bytes }) => sum + bytes.length, 0);
  const writer = new Pbf(new Uint8Array(size + 1000 * (graph.nodes.length + graph.tensors.length)));
  const writeMessage = (field: number, write: () => void): void => writer.writeMessage(field, write, undefined);

  function writeNode({ name, operator, inputs, outputs, attributes }: OnnxNode): void {
    for (const input of inputs) writer.writeStringField(1, input);
    for (const output of outputs) writer.writeStringField(2, output);
    writer.writeStringField(3, name);
    const dot = operator.lastIndexOf('.');
    writer.writeStringField(4, operator.slice(dot + 1));
    if (dot > 0) writer.writeStringField(7, operator.slice(0, dot));
    for (const [key, value] of Object.entries(attributes)) writeMessage(5, () => writeAttribute(key, value));
  }

  function writeAttribute(name: string, value: Attribute): void {
    writer.writeStringField(1, name);
    if (Array.isArray(value)) {
      writer.writePackedVarint(8, value);
      writer.writeVarintField(20, ATTRIBUTE_TYPES.integers);
    } else if (typeof value === 'number') {
      writer.writeVarintField(3, value);
      writer.writeVarintField(20, ATTRIBUTE_TYPES.integer);
    } else {
      writer.writeFloatField(2, value.float);
      writer.writeVarintField(20, ATTRIBUTE_TYPES.float);
    }
  }

  function writeTensor({ name, shape, elementType, bytes, place }: OnnxTensor): void {
    writer.writePackedVarint(1, shape);
    writer.writeVarintField(2, elementType);
    writer.writeStringField(8, name);
    if (!place) return writer.writeBytesField(9, bytes);
    for (const [key, value] of Object.entries({ location: place.file, offset: place.offset, length: place.length })) {
      writeMessage(13, () => {
        writer.writeStringField(1, key);
        writer.writeStringField(2, String(value));
      });
    }
    writer.writeVarintField(14, EXTERNAL);
  }

  function writeValue(name: string, type: ElementType): void {
    writer.writeStringField(1, name);
    writeMessage(2, () => writeMessage(1, () => writer.writeVarintField(1, ELEMENT_TYPES[type])));
  }

  writer.writeVarintField(1, IR_VERSION);
  for (const [domain, version] of Object.entries(OPERATOR_SETS)) {
    writeMessage(8, () => {
      writer.writeStringField(1, domain);
      writer.writeVarintField(2, version);
    });
  }
  writeMessage(7, () => {
    for (const node of graph.nodes) writeMessage(1, () => writeNode(node));
    writer.writeStringField(2, 'graph');
    for (const tensor of graph.tensors) writeMessage(5, () => writeTensor(tensor));
    for (const { name, type } of graph.inputs) writeMessage(11, () => writeValue(name, type));
    for (const name of graph.outputs) writeMessage(12, () => writeValue(name, 'float32'));
  });
  return writer.finish();
}
