import type { Terms } from "@curvesmith/core";

/** `--max-iter` for `maxIter`, and `-x` for `x`. */
export function flagOf(option: string): string {
  return `${option.length > 1 ? "--" : "-"}${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** The options whose flags have other names, in camel case. */
const renamed: Readonly<Record<string, string>> = {
  "exclude.indices": "exclude",
  "exclude.domain": "domain",
  "exclude.range": "range",
  "exclude.box": "box",
  "curves.color": "color",
  "curves.line": "line",
  "curves.lineWidth": "lineWidth",
  "data.color": "dataColor",
  "data.marker": "marker",
  "data.markerSize": "markerSize",
  residuals: "residualPanel",
  residualsFile: "residuals",
  method: "smooth",
  test: "compare",
  plugins: "plugin",
};

const calls: Readonly<Record<string, string>> = {
  listModels: '"curvesmith models"',
  smooth: '"curvesmith smooth"',
  fitGlobal: "--shared",
  createToolbox: "--plugin",
  loadProject: '"curvesmith run"',
  toJSON: "--save",
};

/** Says an option as its flag, where that is one of these, and a call as its command. */
export function flagTerms(flags: readonly string[]): Terms {
  return {
    option({ option, value }) {
      const name = [renamed[option], option].find((candidate) => flags.includes(candidate));
      if (name === undefined) return undefined;
      if (value === false) return `--no-${flagOf(name).slice(2)}`;
      if (value === true || value === undefined) return flagOf(name);
      return `${flagOf(name)} ${/^[\w.,+-]+$/.test(String(value)) ? value : JSON.stringify(value)}`;
    },
    call: ({ call }) => calls[call],
  };
}
