import type { Finding } from "./types.js";

/** The input is no document; the result would be wrong, incomplete or invalid; or an option does not fit. */
export type ErrorKind = "unreadable" | "refused" | "wrong-option";

export interface Refusal {
  kind: ErrorKind;
  message: string;
  diagnostics?: Finding[];
  before?: string;
  word?: string;
}

/** Why there is no result. */
export class ChmedError extends Error {
  override readonly name = "ChmedError";
  readonly kind: ErrorKind;
  /** Each cause with its place. */
  readonly findings: Finding[];
  /** The word of a typed dosage that was not understood. */
  readonly word: string | null;
  /** Where that word starts and ends in the text, as `slice` counts. */
  readonly span: [number, number] | null;

  constructor({ kind, message, diagnostics = [], before = "", word }: Refusal) {
    super(message);
    this.kind = kind;
    this.findings = diagnostics;
    this.word = word ?? null;
    this.span = word === undefined ? null : [before.length, before.length + word.length];
  }
}
