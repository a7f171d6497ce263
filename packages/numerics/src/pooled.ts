// An array with memory of its own costs about 1 µs to make and to free, which is as much as two steps of a small fit. So
// short arrays are cut from shared pages, as Node's short buffers are. A page goes when its last array does.
const pageLength = 1024;
let page: ArrayBuffer;
let used = pageLength;

/**
 * Zeros, or a copy of `source`, that may share their buffer with others. Hand a user only `unpooled` ones, since a buffer can be
 * read whole or transferred.
 */
export function pooled(length: number, source?: Float64Array): Float64Array {
  // An array that is made as a copy is spared being cleared first.
  if (length > pageLength / 4) return source ? new Float64Array(source) : new Float64Array(length);
  if (used + length >= pageLength) [page, used] = [new ArrayBuffer(8 * pageLength), 0];
  const values = new Float64Array(page, 8 * used, length);
  used += length;
  if (source) values.set(source);
  return values;
}

/** The values in a buffer of their own. */
export function unpooled(values: Float64Array): Float64Array {
  return values.byteLength < values.buffer.byteLength ? values.slice() : values;
}
