export function centred(_space: string, vector: Float32Array): Float32Array {
  return vector;
}
export function closenessOf(_space: string, cosine: number): number {
  return cosine;
}
