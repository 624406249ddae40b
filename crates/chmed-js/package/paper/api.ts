/** The entry `chmed/paper`: pictures and PDF as input, the printed plan, QR codes, CH EMED and workbooks. */

import { Document, type ReadOptions, toSource } from "../document.js";
import type { Products } from "../engine.js";
import * as glue from "../generated/paper.js";
import type { Input, Made, PrintOptions, Result } from "../types.js";
import { isPicture, toBytes } from "../wire.js";
import { engine } from "./engine.js";

export { ChmedError } from "../error.js";

/** A document that can also be printed, and converted to CH EMED. */
class PaperDocument extends Document {
  /** The plan as PDF/A. */
  print(options: PrintOptions = {}): Made<Uint8Array> {
    return this.#file("print", options);
  }

  /** The plan's QR code. The default is PNG. */
  qrCode(options: { picture?: "png" | "svg" } = {}): Made<Uint8Array> {
    return this.#file("qrCode", options);
  }

  #file(name: string, options: object): Made<Uint8Array> {
    return { ...(this.call(name, options) as Result), value: engine.takeFile(this.source) };
  }
}

export type { PaperDocument };

/** The QR strings in a PNG, JPEG or PDF file, one a line. Those of several pages, joined so, are read as one plan. */
export function scan(picture: Uint8Array | ArrayBuffer): string {
  const bytes = toBytes(picture);
  return engine.guarded(() => glue.scan(bytes));
}

/** Like `read` of the main entry. It also takes PNG, JPEG and PDF, or a document of the main entry with its options. */
export function read(input: Input | Document, options: ReadOptions = {}): PaperDocument {
  if (input instanceof Document) {
    const { source } = input;
    return new PaperDocument(engine, Object.keys(options).length > 0 ? toSource(source.bytes, options) : source);
  }
  const bytes = toBytes(input);
  return new PaperDocument(engine, toSource(isPicture(bytes) ? toBytes(scan(bytes)) : bytes, options));
}

/** Like `readProducts` of the main entry, and it also takes Excel's files. Both entries can use what it gives. */
export function readProducts(...lists: Input[]): Products {
  return { ...engine.products(lists.map(toBytes)), engine };
}
