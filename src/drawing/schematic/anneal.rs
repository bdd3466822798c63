//! Improves a draft by simulated annealing.
//!
//! A move shifts a node and routes its runs again, as the local search of Bast, Brosi and Storandt's
//! "Metro Maps on Octilinear Grid Graphs" does. A node also pushes along those that it is joined to
//! by straight track, so a long straight can move as a whole without first being bent.

use std::sync::atomic::{AtomicBool, Ordering};

use super::draft::{Draft, Move};
use super::grid::{GridPoint, Heading};
use super::skeleton::{NodeId, RunEnd};

const FIRST_HEAT: f32 = 1.6;
const LAST_HEAT: f32 = 0.04;
const STAGES: usize = 60;
/// A move that would push more nodes than this pushes only these.
const MOST_PUSHED: usize = 14;

/// Tries so many moves of the `loose` nodes, unless it is cancelled.
pub fn anneal(draft: &mut Draft<'_>, loose: &[NodeId], moves: usize, seed: u64, cancel: &AtomicBool) {
    let mut is_loose = crate::model::IdVec::<NodeId, bool>::filled(draft.skeleton.nodes.len(), false);
    loose.iter().for_each(|&node| is_loose[node] = true);
    let (mut random, mut change) = (fastrand::Rng::with_seed(seed), Move::default());
    for stage in 0..STAGES {
        let heat = FIRST_HEAT * (LAST_HEAT / FIRST_HEAT).powf(stage as f32 / (STAGES - 1) as f32);
        for _ in 0..moves / STAGES {
            let Some(&node) = random.choice(loose).filter(|_| !cancel.load(Ordering::Relaxed)) else {
                return;
            };
            propose(draft, node, |node| is_loose[node], &mut random, &mut change);
            draft.attempt(&change, -heat * (1.0 - random.f32()).ln());
        }
    }
}

pub(super) fn propose(
    draft: &Draft<'_>,
    node: NodeId,
    is_loose: impl Fn(NodeId) -> bool,
    random: &mut fastrand::Rng,
    change: &mut Move,
) {
    let skeleton = draft.skeleton;
    change.nodes.clear();
    change.nodes.push(node);
    let heading = Heading::ALL[random.usize(..8)];
    change.shift = heading.step() * if random.u8(..5) == 0 { 2 } else { 1 };
    match random.u8(..20) {
        0 => change.shift = GridPoint::default(),
        1..=3 => change.shift = straightening(draft, node, random).unwrap_or(change.shift),
        4..=8 => {}
        kind => {
            if kind < 12 {
                change.shift = straightening(draft, node, random).unwrap_or(change.shift);
            }
            push(draft, is_loose, random, change);
        }
    }
    change.runs.clear();
    change.runs.extend(change.nodes.iter().flat_map(|&node| &skeleton.nodes[node].runs).map(|own| own.run));
    change.runs.sort_unstable();
    change.runs.dedup();
    random.shuffle(&mut change.runs);
    change.is_afresh = random.u8(..3) == 0;
}

/// A shift after which one of a node's runs could be straight.
fn straightening(draft: &Draft<'_>, node: NodeId, random: &mut fastrand::Rng) -> Option<GridPoint> {
    let &RunEnd { run, end } = random.choice(&draft.skeleton.nodes[node].runs)?;
    let heading = draft.placing.routes[run].ports[1 - end].turned([0, 0, 1, -1][random.usize(..4)]);
    let from_other = draft.offset(run) * if end == 1 { 1 } else { -1 };
    let length =
        if random.bool() { from_other.point().length() } else { draft.aims.runs[run].shortest.into() };
    let steps = (length / heading.step().point().length() + random.f64()) as i32;
    Some(heading.step() * steps - from_other).filter(|&shift| shift != GridPoint::default())
}

/// Adds the nodes that must go along for straight runs to stay straight, and long enough.
fn push(draft: &Draft<'_>, is_loose: impl Fn(NodeId) -> bool, random: &mut fastrand::Rng, change: &mut Move) {
    let (skeleton, slack) = (draft.skeleton, [0, 0, 1, 3][random.usize(..4)]);
    let mut next = 0;
    while let Some(&node) = change.nodes.get(next) {
        next += 1;
        for &RunEnd { run, end } in &skeleton.nodes[node].runs {
            let (other, route) = (skeleton.runs[run].nodes[1 - end], &draft.placing.routes[run]);
            let step = route.ports[end].step();
            let closer = change.shift.point().dot(step.point()) / step.point().length();
            let is_bent = route.legs().len() == 1 && step.cross(change.shift) != 0;
            let is_squeezed =
                closer > 0.0 && route.length - (closer as f32) < draft.aims.runs[run].shortest * 0.93;
            let is_pushed = (is_bent || is_squeezed) && random.u8(..10) >= slack;
            if is_pushed
                && change.nodes.len() < MOST_PUSHED
                && is_loose(other)
                && !change.nodes.contains(&other)
            {
                change.nodes.push(other);
            }
        }
    }
}
