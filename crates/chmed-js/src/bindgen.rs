//! `bindgen MODULE.wasm FOLDER NAME` writes the JavaScript glue and its types, and the module as a string in
//! `NAME-module.js`. That way no bundler or server has to know about WebAssembly.

use std::{fs, io::Write, path::Path};

use anyhow::{Result, bail};
use base64::{Engine, prelude::BASE64_STANDARD};
use lzma_rust2::{LzmaOptions, LzmaWriter};
use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [input, folder, name] = &arguments[..] else { bail!("usage: bindgen MODULE.wasm FOLDER NAME") };
    Bindgen::new()
        .input_path(input)
        .out_name(name)
        .web(true)?
        .typescript(true)
        .omit_default_module_path(true)
        .reset_state_function(true)
        .remove_name_section(true)
        .generate(folder)?;

    let file = |ending: &str| Path::new(folder).join(format!("{name}{ending}"));
    let mut module = fs::read(file("_bg.wasm"))?;
    if name != "unpack" {
        module = packed(&module)?;
    }
    fs::write(file("-module.js"), format!("export default \"{}\";\n", BASE64_STANDARD.encode(module)))?;
    fs::write(file("-module.d.ts"), "declare const base64: string;\nexport default base64;\n")?;
    Ok(())
}

fn packed(module: &[u8]) -> Result<Vec<u8>> {
    let mut writer = LzmaWriter::new_use_header(Vec::new(), &LzmaOptions::with_preset(6), Some(module.len() as u64))?;
    writer.write_all(module)?;
    Ok(writer.finish()?)
}
