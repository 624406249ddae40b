import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";

export const root = resolve(import.meta.dirname, "../../..");
const target = resolve(root, process.env.CARGO_TARGET_DIR ?? "target");
export const dist = join(target, "dist");

export function fixture(name) {
  return readFileSync(join(root, "fixtures", name));
}

/** The standard output of the command as cargo has built it. */
export function command(words, input) {
  const options = { cwd: root, input, maxBuffer: 2 ** 28, env: { ...process.env, CHMED_PRODUCTS: "" } };
  const ran = spawnSync(join(target, "debug/chmed"), words, options);
  if (ran.error) throw ran.error;
  return ran.stdout;
}
