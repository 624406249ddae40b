/** Building blocks. A string only ever becomes a text node. */

import type { Finding } from "chmed";

import { word } from "./words.js";

type Tag = keyof HTMLElementTagNameMap;

export function byId<T extends HTMLElement>(id: string, kind: new () => T): T {
  const node = document.getElementById(id);
  if (!(node instanceof kind)) throw new Error(`the page lacks #${id}`);
  return node;
}

export function element<T extends Tag>(tag: T, classes = "", ...children: (Node | string)[]): HTMLElementTagNameMap[T] {
  const node = document.createElement(tag);
  if (classes) node.className = classes;
  for (const child of children) node.append(child);
  return node;
}

/** An element with one of the page's words, which follows a change of language. */
export function worded<T extends Tag>(tag: T, id: string, classes = ""): HTMLElementTagNameMap[T] {
  const node = element(tag, classes, word(id));
  node.dataset.word = id;
  return node;
}

const FINDINGS_SHOWN = 50;

/** Folded away, since they are in English and for a professional. */
export function details(findings: (Finding | string)[]): HTMLElement {
  const lines = findings.map((found) => (typeof found === "string" ? found : `${found.message} [${found.code}]`));
  const list = element("ul", "", ...lines.slice(0, FINDINGS_SHOWN).map((line) => element("li", "", line)));
  if (lines.length > FINDINGS_SHOWN) list.append(element("li", "", `and ${String(lines.length - FINDINGS_SHOWN)} more`));
  list.lang = "en";
  return element("details", "findings", worded("summary", "details"), list);
}

/** A sentence for the patient, with its findings. */
export function notice(tone: "info" | "warning" | "error", id: string, findings: (Finding | string)[] = []): HTMLElement {
  const box = element("div", `notice ${tone}`, worded("p", id));
  if (findings.length > 0) box.append(details(findings));
  return box;
}

export function busy(id: string, cancel?: () => void): HTMLElement {
  const box = element("div", "notice", element("label", "busy", worded("span", id), element("progress")));
  if (cancel) {
    const button = worded("button", "cancel");
    button.addEventListener("click", cancel);
    box.classList.add("busy");
    box.append(button);
  }
  return box;
}

export function serious(findings: Finding[]): Finding[] {
  return findings.filter((found) => found.severity !== "info");
}

/** Today on this device, as `2026-01-31`. */
export function today(): string {
  const now = new Date();
  return new Date(now.getTime() - now.getTimezoneOffset() * 60_000).toISOString().slice(0, 10);
}
