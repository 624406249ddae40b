import "./downloads.js";
import "./intake.js";

import { byId } from "./dom.js";
import { refreshPlan } from "./plan.js";
import { followLanguage } from "./typed.js";
import { offerLanguages, setLanguage } from "./words.js";

const languages = byId("language", HTMLSelectElement);

function showLanguage(): void {
  setLanguage(languages.value);
  followLanguage();
  void refreshPlan();
}

function showView(): void {
  const shown = location.hash === "#typed" ? "typed" : "plan";
  for (const view of ["plan", "typed"]) {
    byId(`${view}-view`, HTMLElement).hidden = view !== shown;
    byId(`to-${view}`, HTMLElement).ariaCurrent = view === shown ? "page" : null;
  }
}

offerLanguages(languages);
languages.addEventListener("change", showLanguage);
window.addEventListener("hashchange", showView);
showLanguage();
showView();
