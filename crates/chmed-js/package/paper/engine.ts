import { Engine } from "../engine.js";
import * as glue from "../generated/paper.js";

export const engine = new Engine(glue);
