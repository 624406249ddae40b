/** What the page asks of its workers. */

import type { ErrorKind, Finding, Format, Outline, PillBox } from "chmed";

export interface ProductList {
  /** The same id always has the same files, so a worker reads them once. */
  id: string;
  files: Blob[];
}

export interface Plan {
  content: Blob;
  list: ProductList | undefined;
  lang: string;
  start: string;
}

export type Export =
  | { kind: "pdf"; large: boolean }
  | { kind: "calendar" | "csv" }
  | { kind: "format"; to: Format; spelling: "json" | "xml" | "qr-string" };

/** CH EMED embeds the printed plan. */
export function needsPaper(as: Export): boolean {
  return as.kind === "pdf" || (as.kind === "format" && as.to === "ch-emed");
}

export interface Failure {
  /** `crash` is any fault that is not the input's. */
  kind: ErrorKind | "crash";
  message: string;
  findings: Finding[];
  span: [number, number] | null;
}

export type Outcome<T> = { value: T } | { failure: Failure };

export interface Written {
  text: string;
  startsToday: boolean;
  findings: Finding[];
}

export interface Tasks {
  loadPaper: { given: null; result: null };
  scan: { given: Blob; result: string };
  checkList: { given: ProductList; result: Finding[] };
  show: { given: Plan; result: { outline: Outline; lacksNames: boolean; pillBox: Outcome<PillBox> } };
  export: { given: Plan & { as: Export }; result: { file: Blob; findings: Finding[] } };
  parse: {
    given: { text: string; lang: string; languages: string[]; today: string };
    result: { outlines: Outline[]; fhir: Outcome<Written>; chmed23a: Outcome<Written> };
  };
}

export type Task = keyof Tasks;

export interface Request<T extends Task = Task> {
  id: number;
  task: T;
  given: Tasks[T]["given"];
}

export interface Response {
  id: number;
  outcome: Outcome<unknown>;
}

export function causes({ findings, message }: Failure): (Finding | string)[] {
  const errors = findings.filter((found) => found.severity === "error");
  return errors.length > 0 ? errors : [message];
}
