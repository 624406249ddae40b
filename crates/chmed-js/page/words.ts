/** The page's own words. The build takes them from each language's `page.ftl`. */

declare const WORDS: Record<string, Record<string, string>>;

export const LANGUAGES = Object.keys(WORDS);

/** The first of the reader's languages that we have, with its region. */
const preferred = navigator.languages.find((tag) => LANGUAGES.includes(tag.slice(0, 2)));
let chosen = preferred?.slice(0, 2) ?? "en";

export function language(): string {
  return chosen;
}

/** The region decides on the decimal sign. */
export function languageTag(): string {
  return preferred?.startsWith(chosen) ? preferred : chosen;
}

export function word(id: string, inLanguage = chosen): string {
  return WORDS[inLanguage]?.[id] ?? id;
}

export function setLanguage(code: string): void {
  chosen = code;
  document.documentElement.lang = code;
  document.title = `chmed – ${word("tagline")}`;
  for (const node of document.querySelectorAll<HTMLElement>("[data-word]")) {
    node.textContent = word(node.dataset.word ?? "");
  }
}

export function offerLanguages(select: HTMLSelectElement): void {
  for (const code of LANGUAGES) {
    const option = new Option(word("language-name", code), code, false, code === chosen);
    option.lang = code;
    select.add(option);
  }
}
