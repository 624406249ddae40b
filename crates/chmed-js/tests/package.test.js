import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";

import * as esbuild from "esbuild";
import * as vite from "vite";

import { launch, serve } from "./browser.js";
import { chmed, paper, project, write } from "./installed.js";
import { command, fixture, root } from "./places.js";

const start = "2026-03-02";
const daily = (...ds) => ({ po: { t: 1, ds }, unit: "tablet" });
const CALLS = {
  "text --style clinical": (plan) => plan.describe({ style: "clinical" }),
  "validate --strict": (plan) => plan.validate({ strict: true }),
  [`schedule --start ${start} --days 10`]: (plan) => plan.schedule({ start, days: 10 }),
  [`supply --start ${start} --days 30`]: (plan) => plan.supply({ start, days: 30 }),
  "convert --to fhir-r5 --xml": (plan) => plan.convert("fhir-r5", { spelling: "xml" }),
};
for (const lang of ["de", "fr", "it", "en", "pl"]) CALLS[`text --lang ${lang}`] = (plan) => plan.describe({ lang });
for (const to of ["chmed23a", "chmed16a", "fhir-r4", "erecepta"]) {
  CALLS[`convert --start ${start} --to ${to}`] = (plan) => plan.convert(to, { start });
}

for (const [words, call] of Object.entries(CALLS)) {
  test(`every fixture gives the command's JSON: ${words}`, () => {
    const names = readdirSync(join(root, "fixtures"), { recursive: true });
    // Files with some chunks would be put together. Scanning is slow, and the same for every call.
    const isLeftOut = (name) => name.includes("chunk") || (/\.(png|pdf)$/.test(name) && words !== "text --lang de");
    const isEverySecond = (name) => name.includes("too-frequent") && words.startsWith("schedule");
    const files = names.filter((name) => name.includes(".") && !isLeftOut(name) && !isEverySecond(name)).map((name) => `fixtures/${name}`);
    const lines = command([...words.split(" "), "--format", "json", ...files]).toString().trim().split("\n");
    assert.ok(lines.length === files.length && files.length > 200);
    for (const { file, ...expected } of lines.map((line) => JSON.parse(line))) {
      const bytes = readFileSync(join(root, file));
      let result;
      try {
        result = call((chmed.isPicture(bytes) ? paper : chmed).read(bytes));
      } catch (error) {
        assert.deepEqual(error.findings, expected.diagnostics, file);
        continue;
      }
      delete result.complete;
      delete result.text;
      assert.deepEqual(result, expected, file);
    }
  });
}

test("files are the command's", () => {
  const plan = paper.read(chmed.read(fixture("plan.json")));
  const written = (words) => command([...words.split(" "), "fixtures/plan.json", "-o", "-"]);
  assert.ok(written("print --lang it --large").equals(plan.print({ lang: "it", large: true }).value));
  assert.equal(plan.listing({ lang: "pl" }).value, written("text --lang pl").toString());
  assert.equal(plan.icalendar({ start }).value, written(`schedule --format ics --start ${start}`).toString());
  assert.equal(plan.csv({ start: new Date(2026, 2, 2) }).value, written(`schedule --format csv --start ${start}`).toString());
  assert.equal(`${plan.convert("ch-emed").text}\n`, written("convert --to ch-emed").toString());
});

test("a document stays itself while many others are read and its input is changed", () => {
  const bytes = Buffer.from(JSON.stringify(daily(2, 0, 0, 0)));
  const first = chmed.read(bytes);
  bytes.fill(0);
  const others = Array.from({ length: 50 }, (_, number) => chmed.read(daily(number + 1, 0, 0, 0)));
  assert.equal(first.figures()[0].perDayMax, 2);
  assert.deepEqual(others.map((other) => first.diff(other).changes[0].change).indexOf("unchanged"), 1);
});

test("what would be passed over is refused", () => {
  const plan = chmed.read(daily(1, 0, 0, 0));
  assert.throws(() => plan.sentences({ language: "fr" }), { kind: "wrong-option", message: /language/ });
  assert.throws(() => plan.sentences("fr"), { kind: "wrong-option" });
  assert.throws(() => plan.schedule({ start: new Date("never") }), { kind: "wrong-option" });
  assert.throws(() => chmed.read(daily(NaN, 0, 0, 0)), TypeError);
  assert.throws(() => chmed.read(new Blob(["{}"])), TypeError);
  assert.throws(() => chmed.read(fixture("released/9c12813/plan.pdf")), { message: /chmed\/paper/ });
  assert.throws(() => plan.convert("ch-emed"), { message: /chmed\/paper/ });
  assert.throws(() => chmed.parse("½ Tbl. früh 💊", "de"), { word: "💊", span: [12, 14] });
});

test("after a crash the module works again", async () => {
  const plan = chmed.read(daily(1, 0, 0, 0));
  const { engine } = await import(join(project, "node_modules/chmed/core/engine.js"));
  const crash = () => {
    throw new WebAssembly.RuntimeError("unreachable");
  };
  assert.throws(() => engine.guarded(crash), { name: "ChmedError", kind: "unreadable" });
  assert.deepEqual(plan.sentences({ lang: "fr" }), ["1 comprimé chaque matin"]);
});

test("the examples in the docs print what their comments say", () => {
  const examples = [...readFileSync(join(root, "docs/javascript.md"), "utf8").matchAll(/```js\n(.*?)```/gs)];
  assert.equal(examples.length, 3);
  for (const [, code] of examples) {
    const printed = execFileSync("node", [write("example.js", code)], { cwd: root, encoding: "utf8" });
    assert.equal(printed, [...code.matchAll(/; \/\/ (.*\n)/g)].map(([, line]) => line).join(""));
  }
});

test("the types hold in a user's project", () => {
  const file = write(
    "user.ts",
    `import { read, type Finding } from "chmed";
    import * as paper from "chmed/paper";
    const sentences: string[] = read("{}").sentences({ lang: "fr" });
    const findings: Finding[] = paper.read(read(sentences)).print().diagnostics;
    // @ts-expect-error
    read(findings).convert("fhir-r7");`,
  );
  const compiler = join(import.meta.dirname, "../node_modules/typescript/bin/tsc");
  const options = ["--noEmit", "--strict", "--module", "nodenext", "--target", "es2022"];
  assert.equal(execFileSync("node", [compiler, ...options, file], { cwd: project, encoding: "utf8" }), "");
});

test("it works under a bundler, and the main entry is small", async () => {
  const entry = write(
    "main.js",
    `import { read } from "chmed";
    document.body.textContent = read(${JSON.stringify(daily(1, 0, 0, 0))}).sentences({ lang: "fr" })[0];`,
  );
  const page = '<meta charset="utf-8"><body><script type="module" src="./main.js"></script></body>';
  write("index.html", page);
  await vite.build({ root: project, base: "./", logLevel: "error", build: { outDir: "vite" } });
  await esbuild.build({ entryPoints: [entry], bundle: true, format: "esm", minify: true, outdir: join(project, "esbuild") });
  write("esbuild/index.html", page);
  const size = gzipSync(readFileSync(join(project, "esbuild/main.js"))).length;
  assert.ok(size < 2 ** 20, `${size} bytes`);

  const browser = await launch();
  try {
    for (const bundler of ["vite", "esbuild"]) {
      const tab = await browser.newPage();
      await tab.goto((await serve(join(project, bundler))).url);
      assert.equal(await tab.getByText("matin").textContent(), "1 comprimé chaque matin");
    }
  } finally {
    await browser.close();
  }
});
