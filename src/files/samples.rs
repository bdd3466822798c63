//! The networks in `sample_networks/`, which `build.rs` embeds.

use super::io::{Error, Result};

const SAMPLES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/samples.rs"));

pub const DEFAULT_SAMPLE: &str = "shenzhen-2013";

pub fn sample_names() -> impl Iterator<Item = &'static str> {
    SAMPLES.iter().map(|&(name, _)| name)
}

pub(super) fn sample_text(name: &str) -> Result<&'static str> {
    SAMPLES.iter().find(|sample| sample.0 == name).map(|sample| sample.1).ok_or_else(|| {
        let names: Vec<&str> = sample_names().collect();
        Error::new(
            format_args!("sample:{name}"),
            format_args!("there is no such sample; choose from {}", names.join(", ")),
        )
    })
}
