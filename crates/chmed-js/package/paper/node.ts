import packed from "../generated/paper-module.js";
import { initSync } from "../generated/paper.js";
import { unpack } from "../unpack.js";

// With no `await`, so that the package can also be loaded with `require`.
initSync({ module: unpack(packed) });

export * from "./api.js";
