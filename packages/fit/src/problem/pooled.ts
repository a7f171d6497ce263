// An array with memory of its own costs about 1 µs to make and to free, which is as much as two steps of a small fit. So the
// short arrays that a fit keeps are cut from shared pages, as Node's short buffers are. A page goes when its last array does.
const pageLength = 1024;
let page: ArrayBuffer;
let used = pageLength;

/** Zeros that may share their buffer with other fits. Callers get only `unpooled` ones, since they may transfer a buffer. */
export function pooled(length: number): Float64Array {
  if (length > pageLength / 4) return new Float64Array(length);
  if (used + length >= pageLength) [page, used] = [new ArrayBuffer(8 * pageLength), 0];
  return new Float64Array(page, 8 * (used += length) - 8 * length, length);
}

/** The values in a buffer of their own. */
export function unpooled(values: Float64Array): Float64Array {
  return values.byteLength < values.buffer.byteLength ? values.slice() : values;
}
