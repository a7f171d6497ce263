// Model text is a list of statements. Definitions and functions are written out where they are used, so every tree that
// leaves this file is one plain expression. A definition's uses share its nodes, so its written-out size is known before
// anything walks it, and definitions that double at each line are refused at the line that passes the limit.
import { CurvesmithError, type Expression, limits } from "@curvesmith/core";
import { tooDeep } from "./arithmetic.js";
import { childrenOf, named, substitute } from "./expression.js";
import { parseTokens } from "./parse.js";
import { readPasted } from "./pasted.js";
import { bindingOf } from "./print.js";
import { badEquation, type Token } from "./tokens.js";
import { isReserved, type Word, word } from "./vocabulary.js";

/** What stands before a statement's `=`. */
interface Head {
  /** `k = …`, `f(u, v) = …`, `A' = …` or `dA/dt = …`, `A(0) = …` or `u'(0) = …`, or no `=` at all. */
  readonly kind: "definition" | "function" | "derivative" | "initial" | "expression";
  /** What is defined, without primes. It is empty for an expression. */
  readonly name: string;
  /** The order of a derivative, or of the one that an initial value is given for. Otherwise 0. */
  readonly order: number;
  /** A function's arguments, or the t of `dA/dt` and `A'(t)`. */
  readonly variables: readonly string[];
  /** The x of an initial value. */
  readonly at?: number;
}

/** One statement of a model's text. */
export interface Statement extends Head {
  /** The right-hand side, with definitions and functions written out. A state is a name, such as `u` or `u'`. */
  readonly tree: Expression;
  /** Where the statement starts in the text, and where its right-hand side does. */
  readonly place: number;
  readonly start: number;
}

/** A model's text, parsed. */
export interface ModelText {
  readonly statements: readonly Statement[];
  /** Where each name that is not defined first occurs on a right-hand side. */
  readonly places: ReadonlyMap<string, number>;
  /** Whether the text is one statement in the standard notation, with no comment or infix choice, so that it can be a term of a sum. */
  readonly isPlain: boolean;
}

/** A statement whose right-hand side is not parsed yet. `body` ends with an `end` token. */
type Source = Head & { readonly place: number; readonly body: readonly Token[] };

/** The tokens of each statement. One ends at `;`, and before a line that has an `=`. */
function split(tokens: readonly Token[]): Token[][] {
  const groups: Token[][] = [[]];
  let lineStart = 0;
  for (const token of tokens) {
    const group = groups.at(-1)!;
    if (token.startsLine) lineStart = group.length;
    if (token.text === ";" || token.kind === "end") {
      group.push({ ...token, kind: "end", text: "" });
      groups.push([]);
      lineStart = 0;
    } else if (token.text === "=" && lineStart > 0 && lineStart < group.length) {
      groups.push([...group.splice(lineStart), token]);
      const last = group.at(-1)!;
      group.push({ kind: "end", text: "", start: last.start + last.text.length });
      lineStart = 0;
    } else group.push(token);
  }
  const filled = groups.filter((group) => group.length > 1);
  return filled.length ? filled : [groups[0]];
}

