export { interpolate, squaresAbout, type Interpolation } from "./interpolate.js";
export { solvePiecewise } from "./solve.js";
