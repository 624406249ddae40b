import { Engine } from "../engine.js";
import * as glue from "../generated/core.js";

export const engine = new Engine(glue);
