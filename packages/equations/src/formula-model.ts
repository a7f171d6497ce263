import {
  badOption,
  type CentredForm,
  type Columns,
  CurvesmithError,
  defineModel,
  defineUnguardedModel,
  type Expression,
  type Frame,
  mention,
  type Model,
  type ModelDefinition,
  type ModelFunctions,
  phrase,
  type Range,
} from "@curvesmith/core";
import type { Scope } from "./compile/graph.js";
import { everyDerivation } from "./derivations.js";
import { type CoefficientMaps, type Derivations, deriveFunctions, type DerivedFunctions } from "./functions.js";
import { recall } from "./memo.js";
import type { SpecialFunction } from "./special/special-function.js";
import { number, substitute } from "./syntax/expression.js";
import { parseArithmetic, parseFormula } from "./syntax/formula.js";
import { printExpression } from "./syntax/print.js";

/** The members that may be stated beside a formula. They replace what would be derived from it. */
type Stated = Pick<ModelFunctions, "roles" | "guess" | "poles" | "derivative" | "integral">;

/** A centred form as a formula of its own, in the model's coefficient names. The rest is derived from it. */
export interface CentredFormula extends Stated, CoefficientMaps {
  /** Keep the text the same for every frame, and put the numbers in `constants`: it is then compiled once. */
  readonly formula: string;
  /** The values of the other names in the formula. Default: none. */
  readonly constants?: Readonly<Record<string, number>>;
}

/** What `formulaModel` takes. */
export interface FormulaDefinition<Name extends string = string>
  extends
    Omit<ModelDefinition, keyof ModelFunctions | "withProblem" | "centred">,
    Pick<ModelFunctions, "lower" | "upper" | "components">,
    Stated {
  /** The names of the coefficients, in order. */
  readonly coefficients: readonly Name[];
  /** The right-hand side: one expression, in the standard notation of typed equations. */
  readonly formula: string;
  /** The special functions that it calls, such as `[voigtFunction]`, or `specialFunctions` for all. Default: none. */
  readonly functions?: readonly SpecialFunction[];
  /** The same function in a form that keeps more digits. It is computed, and `formula` is only shown. Default: none. */
  readonly computedAs?: string;
  /**
   * Rewrites `p` in place in ways that the formula does not show, such as putting terms in order. Signs and phases are
   * made standard afterwards, unless it returns true. In a form that is centred about `origin`, the formula's x stands for x − origin.
   */
  canonical?(p: Float64Array, x: Columns, origin: number): true | void;
  /**
   * The point about which to centre data of this range, or 0 for none. Saved fits depend on it, so never change it.
   * Default: each term chooses its own, as in a typed equation.
   */
  origin?(range: Range): number;
  /** A centred form to use in place of the derived one: a formula, or a whole form with code of its own. */
  centred?(frame: Frame): CentredFormula | CentredForm | undefined;
}

/** What makes a model of a formula, beside the derivations: the parser of its text, and what makes it a plugin. */
export interface Builder extends Derivations {
  readonly parse: typeof parseFormula;
  readonly define: typeof defineModel;
}

/** A builder that reads the standard notation, and takes a definition with any code. */
export function standardBuilder(...derivations: readonly Derivations[]): Builder {
  return Object.assign({ parse: parseFormula, define: defineModel }, ...derivations);
}

/** How many centred formulas, and how many sets of problem constants, a model keeps compiled. */
const keptVariants = 4;

/** A guess in the model's own coefficients, as one for a centred form. */
function centredGuess(guess: NonNullable<Stated["guess"]>, form: CoefficientMaps & DerivedFunctions): Stated["guess"] {
  const { coefficients, linear } = form;
  return function* (...data) {
    for (const values of guess(...data)) {
      const given = (name: string) => Object.hasOwn(values, name);
      const p = Float64Array.from(coefficients, (name) =>
        given(name) ? values[name] : linear.includes(name) ? 0 : NaN,
      );
      form.fromPublic(p.slice(), p);
      yield Object.fromEntries(coefficients.flatMap((name, j) => (given(name) ? [[name, p[j]]] : [])));
    }
  };
}

/** What the caller's bounds need kept of each coefficient, with what the default bounds need. */
function keptByBounds({ coefficients, lower = {}, upper = {} }: FormulaDefinition, { keep }: Frame): Frame["keep"] {
  return coefficients.map((name, j) => {
    const bounds = [lower[name], upper[name]].filter(Number.isFinite);
    return keep[j] === "value" || bounds.some(Boolean) ? "value" : bounds.length ? "sign" : keep[j];
  });
}

/** Whether a definition holds any function of its author's. */
function hasCode({ quantities, roles, ...definition }: FormulaDefinition): boolean {
  const members = [definition, quantities, ...Object.values(roles ?? {})].flatMap((part) => Object.values(part ?? {}));
  return members.some((member) => typeof member === "function");
}

/** Refuses values that are not a finite number for each of a model's constants. */
export function checkConstants(names: readonly string[], values: readonly number[]): void {
  if (values.length === names.length && values.every(Number.isFinite)) return;
  throw badOption(phrase`${mention.option("problem")} must give a finite number for each of ${names.join(", ")}.`);
}

