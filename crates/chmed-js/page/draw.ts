/** A plan and its pill box as elements. Every word and amount in them comes from the library. */

import type { Line, Outline, PillBox, Week } from "chmed";

import { element, worded } from "./dom.js";

const HEADINGS: Partial<Record<Line["kind"], "h2" | "h3">> = {
  title: "h2",
  patient: "h2",
  reserve: "h3",
  history: "h3",
  medicament: "h3",
};

export function drawOutline({ blocks }: Outline): HTMLElement[] {
  let isPast = false;
  return blocks.map((lines) => {
    const kind = lines[0]?.kind ?? "remark";
    if (kind !== "medicament") isPast = kind === "history";
    const drawn = lines.map((line) => element(HEADINGS[line.kind] ?? "p", `line ${line.kind}`, line.text));
    return element("div", `block ${kind}${isPast ? " past" : ""}`, ...drawn);
  });
}

function heading(scope: "col" | "row" | "rowgroup", ...children: (Node | string)[]): HTMLTableCellElement {
  const cell = element("th", "", ...children);
  cell.scope = scope;
  return cell;
}

function drawWeek({ title, days, medicaments }: Week): HTMLElement {
  if (medicaments.length === 0) return element("div", "", element("p", "quiet", title), worded("p", "no-intakes"));
  const heads = days.map(({ date, weekday }) => heading("col", weekday, element("span", "", String(Number(date.slice(-2))))));
  const table = element("table", "", element("caption", "", title));
  table.append(element("thead", "", element("tr", "", element("td"), ...heads)));
  for (const { name, doubtful, rows } of medicaments) {
    const group = element("tbody", doubtful ? "doubtful" : "");
    if (name !== null) {
      const cell = heading("rowgroup", doubtful ? `${name} (!)` : name);
      cell.colSpan = days.length + 1;
      group.append(element("tr", "", cell));
    }
    for (const { label, cells } of rows) {
      const compartments = cells.map((amounts) => element("td", amounts.length > 0 ? "filled" : "", amounts.join("\n")));
      group.append(element("tr", "", heading("row", label), ...compartments));
    }
    table.append(group);
  }
  return element("div", "scrolls", table);
}

export function drawPillBox({ weeks, lists }: PillBox): HTMLElement[] {
  const drawn = weeks.map(drawWeek);
  for (const { title, entries } of lists) {
    drawn.push(element("h3", "", title), element("ul", "", ...entries.map((entry) => element("li", "", entry))));
  }
  return drawn;
}
