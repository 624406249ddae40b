/** The second view: a dosage as it is typed. */

import { byId, element, notice, serious, today, worded } from "./dom.js";
import { drawOutline } from "./draw.js";
import { reader } from "./helper.js";
import { type Failure, type Outcome, type Written, causes } from "./protocol.js";
import { LANGUAGES, language, offerLanguages, word } from "./words.js";

const dosage = byId("dosage", HTMLTextAreaElement);
const typedIn = byId("typed-in", HTMLSelectElement);
const status = byId("typed-status", HTMLElement);
const samples = byId("typed-samples", HTMLElement);
const meaning = byId("meaning", HTMLElement);
const sentences = byId("sentences", HTMLElement);
const formats = byId("formats", HTMLElement);

let turn = 0;

function drawDeclined(text: string, failure: Failure): HTMLElement {
  const box = notice("error", failure.kind === "crash" ? "failed" : "declined", causes(failure));
  if (failure.span) {
    const [start, end] = failure.span;
    box.prepend(element("p", "echo", text.slice(0, start), element("mark", "", text.slice(start, end)), text.slice(end)));
  }
  return box;
}

function drawFormat(title: string, outcome: Outcome<Written>): HTMLElement {
  const card = element("section", "card", element("h2", "", title));
  if ("failure" in outcome) {
    card.append(notice("warning", "refused", causes(outcome.failure)));
    return card;
  }
  const { text, startsToday, findings } = outcome.value;
  if (startsToday) card.append(worded("p", "starts-today", "quiet"));
  card.append(element("pre", "", text));
  for (const found of serious(findings)) card.append(element("p", "quiet", found.message));
  return card;
}

async function refresh(): Promise<void> {
  const [text, ownTurn] = [dosage.value, ++turn];
  const languages = [language(), ...LANGUAGES.filter((code) => code !== language())];
  const outcome = text.trim() ? await reader.ask("parse", { text, lang: typedIn.value, languages, today: today() }) : null;
  if (ownTurn !== turn) return;
  for (const part of [status, sentences, formats]) part.replaceChildren();
  meaning.hidden = !outcome || "failure" in outcome;
  dosage.ariaInvalid = String(outcome !== null && "failure" in outcome);
  if (!outcome) return;
  if ("failure" in outcome) {
    status.append(drawDeclined(text, outcome.failure));
    return;
  }
  const { outlines, fhir, chmed23a } = outcome.value;
  for (const [at, outline] of outlines.entries()) {
    // The note would only repeat what has just been typed.
    const blocks = outline.blocks.map((lines) => lines.filter((line) => line.kind !== "note"));
    const [name, said] = [element("dt", "", word("language-name", languages[at])), element("dd")];
    said.append(...drawOutline({ ...outline, blocks }));
    name.lang = said.lang = languages[at] ?? "";
    sentences.append(name, said);
  }
  formats.append(drawFormat("FHIR R4", fhir), drawFormat("ChMed23A", chmed23a));
}

function offerSamples(): void {
  samples.replaceChildren();
  dosage.lang = samples.lang = typedIn.value;
  for (const id of ["typed-sample-1", "typed-sample-2", "typed-sample-3"]) {
    const text = word(id, typedIn.value);
    const button = element("button", "", text);
    button.addEventListener("click", () => {
      dosage.value = text;
      void refresh();
    });
    samples.append(button);
  }
}

/** The language of a text that is already there stays as it is. */
export function followLanguage(): void {
  if (!dosage.value.trim()) typedIn.value = language();
  offerSamples();
  void refresh();
}

offerLanguages(typedIn);
dosage.addEventListener("input", () => void refresh());
typedIn.addEventListener("change", () => {
  offerSamples();
  void refresh();
});
