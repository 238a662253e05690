/** The values under each key, in the order that each key first comes. Node 20 has no `Map.groupBy`. */
export function groupsByKey<T, Key>(values: readonly T[], keyOf: (value: T) => Key): Map<Key, [T, ...T[]]> {
  const groups = new Map<Key, [T, ...T[]]>();
  for (const value of values) {
    const key = keyOf(value);
    if (!groups.get(key)?.push(value)) groups.set(key, [value]);
  }
  return groups;
}

/** The same groups without their keys. */
export function groupBy<T>(values: readonly T[], keyOf: (value: T) => string | number): [T, ...T[]][] {
  return [...groupsByKey(values, keyOf).values()];
}
