import { CurvesmithError, didYouMean, type Expression, limits, type Operand } from "@curvesmith/core";
import { exponentsOfE, withExponentials } from "./euler.js";
import { chain, countNames, named, negate, number, plain, power } from "./expression.js";
import { badEquation, type Token, tokenize } from "./tokens.js";
import { vocabulary } from "./vocabulary.js";

/** An equation's right-hand side, with what its text says besides. */
export interface Parsed {
  readonly tree: Expression;
  /** Where the right-hand side starts in the text. */
  readonly start: number;
  /** Where each name first occurs. */
  readonly places: ReadonlyMap<string, number>;
  /** The names on the left of `y =` or `f(t) =`: the response, and then the predictors. */
  readonly left: readonly string[];
}

/** Functions whose names are also in common use for coefficients. */
const alsoCoefficients = ["gamma", "min", "max"];

/** Recursive descent, with a method for each level of precedence: sum, product, sign, power, atom. */
class Parser {
  readonly places = new Map<string, number>();
  private readonly text: string;
  private readonly tokens: Token[];
  private position = 0;
  private depth = 0;

  constructor(text: string) {
    if (typeof text !== "string") throw new CurvesmithError("bad-equation", 'An equation is text, such as "a*x + b".');
    this.text = text;
    this.tokens = tokenize(text);
  }

  get next(): Token {
    return this.tokens[this.position];
  }

  leftSide(): string[] {
    const equals = this.tokens.findIndex((token) => token.text === "=");
    if (equals < 0) return [];
    const left = this.tokens.slice(0, equals);
    const shape = left.map((token) => (token.kind === "name" ? "n" : token.text)).join("");
    if (equals === 0) this.fail('Remove this "=", or put the name of the response before it.');
    if (!/^n(\(n(,n)*\))?$/.test(shape) || (left.length > 1 && vocabulary().has(left[0].text))) {
      this.fail('Only the name of the response can stand before "=". Solve the equation for it.', this.tokens[equals]);
    }
    this.position = equals + 1;
    return left.filter((token) => token.kind === "name").map((token) => token.text);
  }

  whole(): Expression {
    if (this.next.kind === "end") this.fail('The equation is empty. Write one such as "a*exp(-b*x) + c".');
    const tree = this.sum();
    if (this.position < this.tokens.length - 1) this.unexpected();
    return tree;
  }

  private fail(message: string, token = this.next): never {
    throw badEquation(this.text, token.start, message);
  }

  private take(symbol: string): boolean {
    const found = this.next.text === symbol;
    if (found) this.position++;
    return found;
  }

  private nested(parse: () => Expression): Expression {
    if (++this.depth > limits.equationDepth) {
      const message = `The equation is nested more than ${limits.equationDepth} levels deep, which is the limit. Simplify it.`;
      throw new CurvesmithError("too-large", message);
    }
    const node = parse();
    this.depth--;
    return node;
  }

  private chain(kind: "sum" | "product", [join, undo]: string, operand: () => Expression): Expression {
    const operands: Operand[] = [plain(operand())];
    for (let symbol = this.next.text; this.take(join) || this.take(undo); symbol = this.next.text) {
      operands.push({ inverse: symbol === undo, node: operand() });
    }
    return chain(kind, operands);
  }

  private sum(): Expression {
    return this.chain("sum", "+-", () => this.chain("product", "*/", () => this.signed(false)));
  }

  private signed(inExponent: boolean): Expression {
    if (this.take("-")) return negate(this.nested(() => this.signed(inExponent)));
    if (this.take("+")) return this.nested(() => this.signed(inExponent));
    const base = this.atom();
    if (inExponent && this.next.text === "^") {
      this.fail("MATLAB and Python group a^b^c differently. Write (a^b)^c or a^(b^c).");
    }
    return this.take("^") ? power(base, this.signed(true)) : base;
  }

