/** From JavaScript's values to the bytes and JSON of the WebAssembly. */

import { ChmedError } from "./error.js";
import type { Input } from "./types.js";

const encoder = new TextEncoder();

/** PNG, JPEG and PDF. */
const SIGNATURES = [
  [0x89, 0x50, 0x4e, 0x47],
  [0xff, 0xd8, 0xff],
  [0x25, 0x50, 0x44, 0x46, 0x2d],
];

/** Whether the bytes are a PNG, JPEG or PDF file, which only `chmed/paper` reads. */
export function isPicture(bytes: Uint8Array): boolean {
  return SIGNATURES.some((signature) => signature.every((byte, at) => bytes[at] === byte));
}

/** Always a copy, since a document may read its bytes again. */
export function toBytes(input: Input): Uint8Array {
  if (typeof input === "string") return encoder.encode(input);
  if (ArrayBuffer.isView(input)) return new Uint8Array(input.buffer, input.byteOffset, input.byteLength).slice();
  const kind = Object.prototype.toString.call(input).slice("[object ".length, -1);
  if (kind === "ArrayBuffer") return new Uint8Array(input as ArrayBuffer).slice();
  if (kind === "Object" || kind === "Array") return encoder.encode(JSON.stringify(input, refuseNonNumbers));
  throw new TypeError(`expected bytes, a string or parsed JSON, found ${kind}`);
}

/** JSON would turn it into null, which reads as absent. */
function refuseNonNumbers(key: string, value: unknown): unknown {
  if (typeof value === "number" && !Number.isFinite(value)) {
    throw new TypeError(`${key}: expected a number, found ${String(value)}`);
  }
  return value;
}

function localDay(date: Date): string {
  return [date.getFullYear(), date.getMonth() + 1, date.getDate()].join("-");
}

export function toOptions(options: object, added: object = {}): string {
  if (typeof options !== "object") {
    throw new ChmedError({ kind: "wrong-option", message: 'expected the options as an object, such as { lang: "de" }' });
  }
  const all: Record<string, unknown> = { ...options, ...added, now: Math.floor(Date.now() / 1000) };
  if (all.start instanceof Date) all.start = localDay(all.start);
  return JSON.stringify(all, refuseNonNumbers);
}
