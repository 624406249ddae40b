import packed from "../generated/paper-module.js";
import start from "../generated/paper.js";
import { unpack } from "../unpack.js";

// A browser starts a large module only in the background.
await start({ module_or_path: unpack(packed) });

export * from "./api.js";