  private atom(): Expression {
    const token = this.next;
    if (token.kind === "end") this.fail('The equation stops short. Add a number, a name or "(" here.');
    if (token.kind === "symbol" && token.text !== "(")
      this.fail(`Put a number, a name or "(" before this "${token.text}".`);
    this.position++;
    if (token.kind === "name") return this.name(token);
    if (token.kind === "number") {
      const value = Number(token.text);
      return value < Infinity ? number(value) : this.fail("This number is too large: keep it below 1.8e308.", token);
    }
    const inner = this.nested(() => this.sum());
    this.close(token);
    return inner;
  }

  private name(token: Token): Expression {
    const { text } = token;
    if (text === "pi" || text === "π") return { kind: "pi" };
    if (this.next.text === "(") return this.call(token);
    if (vocabulary().has(text) && !alsoCoefficients.includes(text)) {
      const squared = this.next.text === "^" && text !== "exp" ? `, and its square ${text}(x)^2` : "";
      this.fail(`${text} is a function: write ${text}(x)${squared}.`, token);
    }
    if (!this.places.has(text)) this.places.set(text, token.start);
    return named(text);
  }

  private call(token: Token): Expression {
    const name = token.text;
    const word = vocabulary().get(name);
    if (!word) {
      const hint = name.length > 2 ? didYouMean(name.toLowerCase(), vocabulary().keys()) : "";
      this.fail(`There is no function "${name}".${hint} To multiply, write ${name}*(...).`, token);
    }
    const opening = this.tokens[this.position++];
    const args: Expression[] = [];
    do args.push(this.nested(() => this.sum()));
    while (this.take(","));
    this.close(opening);
    if (args.length < word.fewest || args.length > word.most) {
      const wanted = word.most === 1 ? "one argument" : word.most === 2 ? "two arguments" : "two or more arguments";
      this.fail(`${name} takes ${wanted}, and has ${args.length} here.`, token);
    }
    return word.build(...args);
  }

  private close(opening: Token): void {
    if (this.next.kind === "end") this.fail('This "(" is never closed. Add a ")".', opening);
    if (!this.take(")")) this.unexpected();
  }

  private unexpected(): never {
    const { text } = this.next;
    if (text === ")") this.fail('This ")" closes nothing. Remove it, or add a "(".');
    if (text === ",")
      this.fail("A comma only separates the arguments of a function. Write decimals with a point: 0.5.");
    if (text === "=") this.fail('This "=" is out of place. Remove it.');
    const before = this.tokens[this.position - 1].text;
    const joined = `${before === ")" ? "(...)" : before}*${text === "(" ? "(...)" : text}`;
    this.fail(`An operator is missing here. To multiply, write ${joined}.`);
  }
}

/** Parses an equation, which may start with `y =` or `f(x) =`. */
export function parseEquation(text: string): Parsed {
  const parser = new Parser(text);
  const left = parser.leftSide();
  const { start } = parser.next;
  return { tree: parser.whole(), start, places: parser.places, left };
}

/** The parsed text with each `e^u` as `exp(u)`. */
export function readEulersNumber({ tree, places }: Pick<Parsed, "tree" | "places">): Pick<Parsed, "tree" | "places"> {
  if (!places.has("e") || !exponentsOfE(tree).length) return { tree, places };
  const read = withExponentials(tree);
  const names = countNames(read);
  return { tree: read, places: new Map([...places].filter(([name]) => names.has(name))) };
}

/** Parses an expression, which has no `=`, in these variables. `e^` is the exponential function unless e is one of them. */
export function parseWithPlaces(text: string, variables: readonly string[]): Pick<Parsed, "tree" | "places"> {
  const parser = new Parser(text);
  const parsed = { tree: parser.whole(), places: parser.places };
  return variables.includes("e") ? parsed : readEulersNumber(parsed);
}

/** The tree of an expression in these variables. Any other name is `bad-equation`, and long text is `too-large`. */
export function parseExpression(text: string, variables?: readonly string[]): Expression {
  const { tree, places } = parseWithPlaces(text, variables ?? []);
  for (const [name, place] of places) {
    if (!variables || variables.includes(name)) continue;
    const hint = name === "e" ? " For Euler's number, write exp(1)." : didYouMean(name, variables);
    throw badEquation(text, place, `There is no "${name}" here.${hint} The names to use: ${variables.join(", ")}.`);
  }
  return tree;
}
