//! The spare trains in the 0-1 program. Column `sN_K` is 1 if spare N runs at its K-th delay.

use super::program::{Program, Relation};
use crate::model::Id;
use crate::solve::problem::{Problem, Source};

impl Program {
    /// Their columns are the last slots.
    pub(super) fn add_spares(&mut self, problem: &Problem<'_>) {
        let (choices, spares) = (&problem.choices, &problem.choices.spares);
        let Some((_, network)) = &spares.networks else { return };
        let mut running = Vec::new();
        for offer in &spares.offers {
            let id = offer.variable.index();
            let values =
                (0..=offer.spares.len()).map(|value| (self.column(format!("y{id}_{value}"), 0.0, true), 1.0));
            let values = values.collect();
            self.row(format!("one{id}"), values, Relation::Equal, 1.0);
            for &number in offer.spares.chunk_by(PartialEq::eq).map(|same| &same[0]) {
                let spare = &spares.trains[number];
                let kind = if spare.tied_to.is_some() { "the extension" } else { "the added train" };
                self.remarks.push(format!(
                    "Spare {number}, of variable {id}: {kind} {}.",
                    network.trip_name(spare.trip)
                ));
                let columns = (0..spare.is_open.len())
                    .map(|option| self.column(format!("s{number}_{option}"), 0.0, true));
                let columns = Vec::from_iter(columns);
                let chosen = choices.slot(offer.variable, spare.values.low);
                for (option, &column) in columns.iter().enumerate() {
                    let (other, relation) = match spare.tied_to {
                        Some(source) => (choices.options_of(source).first_slot + option, Relation::AtMost),
                        None => (chosen + option, Relation::Equal),
                    };
                    let terms =
                        [(column, 1.0)].into_iter().chain(spare.is_open[option].then_some((other, -1.0)));
                    self.row(format!("timed{number}_{option}"), terms.collect(), relation, 0.0);
                    running.push((column, f64::from(spare.running.seconds())));
                }
                if spare.tied_to.is_some() {
                    let terms = columns.iter().map(|&column| (column, 1.0)).chain([(chosen, -1.0)]);
                    self.row(format!("extends{number}"), terms.collect(), Relation::Equal, 0.0);
                }
            }
        }
        if !running.is_empty() {
            self.row(
                "extra_running".to_string(),
                running,
                Relation::AtMost,
                spares.allowance.seconds().into(),
            );
        }
        self.add_clashes(problem);
    }

    /// Column `aheadN_C` says on which side of the other train spare N runs.
    fn add_clashes(&mut self, problem: &Problem<'_>) {
        let choices = &problem.choices;
        for (number, spare) in choices.spares.trains.iter().enumerate() {
            let is_listed_first = |other: Source| !matches!(other, Source::Spare(other) if other < number);
            for (at, clash) in
                spare.clashes.iter().enumerate().filter(|(_, clash)| is_listed_first(clash.0[0].other))
            {
                let ahead = self.column(format!("ahead{number}_{at}"), 0.0, true);
                for ((place, part), is_ahead) in
                    clash.0.iter().enumerate().flat_map(|part| [(part, true), (part, false)])
                {
                    let theirs = choices.options_of(part.other);
                    for (option, &delay) in spare.options.delays.iter().enumerate() {
                        let is_ruled_out = |&(&other, _): &(_, usize)| {
                            if is_ahead {
                                delay - other > part.ahead_until
                            } else {
                                delay - other < part.behind_from
                            }
                        };
                        let ruled_out = theirs.delays.iter().zip(theirs.first_slot..).filter(is_ruled_out);
                        let mut terms = Vec::from_iter(ruled_out.map(|(_, slot)| (slot, 1.0)));
                        if !terms.is_empty() {
                            let (side, factor, limit) =
                                if is_ahead { ("a", 1.0, 2.0) } else { ("b", -1.0, 1.0) };
                            terms.extend([(spare.options.first_slot + option, 1.0), (ahead, factor)]);
                            self.row(
                                format!("clear{number}_{at}_{place}{side}{option}"),
                                terms,
                                Relation::AtMost,
                                limit,
                            );
                        }
                    }
                }
            }
        }
    }
}
