/** Makes the folder `web`. */

import { cpSync, readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";

import { FluentBundle, FluentResource } from "@fluent/bundle";
import { build } from "esbuild";

const LOCALES = "../chmed-text/locales";

function wordsOf(language, ids) {
  const bundle = new FluentBundle(language, { useIsolating: false });
  bundle.addResource(resourceOf(language));
  const words = {};
  for (const id of ids) {
    const pattern = bundle.getMessage(id)?.value;
    if (!pattern) throw new Error(`${language}/page.ftl lacks the message ${id}`);
    words[id] = bundle.formatPattern(pattern);
  }
  return words;
}

function resourceOf(language) {
  return new FluentResource(readFileSync(join(LOCALES, language, "page.ftl"), "utf8"));
}

export async function buildPage(folder) {
  const ids = resourceOf("en").body.map((message) => message.id);
  const words = Object.fromEntries(readdirSync(LOCALES).map((language) => [language, wordsOf(language, ids)]));
  const outdir = join(folder, "web");
  await build({
    entryPoints: ["page/main.ts", "page/worker.ts", "page/style.css"],
    outdir,
    bundle: true,
    splitting: true,
    minify: true,
    format: "esm",
    target: "es2022",
    define: { WORDS: JSON.stringify(words), SAMPLE_FILES: JSON.stringify(sampleFiles()) },
  });
  for (const file of ["index.html", "icon.svg"]) cpSync(join("page", file), join(outdir, file));
}

function sampleFiles() {
  const names = ["plan.json", "products.csv", "taper-stu3.xml", "erecepta.json"];
  return Object.fromEntries(names.map((name) => [name, readFileSync(join("../../fixtures", name), "utf8")]));
}
