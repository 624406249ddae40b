/** Makes the npm tarball. */

import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const GENERATED = "package/generated";

function run(program, ...options) {
  execFileSync(program, options, { stdio: "inherit" });
}

export function packPackage(version, folder) {
  const stage = mkdtempSync(join(tmpdir(), "chmed-"));
  const contents = join(stage, "package");
  mkdirSync(join(contents, "generated"), { recursive: true });
  for (const name of ["core", "paper", "unpack"]) {
    for (const file of [`${name}.js`, `${name}.d.ts`, `${name}-module.js`]) {
      cpSync(join(GENERATED, file), join(contents, "generated", file));
    }
  }
  run("node_modules/.bin/tsc", "--outDir", stage);
  for (const file of ["README.md", "LICENSE-MIT", "LICENSE-APACHE"]) cpSync(file, join(contents, file));
  const manifest = JSON.parse(readFileSync("package/package.json", "utf8"));
  writeFileSync(join(contents, "package.json"), JSON.stringify({ ...manifest, version }, null, 2));
  run("npm", "pack", "--silent", "--pack-destination", folder, contents);
  rmSync(stage, { recursive: true });
}
