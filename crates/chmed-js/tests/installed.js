/** The tarball, installed in a new project outside the checkout. */

import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

import { dist } from "./places.js";

export const project = mkdtempSync(join(tmpdir(), "chmed-project-"));
process.on("exit", () => rmSync(project, { recursive: true }));

export function write(name, content) {
  writeFileSync(join(project, name), content);
  return join(project, name);
}

write("package.json", '{"type": "module", "private": true}');
const tarball = readdirSync(dist).find((name) => name.endsWith(".tgz"));
execFileSync("npm", ["install", "--silent", "--offline", join(dist, tarball)], { cwd: project });

const entries = write("entries.js", 'export * as chmed from "chmed"; export * as paper from "chmed/paper";');
export const { chmed, paper } = await import(pathToFileURL(entries));
