//! Laying out the schematic map.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use lasttrain::internals::*;

use super::{Result, shared, time};

pub fn map() -> Result {
    let feed =
        |name: &str, date: &'static str| (Source::Path(shared(&format!("feeds/{name}.zip"))), Some(date));
    let sources = [
        (Source::Sample("shenzhen-2013".to_string()), None),
        feed("madrid", "2021-09-15"),
        feed("new-york", "2018-09-12"),
        feed("beijing", "2026-09-16"),
    ];
    for (source, date) in sources {
        let options = OpenOptions { date: date.map(str::parse).transpose()?, ..OpenOptions::default() };
        let network = &open_project(&source, &options)?.network;
        let (what, mut schematic) = (format!("{}, {} stations", network.name, network.stations.len()), None);
        time(&format!("A layout: {what}"), 5, |_| {
            schematic = Some(Schematic::new(network, &Tracks::new(network), &AtomicBool::new(false)));
        });
        let tracks = Arc::new(Tracks::new(network));
        time(&format!("A kept layout made ready to draw: {what}"), 20, |_| {
            MapLayout::of(network, Arc::clone(&tracks), Projection::Schematic, schematic.as_ref())
        });
    }
    Ok(())
}
