// What the fit package shares with this one. It is not part of the public interface, and may change in any release.
export { diagnose, type DiagnosticsInput, explainsNothing } from "./diagnostics.js";
export { intervalFactor } from "./distributions.js";
export { bisquareTuning, commonRobustScale, robustLoss, robustMisfit } from "./robust-loss.js";