/**
 * The model of a definition whose formula is this tree. `rolesFor` gives the roles of each form, in place of the stated
 * ones. `values` are those of the problem constants.
 */
export function modelOfTree(
  source: Expression,
  definition: FormulaDefinition,
  builder: Builder,
  rolesFor?: (form: DerivedFunctions) => Stated["roles"],
  values?: readonly number[],
): Model {
  const { origin, centred, canonical, computedAs: _, functions: special, ...stated } = definition;
  const { coefficients, independent = ["x"], problem = [], lower, upper } = definition;
  const scope: Scope = { independent, coefficients };
  const given = new Map(problem.map((name, k) => [name, number(values?.[k] ?? NaN)]));
  const tree = given.size ? substitute(source, given) : source;
  const guess = definition.guess ?? builder.densityGuess?.(tree, scope, builder);
  const derivedForm = builder.centredForms?.(tree, scope, builder, origin, (frame) => keptByBounds(definition, frame));
  const formulas = new Map<string, ReturnType<typeof deriveFunctions>>();
  const variants = new Map<string, Model>();

  /** The roles and the canonical form. `at` is the origin that all terms share, if they share one. */
  function forSearch(form: DerivedFunctions, at?: number, roles = rolesFor?.(form) ?? stated.roles) {
    const standardSigns = form.canonical;
    return {
      roles,
      canonical(p: Float64Array, x: Columns) {
        if (at !== undefined && canonical?.(p, x, at) === true) return;
        standardSigns(p, x);
      },
    };
  }

  function completed(form: DerivedFunctions & CoefficientMaps, at?: number, own?: Stated): CentredForm {
    const formula = printExpression(form.expression);
    const inherited = { formula, lower, upper, guess: own?.guess ?? (guess && centredGuess(guess, form)) };
    // Spreading these into a new object would cost a tenth of a small fit.
    return Object.assign(form, inherited, forSearch(form, at, own?.roles));
  }

  function fromFormula({ formula, constants = {}, ...own }: CentredFormula): CentredForm {
    const names = Object.keys(constants);
    const functionsFor = recall(formulas, formula, keptVariants, () =>
      deriveFunctions(
        builder.parse(formula, [...independent, ...coefficients, ...names], special),
        {
          ...scope,
          constants: names,
        },
        builder,
      ),
    );
    return completed(Object.assign(functionsFor(Object.values(constants)), own), undefined, own);
  }

  const functions = deriveFunctions(tree, scope, builder)();
  return builder.define({
    ...functions,
    preservesInput: !hasCode(definition),
    mirrors: canonical || centred ? undefined : builder.mirrorsOf?.(tree, scope, functions.linear),
    ...stated,
    guess,
    ...forSearch(functions, 0),
    expression: values ? tree : source,
    centred(frame) {
      const own = centred?.(frame);
      return own ? ("evaluate" in own ? own : fromFormula(own)) : derivedForm?.(frame, completed);
    },
    withProblem(next) {
      checkConstants(problem, next);
      return recall(variants, next.join(), keptVariants, () =>
        modelOfTree(source, definition, builder, rolesFor, [...next]),
      );
    },
  });
}

function modelOfText<Name extends string>(definition: FormulaDefinition<Name>, builder: Builder): Model<Name> {
  const { formula, coefficients, independent = ["x"], problem = [] } = { ...definition };
  if (typeof formula !== "string" || !Array.isArray(coefficients))
    throw new CurvesmithError("bad-plugin", "formulaModel needs a formula, and the list of its coefficients.");
  return modelOfTree(
    builder.parse(
      definition.computedAs ?? formula,
      [...independent, ...coefficients, ...problem],
      definition.functions,
    ),
    definition,
    builder,
  ) as Model<Name>;
}

/**
 * A model plugin from its formula. The value, the Jacobian, the linear coefficients, calculus in x, poles and the
 * centred form all come from the formula, and are compiled when they are first used. As for any plugin, the toolbox
 * reads roles from the formula if none are stated.
 */
export function formulaModel<const Name extends string>(definition: FormulaDefinition<Name>): Model<Name> {
  return leanFormulaModel(definition, [everyDerivation]);
}

/**
 * `formulaModel` for a small bundle. It has the value, its derivatives and standard signs, and of the rest only the
 * `derivations` listed, such as `[exponentialCentring, poleScan]`.
 */
export function leanFormulaModel<const Name extends string>(
  definition: FormulaDefinition<Name>,
  derivations: readonly Derivations[] = [],
): Model<Name> {
  return modelOfText(definition, standardBuilder(...derivations));
}

/**
 * `leanFormulaModel` for a formula in plain arithmetic, and a definition whose code changes none of its inputs. A bundle
 * then holds neither the rest of the notation nor the code that copies inputs.
 */
export function arithmeticModel<const Name extends string>(
  definition: FormulaDefinition<Name> & { readonly preservesInput: true },
  derivations: readonly Derivations[] = [],
): Model<Name> {
  return modelOfText(
    definition,
    Object.assign({ parse: parseArithmetic, define: defineUnguardedModel }, ...derivations),
  );
}
