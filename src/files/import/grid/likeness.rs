//! How well a sheet reads as a grid one way round, to be weighed against the other way.

use rustc_hash::FxHashSet;

use super::blocks::Block;
use crate::files::import::sheet::{Role, View, without_event};

/// Most timetables have more trains than stations.
const FOR_MORE_TRAINS: f64 = 1.2;
/// For a column that seems to hold the origins or destinations of trains.
const FOR_ENDS_OF_TRAINS: f64 = 0.3;

/// For each way round, given its blocks. Where one way's stations are only some of the other's, they are ends of trains.
pub fn likenesses(views: &[View<'_>], blocks: &[Vec<Block>]) -> Vec<f64> {
    let ways = || views.iter().zip(blocks);
    let names = Vec::from_iter(ways().map(|(view, blocks)| {
        let labels =
            blocks.iter().flat_map(|block| block.rows.iter().map(|&row| view.text(row, block.stations)));
        FxHashSet::from_iter(labels.map(without_event).filter(|name| name.contains(char::is_alphabetic)))
    }));
    let are_ends = |own: &FxHashSet<&str>| {
        names.iter().any(|other| other.len() > own.len() && own.intersection(other).count() * 2 > own.len())
    };
    let of_way = |((view, blocks), own): ((_, &Vec<Block>), _)| {
        likeness(view, blocks) * if are_ends(own) { FOR_ENDS_OF_TRAINS } else { 1.0 }
    };
    ways().zip(&names).map(of_way).collect()
}

/// The times that its blocks hold, each by how much its label looks like a station.
fn likeness(view: &View<'_>, blocks: &[Block]) -> f64 {
    let of_block = |block: &Block| {
        let cells =
            block.rows.iter().flat_map(|&row| block.lanes.iter().map(move |&lane| view.meaning(row, lane)));
        let times = cells.filter(|meaning| meaning.looks_like_a_time()).count() as f64;
        let shape = if block.lanes.len() > block.rows.len() { FOR_MORE_TRAINS } else { 1.0 };
        let title =
            block.above.clone().next_back().and_then(|row| Role::of_label(view.text(row, block.stations)));
        let is_of_ends = matches!(title, Some(Role::From | Role::To)) && block.likeness < 0.7;
        // Origins and destinations repeat, which cuts them into many bands with nothing between.
        let is_a_scrap = block.above.is_empty() && block.rows[0] > 0 && !view.follows_a_blank(block.rows[0]);
        times * block.likeness * shape * if is_of_ends || is_a_scrap { FOR_ENDS_OF_TRAINS } else { 1.0 }
    };
    blocks.iter().map(of_block).sum()
}
