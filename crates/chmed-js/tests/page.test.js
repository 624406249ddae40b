import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";

import { launch, serve } from "./browser.js";
import { command, dist, fixture, root } from "./places.js";

const PHONE = { width: 360, height: 740 };
const DESKTOP = { width: 1280, height: 900 };
const MARKUP = '<img src="x" onerror="document.title=1"><b>Gel</b>';

const browser = await launch();
const site = await serve(join(dist, "web"));
after(() => browser.close());

async function open(locale, viewport = PHONE) {
  const context = await browser.newContext({ locale, viewport, timezoneId: "Europe/Zurich" });
  context.setDefaultTimeout(90_000);
  const [page, requests, errors] = [await context.newPage(), [], []];
  context.on("request", (request) => requests.push(request.url()));
  page.on("pageerror", (error) => errors.push(error));
  await page.clock.setFixedTime("2026-03-02T10:00:00+01:00");
  await page.goto(site.url);
  return { page, context, requests, errors };
}

async function look(page, name) {
  const fits = (nodes) => nodes.every((node) => node.scrollWidth <= node.clientWidth);
  assert.ok(await page.locator("html, .scrolls").evaluateAll(fits), `${name} is too wide`);
  const folder = process.env.CHMED_SCREENSHOTS;
  if (folder) await page.screenshot({ path: join(folder, `${name}.png`), fullPage: true });
}

function give(page, input, name, buffer, mimeType = "application/octet-stream") {
  return page.setInputFiles(input, { name, mimeType, buffer });
}

async function saved(page, button) {
  const [download] = await Promise.all([page.waitForEvent("download"), page.click(button)]);
  return readFileSync(await download.path());
}

/** The plan's code on a sheet that lies askew and unevenly lit on a table, slightly out of focus. */
async function photograph(code, type) {
  const page = await browser.newPage();
  const picture = await page.evaluate(
    async ([bytes, type]) => {
      const canvas = new OffscreenCanvas(2000, 1500);
      const brush = canvas.getContext("2d");
      brush.fillStyle = "#7a5c3e";
      brush.fillRect(0, 0, 2000, 1500);
      brush.filter = "blur(0.7px)";
      brush.setTransform(0.99, 0.1, -0.12, 0.97, 320, 90);
      brush.fillStyle = "#fff";
      brush.fillRect(0, 0, 1550, 1200);
      brush.drawImage(await createImageBitmap(new Blob([new Uint8Array(bytes)])), 600, 150, 800, 800);
      brush.resetTransform();
      const shadow = brush.createLinearGradient(0, 0, 2000, 1500);
      shadow.addColorStop(0, "#0001");
      shadow.addColorStop(1, "#2107");
      brush.fillStyle = shadow;
      brush.fillRect(0, 0, 2000, 1500);
      return [...new Uint8Array(await (await canvas.convertToBlob({ type, quality: 0.8 })).arrayBuffer())];
    },
    [[...code], type],
  );
  await page.close();
  return Buffer.from(picture);
}

function codeOf(plan, folder) {
  const file = join(folder, "code.png");
  command(["qr", "-o", file], plan);
  return readFileSync(file);
}

test("a photo becomes Italian sentences and a PDF, and nothing leaves the page", async () => {
  const plan = JSON.parse(fixture("plan.json"));
  plan.meds[2].id = MARKUP;
  const photo = await photograph(codeOf(JSON.stringify(plan), join(dist, "..")), "image/jpeg");
  const { page, context, requests, errors } = await open("de-CH");
  await page.selectOption("#language", "it");
  await look(page, "phone-start");
  await give(page, "#photo", "photo.jpg", photo, "image/jpeg");
  await page.waitForSelector("#status progress");
  await look(page, "phone-scanning");
  await page.waitForSelector("#plan .dosage");

  const expected = JSON.parse(command(["text", "--lang=it", "--format=json"], JSON.stringify(plan)));
  assert.deepEqual(await page.locator("#plan .dosage").allTextContents(), expected.items.map((item) => item.text));
  assert.match(expected.items[0].text, /1 compressa al mattino/);
  assert.equal(await page.locator("#plan h3").nth(2).textContent(), MARKUP);
  assert.equal(await page.locator("main img, main b").count(), 0);

  assert.ok(await page.isVisible("#plan .notice button"));
  await give(page, "#list", "products.csv", fixture("products.csv"));
  await page.waitForSelector("#plan :text('Metformin Muster 850 mg')");
  const pdf = await saved(page, "#pdf");
  assert.equal(pdf.subarray(0, 5).toString(), "%PDF-");
  assert.deepEqual(JSON.parse(command(["decode"], pdf)), plan);
  assert.match((await saved(page, "#calendar")).toString(), /SUMMARY:Metformin Muster 850 mg: 1 compressa/);
  assert.equal(JSON.parse(await saved(page, "#save")).resourceType, "Bundle");
  await look(page, "phone-plan");

  assert.deepEqual(requests.filter((url) => !url.replace(/^blob:/, "").startsWith(new URL(site.url).origin)), []);
  assert.deepEqual(site.requests.filter((request) => !/^GET \/site\/[\w.-]*$/.test(request)), []);
  assert.deepEqual(await context.storageState({ indexedDB: true }), { cookies: [], origins: [] });
  assert.deepEqual(errors, []);
});

