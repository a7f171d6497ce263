export { carreau } from "./carreau.js";
export { convolvedDecay } from "./convolved-decay.js";
export { median } from "./median.js";
export { steffeninterp } from "./steffen.js";
