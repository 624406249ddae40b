/** The shapes of options and results. A result is the JSON of the `chmed` command, with `complete` added. */

export type Format =
  | "chmed23a"
  | "chmed16a"
  | "fhir-stu3"
  | "fhir-r4"
  | "fhir-r5"
  | "fhir-r6"
  | "ch-emed"
  | "erecepta"
  | `text-${"de" | "fr" | "it" | "en" | "pl"}`;

/** Bytes, the content as a string, or parsed JSON. */
export type Input = Uint8Array | ArrayBuffer | string | object;

/** `2026-01-31`, or a `Date`, of which the local day counts. */
export type Day = string | Date;

/** A number, or a string that may have a unit: `"20 tablet"`. */
export type Amount = number | string;

export interface LanguageOptions {
  /** de, fr, it, en or pl, perhaps with a region. The default is the document's, or else English. */
  lang?: string;
}

export interface StartOptions {
  /** The start of a regimen that has none, and the first day of a schedule or supply, where the default is today. */
  start?: Day;
}

export interface TextOptions extends LanguageOptions, StartOptions {
  style?: "patient" | "clinical" | "compact";
}

export interface ConvertOptions extends LanguageOptions, StartOptions {
  /** Writes a dosage that the target cannot hold as a sentence, and does not refuse it. */
  allowLoss?: boolean;
  spelling?: "json" | "xml" | "qr-string";
  /** What an eMediplan requires and the source lacks, by JSON pointer. */
  settings?: Record<string, unknown>;
  /** The times of morning, noon, evening and night where CHMED16A needs them: `"08:00,12:00,18:00,22:00"`. */
  segments?: string;
}

export interface ScheduleOptions extends StartOptions {
  /** The default is 7, and for a supply the whole course. */
  days?: number;
  /** The time zone of the patient's clock. The default is Europe/Zurich. */
  zone?: string;
}

export interface CalendarOptions extends ScheduleOptions, LanguageOptions {
  /** The times of morning, noon, evening and night: `"08:00,12:00,18:00,22:00"`. */
  segments?: string;
  /** The default is true. */
  alarms?: boolean;
}

export interface SupplyOptions extends ScheduleOptions, LanguageOptions {
  /** With several medicaments, by code or name. */
  packSize?: Amount | Record<string, Amount>;
  /** What is at hand on the first day. With several medicaments, by code or name. */
  stock?: Amount | Record<string, Amount>;
}

export interface PrintOptions extends LanguageOptions {
  /** A second language, beside each sentence. */
  also?: string;
  /** Sets all type in 12 points or more. */
  large?: boolean;
}

/** Something wrong or worth knowing, with its place. */
export interface Finding {
  code: string;
  severity: "error" | "warning" | "info";
  /** A JSON pointer. */
  path: string;
  message: string;
  line: number | null;
  column: number | null;
  hint: string;
}

export interface Result {
  /** False where a part is broken or could not be worked out. That part is marked, and the rest holds. */
  complete: boolean;
  diagnostics: Finding[];
}

/** A text or a file. */
export interface Made<T> extends Result {
  value: T;
}

export interface Quantity {
  amount: number;
  unit: string | null;
}

export interface Order {
  packs: number | null;
  quantity: Quantity | null;
  repeats: number | null;
  validFor: Quantity | null;
  noSubstitution: boolean | null;
  indicationCode: string | null;
}

/** One product with one dosing. */
export interface Item {
  medicament: string | null;
  /** The sentence, or null where the dosing is broken. */
  text: string | null;
  code: string | null;
  reserve: boolean;
  path: string;
  patient: string | null;
  standing: string;
  superseded: boolean;
  ended: boolean;
  readFromText: boolean;
  /** The codes of the warnings that could change what is taken. */
  doubts: string[];
  sourceTexts: string[];
  renderedDosageInstruction: string | null;
  notes: string[];
  order: Order | null;
}

export interface Description extends Result {
  items: Item[];
  risks: { category: number | null; code: number | null; name: string | null }[];
  recommendations: { id: string | null; agreed: boolean | null; remark: string | null }[];
}

/** Kinds may be added. Show a line of one that you do not know as plain text. */
export type LineKind =
  | "title"
  | "risk"
  | "patient"
  | "reserve"
  | "history"
  | "medicament"
  | "dosage"
  | "broken"
  | "note"
  | "doubt"
  | "order"
  | "remark";

export interface Line {
  kind: LineKind;
  text: string;
}

/** Its diagnostics are only those that bear on dosing. */
export interface Outline extends Result {
  blocks: Line[][];
}

export interface Validation extends Result {
  valid: boolean;
  format: Format;
}

export interface Converted extends Result {
  /** Parsed JSON, or a string for XML and QR strings. */
  document: unknown;
  /** The document as it goes into a file, with every digit. */
  text: string;
}

export interface Intake {
  /** The index into the schedule's items. */
  item: number;
  medicament: string | null;
  date: string;
  until: string | null;
  time: string | null;
  slot: string | null;
  amount: number | null;
  amountMax: number | null;
  unit: string | null;
  /** In seconds. */
  duration: number | null;
}

export interface Schedule extends Result {
  intakes: Intake[];
  /** The items that are not among the intakes, or not in full. */
  unscheduled: { item: number; reason: string }[];
  items: Pick<Item, "medicament" | "patient" | "standing" | "doubts">[];
}

export interface Week {
  title: string;
  days: { date: string; weekday: string }[];
  /** Each row is a time of day, and has the amounts for each day. */
  medicaments: { name: string | null; doubtful: boolean; rows: { label: string; cells: string[][] }[] }[];
}

/** Its diagnostics are only those that bear on dosing. */
export interface PillBox extends Result {
  weeks: Week[];
  /** What no cell can say, and what is not on the calendar. Show them too. */
  lists: { title: string; entries: string[] }[];
}

/** One medicament in one unit. What is unknown is null, and never 0. */
export interface SupplyLine {
  medicament: string | null;
  unit: string | null;
  min: number | null;
  max: number | null;
  days: number | null;
  packs: number | null;
  stock: "lasts" | "runs-out" | "unknown" | null;
  runsOut: string | null;
  intakesCovered: number | null;
  asProduct: Quantity | null;
  packSize: Quantity | null;
  leftOver: Quantity | null;
  patient: string | null;
  doubts: string[];
}

export interface Supply extends Result {
  items: SupplyLine[];
  text: string;
}

export interface Change {
  medicament: string | null;
  change: "added" | "removed" | "changed" | "unchanged";
  before: string | null;
  after: string | null;
  amounts: string | null;
  nowDaily: boolean;
}

export interface Diff extends Result {
  changes: Change[];
  text: string;
}

/** The numbers of one dosage. They leave out its times, conditions and advice, so they are no instruction. */
export interface Figures {
  unit: string | null;
  doseMin: number | null;
  doseMax: number | null;
  timesPerDayMin: number | null;
  timesPerDayMax: number | null;
  perDayMin: number | null;
  perDayMax: number | null;
  asNeeded: boolean;
  days: number | null;
  totalMin: number | null;
  totalMax: number | null;
}
