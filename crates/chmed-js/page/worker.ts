/** All calls of chmed, off the page's thread. Each entry of the package is loaded when it is first needed. */

import type { Document, Made, Products, ReadOptions } from "chmed";

import type { Failure, Outcome, Plan, ProductList, Request, Response, Task, Tasks, Written } from "./protocol.js";
import { needsPaper } from "./protocol.js";

const CALENDAR_DAYS = 28;
/** One byte past the library's limit, which is enough for it to refuse. */
const MOST_BYTES = 64 * 2 ** 20 + 1;

const zone = Intl.DateTimeFormat().resolvedOptions().timeZone;
let known: { id: string; products: Products } | undefined;

function toFailure(error: unknown): Failure {
  if (error instanceof Error && error.name === "ChmedError") {
    const { kind, message, findings, span } = error as Error & Failure;
    return { kind, message, findings, span };
  }
  return { kind: "crash", message: String(error), findings: [], span: null };
}

function attempt<T>(work: () => T): Outcome<T> {
  try {
    return { value: work() };
  } catch (error) {
    return { failure: toFailure(error) };
  }
}

async function productsOf({ id, files }: ProductList): Promise<Products> {
  if (known?.id !== id) {
    const lists = await Promise.all(files.map((file) => file.arrayBuffer()));
    const { readProducts } = await import("chmed");
    const light = attempt(() => readProducts(...lists));
    // Only the larger entry reads workbooks.
    known = { id, products: "value" in light ? light.value : (await import("chmed/paper")).readProducts(...lists) };
  }
  return known.products;
}

async function reading({ content, list, lang }: Plan): Promise<[ArrayBuffer, ReadOptions]> {
  return [await content.slice(0, MOST_BYTES).arrayBuffer(), { lang, products: list && (await productsOf(list)) }];
}

/** The library reads PNG, JPEG and PDF. The browser may know more, such as WebP and HEIC. */
async function scannable(picture: Blob): Promise<ArrayBuffer> {
  if (!picture.type.startsWith("image/") || ["image/png", "image/jpeg"].includes(picture.type)) {
    return picture.slice(0, MOST_BYTES).arrayBuffer();
  }
  const bitmap = await createImageBitmap(picture);
  const canvas = new OffscreenCanvas(bitmap.width, bitmap.height);
  canvas.getContext("2d")?.drawImage(bitmap, 0, 0);
  return (await canvas.convertToBlob()).arrayBuffer();
}

async function made(plan: Tasks["export"]["given"]): Promise<Made<string | Uint8Array>> {
  const { as, lang, start } = plan;
  if (as.kind === "pdf") {
    return (await import("chmed/paper")).read(...(await reading(plan))).print({ lang, large: as.large });
  }
  const { read } = await (needsPaper(as) ? import("chmed/paper") : import("chmed"));
  const document = read(...(await reading(plan)));
  if (as.kind === "format") {
    const converted = document.convert(as.to, { spelling: as.spelling, lang });
    return { ...converted, value: `${converted.text}\n` };
  }
  const days = { start, days: CALENDAR_DAYS, zone };
  return as.kind === "csv" ? document.csv(days) : document.icalendar({ ...days, lang });
}

function written(dosage: Document, to: "fhir-r4" | "chmed23a", today: string): Outcome<Written> {
  const convert = (start?: string): Written => {
    const { text, diagnostics } = dosage.convert(to, { start });
    return { text, findings: diagnostics, startsToday: start !== undefined };
  };
  const undated = attempt(convert);
  return "value" in undated ? undated : attempt(() => convert(today));
}

const tasks: { [T in Task]: (given: Tasks[T]["given"]) => Promise<Tasks[T]["result"]> } = {
  async loadPaper() {
    await import("chmed/paper");
    return null;
  },
  async scan(picture) {
    return (await import("chmed/paper")).scan(await scannable(picture));
  },
  async checkList(list) {
    return (await productsOf(list)).findings;
  },
  async show(plan) {
    const document = (await import("chmed")).read(...(await reading(plan)));
    const { lang, start } = plan;
    return {
      outline: document.outline({ lang }),
      lacksNames: document.describe().items.some((item) => item.code !== null && item.code === item.medicament),
      pillBox: attempt(() => document.pillBox({ lang, start, zone })),
    };
  },
  async export(plan) {
    const { value, diagnostics } = await made(plan);
    return { file: new Blob([typeof value === "string" ? value : value.slice()]), findings: diagnostics };
  },
  async parse({ text, lang, languages, today }) {
    const dosage = (await import("chmed")).parse(text, lang);
    const outlines = languages.map((language) => dosage.outline({ lang: language }));
    return { outlines, fhir: written(dosage, "fhir-r4", today), chmed23a: written(dosage, "chmed23a", today) };
  },
};

async function answer<T extends Task>({ id, task, given }: Request<T>): Promise<Response> {
  try {
    return { id, outcome: { value: await tasks[task](given) } };
  } catch (error) {
    return { id, outcome: { failure: toFailure(error) } };
  }
}

self.addEventListener("message", (event: MessageEvent<Request>) => {
  void answer(event.data).then((response) => {
    self.postMessage(response);
  });
});
