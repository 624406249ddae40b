/** The entry `chmed`: all but pictures and PDF. */

import { Document, type ReadOptions, toSource } from "../document.js";
import type { Products } from "../engine.js";
import { ChmedError } from "../error.js";
import type { Input, Made } from "../types.js";
import { isPicture, toBytes, toOptions } from "../wire.js";
import { engine } from "./engine.js";

export type { Document, Products, ReadOptions };
export { ChmedError, isPicture };
export type { ErrorKind } from "../error.js";
export type * from "../types.js";

function textBytes(input: Input): Uint8Array {
  const bytes = toBytes(input);
  if (isPicture(bytes)) {
    throw new ChmedError({ kind: "unreadable", message: 'a picture or PDF is read by the entry "chmed/paper"' });
  }
  return bytes;
}

/**
 * Reads JSON, XML, a QR string or an e-prescription URL, and detects the format.
 *
 * It throws only for input that is no document. An error in one item is a finding, and leaves the others usable.
 */
export function read(input: Input, options: ReadOptions = {}): Document {
  return new Document(options.products?.engine ?? engine, toSource(textBytes(input), options));
}

/** Reads a dosage as people type it. Unless all of it is understood, it throws an error that has the word. */
export function parse(text: string, lang: string, options: { unit?: string } = {}): Document {
  const typed = toOptions(options, { typed: true, lang });
  return new Document(engine, { bytes: toBytes(text), options: typed, products: undefined });
}

/** The JSON inside a QR string or an e-prescription URL, as it was written. */
export function decode(input: Input): Made<string> {
  return engine.decode(textBytes(input)) as Made<string>;
}

/** Reads your own lists: CSV or a Swiss publisher's file, perhaps zipped. Earlier ones go first. */
export function readProducts(...lists: Input[]): Products {
  return engine.products(lists.map(toBytes));
}
