/** The ways in: a photo, a file, a drop, a paste, a sample, and a product list. */

import { busy, byId, element, notice, worded } from "./dom.js";
import { reader, scanner } from "./helper.js";
import { closePlan, openPlan, showStatus, useList } from "./plan.js";
import { causes } from "./protocol.js";
import { SAMPLES } from "./samples.js";

const view = byId("plan-view", HTMLElement);
const pasted = byId("pasted", HTMLTextAreaElement);
const listStatus = byId("list-status", HTMLElement);

/** The QR strings so far of a plan that has more. */
let chunks: (Blob | string)[] = [];
let isScanning = false;
let turn = 0;
let lists: File[] = [];

/** Nothing of an earlier plan stays on the page while the next is read. */
function startOver(): void {
  turn++;
  if (isScanning) scanner.stop();
  isScanning = false;
  chunks = [];
  closePlan();
}

async function isPicture(file: File): Promise<boolean> {
  const start = await file.slice(0, 10).text();
  return file.type.startsWith("image/") || /^(%PDF-|.PNG|\uFFFD{3})/u.test(start);
}

/** The picture's QR strings. Where it has none, that has been said. */
async function scan(picture: File, ownTurn: number): Promise<string | undefined> {
  isScanning = true;
  showStatus(busy("loading", startOver));
  await scanner.ask("loadPaper", null);
  if (ownTurn !== turn) return undefined;
  showStatus(busy("scanning", startOver));
  const outcome = await scanner.ask("scan", picture);
  if (ownTurn !== turn) return undefined;
  isScanning = false;
  if ("value" in outcome) return outcome.value;
  showStatus(notice("error", outcome.failure.kind === "crash" ? "failed" : "no-code", causes(outcome.failure)));
  return undefined;
}

async function takeFiles(files: File[]): Promise<void> {
  const earlier = chunks;
  startOver();
  chunks = earlier;
  pasted.value = "";
  const ownTurn = turn;
  const parts: (Blob | string)[] = [];
  for (const file of files) {
    const part = (await isPicture(file)) ? await scan(file, ownTurn) : file;
    if (part === undefined || ownTurn !== turn) return;
    parts.push(part);
  }
  chunks = [];
  // The new files may be a whole plan of their own, so they are tried alone first.
  if (!(await lacksChunks(parts))) return;
  const all = [...earlier, ...parts];
  if (earlier.length === 0 || (await lacksChunks(all))) chunks = all;
}

/** Opens the parts as one plan. */
async function lacksChunks(parts: (Blob | string)[]): Promise<boolean> {
  const failure = await openPlan(new Blob(parts.flatMap((part, at) => (at > 0 ? ["\n", part] : [part]))), "file");
  return failure?.findings.some((found) => found.code === "chunk-missing") ?? false;
}

function take(files: FileList | null | undefined): boolean {
  if (!files?.length) return false;
  takeFiles([...files]).catch((error: unknown) => {
    showStatus(notice("error", "failed", [String(error)]));
  });
  return true;
}

function takeText(text: string, origin: "sample" | "file" | "typing"): void {
  startOver();
  if (origin !== "typing") pasted.value = "";
  if (text.trim()) void openPlan(new Blob([text]), origin);
}

async function addLists(files: File[]): Promise<void> {
  const list = { id: String(performance.now()), files: [...lists, ...files] };
  listStatus.replaceChildren(busy("working"));
  const outcome = await reader.ask("checkList", list);
  if ("failure" in outcome) {
    listStatus.replaceChildren(notice("error", "unreadable-list", causes(outcome.failure)));
    listStatus.scrollIntoView({ block: "nearest" });
    return;
  }
  lists = list.files;
  const added = notice(outcome.value.length > 0 ? "warning" : "info", "list-added", outcome.value);
  added.prepend(element("strong", "", lists.map((file) => file.name).join(", ")));
  listStatus.replaceChildren(added);
  useList(list);
}

function offerFiles(buttonId: string, inputId: string, use: (files: FileList) => void): void {
  const input = byId(inputId, HTMLInputElement);
  byId(buttonId, HTMLButtonElement).addEventListener("click", () => {
    input.click();
  });
  input.addEventListener("change", () => {
    if (input.files?.length) use(input.files);
    // So that the same file can be chosen again.
    input.value = "";
  });
}

offerFiles("take-photo", "photo", take);
offerFiles("choose-file", "file", take);
offerFiles("choose-list", "list", (files) => void addLists([...files]));

for (const [id, content] of Object.entries(SAMPLES)) {
  const button = worded("button", id);
  button.addEventListener("click", () => {
    takeText(content, "sample");
  });
  byId("samples", HTMLElement).append(button);
}

pasted.addEventListener("input", () => {
  takeText(pasted.value, "typing");
});
byId("clear", HTMLButtonElement).addEventListener("click", () => {
  takeText("", "file");
  byId("take-photo", HTMLButtonElement).focus();
});

document.addEventListener("paste", (event) => {
  if (view.hidden) return;
  const text = event.clipboardData?.getData("text") ?? "";
  const isInField = event.target instanceof HTMLTextAreaElement || event.target instanceof HTMLInputElement;
  if (take(event.clipboardData?.files)) event.preventDefault();
  else if (text && !isInField) takeText(text, "file");
});
document.addEventListener("dragover", (event) => {
  if (!event.dataTransfer?.types.includes("Files")) return;
  event.preventDefault();
  view.classList.add("dragging");
});
document.addEventListener("dragleave", () => {
  view.classList.remove("dragging");
});
document.addEventListener("drop", (event) => {
  view.classList.remove("dragging");
  if (!take(event.dataTransfer?.files)) return;
  event.preventDefault();
  location.hash = "plan";
});
