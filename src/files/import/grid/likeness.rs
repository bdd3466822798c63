//! How well a sheet reads as a grid one way round, to be weighed against the other way.

use super::blocks::Block;
use crate::files::import::sheet::{Role, View};

/// Most timetables have more trains than stations.
const FOR_MORE_TRAINS: f64 = 1.2;
/// For a column that seems to hold the origins or destinations of trains.
const FOR_ENDS_OF_TRAINS: f64 = 0.3;

/// The times that its blocks hold, each by how much its label looks like a station.
pub fn likeness(view: &View<'_>, blocks: &[Block]) -> f64 {
    let of_block = |block: &Block| {
        let cells =
            block.rows.iter().flat_map(|&row| block.lanes.iter().map(move |&lane| view.meaning(row, lane)));
        let times = cells.filter(|meaning| meaning.looks_like_a_time()).count() as f64;
        let shape = if block.lanes.len() > block.rows.len() { FOR_MORE_TRAINS } else { 1.0 };
        let title =
            block.above.clone().next_back().and_then(|row| Role::of_label(view.text(row, block.stations)));
        let is_of_ends = matches!(title, Some(Role::From | Role::To)) && block.likeness < 0.9;
        // Origins and destinations repeat, which cuts them into many bands with nothing between.
        let is_a_scrap = block.above.is_empty() && block.rows[0] > 0 && !view.follows_a_blank(block.rows[0]);
        times * block.likeness * shape * if is_of_ends || is_a_scrap { FOR_ENDS_OF_TRAINS } else { 1.0 }
    };
    blocks.iter().map(of_block).sum()
}
