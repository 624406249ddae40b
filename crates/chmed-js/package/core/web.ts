import packed from "../generated/core-module.js";
import start from "../generated/core.js";
import { unpack } from "../unpack.js";

// A browser starts a large module only in the background.
await start({ module_or_path: unpack(packed) });

export * from "./api.js";
