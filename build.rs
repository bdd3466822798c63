//! Embeds the sample networks, and the manifest for Windows.

use std::error::Error;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    embed_samples(&out)?;

    if env::var("CARGO_CFG_TARGET_ENV")? == "msvc" {
        let manifest = Path::new(&env::var("CARGO_MANIFEST_DIR")?).join("assets").join("windows.manifest");
        println!("cargo::rustc-link-arg-bins=/MANIFEST:EMBED");
        println!("cargo::rustc-link-arg-bins=/MANIFESTINPUT:{}", manifest.display());
    }
    Ok(())
}

fn embed_samples(out: &Path) -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=sample_networks");
    let mut names = Vec::new();
    for entry in fs::read_dir("sample_networks")? {
        names
            .extend(entry?.file_name().to_str().and_then(|name| name.strip_suffix(".ron")).map(String::from));
    }
    names.sort();
    let mut list = String::from("&[");
    for name in names {
        let path = format!("/sample_networks/{name}.ron");
        write!(list, "({name:?}, include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), {path:?}))),")?;
    }
    Ok(fs::write(out.join("samples.rs"), list + "]")?)
}
