// The grammar of a typed expression: arithmetic, with conditions, choices, roots and imaginary numbers, and advice for each
// fault. statements.ts puts definitions around it, and pasted.ts brings other notations to it.
import { type CurvesmithError, didYouMean, type Expression } from "@curvesmith/core";
import { ArithmeticParser, type Fault } from "./arithmetic.js";
import { operatorLevels } from "./conditions.js";
import { call, product } from "./expression.js";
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

function argumentCount({ counts }: Word): string {
  const spelled = counts.map((count) => ["no", "one", "two", "three"][count] ?? (count < Infinity ? count : "more"));
  return `${spelled.join(" or ")} argument${spelled.at(-1) === "one" ? "" : "s"}`;
}

/** Adds two levels of precedence below the sum: choice, then operators. */
class Parser extends ArithmeticParser {
  private readonly names: Names;

  constructor(text: string, tokens: readonly Token[], names: Names) {
    super(text, tokens, names.functions);
    this.names = names;
  }

  override whole(): Expression {
    if (this.next.kind === "end") this.fail('The equation is empty. Write one such as "a*exp(-b*x) + c".');
    return super.whole();
  }

  private fail(message: string, token = this.next): never {
    throw badEquation(this.text, token.start, message);
  }

  /** C's `c ? a : b`, and Python's `a if c else b`. */
  protected override expression(): Expression {
    const [first, opening] = [this.operators(0), this.next];
    if (!this.take("?") && !this.take("if")) return first;
    const [second, closing] = [this.nested(), opening.text === "?" ? ":" : "else"];
    if (!this.take(closing)) this.fail(`This "${opening.text}" needs its "${closing}", and a second value.`, opening);
    return closing === ":" ? call("if", first, second, this.nested()) : call("if", second, first, this.nested());
  }

  /** Precedence climbing over the comparisons and the logical operators, from `lowest` up. */
  private operators(lowest: number): Expression {
    const { depth } = this;
    let left = super.expression();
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

  protected override signed(inExponent: boolean): Expression {
    if (this.take("+")) return this.nested(() => this.signed(inExponent));
    if (this.take("√")) {
      const operand = this.nested(() => this.signed(inExponent));
      return call("sqrt", operand);
    }
    return super.signed(inExponent);
  }

  protected override number(token: Token): Expression {
    const size = super.number(token);
    return /[ij]$/.test(token.text) ? product(size, this.name({ ...token, text: imaginaryUnit })) : size;
  }

  protected override name(token: Token): Expression {
    const { text } = token;
    const value = this.names.value?.(token);
    if (value) return value;
    if (isReserved(text)) {
      const squared = this.next.text === "^" && text !== "exp" ? `, and its square ${text}(x)^2` : "";
      this.fail(`${text} is a function: write ${text}(x)${squared}.`, token);
    }
    return super.name(token);
  }

  protected override refuse(fault: Fault, token = this.next): never {
    this.fail(this.advice(fault, token), token);
  }

  private advice(fault: Fault, token: Token): string {
    const { text } = token;
    switch (fault.kind) {
      case "no-operand":
        if (token.kind === "end") return 'The equation stops short. Add a number, a name or "(" here.';
        return `Put a number, a name or "(" before this "${text}".`;
      case "chained-power":
        return "MATLAB and Python group a^b^c differently. Write (a^b)^c or a^(b^c).";
      case "huge-number":
        return "This number is too large: keep it below 1.8e308.";
      case "unknown-function": {
        const hint = text.length > 2 ? didYouMean(text, this.functions.keys()) : "";
        return `There is no function "${text}".${hint} To multiply, write ${text}*(...).`;
      }
      case "argument-count":
        return `${text} takes ${argumentCount(fault.word)}, and has ${fault.count} here.`;
      case "unclosed":
        return 'This "(" is never closed. Add a ")".';
      case "unexpected":
        return this.adviceOnUnexpected(token);
    }
  }

  private adviceOnUnexpected({ text, startsLine }: Token): string {
    if (text === ")") return 'This ")" closes nothing. Remove it, or add a "(".';
    if (text === ",") return "A comma only separates the arguments of a function. Write decimals with a point: 0.5.";
    if (text === "=") return 'This "=" is out of place. To compare, write "==". To end a definition, write ";".';
    if (text === ":" || text === ";") return `This "${text}" is out of place. Remove it.`;
    const before = this.tokens[this.position - 1].text;
    const joined = `${before === ")" ? "(...)" : before}*${text === "(" ? "(...)" : text}`;
    const statement = startsLine ? ' To start a statement, give it a name, as in "y =".' : "";
    return `An operator is missing here. To multiply, write ${joined}.${statement}`;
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
