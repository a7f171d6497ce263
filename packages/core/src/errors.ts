/** What went wrong. Later releases may add codes. */
export type ErrorCode =
  | "length-mismatch"
  | "too-few-points"
  | "unknown-model"
  | "bad-equation"
  | "bad-option"
  | "bad-data"
  | "bad-plugin"
  | "outside-domain"
  | "unsupported"
  | "bad-file"
  | "too-large"
  | "aborted"
  | "failed"
  | (string & {});

/** Why a result needs care. Later releases may add codes. */
export type WarningCode =
  | "rows-dropped"
  | "not-converged"
  | "at-bound"
  | "redundant"
  | "pole"
  | "duplicate-x"
  | "unrepresentable"
  | "e-is-coefficient"
  | "model-changed"
  | (string & {});

/** Something to know before trusting a result. */
export interface Warning {
  readonly code: WarningCode;
  readonly message: string;
}

const errorBrand = Symbol.for("curvesmith.error");

/** The one error that Curvesmith throws. Its message says what is wrong and what to do. */
export class CurvesmithError extends Error {
  override readonly name = "CurvesmithError";
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
    Object.defineProperty(this, errorBrand, { value: true });
  }

  /** Makes `instanceof` hold for errors from another loaded copy of this package. */
  static override [Symbol.hasInstance](value: unknown): value is CurvesmithError {
    return typeof value === "object" && value !== null && errorBrand in value;
  }
}
