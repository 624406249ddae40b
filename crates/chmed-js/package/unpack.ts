import small from "./generated/unpack-module.js";
import * as glue from "./generated/unpack.js";

function fromBase64(base64: string): Uint8Array {
  const characters = atob(base64);
  const bytes = new Uint8Array(characters.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = characters.charCodeAt(at);
  return bytes;
}

/** The bytes of a module that the build has packed into a string. */
export function unpack(base64: string): Uint8Array<ArrayBuffer> {
  glue.initSync({ module: fromBase64(small) });
  const module = glue.unpack(fromBase64(base64)) as Uint8Array<ArrayBuffer>;
  // This gives back the memory that unpacking has taken.
  glue.__wbg_reset_state();
  return module;
}
