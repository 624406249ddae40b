import type { Engine, Products, Source } from "./engine.js";
import type * as shapes from "./types.js";
import { toOptions } from "./wire.js";

export interface ReadOptions {
  /** The format, if it is not to be detected. */
  from?: shapes.Format;
  /** The unit for doses that name none, as an eMediplan code such as `Stk`, `tablet` or `mg`. */
  unit?: string;
  /** The same by a medicament's code or name. */
  units?: Record<string, string>;
  /** Turns a dosage that is only free text into structure, if all of it is understood. */
  readText?: boolean;
  products?: Products;
  /** The language of the names from `products`. */
  lang?: string;
}

export function toSource(bytes: Uint8Array, options: ReadOptions): Source {
  return { bytes, options: toOptions(options, { products: undefined }), products: options.products };
}

interface Head extends shapes.Result {
  format: shapes.Format;
  language: string | null;
}

/** A document of any format, read and checked. It comes from `read` or `parse`. */
export class Document {
  readonly format: shapes.Format;
  readonly language: string | null;
  /** All that reading has found. */
  readonly findings: shapes.Finding[];
  readonly #engine: Engine;
  readonly #source: Source;

  /** @internal */
  constructor(engine: Engine, source: Source) {
    this.#engine = engine;
    this.#source = source;
    const head = engine.call(source, "head", "{}") as Head;
    this.format = head.format;
    this.language = head.language;
    this.findings = head.diagnostics;
  }

  /** @internal */
  get source(): Source {
    return this.#source;
  }

  /** @internal */
  protected call(name: string, options: object, added?: object): unknown {
    return this.#engine.call(this.#source, name, toOptions(options, added));
  }

  /**
   * One sentence for each item. That of a broken one says so, and gives no dose.
   *
   * They name no medicine and mark no doubt. For a person to follow, use `listing`, `outline` or `describe`.
   */
  sentences(options: shapes.TextOptions = {}): string[] {
    return (this.call("sentences", options) as shapes.Made<string[]>).value;
  }

  /** Each item with its medicament, sentence, standing and doubts. */
  describe(options: shapes.TextOptions = {}): shapes.Description {
    return this.call("describe", options) as shapes.Description;
  }

  /** The whole document for a person to read. */
  listing(options: shapes.TextOptions = {}): shapes.Made<string> {
    return this.call("listing", options) as shapes.Made<string>;
  }

  /** The blocks and lines of the listing, for a layout of your own. */
  outline(options: shapes.TextOptions = {}): shapes.Outline {
    return this.call("outline", options) as shapes.Outline;
  }

  /** The verdict on the findings. With `strict`, a warning fails too. */
  validate(options: { strict?: boolean } = {}): shapes.Validation {
    return this.call("validate", options) as shapes.Validation;
  }

  /** Converts all of it, or throws where that would change the dosing. CH EMED needs `chmed/paper`. */
  convert(to: shapes.Format, options: shapes.ConvertOptions = {}): shapes.Converted {
    return this.call("convert", options, { to }) as shapes.Converted;
  }

  /** The intakes of so many days. */
  schedule(options: shapes.ScheduleOptions = {}): shapes.Schedule {
    return this.call("schedule", options) as shapes.Schedule;
  }

  /** The same in words and cells, with a table for each week. */
  pillBox(options: shapes.ScheduleOptions & shapes.LanguageOptions = {}): shapes.PillBox {
    return this.call("pillBox", options) as shapes.PillBox;
  }

  /** The intakes as CSV. What is not among them is a finding. */
  csv(options: shapes.ScheduleOptions = {}): shapes.Made<string> {
    return this.call("csv", options) as shapes.Made<string>;
  }

  /** The intakes as calendar events. What is not among them is a finding. */
  icalendar(options: shapes.CalendarOptions = {}): shapes.Made<string> {
    return this.call("icalendar", options) as shapes.Made<string>;
  }

  /** How much is needed for so many days, or for the whole course. */
  supply(options: shapes.SupplyOptions = {}): shapes.Supply {
    return this.call("supply", options) as shapes.Supply;
  }

  /** The numbers of each item; null for one that is broken, has no dosage or is not to be taken. */
  figures(options: shapes.StartOptions = {}): (shapes.Figures | null)[] {
    return (this.call("figures", options) as shapes.Made<(shapes.Figures | null)[]>).value;
  }

  /** What is new, stopped, changed and the same in a newer plan. */
  diff(newer: Document, options: shapes.LanguageOptions & shapes.StartOptions = {}): shapes.Diff {
    const engine = newer.source.products?.engine ?? this.#engine;
    return engine.diff(this.#source, newer.source, toOptions(options)) as shapes.Diff;
  }
}
