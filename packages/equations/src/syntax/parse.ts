// The grammar of an expression. statements.ts puts definitions around it, and pasted.ts brings other notations to it.
import { CurvesmithError, didYouMean, type Expression, limits, type Operand } from "@curvesmith/core";
import { operatorLevels } from "./conditions.js";
import { call, chain, named, negate, number, plain, power, product } from "./expression.js";
import { badEquation, type Token } from "./tokens.js";
import { isReserved, type Word } from "./vocabulary.js";

/** The name that stands for √−1 in a tree: `2i` is 2 times it. No typed name starts with a digit. */
export const imaginaryUnit = "1i";

/** What the names in an expression mean. */
export interface Names {
  readonly functions: ReadonlyMap<string, Word>;
  /** The tree for a name that is not called. `undefined` leaves it a name, or pi. */
  value?(token: Token): Expression | undefined;
}

/** The error for nesting past the limit. */
export function tooDeep(): CurvesmithError {
  const message = `The equation is nested more than ${limits.equationDepth} levels deep, which is the limit. Simplify it.`;
  return new CurvesmithError("too-large", message);
}

function argumentCount({ counts }: Word): string {
  const spelled = counts.map((count) => ["no", "one", "two", "three"][count] ?? (count < Infinity ? count : "more"));
  return `${spelled.join(" or ")} argument${spelled.at(-1) === "one" ? "" : "s"}`;
}

/** Recursive descent, with a method for each level of precedence: choice, operators, sum, product, sign, power, atom. */
class Parser {
  private readonly text: string;
  private readonly tokens: readonly Token[];
  private readonly names: Names;
  private position = 0;
  private depth = 0;

  constructor(text: string, tokens: readonly Token[], names: Names) {
    this.text = text;
    this.tokens = tokens;
    this.names = names;
  }

  whole(): Expression {
    if (this.next.kind === "end") this.fail('The equation is empty. Write one such as "a*exp(-b*x) + c".');
    const tree = this.choice();
    if (this.position < this.tokens.length - 1) this.unexpected();
    return tree;
  }

  private get next(): Token {
    return this.tokens[this.position];
  }

  private fail(message: string, token = this.next): never {
    throw badEquation(this.text, token.start, message);
  }

  private take(symbol: string): boolean {
    const found = this.next.text === symbol;
    if (found) this.position++;
    return found;
  }

  private nested(parse = () => this.choice()): Expression {
    if (++this.depth > limits.equationDepth) throw tooDeep();
    const node = parse();
    this.depth--;
    return node;
  }

  /** C's `c ? a : b`, and Python's `a if c else b`. */
  private choice(): Expression {
    const [first, opening] = [this.operators(0), this.next];
    if (!this.take("?") && !this.take("if")) return first;
    const [second, closing] = [this.nested(), opening.text === "?" ? ":" : "else"];
    if (!this.take(closing)) this.fail(`This "${opening.text}" needs its "${closing}", and a second value.`, opening);
    return closing === ":" ? call("if", first, second, this.nested()) : call("if", second, first, this.nested());
  }

  /** Precedence climbing over the comparisons and the logical operators, from `lowest` up. */
  private operators(lowest: number): Expression {
    const { depth } = this;
    let left = this.chain("sum", "+-", () => this.chain("product", "*/", () => this.signed(false)));
    for (let last = NaN; ;) {
      const symbol = this.next.text;
      const level = operatorLevels.findIndex((operators) => operators.has(symbol));
      if (level < lowest) break;
      if (level === last && operatorLevels[level].size > 1)
        this.fail("C and Python read a < x < b differently. Write a < x && x < b.");
      this.position++;
      const right = this.nested(() => this.operators(level + 1));
      left = call(operatorLevels[level].get(symbol)!, left, right);
      last = level;
      this.depth++;
    }
    this.depth = depth;
    return left;
  }

  private chain(kind: "sum" | "product", [join, undo]: string, operand: () => Expression): Expression {
    const operands: Operand[] = [plain(operand())];
    for (let symbol = this.next.text; this.take(join) || this.take(undo); symbol = this.next.text) {
      operands.push({ inverse: symbol === undo, node: operand() });
    }
    return chain(kind, operands);
  }

