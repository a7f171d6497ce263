// What the other packages share with this one. It is outside the public interface, and may change in any release.
export * as big from "./elementary/big-float.js";
export type { BigFloat } from "./elementary/big-float.js";
export { exp } from "./elementary/exp.js";
export { sinCos } from "./elementary/sin-cos.js";
export { addGram, dot } from "./linalg/gram.js";
export { foldRows } from "./linalg/householder.js";
export { singularValues } from "./linalg/svd.js";
export { cholesky, invertUpper, solveUpper, solveUpperTransposed } from "./linalg/triangular.js";
export { select } from "./order/select.js";
export { sortOrder } from "./order/sort-order.js";
