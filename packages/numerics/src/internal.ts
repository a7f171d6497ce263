export * from "./index.js";
export { updateQr as foldRows } from "./index.js";
export { singularValues } from "./linalg/svd.js";
