import { readFileSync } from "node:fs";
import { loadFit } from "@curvesmith/toolbox";
import { expect, it } from "vitest";
import { misfit } from "./support.js";

// Each line is a fit far from x = 0 as format version 1 saved it, with its band at two places. Never change them.
const lines = readFileSync(new URL("centred-version-1.jsonl", import.meta.url), "utf8")
  .trim()
  .split("\n");

it.each(lines.map((line) => JSON.parse(line)))(
  "the centred form of $saved.model is the one that was saved",
  ({ x, upper, saved }) => {
    const loaded = loadFit(saved);
    expect(Object.values(loaded.working!.values)).toEqual(saved.state.centred.working);
    expect(misfit(loaded.predint(x).upper, upper)).toBeLessThan(1e-10);
  },
);
