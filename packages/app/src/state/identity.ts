const tags = new WeakMap<object, string>();
// Stored columns are known by their tags, so two visits to the page must never make the same one.
const prefix = crypto.getRandomValues(new Uint32Array(2)).join("-");
let count = 0;

/** A text that no other call gives, in any tab. */
export function uniqueId(): string {
  return `${prefix}-${count++}`;
}

/** A short text that stands for this very object, so that a key need not spell out a million values. */
export function tagOf(value: object | undefined): string {
  if (!value) return "";
  if (!tags.has(value)) tags.set(value, uniqueId());
  return tags.get(value)!;
}

/** Gives a stored object the tag that it was stored under. */
export function restoreTag(value: object, tag: string): void {
  tags.set(value, tag);
}

/** Remembers what `compute` gives for each object, for as long as that object lives. */
export function cachedFor<Key extends object, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const cache = new WeakMap<Key, Value>();
  return (key) => {
    if (!cache.has(key)) cache.set(key, compute(key));
    return cache.get(key)!;
  };
}