function readHead(left: readonly Token[]): Head | undefined {
  const shape = left.map(({ kind, text }) => (kind === "name" ? "n" : kind === "number" ? "0" : text)).join("");
  const joined = left.map(({ text }) => text).join("");
  const leibniz = /^d([^/^]+)\/d([^/^]+)$/.exec(joined);
  const second = /^d\^?2([^/^]+)\/d([^/^]+?)\^?2$/.exec(joined);
  const [, state, variable] = second ?? leibniz ?? [];
  if (/^n(\^0n)?\/n(\^0)?$/.test(shape) && state)
    return { kind: "derivative", name: state, order: second ? 2 : 1, variables: [variable] };

  const name = left[0].text.replace(/'+$/, "");
  const order = left[0].text.length - name.length;
  const variables = left.slice(1).flatMap(({ kind, text }) => (kind === "name" ? text : []));
  if (shape === "n") return { kind: order ? "derivative" : "definition", name, order, variables };
  if (isReserved(name)) return undefined;
  if (/^n\(n(,n)*\)$/.test(shape)) return { kind: order ? "derivative" : "function", name, order, variables };
  const at = Number(joined.slice(left[0].text.length + 1, -1));
  return /^n\([-+]?0\)$/.test(shape) && Number.isFinite(at)
    ? { kind: "initial", name, order, variables, at }
    : undefined;
}

function readSource(text: string, tokens: readonly Token[]): Source {
  const place = tokens[0].start;
  const equals = tokens.findIndex((token) => token.text === "=");
  const left = tokens.slice(0, Math.max(equals, 0));
  const isInBrackets = left.reduce((open, it) => open + Number(it.text === "(") - Number(it.text === ")"), 0) > 0;
  if (equals < 0 || isInBrackets) return { kind: "expression", name: "", order: 0, variables: [], place, body: tokens };
  if (equals === 0) throw badEquation(text, place, 'Remove this "=", or put a name before it.');
  const head = readHead(left);
  if (head) return { ...head, place, body: tokens.slice(equals + 1) };
  const message = 'Only the name of the response or of a definition can stand before "=". Solve the equation for it.';
  throw badEquation(text, tokens[equals].start, message);
}

/** On a right-hand side, `dA/dt` is `A'` and `A(t)` is `A`, if A has a derivative in t. */
function withStateNames(body: readonly Token[], derivatives: readonly Head[]): readonly Token[] {
  const tokens = [...body];
  for (let k = 0; derivatives.length && k < tokens.length; k++) {
    const [first, second, third, fourth] = tokens.slice(k, k + 4).map(({ text }) => text);
    for (const { name, variables } of derivatives) {
      const variable = variables[0] ?? "x";
      if (first === `d${name}` && second === "/" && third === `d${variable}`)
        tokens.splice(k, 3, { ...tokens[k], text: `${name}'` });
      else if (first.replace(/'+$/, "") === name && second === "(" && third === variable && fourth === ")")
        tokens.splice(k + 1, 3);
      else continue;
      break;
    }
  }
  return tokens;
}

/** The numbers, operations and letters of names in a tree when it is written out, and how deep its brackets then nest. */
type Extent = readonly [size: number, depth: number];

function extentOf(node: Expression, known: WeakMap<Expression, Extent>): Extent {
  let extent = known.get(node);
  if (extent) return extent;
  extent = childrenOf(node).reduce<Extent>(
    ([size, depth], child) => {
      const [childSize, childDepth] = extentOf(child, known);
      return [size + childSize, Math.max(depth, childDepth + Number(bindingOf(child) <= bindingOf(node)))];
    },
    [node.kind === "name" ? node.name.length : 1, 0],
  );
  known.set(node, extent);
  return extent;
}

/** The statements in an order in which each comes after the definitions and functions that it uses. */
function inOrderOfUse(text: string, sources: readonly Source[]): Source[] {
  const keyOf = (name: string, isCalled: boolean) => (isCalled ? `${name}()` : name);
  const defined = new Map<string, Source>();
  for (const source of sources) {
    const { kind, name, place, variables } = source;
    if (kind === "expression" && source !== sources.findLast((it) => it.kind !== "initial"))
      throw badEquation(text, place, 'Only the last statement can go without a name. Give this one a name and "=".');
    if (kind !== "definition" && kind !== "function") continue;
    const key = keyOf(name, kind === "function");
    if (defined.has(key)) throw badEquation(text, place, `${name} is defined twice. Rename one of them.`);
    if (new Set(variables).size < variables.length)
      throw badEquation(text, place, `An argument of ${name} is listed twice. Rename one of them.`);
    defined.set(key, source);
  }
  const [ordered, open] = [new Set<Source>(), new Set<Source>()];
  function visit(source: Source): void {
    if (ordered.has(source)) return;
    if (open.add(source).size > limits.equationDepth) throw tooDeep();
    source.body.forEach(({ kind, text: name, start }, k) => {
      const isCalled = source.body[k + 1]?.text === "(";
      const used =
        kind === "name" && (isCalled || !source.variables.includes(name)) && defined.get(keyOf(name, isCalled));
      if (used && open.has(used)) {
        const through = used === source ? "" : `, through ${source.name}`;
        const runsOn = source.body.slice(1, k + 1).some(({ startsLine }) => startsLine);
        const advice = runsOn ? ' To start a statement on a new line, give it a name, as in "y =".' : "";
        const message = isCalled
          ? `${name} calls itself${through}. Write it without recursion.`
          : used === sources.at(-1) && !through
            ? `${name} is the response, so it cannot be on the right. Solve the equation for it, or rename it.${advice}`
            : `${name} is defined in terms of itself${through}. Solve the equation for it, or rename it.`;
        throw badEquation(text, start, message);
      }
      if (used) visit(used);
    });
    open.delete(source);
    ordered.add(source);
  }
  sources.forEach(visit);
  return [...ordered];
}

/** Parses a model's text. It gives no meaning to derivatives, initial values or imaginary numbers. */
export function parseStatements(text: string): ModelText {
  const pasted = readPasted(text);
  const heads = split(pasted.tokens).map((tokens) => readSource(text, tokens));
  const derivatives = heads.filter(({ kind }) => kind === "derivative");
  const sources = heads.map((source) => ({ ...source, body: withStateNames(source.body, derivatives) }));
  const functions = new Map<string, Word>(pasted.functions);
  const definitions = new Map<string, Expression>();
  const places = new Map<string, number>();
  const trees = new Map<Source, Expression>();
  const extents = new WeakMap<Expression, Extent>();

  function checked(tree: Expression): Expression {
    const [size, depth] = extentOf(tree, extents);
    if (depth > limits.equationDepth && sources.length > 1) throw tooDeep();
    if (size <= limits.equationSize) return tree;
    const message = `With its definitions written out, the equation has more than ${limits.equationSize} numbers, operations and letters of names, which is the limit. Simplify it.`;
    throw new CurvesmithError("too-large", message);
  }

  for (const source of inOrderOfUse(text, sources)) {
    const { kind, name, body } = source;
    const variables = kind === "function" ? source.variables : [];
    // No typed name starts with #, so an argument cannot capture a name in a definition that the function uses.
    const bound = (args: readonly Expression[]) => new Map(variables.map((variable, k) => [`#${variable}`, args[k]]));
    const value = ({ text: used, start }: Token) => {
      const tree = variables.includes(used) ? named(`#${used}`) : definitions.get(used);
      const isFree = !tree || (variables.includes(used) && source === sources.at(-1));
      if (isFree && !(places.get(used)! < start)) places.set(used, start);
      return tree;
    };
    const tree = checked(parseTokens(text, body, { functions, value }));
    if (kind === "definition") definitions.set(name, tree);
    if (kind === "function")
      functions.set(
        name,
        word((...args) => checked(substitute(tree, bound(args))), variables.length),
      );
    trees.set(source, variables.length ? substitute(tree, bound(variables.map(named))) : tree);
  }
  for (const constant of ["pi", "π"]) places.delete(constant);
  return {
    statements: sources.map((source) => {
      const { body, ...head } = source;
      return { ...head, tree: trees.get(source)!, start: body[0].start };
    }),
    places: new Map([...places].sort((a, b) => a[1] - b[1])),
    isPlain: sources.length === 1 && pasted.isStandard && !/[#;?]|\belse\b/.test(text),
  };
}
