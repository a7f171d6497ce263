// The grammar of arithmetic: numbers, names, + - * / ^, brackets and calls. parse.ts extends it to all that may be typed.
import { CurvesmithError, type Expression, limits, type Operand } from "@curvesmith/core";
import { chain, named, negate, number, plain, power } from "./expression.js";
import type { Token } from "./tokens.js";
import type { Word } from "./vocabulary.js";

/** Why the parser stops at a token. */
export type Fault =
  | { readonly kind: "no-operand" | "chained-power" | "huge-number" | "unknown-function" | "unclosed" | "unexpected" }
  | { readonly kind: "argument-count"; readonly word: Word; readonly count: number };

/** The error for nesting past the limit. */
export function tooDeep(): CurvesmithError {
  const message = `The equation is nested more than ${limits.equationDepth} levels deep, which is the limit. Simplify it.`;
  return new CurvesmithError("too-large", message);
}

/** Recursive descent, with a method for each level of precedence: sum, product, sign, power, atom. */
export class ArithmeticParser {
  protected position = 0;
  protected depth = 0;

  constructor(
    protected readonly text: string,
    protected readonly tokens: readonly Token[],
    protected readonly functions: ReadonlyMap<string, Word>,
  ) {}

  /** The tree of all the tokens, the last of which is `end`. */
  whole(): Expression {
    const tree = this.expression();
    if (this.position < this.tokens.length - 1) this.refuse({ kind: "unexpected" });
    return tree;
  }

  protected get next(): Token {
    return this.tokens[this.position];
  }

  protected refuse(_fault: Fault, token = this.next): never {
    throw notArithmetic(this.text, token);
  }

  protected take(symbol: string): boolean {
    const found = this.next.text === symbol;
    if (found) this.position++;
    return found;
  }

  protected nested(parse = () => this.expression()): Expression {
    if (++this.depth > limits.equationDepth) throw tooDeep();
    const node = parse();
    this.depth--;
    return node;
  }

  protected expression(): Expression {
    return this.chain("sum", "+-", () => this.chain("product", "*/", () => this.signed(false)));
  }

  private chain(kind: "sum" | "product", [join, undo]: string, operand: () => Expression): Expression {
    const operands: Operand[] = [plain(operand())];
    for (let symbol = this.next.text; this.take(join) || this.take(undo); symbol = this.next.text) {
      operands.push({ inverse: symbol === undo, node: operand() });
    }
    return chain(kind, operands);
  }

  protected signed(inExponent: boolean): Expression {
    if (this.take("-")) return negate(this.nested(() => this.signed(inExponent)));
    const base = this.atom();
    if (inExponent && this.next.text === "^") this.refuse({ kind: "chained-power" });
    return this.take("^") ? power(base, this.signed(true)) : base;
  }

  private atom(): Expression {
    const token = this.next;
    if (token.kind !== "name" && token.kind !== "number" && token.text !== "(") this.refuse({ kind: "no-operand" });
    this.position++;
    if (token.kind === "name") return this.next.text === "(" ? this.call(token) : this.name(token);
    if (token.kind === "number") return this.number(token);
    const inner = this.nested();
    this.close(token);
    return inner;
  }

  protected number(token: Token): Expression {
    const value = Number.parseFloat(token.text);
    if (value === Infinity) this.refuse({ kind: "huge-number" }, token);
    return number(value);
  }

  protected name({ text }: Token): Expression {
    return text === "pi" || text === "π" ? { kind: "pi" } : named(text);
  }

  private call(token: Token): Expression {
    const word = this.functions.get(token.text);
    if (!word) this.refuse({ kind: "unknown-function" }, token);
    const opening = this.tokens[this.position++];
    const args: Expression[] = [];
    if (this.next.text !== ")" || !word.counts.includes(0)) {
      do args.push(this.nested());
      while (this.take(","));
    }
    this.close(opening);
    const isCounted =
      word.counts.includes(args.length) || (word.counts[1] === Infinity && args.length > word.counts[0]);
    if (!isCounted) this.refuse({ kind: "argument-count", word, count: args.length }, token);
    return word.build(...args);
  }

  private close(opening: Token): void {
    if (this.next.kind === "end") this.refuse({ kind: "unclosed" }, opening);
    if (!this.take(")")) this.refuse({ kind: "unexpected" });
  }
}

/** The error for a token that is out of place in plain arithmetic, or names nothing. */
export function notArithmetic(text: string, { start }: Token): CurvesmithError {
  const message = `"${text}" cannot be read as plain arithmetic at character ${start + 1}. Try leanFormulaModel.`;
  return new CurvesmithError("bad-equation", message);
}
