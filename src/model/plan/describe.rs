//! A plan's changes in a planner's words, and how many of each kind it has.

use super::plan::Plan;
use crate::model::ids::{CallId, TripId};
use crate::model::network::{Alteration, Ending, Network, Stopping, TripEnd};
use crate::model::time::Duration;
use crate::model::wording::{count_of, some_of, thousands, trains_changed};

/// A trip that is extended at one end and cut at the other counts for both.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct ServiceCounts {
    pub added: usize,
    pub extended: usize,
    pub cut: usize,
    pub cancelled: usize,
}

impl ServiceCounts {
    fn new<'a>(added: usize, alterations: impl Iterator<Item = &'a Alteration>) -> Self {
        let mut counts = Self { added, ..Self::default() };
        for alteration in alterations {
            match alteration {
                Alteration::Cancelled => counts.cancelled += 1,
                Alteration::Rerouted(course) => {
                    counts.extended += usize::from(course.is_extended());
                    counts.cut += usize::from(course.is_cut());
                }
            }
        }
        counts
    }

    /// `7 trains added, 5 extended`; `None` if there are none.
    pub fn describe(self) -> Option<String> {
        let kinds = [
            (self.added, "added"),
            (self.extended, "extended"),
            (self.cut, "cut short"),
            (self.cancelled, "cancelled"),
        ];
        let words = kinds.into_iter().filter(|kind| kind.0 > 0).enumerate().map(|(at, (count, verb))| {
            format!("{} {verb}", if at == 0 { count_of(count, "train") } else { thousands(count as u64) })
        });
        words.reduce(|all, more| format!("{all}, {more}"))
    }
}

impl Plan {
    pub fn service_counts(&self) -> ServiceCounts {
        ServiceCounts::new(self.service().added.len(), self.service().altered.values())
    }

    /// Among some of its trips.
    pub fn service_counts_of(&self, network: &Network, trips: &[TripId]) -> ServiceCounts {
        let added = trips.iter().filter(|&&trip| network.is_added(trip)).count();
        ServiceCounts::new(added, trips.iter().filter_map(|trip| self.service().altered.get(trip)))
    }

    /// `3 trains changed`, or `9 trains changed: 7 trains added, 1 extended`.
    pub fn summary(&self) -> String {
        let all = trains_changed(self.len(), 0);
        self.service_counts().describe().map_or(all.clone(), |service| format!("{all} ({service})"))
    }

    /// `extended to Luohu, +5 min, held 1 min at Laojie`.
    pub fn describe(&self, network: &Network, trip: TripId) -> String {
        in_words([self.service_parts(network, trip), self.retiming_parts(network, trip, in_units)].concat())
    }

    /// Only where and whether it runs.
    pub fn describe_service(&self, network: &Network, trip: TripId) -> String {
        in_words(self.service_parts(network, trip))
    }

    /// Only its shift and holds.
    pub fn describe_retiming(&self, network: &Network, trip: TripId) -> String {
        in_words(self.retiming_parts(network, trip, in_units))
    }

    /// `+5:00, held 1:00 at Laojie`, as programs read it.
    pub fn retiming_field(&self, network: &Network, trip: TripId) -> String {
        in_words(self.retiming_parts(network, trip, Duration::with_colon))
    }

    fn retiming_parts(&self, network: &Network, trip: TripId, spell: fn(Duration) -> String) -> Vec<String> {
        let (network, retiming) = (self.network(network), self.of(trip));
        let plus = if retiming.shift > Duration::ZERO { "+" } else { "" };
        let shift = (retiming.shift != Duration::ZERO && !network.is_added(trip))
            .then(|| format!("{plus}{}", spell(retiming.shift)));
        let holds = retiming
            .holds()
            .map(|(call, wait)| format!("held {} at {}", spell(wait), network.name_at(trip, call)));
        shift.into_iter().chain(holds).collect()
    }

    fn service_parts(&self, network: &Network, trip: TripId) -> Vec<String> {
        let network = self.network(network);
        let course = self.service().course(network.published(), trip);
        let mut parts = Vec::new();
        if network.is_added(trip) {
            let [from, to] =
                TripEnd::BOTH.map(|end| network.name_at(trip, end.call_of(&network.trips[trip])));
            let (start, finish) = (self.start(network, trip).brief(), self.finish(network, trip).brief());
            parts.push(format!("added, {start} {from} to {finish} {to}"));
            for (stopping, verb) in
                [(Stopping::Skips, "skips"), (Stopping::SetsDownOnly, "only sets down at")]
            {
                let calls = network.trips[trip].calls.ids().filter(|&call| course.stopping(call) == stopping);
                let names = Vec::from_iter(calls.map(|call: CallId| network.name_at(trip, call).to_string()));
                parts.extend((!names.is_empty()).then(|| format!("{verb} {}", some_of(&names))));
            }
        } else {
            for end in TripEnd::BOTH {
                let place = network.name_at(trip, end.call_of(&network.trips[trip]));
                match (course.ending(end), end) {
                    (Ending::AsPublished, _) => {}
                    (Ending::Cut(_), TripEnd::Start) => parts.push(format!("cut to start at {place}")),
                    (Ending::Cut(_), TripEnd::Finish) => parts.push(format!("cut short at {place}")),
                    (Ending::Extended(_), TripEnd::Start) => {
                        parts.push(format!("extended to start at {place}"))
                    }
                    (Ending::Extended(_), TripEnd::Finish) => parts.push(format!("extended to {place}")),
                }
            }
            parts.extend((!network.runs(trip)).then(|| "cancelled".to_string()));
        }
        parts
    }
}

fn in_words(parts: Vec<String>) -> String {
    if parts.is_empty() { "as published".to_string() } else { parts.join(", ") }
}

fn in_units(duration: Duration) -> String {
    duration.to_string()
}
