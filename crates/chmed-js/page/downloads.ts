/** The PDF, the calendar and the other formats. */

import { busy, byId, element, notice, serious } from "./dom.js";
import { reader, scanner } from "./helper.js";
import { currentPlan } from "./plan.js";
import { type Export, causes, needsPaper } from "./protocol.js";

const status = byId("download-status", HTMLElement);
const format = byId("format", HTMLSelectElement);

/** The name in the list, the file, and how it is made. */
const FORMATS: [string, string, Export][] = [
  ["FHIR R4", "plan-fhir-r4.json", { kind: "format", to: "fhir-r4", spelling: "json" }],
  ["FHIR R4 (XML)", "plan-fhir-r4.xml", { kind: "format", to: "fhir-r4", spelling: "xml" }],
  ["FHIR STU3", "plan-fhir-stu3.json", { kind: "format", to: "fhir-stu3", spelling: "json" }],
  ["FHIR R5", "plan-fhir-r5.json", { kind: "format", to: "fhir-r5", spelling: "json" }],
  ["FHIR R6", "plan-fhir-r6.json", { kind: "format", to: "fhir-r6", spelling: "json" }],
  ["CH EMED", "plan-ch-emed.json", { kind: "format", to: "ch-emed", spelling: "json" }],
  ["ChMed23A", "plan-chmed23a.json", { kind: "format", to: "chmed23a", spelling: "json" }],
  ["ChMed23A (QR)", "plan-chmed23a.txt", { kind: "format", to: "chmed23a", spelling: "qr-string" }],
  ["CHMED16A", "plan-chmed16a.json", { kind: "format", to: "chmed16a", spelling: "json" }],
  ["CHMED16A (QR)", "plan-chmed16a.txt", { kind: "format", to: "chmed16a", spelling: "qr-string" }],
  ["e-Recepta", "plan-erecepta.json", { kind: "format", to: "erecepta", spelling: "json" }],
  ["CSV", "plan.csv", { kind: "csv" }],
];

const MEDIA_TYPES: Record<string, string> = { pdf: "application/pdf", calendar: "text/calendar" };
/** Long enough for any browser to have begun saving. */
const LINK_LIFE_MS = 60_000;

function offer(file: Blob, name: string): void {
  const link = element("a");
  link.href = URL.createObjectURL(file);
  link.download = name;
  link.click();
  setTimeout(() => {
    URL.revokeObjectURL(link.href);
  }, LINK_LIFE_MS);
}

async function download(name: string, as: Export): Promise<void> {
  const plan = currentPlan();
  if (!plan) return;
  status.replaceChildren(busy("working"));
  const outcome = await (needsPaper(as) ? scanner : reader).ask("export", { ...plan, as });
  // Another plan has been opened meanwhile, and this file would pass for its own.
  if (currentPlan()?.content !== plan.content) return;
  if ("failure" in outcome) {
    const refusal = as.kind === "pdf" ? "not-printable" : "refused";
    status.replaceChildren(notice("error", outcome.failure.kind === "crash" ? "failed" : refusal, causes(outcome.failure)));
    return;
  }
  const { file, findings } = outcome.value;
  offer(new Blob([file], { type: MEDIA_TYPES[as.kind] ?? "application/octet-stream" }), name);
  if (as.kind === "calendar" && findings.some((found) => found.code === "not-on-calendar")) {
    status.replaceChildren(notice("warning", "saved-calendar", findings));
  } else if (serious(findings).length > 0) {
    status.replaceChildren(notice("warning", "saved-with-notes", findings));
  } else {
    status.replaceChildren(notice("info", "saved", findings));
  }
}

function onClick(id: string, name: string, as: Export): void {
  byId(id, HTMLButtonElement).addEventListener("click", () => void download(name, as));
}

onClick("pdf", "plan.pdf", { kind: "pdf", large: false });
onClick("pdf-large", "plan-large.pdf", { kind: "pdf", large: true });
onClick("calendar", "plan.ics", { kind: "calendar" });

for (const [title] of FORMATS) format.add(new Option(title));
byId("save", HTMLButtonElement).addEventListener("click", () => {
  const chosen = FORMATS[format.selectedIndex];
  if (chosen) void download(chosen[1], chosen[2]);
});
