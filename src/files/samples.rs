//! The networks in `sample_networks/`, which `build.rs` embeds.

use super::io::{Error, Result};

const SAMPLES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/samples.rs"));

pub const DEFAULT_SAMPLE: &str = "shenzhen-2013";

/// A sample as it is offered to a newcomer. Its own notes name its sources.
pub struct Sample {
    pub name: &'static str,
    pub title: &'static str,
    pub summary: &'static str,
}

/// The best to begin with first.
pub const SAMPLE_GUIDE: [Sample; 6] = [
    Sample {
        name: DEFAULT_SAMPLE,
        title: "Shenzhen 2013",
        summary: "A whole metro to begin with. Real lines, illustrative times, generated demand.",
    },
    Sample {
        name: "beijing-2018",
        title: "Beijing 2018",
        summary: "Twelve lines, with interchanges and termini only. Illustrative times, generated demand.",
    },
    Sample {
        name: "four-lines",
        title: "Four lines",
        summary: "A paper's made-up metro, small enough to check by hand.",
    },
    Sample {
        name: "railway-1",
        title: "Railway: fares",
        summary: "A paper's example for Journeys: the best path once fares count.",
    },
    Sample {
        name: "railway-2",
        title: "Railway: common lines",
        summary: "A paper's example for Journeys: several trains on one route.",
    },
    Sample {
        name: "railway-3",
        title: "Railway: when to leave",
        summary: "A paper's example for Journeys: the best time to set out.",
    },
];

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
