/** The page's side of a worker. */

import type { Outcome, Request, Response, Task, Tasks } from "./protocol.js";

// A worker from a file would take its Content-Security-Policy from the server. One from a blob inherits the page's.
const SCRIPT = URL.createObjectURL(
  new Blob([`import ${JSON.stringify(new URL("worker.js", document.baseURI).href)};`], { type: "text/javascript" }),
);

class Helper {
  #worker: Worker | undefined;
  #lastId = 0;
  readonly #waiting = new Map<number, (outcome: Outcome<unknown>) => void>();

  ask<T extends Task>(task: T, given: Tasks[T]["given"]): Promise<Outcome<Tasks[T]["result"]>> {
    const request: Request<T> = { id: ++this.#lastId, task, given };
    return new Promise((resolve) => {
      this.#waiting.set(request.id, resolve as (outcome: Outcome<unknown>) => void);
      (this.#worker ??= this.#start()).postMessage(request);
    });
  }

  /** Ends all work at once. The next task gets a new worker. */
  stop(message = "cancelled"): void {
    this.#worker?.terminate();
    this.#worker = undefined;
    for (const resolve of this.#waiting.values()) resolve({ failure: { kind: "crash", message, findings: [], span: null } });
    this.#waiting.clear();
  }

  #start(): Worker {
    const worker = new Worker(SCRIPT, { type: "module" });
    worker.addEventListener("message", ({ data: { id, outcome } }: MessageEvent<Response>) => {
      this.#waiting.get(id)?.(outcome);
      this.#waiting.delete(id);
      // A module that failed to load would fail again in the same worker.
      if ("failure" in outcome && outcome.failure.kind === "crash") this.stop(outcome.failure.message);
    });
    worker.addEventListener("error", (event) => {
      this.stop(event.message || "the worker could not be started");
    });
    return worker;
  }
}

export const reader = new Helper();
/** Apart from the reader, so that a slow scan can be cancelled and holds nothing else up. */
export const scanner = new Helper();
