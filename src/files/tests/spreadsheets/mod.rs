//! Timetables in spreadsheets.

mod cases;
mod first_last;
mod grids;
mod lists;
mod paper;
mod pasting;
mod railway;
mod way_back;

use super::*;
use crate::files::DayKind;
use crate::files::import::{Import, ImportOptions, Imported, Sheets, Use, read_sheets};
use crate::model::{Timetable, Trip};

const TODAY: jiff::civil::Date = jiff::civil::date(2026, 9, 14);

struct Read {
    import: Import,
    imported: Imported,
}

impl Read {
    fn of(paths: &[PathBuf], options: &ImportOptions) -> Result<Self> {
        let sheets = Sheets::load(paths, options)?;
        let import = read_sheets(&sheets, options)?;
        Ok(Self { imported: Imported::new(&sheets, &import, options, TODAY)?, import })
    }

    fn on(&self, day: &str) -> Timetable {
        self.imported.timetable_on(DayKind::parse(day).unwrap())
    }

    /// Each as `Alder 5:30 Birch 5:33-5:34`, sorted.
    fn trips_on(&self, day: &str) -> Vec<String> {
        let timetable = self.on(day);
        sorted(timetable.trips.iter().map(|trip| calls_in_words(&timetable, trip)))
    }

    fn count(&self, used: Use) -> usize {
        self.import.readings.iter().map(|reading| reading.uses.count(used)).sum()
    }

    /// Without the notes.
    fn problems(&self) -> String {
        let problems = self.imported.problems.iter().filter(|problem| !problem.is_notice());
        in_words(&Vec::from_iter(problems.cloned()))
    }
}

fn sorted(texts: impl IntoIterator<Item = String>) -> Vec<String> {
    let mut texts = Vec::from_iter(texts);
    texts.sort();
    texts
}

fn call_in_words(station: &str, [arrival, departure]: [crate::model::Time; 2]) -> String {
    let stand = if arrival == departure { String::new() } else { format!("{}-", arrival.brief()) };
    format!("{station} {stand}{}", departure.brief())
}

fn calls_in_words(timetable: &Timetable, trip: &Trip) -> String {
    let calls = trip.calls.iter().map(|call| {
        let station = &timetable.stations[timetable.stops[call.stop].station];
        call_in_words(&station.name, [call.arrival, call.departure])
    });
    Vec::from_iter(calls).join(" ")
}

/// Runs `check` on each seed, in a folder of its own.
fn for_seeds(cases: u32, check: impl Fn(&mut fastrand::Rng, &std::path::Path)) {
    let failure = |seed: u32| {
        let folder = tempfile::tempdir().unwrap();
        let run = || check(&mut fastrand::Rng::with_seed(seed.into()), folder.path());
        let panic = std::panic::catch_unwind(std::panic::AssertUnwindSafe(run)).err();
        panic.map(|_| eprintln!("Seed {seed} fails. Its files are in {}", folder.keep().display()))
    };
    assert_eq!((0..crate::model::seeded(cases).cases).filter_map(failure).take(8).count(), 0);
}
