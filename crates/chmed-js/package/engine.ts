/**
 * One WebAssembly module, and what lives in its memory.
 *
 * JavaScript frees that memory only between tasks, so a loop over many documents would fill it. Only the latest
 * documents are kept there. Any other is read again from its bytes, and a caller never has anything to free.
 */

import { ChmedError, type Refusal } from "./error.js";
import type { Finding, Result } from "./types.js";

// These describe the generated glue, whose own types would ask too much of a user's compiler settings.
interface DocumentHandle {
  call(name: string, options: string): string;
  takeFile(): Uint8Array;
  diff(newer: DocumentHandle, options: string): string;
  free(): void;
}

interface ListsHandle {
  add(bytes: Uint8Array): string;
  read(bytes: Uint8Array, options: string): DocumentHandle;
}

export interface Glue {
  Lists: new () => ListsHandle;
  read(bytes: Uint8Array, options: string): DocumentHandle;
  decode(bytes: Uint8Array): string;
  __wbg_reset_state(): void;
}

/** Names and pack sizes for product codes. It comes from `readProducts`. */
export interface Products {
  /** The warnings of reading, such as that a list is not UTF-8. */
  readonly findings: Finding[];
  /** The files. */
  readonly lists: readonly Uint8Array[];
  /** @internal The one that has to read them, where not every one can. */
  readonly engine?: Engine;
}

export interface Source {
  readonly bytes: Uint8Array;
  readonly options: string;
  readonly products: Products | undefined;
}

const DOCUMENTS_KEPT = 4;

export class Engine {
  readonly #glue: Glue;
  /** The least recently used comes first. */
  readonly #documents = new Map<Source, DocumentHandle>();
  #lists = new WeakMap<readonly Uint8Array[], ListsHandle>();

  constructor(glue: Glue) {
    this.#glue = glue;
  }

  

  /** Turns a refusal into an error. After a crash it starts the module anew, so that the next call is sound. */
  guarded<T>(work: () => T): T {
    try {
      return work();
    } catch (thrown) {
      if (typeof thrown === "string") throw new ChmedError(JSON.parse(thrown) as Refusal);
      if (!(thrown instanceof WebAssembly.RuntimeError || thrown instanceof RangeError)) throw thrown;
      this.#documents.clear();
      this.#lists = new WeakMap();
      this.#glue.__wbg_reset_state();
      throw new ChmedError({ kind: "unreadable", message: "the input is damaged or too large: its decoder failed" });
    }
  }

  call(source: Source, name: string, options: string): unknown {
    return JSON.parse(this.guarded(() => this.#document(source).call(name, options)));
  }

  /** The file that the last call has made. */
  takeFile(source: Source): Uint8Array {
    return this.guarded(() => this.#document(source).takeFile());
  }

  diff(older: Source, newer: Source, options: string): unknown {
    return JSON.parse(this.guarded(() => this.#document(older).diff(this.#document(newer), options)));
  }

  decode(bytes: Uint8Array): unknown {
    return JSON.parse(this.guarded(() => this.#glue.decode(bytes)));
  }

  products(lists: readonly Uint8Array[]): Products {
    return { lists, findings: this.guarded(() => this.#load(lists).findings) };
  }

  #load(lists: readonly Uint8Array[]): { loaded: ListsHandle; findings: Finding[] } {
    const loaded = new this.#glue.Lists();
    let findings: Finding[] = [];
    for (const list of lists) findings = (JSON.parse(loaded.add(list)) as Result).diagnostics;
    this.#lists.set(lists, loaded);
    return { loaded, findings };
  }

  #document(source: Source): DocumentHandle {
    const document = this.#documents.get(source) ?? this.#read(source);
    this.#documents.delete(source);
    this.#documents.set(source, document);
    for (const [oldest, unused] of this.#documents) {
      if (this.#documents.size <= DOCUMENTS_KEPT) break;
      this.#documents.delete(oldest);
      unused.free();
    }
    return document;
  }

  #read({ bytes, options, products }: Source): DocumentHandle {
    if (products === undefined) return this.#glue.read(bytes, options);
    return (this.#lists.get(products.lists) ?? this.#load(products.lists).loaded).read(bytes, options);
  }
}
