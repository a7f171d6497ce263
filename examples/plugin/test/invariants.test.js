import { test } from "node:test";
import { checkInterpolant, checkModel, checkSmoother } from "@curvesmith/core/testing";
import { carreau, convolvedDecay, median, steffeninterp } from "../src/index.js";

test("carreau keeps the invariants of a model", () => checkModel(carreau));
test("convolvedDecay keeps the invariants of a model", () =>
  checkModel(convolvedDecay([0, 1, 4, 9, 5, 2, 1, 0, 0, 0, 0, 0])));
test("median keeps the invariants of a smoother", () => checkSmoother(median));
test("steffeninterp keeps the invariants of an interpolant", () => checkInterpolant(steffeninterp));
