//! Spare trains in the train subproblem.
//!
//! What a spare earns goes to the value of its offer that runs it. An extension takes the best of the delays
//! that are open to its train, whichever that train chooses, which keeps the result a bound.

use crate::solve::problem::{Choices, Ranges, Source, Value, Values};
use crate::solve::range::ValueRange;

/// Adds to the offers' earnings those of their spares.
pub fn credit_offers(choices: &Choices, ranges: &Ranges, earnings: &mut [f64]) {
    for offer in &choices.spares.offers {
        for value in ranges[offer.variable].low..=ranges[offer.variable].high {
            if let Some(best) =
                offer.spare_at(value).and_then(|spare| best_slot(choices, spare, value, ranges, earnings))
            {
                earnings[choices.slot(offer.variable, value)] += earnings[best];
            }
        }
    }
}

/// The slots that were credited to these values.
pub fn credited_spares<'a>(
    choices: &'a Choices,
    ranges: &'a Ranges,
    earnings: &'a [f64],
    values: &'a Values,
) -> impl Iterator<Item = usize> {
    choices.spares_running(values).filter_map(|spare| {
        best_slot(choices, spare, values[choices.spares.trains[spare].offer], ranges, earnings)
    })
}

fn best_slot(choices: &Choices, at: usize, value: Value, ranges: &Ranges, earnings: &[f64]) -> Option<usize> {
    let spare = &choices.spares.trains[at];
    let own = ValueRange { low: value - spare.values.low, high: value - spare.values.low };
    let ValueRange { low, high } =
        spare.tied_to.map_or(Some(own), |source| choices.options_within(source, ranges))?;
    let open = (usize::from(low)..=usize::from(high)).filter(|&option| spare.is_open[option]);
    open.map(|option| spare.options.first_slot + option)
        .rev()
        .max_by(|&a, &b| earnings[a].total_cmp(&earnings[b]))
}

/// The slots of the spares that some plan within the ranges runs.
pub fn open_spare_slots(choices: &Choices, ranges: &Ranges) -> impl Iterator<Item = usize> {
    choices.spares.trains.iter().enumerate().flat_map(|(at, spare)| {
        let options =
            choices.options_within(Source::Spare(at), ranges).into_iter().flat_map(|own| own.low..=own.high);
        options
            .map(usize::from)
            .filter(|&option| spare.is_open[option])
            .map(|option| spare.options.first_slot + option)
    })
}
