// A new Float64Array costs more than an iteration of a small fit, so working memory comes from one reused block. It is
// handed out like a stack, which stays safe when a callback starts another fit.
const capacity = 32_768;
let memory: ArrayBuffer | undefined;
let used = 0;
let depth = 0;
/** The views that were handed out, in order. Fits of one shape ask for the same ones, and so make none. */
const views: Float64Array[] = [];
const starts: number[] = [];
let count = 0;

/** Zeros that last until the enclosing `withScratch` returns. Outside of one, an ordinary array. */
export function scratch(length: number): Float64Array {
  if (length === 0 || depth === 0 || used + length > capacity) return new Float64Array(length);
  if (count === views.length || starts[count] !== used || views[count].length !== length) {
    views[count] = new Float64Array((memory ??= new ArrayBuffer(8 * capacity)), 8 * used, length);
    starts[count] = used;
  }
  used += length;
  return clear(views[count++]);
}

/** Sets all values to 0. For a few, a loop is several times as fast as `fill`. */
export function clear(values: Float64Array): Float64Array {
  if (values.length > 64) return values.fill(0);
  for (let j = 0; j < values.length; j++) values[j] = 0;
  return values;
}

/** For a few values this is several times as fast as `set`. */
export function copy(from: Float64Array, to: Float64Array): void {
  for (let j = 0; j < from.length; j++) to[j] = from[j];
}

/** So many scratch columns of one length. */
export function scratchColumns(width: number, length: number): Float64Array[] {
  const columns: Float64Array[] = [];
  for (let j = 0; j < width; j++) columns.push(scratch(length));
  return columns;
}

/** Runs `job`, and takes back its scratch memory, so its result must hold none. */
export function withScratch<Result>(job: () => Result): Result {
  const usedBefore = used;
  const countBefore = count;
  depth++;
  try {
    return job();
  } finally {
    depth--;
    used = usedBefore;
    count = countBefore;
  }
}

/** How many calls of `withScratch` are under way. */
export const scratchDepth = (): number => depth;

/** Makes what must last as long as something made at `ownerDepth`. Scratch memory from further in would be taken back too soon. */
export function lasting<Result>(ownerDepth: number, make: () => Result): Result {
  const before = depth;
  if (depth !== ownerDepth) depth = 0;
  try {
    return make();
  } finally {
    depth = before;
  }
}