test("neither the page nor its worker may connect to another origin", async () => {
  const other = await serve(join(dist, "web"));
  const { page } = await open("en");
  const [worker] = await Promise.all([page.waitForEvent("worker"), page.click("#samples button")]);
  await page.waitForSelector("#plan .dosage");
  const attempt = (url) => fetch(url, { mode: "no-cors" }).then(() => "sent", () => "blocked");
  assert.deepEqual([await page.evaluate(attempt, other.url), await worker.evaluate(attempt, other.url)], ["blocked", "blocked"]);
  assert.deepEqual(other.requests, []);
});

test("a damaged picture is a message, and takes the earlier plan away", async () => {
  const { page } = await open("en");
  await page.click("#samples button");
  await page.waitForSelector("#plan .dosage");
  await give(page, "#file", "cut.pdf", fixture("released/9c12813/plan.pdf").subarray(0, 900));
  await page.waitForSelector("#status :text('No plan was found')");
  assert.equal(await page.locator("#plan .dosage").count(), 0);
  await look(page, "phone-failure");

  await give(page, "#file", "photo.webp", await photograph(codeOf(fixture("plan.json"), join(dist, "..")), "image/webp"), "image/webp");
  await page.waitForSelector("#plan :text('Vreni Beispiel')");
});

test("the codes of one plan can be given one at a time", async () => {
  const whole = command(["convert", "--to=chmed23a", "--encode", "fixtures/plan.json"]).toString().trim().slice("CHMED23A.".length);
  const { page } = await open("en");
  await give(page, "#file", "2.txt", Buffer.from(`CHMED23A.2/2.${whole.slice(400)}`));
  await page.waitForSelector("#status :text('several QR codes')");
  await give(page, "#file", "1.txt", Buffer.from(`CHMED23A.1/2.${whole.slice(0, 400)}`));
  assert.equal(await page.textContent("#plan h2"), "Medication plan: Vreni Beispiel");
});

test("the samples work by keyboard, with the week and the doubts", async () => {
  const { page, errors } = await open("en-GB", DESKTOP);
  await look(page, "desktop-start");
  while (!(await page.evaluate(() => document.activeElement.parentElement?.id === "samples"))) await page.keyboard.press("Tab");
  await page.keyboard.press("Enter");
  await page.waitForSelector("#plan:focus");
  const weekly = page.locator("#week tbody", { hasText: "Methotrexat" });
  assert.deepEqual(await weekly.locator("td").allTextContents(), ["1", "", "", "", "", "", ""]);
  assert.equal(await page.locator("#plan .warning, #plan .doubt").count(), 0);
  await look(page, "desktop-plan");

  await page.click("#samples :text('Doubtful dose')");
  assert.match(await page.textContent("#plan .doubt"), /Have this checked/);
  await page.click("#pdf");
  await page.waitForSelector("#download-status .error");
  await look(page, "desktop-doubt");
  await page.setViewportSize(PHONE);
  await page.selectOption("#language", "pl");
  await page.click("#samples :text('E-recepta')");
  await page.waitForSelector("#plan :text('Lek Wzorcowy')");
  await look(page, "phone-erecepta");
  assert.deepEqual(errors, []);
});

test("a typed dosage is shown in every language, or its word is underlined", async () => {
  const { page } = await open("de", DESKTOP);
  await page.click("#to-typed");
  await page.locator("#dosage").pressSequentially("1-0-0 Tbl.");
  await page.waitForSelector("#sentences dd[lang=fr] :text-is('1 comprimé chaque matin')");
  assert.equal(await page.locator("#sentences dd").count(), 5);
  const [fhir, chmed23a] = (await page.locator("#formats pre").allTextContents()).map((text) => JSON.parse(text));
  assert.deepEqual([fhir.dosage[0].timing.repeat.when, chmed23a.po.ds], [["MORN"], [1, 0, 0, 0]]);
  await look(page, "desktop-typed");

  await page.setViewportSize(PHONE);
  await page.fill("#dosage", "1-0-0 Tbl. gestoppt");
  assert.equal(await page.textContent("mark"), "gestoppt");
  assert.ok(await page.isHidden("#meaning"));
  await look(page, "phone-declined");

  await page.fill("#dosage", "");
  for (const language of ["en", "de", "fr", "it", "pl"]) {
    await page.selectOption("#typed-in", language);
    for (const sample of await page.locator("#typed-samples button").all()) {
      await page.fill("#dosage", "");
      await sample.click();
      await page.waitForSelector("#sentences dd, #typed-status .notice");
      assert.equal(await page.textContent("#typed-status"), "", await sample.textContent());
    }
  }
  await look(page, "phone-typed");
});

test("every word that the page asks for is in the Fluent files", () => {
  const folder = join(import.meta.dirname, "../page");
  const source = readdirSync(folder).map((name) => readFileSync(join(folder, name), "utf8")).join("");
  const ids = [...readFileSync(join(root, "crates/chmed-text/locales/en/page.ftl"), "utf8").matchAll(/^([\w-]+) =/gm)].map(([, id]) => id);
  const asked = [...source.matchAll(/(?:data-word=|word\(|busy\(|(?:worded|notice)\("\w+", )"([\w-]+)"/g)].map(([, id]) => id);
  assert.deepEqual(asked.filter((id) => !ids.includes(id)), []);
  assert.deepEqual(ids.filter((id) => !source.includes(`"${id}"`)), []);
});
