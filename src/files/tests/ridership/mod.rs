//! Ridership in the layouts that operators keep it in.

mod days;
mod layouts;
mod stations;
mod times;
mod workbooks;

use super::{Feed, Result, assert_mentions, in_words};
use crate::files::demand::{Account, DemandOptions, read_demand};
use crate::model::DemandRow;

const WEDNESDAY: &str = "2026-09-16";
const FRIDAY: &str = "2026-09-18";
const SATURDAY: &str = "2026-09-19";
const SUNDAY: &str = "2026-09-20";

/// A demand file beside the usual feed, which runs in Berlin.
struct Case {
    feed: Feed,
    planned: &'static str,
    options: DemandOptions,
}

#[derive(Debug)]
struct Outcome {
    /// Each as `origin destination time+span passengers`.
    rows: Vec<String>,
    account: Account,
}

impl Case {
    fn on(planned: &'static str) -> Self {
        let feed = Feed::new().with("agency.txt", "agency_name,agency_timezone\nMetro,Europe/Berlin");
        Self { feed, planned, options: DemandOptions::default() }
    }

    fn stating(mut self, state: impl FnOnce(&mut DemandOptions)) -> Self {
        state(&mut self.options);
        self
    }

    fn with_feed(self, change: impl FnOnce(Feed) -> Feed) -> Self {
        Self { feed: change(self.feed), ..self }
    }

    fn try_file(&self, name: &str, bytes: &[u8]) -> Result<Outcome> {
        let (path, network) = (self.feed.beside(name), self.feed.open().network);
        std::fs::write(&path, bytes).unwrap();
        let (demand, account) = read_demand(&path, &network, self.planned.parse().ok(), &self.options)?;
        let word = |row: &DemandRow| {
            let [origin, destination] = [row.origin, row.destination].map(|end| &network.stations[end].id);
            let (time, span) = (row.time.brief(), row.span.in_minutes());
            format!("{origin} {destination} {time}+{span} {}", row.passengers)
        };
        Ok(Outcome { rows: demand.rows().iter().map(word).collect(), account })
    }

    #[track_caller]
    fn read(&self, text: &str) -> Outcome {
        self.try_file("demand.csv", text.as_bytes()).expect(text)
    }

    #[track_caller]
    fn refusal(&self, text: &str) -> String {
        self.try_file("demand.csv", text.as_bytes()).expect_err(text).to_string()
    }
}

impl Outcome {
    fn passengers(&self) -> String {
        self.account.passengers.to_string()
    }

    /// How many rows were used, and how many left out.
    fn tally(&self) -> [usize; 2] {
        [self.account.used, self.account.rows_left_out()]
    }

    /// All that the planner is told.
    fn told(&self) -> String {
        self.account.notes.join("\n") + "\n" + &in_words(&self.account.problems())
    }
}

#[track_caller]
fn read(text: &str) -> Outcome {
    Case::on(WEDNESDAY).read(text)
}
