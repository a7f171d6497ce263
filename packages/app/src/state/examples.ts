import type { ModelSpec } from "@curvesmith/core";
import type { JobColumn } from "@curvesmith/jobs";
import { added, freeName, namesIn } from "./edits.js";
import { defaultName } from "./models.js";
import { addData } from "./opening.js";
import { freshColor } from "./theme.js";

/** A data set to try the page on, with a first fit. */
export interface Example {
  readonly name: string;
  readonly title: string;
  readonly hint: string;
  readonly columns: readonly [x: JobColumn, y: JobColumn];
  readonly model: ModelSpec;
}

/** Noise of standard deviation 1, near enough to normal, from Park and Miller's generator. */
function noise(seed: number): () => number {
  const uniform = () => (seed = (seed * 48_271) % 2_147_483_647) / 2_147_483_647;
  return () => Array.from({ length: 12 }, uniform).reduce((sum, value) => sum + value, -6);
}

function column(name: string, unit: string | undefined, length: number, at: (row: number) => number): JobColumn {
  return { name, unit, kind: "number", values: Float64Array.from({ length }, (_, row) => Number(at(row).toFixed(3))) };
}

// The US Census Bureau's counts, in the public domain, rounded as in examples/census.csv.
const census = [
  3.9, 5.3, 7.2, 9.6, 12.9, 17.1, 23.1, 31.4, 38.6, 50.2, 62.9, 76, 92, 105.7, 122.8, 131.7, 150.7, 179, 205, 226.5,
  248.7,
];

const peak = (x: number, height: number, centre: number, width: number) =>
  height * Math.exp(-(((x - centre) / width) ** 2));

/** The examples. All but the census are simulated, and the same on every visit. */
export function examples(): Example[] {
  const error = noise(2024);
  const slips: Record<number, number> = { 5: 9, 23: -11, 25: -13, 27: -12 };
  return [
    {
      name: "census",
      title: "US population",
      hint: "Compare polynomials, then predict. Figures from the US Census Bureau.",
      columns: [
        column("year", undefined, 21, (i) => 1790 + 10 * i),
        column("population", "millions", 21, (i) => census[i]),
      ],
      model: "poly2",
    },
    {
      name: "spring",
      title: "A line with outliers",
      hint: "Click the strays away, or let a robust fit ignore them.",
      columns: [
        column("load", "N", 30, (i) => i + 1),
        column("stretch", "mm", 30, (i) => 2 + 0.8 * (i + 1) + 0.5 * error() + (slips[i] ?? 0)),
      ],
      model: "poly1",
    },
    {
      name: "spectrum",
      title: "Two peaks on a decay",
      hint: "Eight coefficients from a typed equation, with no start values.",
      columns: [
        column("channel", undefined, 250, (i) => i + 1),
        column(
          "counts",
          undefined,
          250,
          (i) => 95 * Math.exp(-0.011 * i) + peak(i, 100, 90, 19) + peak(i, 68, 152, 15) + 3 * error(),
        ),
      ],
      model: { equation: "a*exp(-k*x) + h1*exp(-((x-c1)/w1)^2) + h2*exp(-((x-c2)/w2)^2)" },
    },
    {
      name: "tide",
      title: "A noisy series",
      hint: "Smooth it, or follow it with a smoothing spline.",
      columns: [
        column("time", "h", 200, (i) => i / 4),
        column("level", "m", 200, (i) => 3 + Math.sin(i / 7.9) + 0.5 * Math.sin(i / 16.4 + 1) + 0.22 * error()),
      ],
      model: "smoothingspline",
    },
  ];
}

/** Adds an example and its fit to the project. */
export function openExample({ name, columns, model }: Example): void {
  const options = model === "smoothingspline" ? ({ smoothingParam: "gcv" } as const) : undefined;
  addData({ name, columns, x: columns[0].name, y: columns[1].name }, (next, data) => {
    const fitName = freeName(defaultName(model), namesIn(next, "fits"));
    return added(next, "fits", { name: fitName, data, model, options, style: { color: freshColor() } });
  });
}
