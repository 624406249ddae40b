/** The plan that is open. */

import { busy, byId, details, element, notice, serious, today, worded } from "./dom.js";
import { drawOutline, drawPillBox } from "./draw.js";
import { reader } from "./helper.js";
import { type Failure, type Plan, type ProductList, causes } from "./protocol.js";
import { SAMPLE_LIST } from "./samples.js";
import { languageTag } from "./words.js";

const status = byId("status", HTMLElement);
const result = byId("result", HTMLElement);
const plan = byId("plan", HTMLElement);
const week = byId("week", HTMLElement);
const firstDay = byId("first-day", HTMLInputElement);
const downloadStatus = byId("download-status", HTMLElement);

let open: { content: Blob; isSample: boolean } | undefined;
let list: ProductList | undefined;
/** Only the answer to the latest request is shown. */
let turn = 0;

export function currentPlan(): Plan | undefined {
  if (!open) return undefined;
  const start = firstDay.value || today();
  return { content: open.content, list: open.isSample ? SAMPLE_LIST : list, lang: languageTag(), start };
}

export function closePlan(): void {
  open = undefined;
  turn++;
  result.hidden = true;
  for (const part of [status, plan, week, downloadStatus]) part.replaceChildren();
}

export function showStatus(message: HTMLElement): void {
  status.replaceChildren(message);
  status.scrollIntoView({ block: "nearest" });
}

/** Answers with the failure, if there is one. */
export async function openPlan(content: Blob, origin: "sample" | "file" | "typing"): Promise<Failure | undefined> {
  closePlan();
  open = { content, isSample: origin === "sample" };
  firstDay.value = today();
  status.replaceChildren(busy("working"));
  const failure = await refreshPlan();
  if (!result.hidden && origin !== "typing") {
    plan.focus({ preventScroll: true });
    result.scrollIntoView();
  }
  return failure;
}

function offerList(): HTMLElement {
  const button = worded("button", "choose-list");
  button.addEventListener("click", () => {
    byId("products-box", HTMLDetailsElement).open = true;
    byId("list", HTMLInputElement).click();
  });
  return element("div", "notice buttons", worded("p", "products-why"), button);
}

export function useList(added: ProductList): void {
  list = added;
  void refreshPlan();
}

export async function refreshPlan(): Promise<Failure | undefined> {
  const asked = currentPlan();
  if (!asked) return undefined;
  const ownTurn = ++turn;
  const outcome = await reader.ask("show", asked);
  if (ownTurn !== turn) return undefined;
  if ("failure" in outcome) {
    const { failure } = outcome;
    closePlan();
    const lacksChunk = failure.findings.some((found) => found.code === "chunk-missing");
    const headline = failure.kind === "crash" ? "failed" : "unreadable";
    showStatus(notice(lacksChunk ? "warning" : "error", lacksChunk ? "more-codes" : headline, causes(failure)));
    return failure;
  }
  const { outline, lacksNames, pillBox } = outcome.value;
  status.replaceChildren();
  plan.replaceChildren(...drawOutline(outline));
  // A warning that marks no item changes no dose, and must not alarm a patient.
  const warnings = serious(outline.diagnostics);
  const isMarked = !outline.complete || outline.blocks.flat().some((line) => line.kind === "doubt");
  if (isMarked) plan.prepend(notice("warning", "has-warnings", warnings));
  else if (warnings.length > 0) plan.append(details(warnings));
  if (lacksNames) plan.append(offerList());
  if (open?.isSample) plan.prepend(notice("info", "is-sample"));
  week.replaceChildren(
    ...("value" in pillBox ? drawPillBox(pillBox.value) : [notice("error", "no-week", causes(pillBox.failure))]),
  );
  result.hidden = false;
  return undefined;
}

firstDay.addEventListener("change", () => void refreshPlan());
