import type { Predictor } from "@curvesmith/core";
import { type Expression, type FunctionName, type Operand, parseExpression } from "@curvesmith/equations";
import { inlineValues, pieceTree } from "./inline.js";
import { greekLetters, greekName } from "../names.js";
import { minus } from "../code/program.js";
import { describeTime, type Recipe, type Spline } from "../recipe.js";

type Symbols = (name: string) => string;

const lineWidth = 100;
const brackets = (text: string) => `\\left(${text}\\right)`;

function number(value: number): string {
  const [digits, exponent] = String(value).split("e");
  return exponent ? `${digits} \\times 10^{${Number(exponent)}}` : digits;
}

/** `tau1` as τ with a subscript. Only letters, digits and commands of our own get through. */
function symbol(name: string): string {
  const spelled = name.replace(/[α-ωΑ-Ω]/g, (letter) => greekName(letter) ?? "").replace(/[^\p{L}\p{N}_]+/gu, "_");
  const [, stem, subscript] = /^_*(\p{L}*)(.*)$/u.exec(spelled)!;
  const hasCommand = /^(?:Gamma|Delta|Theta|Lambda|Xi|Pi|Sigma|Phi|Psi|Omega)$/.test(stem);
  const isGreek = hasCommand || (stem !== "omicron" && greekLetters.split(" ").includes(stem));
  const head = isGreek ? `\\${stem}` : stem.length === 1 ? stem : `\\mathit{${stem || "v"}}`;
  const tail = subscript.split("_").filter(Boolean).join(",");
  return tail ? `${head}_{\\mathrm{${tail}}}` : head;
}

function call(name: FunctionName, args: string): string {
  if (name === "sqrt") return `\\sqrt{${args}}`;
  if (name === "cbrt") return `\\sqrt[3]{${args}}`;
  if (name === "abs") return `\\left|${args}\\right|`;
  const special: Partial<Record<FunctionName, string>> = {
    log: "\\ln",
    log10: "\\log_{10}",
    log2: "\\log_{2}",
    gamma: "\\Gamma",
    asin: "\\arcsin",
    acos: "\\arccos",
    atan: "\\arctan",
  };
  const isBuiltIn = /^(?:exp|min|max|(?:sin|cos|tan)h?)$/.test(name);
  return (special[name] ?? (isBuiltIn ? `\\${name}` : `\\operatorname{${name}}`)) + brackets(args);
}

function factors(operands: readonly Operand[], symbols: Symbols): string {
  const texts = operands.map(({ node }, i) => {
    const text = print(node, symbols);
    return operands.length > 1 && (node.kind === "sum" || (i > 0 && text.startsWith("-"))) ? brackets(text) : text;
  });
  return texts.reduce((left, right) => left + (/^\d/.test(right) ? " \\cdot " : "\\,") + right);
}

function terms(node: Expression, symbols: Symbols): string[] {
  if (node.kind !== "sum") return [print(node, symbols)];
  return node.operands.map((term, i) => {
    const text = print(term.node, symbols);
    if (i === 0) return term.node.kind === "sum" ? brackets(text) : text;
    return `${term.inverse ? "-" : "+"} ${term.node.kind === "sum" || text.startsWith("-") ? brackets(text) : text}`;
  });
}

function print(node: Expression, symbols: Symbols): string {
  switch (node.kind) {
    case "number":
      return number(node.value);
    case "pi":
      return "\\pi";
    case "name":
      return symbols(node.name);
    case "negate": {
      const text = print(node.operand, symbols);
      return `-${node.operand.kind === "sum" || text.startsWith("-") ? brackets(text) : text}`;
    }
    case "power": {
      const base = print(node.base, symbols);
      const isAtom = node.base.kind === "name" || node.base.kind === "pi" || /^[\d.]+$/.test(base);
      return `${isAtom ? base : brackets(base)}^{${print(node.exponent, symbols)}}`;
    }
    case "call":
      return call(node.name, node.args.map((arg) => print(arg, symbols)).join(", "));
    case "sum":
      return terms(node, symbols).join(" ");
    case "product": {
      const [top, bottom] = [false, true].map((side) => node.operands.filter(({ inverse }) => inverse === side));
      return bottom.length ? `\\frac{${factors(top, symbols)}}{${factors(bottom, symbols)}}` : factors(top, symbols);
    }
  }
}

function brokenIntoLines(pieces: readonly string[]): string {
  const lines = [pieces[0]];
  for (const piece of pieces.slice(1)) {
    if (lines[lines.length - 1].length + piece.length < lineWidth) lines[lines.length - 1] += ` ${piece}`;
    else lines.push(piece);
  }
  return lines.join(" \\\\\n  &\\quad ");
}

function cases(x: string, { starts, coefs }: Spline): string {
  const rows = coefs.map((row, k) => {
    const last = k === starts.length - 1;
    const where = `${k ? `${number(starts[k])} \\le ` : ""}${x}${last ? "" : ` < ${number(starts[k + 1])}`}`;
    const offset = starts[k] ? `(${minus(x, starts[k], { number })})` : x;
    return `    ${print(pieceTree(row, "offset"), () => offset)} & ${last && !k ? "" : where}`;
  });
  return `\\begin{cases}\n${rows.join(" \\\\\n")}\n  \\end{cases}`;
}

const modelSymbol = ({ variable, normalization }: Predictor) =>
  normalization ? `\\tilde{${symbol(variable)}}` : symbol(variable);

/** The curve with its numbers written in, for math mode with amsmath. */
export function writeLatex({ dependent, transform, predictors, body }: Recipe): string {
  const symbols = new Map(predictors.map((predictor) => [predictor.variable, modelSymbol(predictor)]));
  const curve =
    "tree" in body
      ? brokenIntoLines(terms(inlineValues(body.tree, body.values), (name) => symbols.get(name)!))
      : cases(modelSymbol(predictors[0]), body);
  const response = transform ? print(parseExpression(transform), () => symbol(dependent)) : symbol(dependent);
  const rows = [`${response} &= ${curve}`];
  for (const predictor of predictors) {
    const { normalization, time } = predictor;
    const x = symbol(predictor.variable);
    if (normalization) {
      const { mean, std } = normalization;
      rows.push(`${modelSymbol(predictor)} &= \\frac{${minus(x, mean, { number })}}{${number(std)}}`);
    }
    if (time) rows.push(`${x} &= \\text{${describeTime(time)}}`);
  }
  return `\\begin{aligned}\n${rows.map((row) => `  ${row}`).join(" \\\\\n")}\n\\end{aligned}\n`;
}
