import packed from "../generated/core-module.js";
import { initSync } from "../generated/core.js";
import { unpack } from "../unpack.js";

// With no `await`, so that the package can also be loaded with `require`.
initSync({ module: unpack(packed) });

export * from "./api.js";
