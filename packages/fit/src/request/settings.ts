import { type FitOptions, type FitSettings, isList, snapshot } from "@curvesmith/core";

function indicesOf(mask: ArrayLike<unknown>): number[] {
  const indices = [];
  for (let i = 0; i < mask.length; i++) if (mask[i]) indices.push(i);
  return indices;
}

const notRemembered = ["weights", "trials", "sigma", "sigmaX", "rawY", "onIteration"];

/** What a fit remembers of checked options. */
export function settingsOf(options: FitOptions): FitSettings {
  const settings: Record<string, unknown> = {};
  for (const name of Object.keys(options) as (keyof FitOptions)[]) {
    const value = options[name];
    if (value == null || (notRemembered.includes(name) && typeof value !== "string")) continue;
    settings[name] = name === "exclude" && isList(value) ? { indices: indicesOf(value) } : snapshot(value, true);
  }
  return settings;
}
