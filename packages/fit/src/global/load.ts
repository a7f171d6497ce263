import type { Fit, Model, Registry } from "@curvesmith/core";
import type { ResponsesFit } from "../responses/types.js";
import { loadFit, type ModelFinder } from "../saved/load.js";
import { openSavedGlobal } from "../saved/open.js";
import { damaged } from "../saved/schema.js";
import { globalResult } from "./result.js";
import type { GlobalFit } from "./types.js";

/** Turns what a global fit's `toJSON` gave, or its JSON text, back into one. `model` is as for `loadFit`. */
export function loadGlobalFit(saved: unknown, model: Model | Registry | ModelFinder): GlobalFit {
  const { fits: files, shared, gof, warnings, names } = openSavedGlobal(saved);
  const loaded = files.map((file) => loadFit(file, model) as Fit | ResponsesFit);
  const responses = loaded.filter((one) => "joint" in one);
  const fits = responses.length ? responses.map(({ joint }) => joint) : (loaded as Fit[]);
  const sharedNames = Object.keys(shared);
  const belongs = ({ formula, coefficients, pp }: Fit) =>
    !pp && formula === fits[0].formula && sharedNames.every((name) => Object.hasOwn(coefficients, name));
  if (!fits.length || fits.length !== names.length || !fits.every(belongs)) {
    throw damaged("its fits do not match its names and shared coefficients");
  }
  return globalResult(fits, sharedNames, { gof, warnings, names }, responses.length ? responses : undefined);
}