  private signed(inExponent: boolean): Expression {
    if (this.take("-")) return negate(this.nested(() => this.signed(inExponent)));
    if (this.take("+")) return this.nested(() => this.signed(inExponent));
    if (this.take("√")) {
      const operand = this.nested(() => this.signed(inExponent));
      return call("sqrt", operand);
    }
    const base = this.atom();
    if (inExponent && this.next.text === "^") {
      this.fail("MATLAB and Python group a^b^c differently. Write (a^b)^c or a^(b^c).");
    }
    return this.take("^") ? power(base, this.signed(true)) : base;
  }

  private atom(): Expression {
    const token = this.next;
    if (token.kind === "end") this.fail('The equation stops short. Add a number, a name or "(" here.');
    if (token.kind !== "name" && token.kind !== "number" && token.text !== "(")
      this.fail(`Put a number, a name or "(" before this "${token.text}".`);
    this.position++;
    if (token.kind === "name") return this.next.text === "(" ? this.call(token) : this.name(token);
    if (token.kind === "number") {
      const value = Number.parseFloat(token.text);
      if (value === Infinity) this.fail("This number is too large: keep it below 1.8e308.", token);
      if (!/[ij]$/.test(token.text)) return number(value);
      return product(number(value), this.name({ ...token, text: imaginaryUnit }));
    }
    const inner = this.nested();
    this.close(token);
    return inner;
  }

  private name(token: Token): Expression {
    const { text } = token;
    const value = this.names.value?.(token);
    if (value) return value;
    if (isReserved(text)) {
      const squared = this.next.text === "^" && text !== "exp" ? `, and its square ${text}(x)^2` : "";
      this.fail(`${text} is a function: write ${text}(x)${squared}.`, token);
    }
    return text === "pi" || text === "π" ? { kind: "pi" } : named(text);
  }

  private call(token: Token): Expression {
    const name = token.text;
    const word = this.names.functions.get(name);
    if (!word) {
      const hint = name.length > 2 ? didYouMean(name, this.names.functions.keys()) : "";
      this.fail(`There is no function "${name}".${hint} To multiply, write ${name}*(...).`, token);
    }
    const opening = this.tokens[this.position++];
    const args: Expression[] = [];
    if (this.next.text !== ")" || !word.counts.includes(0)) {
      do args.push(this.nested());
      while (this.take(","));
    }
    this.close(opening);
    const isCounted =
      word.counts.includes(args.length) || (word.counts[1] === Infinity && args.length > word.counts[0]);
    if (!isCounted) this.fail(`${name} takes ${argumentCount(word)}, and has ${args.length} here.`, token);
    return word.build(...args);
  }

  private close(opening: Token): void {
    if (this.next.kind === "end") this.fail('This "(" is never closed. Add a ")".', opening);
    if (!this.take(")")) this.unexpected();
  }

  private unexpected(): never {
    const { text, startsLine } = this.next;
    if (text === ")") this.fail('This ")" closes nothing. Remove it, or add a "(".');
    if (text === ",")
      this.fail("A comma only separates the arguments of a function. Write decimals with a point: 0.5.");
    if (text === "=") this.fail('This "=" is out of place. To compare, write "==". To end a definition, write ";".');
    if (text === ":" || text === ";") this.fail(`This "${text}" is out of place. Remove it.`);
    const before = this.tokens[this.position - 1].text;
    const joined = `${before === ")" ? "(...)" : before}*${text === "(" ? "(...)" : text}`;
    const statement = startsLine ? ' To start a statement, give it a name, as in "y =".' : "";
    this.fail(`An operator is missing here. To multiply, write ${joined}.${statement}`);
  }
}

/** The tree of some tokens of `text`, the last of which is `end`. */
export function parseTokens(text: string, tokens: readonly Token[], names: Names): Expression {
  return new Parser(text, tokens, names).whole();
}

/** The error for a name that is not one of an expression's variables. */
export function unknownName(text: string, name: string, place: number, variables: readonly string[]): CurvesmithError {
  const hint = name === "e" ? " For Euler's number, write exp(1)." : didYouMean(name, variables);
  return badEquation(text, place, `There is no "${name}" here.${hint} The names to use: ${variables.join(", ")}.`);
}
