//! The files under `xtask/cases`, from which the fixtures are made.
//!
//! A line is `name | arguments | content`. `\xNN` in the content is a byte, and `@name` alone is content that is
//! built here.

use anyhow::{Context, Result, bail};
use chmed_model::{
    json::Value,
    transmission::{self, Release},
};

pub const PLAN: &str = include_str!("../cases/plan.json");
pub const PLAN_16A: &str = include_str!("../cases/plan-chmed16a.json");
pub const PRESCRIPTION: &str = include_str!("../cases/prescription.json");
pub const ERECEPTA: &str = include_str!("../cases/erecepta.json");
pub const TAPER: &str = include_str!("../cases/taper.json");
pub const PRODUCTS: &str = include_str!("../cases/products.csv");

pub struct Case {
    pub name: &'static str,
    pub arguments: &'static str,
    pub content: Vec<u8>,
}

impl Case {
    pub fn file_name(&self) -> String {
        let extension = match self.content.first() {
            Some(b'{' | b'[') => "json",
            Some(b'<') => "xml",
            Some(0x89) => "png",
            _ => "txt",
        };
        format!("{}.{extension}", self.name)
    }
}

/// A case for every form of dosing.
pub fn forms() -> Result<Vec<Case>> {
    parse(include_str!("../cases/forms.txt"))
}

pub fn everyday() -> Result<Vec<Case>> {
    parse(include_str!("../cases/everyday.txt"))
}

/// A case for every rule, named by its code.
pub fn rules() -> Result<Vec<Case>> {
    parse(include_str!("../cases/rules.txt"))
}

fn parse(table: &'static str) -> Result<Vec<Case>> {
    let case = |line: &'static str| {
        let [name, arguments, content] = line.splitn(3, '|').map(str::trim).collect::<Vec<_>>()[..] else {
            bail!("expected three columns: {line}")
        };
        Ok(Case {
            name,
            arguments,
            content: content.strip_prefix('@').map_or_else(|| written(content), built).context(name)?,
        })
    };
    table.lines().filter(|line| !line.is_empty() && !line.starts_with('#')).map(case).collect()
}

fn written(content: &str) -> Result<Vec<u8>> {
    let is_plain_json = serde_json::from_str::<serde_json::Value>(content).is_ok();
    if let Some(value) = content.parse::<Value>().ok().filter(|_| is_plain_json) {
        return Ok(format!("{value:#}\n").into_bytes());
    }
    let mut parts = content.split("\\x");
    let mut bytes = parts.next().unwrap_or_default().as_bytes().to_vec();
    for part in parts {
        let (digits, rest) = part.split_at_checked(2).context("expected two digits")?;
        bytes.push(u8::from_str_radix(digits, 16)?);
        bytes.extend(rest.as_bytes());
    }
    Ok([bytes, b"\n".to_vec()].concat())
}

fn built(name: &str) -> Result<Vec<u8>> {
    let string = transmission::encode(Release::Chmed16a, &PLAN_16A.parse::<Value>()?.to_string());
    let swap = |c| "yzYZ".find(c).and_then(|index| "zyZY".chars().nth(index)).unwrap_or(c);
    Ok(match name {
        "cut-off" => string[..string.len() / 2].into(),
        "wrong-checksum" => {
            let mut bytes = string.trim_end_matches('=').as_bytes().to_vec();
            let inside = bytes.len() - 8;
            bytes[inside] = if bytes[inside] == b'A' { b'B' } else { b'A' };
            bytes
        }
        "swapped-keys" => string.chars().map(swap).collect::<String>().into(),
        "url" => format!("https://prescriptions.example/#{string}&i=Test&t=1&s=00").into(),
        "other-code" => chmed_paper::qr_png("https://pharmacy.example/")?,
        "nested" => "[".repeat(129).into(),
        "too-long" => format!(
            "{{\"Medicaments\": [], \"Rmk\": \"{}\"}}\n",
            (1..1500_u64).map(|n| format!("{:x}", n.pow(5) % 65_521)).collect::<String>()
        )
        .into(),
        _ => bail!("no content is called @{name}"),
    })
}
