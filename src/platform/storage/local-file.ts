/** A file on this machine's disk. `name` is what its owner calls it: it is only ever text, never part of a path. */
export interface LocalFile {
  path: string;
  name: string;
  /** The name with its folders, for a file that was uploaded as part of one. */
  sentPath?: string;
}
