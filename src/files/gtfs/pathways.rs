//! The quickest way through `pathways.txt` between every two stops that tonight's trains use.
//!
//! Dijkstra's method from each stop. A search touches only the places that it reaches, which are
//! those of one station as a rule, so the cost grows with the feed and not with its square.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::feed::Feed;
use super::stations::{Gathered, StopRowId, StopRows};
use crate::files::io::{Error, Result};
use crate::files::table::{Column, Table};
use crate::model::{Capacity, Duration, IdVec, Pathway, StopId, Walking};
use crate::project::FileProblem;

const FILE: &str = "pathways.txt";
const PAIRS: Capacity = Capacity::new(4_000_000, "pairs of stops with a way between them");
/// A longer way counts as this long, which keeps sums far from overflow.
const LONGEST: Duration = Duration::hours(24);

#[derive(Clone, Copy)]
struct Step {
    to: StopRowId,
    walk: Duration,
}

pub fn read(
    feed: &mut Feed,
    stops: &StopRows,
    gathered: &Gathered,
    problems: &mut Vec<FileProblem>,
) -> Result<Vec<Pathway>> {
    let Some(mut table) = feed.optional_table(FILE, &["from_stop_id", "to_stop_id"])? else {
        return Ok(Vec::new());
    };
    let steps = read_steps(&mut table, stops, problems)?;
    let mut used_at = FxHashMap::<StopRowId, Vec<StopId>>::default();
    for (&row, &stop) in &gathered.stops {
        used_at.entry(stops.platform_of(row)).or_default().push(stop);
    }
    let mut pathways = Vec::new();
    for (&start, origins) in &used_at {
        for Step { to, walk } in quickest_ways(&steps, start).filter(|way| way.walk > Duration::ZERO) {
            for &to in used_at.get(&to).into_iter().flatten() {
                pathways.extend(origins.iter().map(|&from| Pathway { from, to, walk }));
            }
        }
        PAIRS.allow(pathways.len()).map_err(|cause| Error::new(table.file(), cause))?;
    }
    pathways.sort_unstable_by_key(|pathway| (pathway.from, pathway.to));
    Ok(pathways)
}

fn read_steps(
    table: &mut Table<'_>,
    stops: &StopRows,
    problems: &mut Vec<FileProblem>,
) -> Result<IdVec<StopRowId, Vec<Step>>> {
    let [from, to, both_ways, time, length] =
        table.columns(["from_stop_id", "to_stop_id", "is_bidirectional", "traversal_time", "length"]);
    let mut steps = IdVec::filled(stops.rows.len(), Vec::new());
    table.skipping_bad_rows(problems, |row| {
        let place = |column: Column| Ok(stops.platform_of(stops.named_in(row, column)?));
        let (from, to) = (place(from)?, place(to)?);
        let walk = match row.unless_blank(time, Table::number)? {
            Some(seconds) if seconds < 0.0 => return Err(row.error("traversal_time is negative")),
            Some(seconds) => row.read(time, |_| Duration::checked(seconds.ceil() as i64))?,
            None => match row.unless_blank(length, Table::number)? {
                Some(metres) if metres < 0.0 => return Err(row.error("length is negative")),
                metres => metres.map_or(Duration::ZERO, Walking::over),
            },
        };
        match row.unless_blank(both_ways, Table::whole::<u8>)? {
            None | Some(0) => {}
            Some(1) => steps[to].push(Step { to: from, walk }),
            Some(other) => {
                return Err(row.error(format_args!("is_bidirectional must be 0 or 1, not {other}")));
            }
        }
        steps[from].push(Step { to, walk });
        Ok(())
    })?;
    Ok(steps)
}

/// To each place that can be reached, nearest first.
fn quickest_ways(steps: &IdVec<StopRowId, Vec<Step>>, start: StopRowId) -> impl Iterator<Item = Step> {
    let mut settled = FxHashSet::default();
    let mut queue = BinaryHeap::from([Reverse((Duration::ZERO, start))]);
    std::iter::from_fn(move || {
        let Reverse((walk, to)) =
            std::iter::from_fn(|| queue.pop()).find(|&Reverse((_, place))| settled.insert(place))?;
        let onward = steps[to].iter().filter(|step| !settled.contains(&step.to));
        queue.extend(onward.map(|step| Reverse(((walk + step.walk).min(LONGEST), step.to))));
        Some(Step { to, walk })
    })
}
