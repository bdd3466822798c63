//! Puts the space-time network in an order where each node follows all that it leads to.
//!
//! Time gives that order, except that hops and changes of zero seconds can form cycles. The nodes
//! caught in one are copied into layers, each leading to the one below, which keeps every path.

use std::cmp::Reverse;

use super::graph::{Graph, Kind, Node, NodeId};
use super::unsolvable::Unsolvable;
use crate::model::{IdVec, Time};

pub fn put_in_order(
    mut graph: Graph,
    times: &IdVec<NodeId, Time>,
    most_nodes: usize,
) -> Result<Graph, Unsolvable> {
    let mut old = std::mem::take(&mut graph.nodes);
    let mut by_time: Vec<NodeId> = old.ids().collect();
    by_time.sort_by_key(|&node| Reverse(times[node]));
    let mut placed = IdVec::<NodeId, Option<NodeId>>::filled(old.len(), None);
    for instant in by_time.chunk_by(|&a, &b| times[a] == times[b]) {
        let mut waiting = instant.to_vec();
        let mut count = usize::MAX;
        while waiting.len() < count {
            count = waiting.len();
            waiting.retain(|&id| {
                let is_ready = old[id].successors().all(|successor| placed[successor].is_some());
                if is_ready {
                    let node = Node { joins: std::mem::take(&mut old[id].joins), ..old[id] };
                    placed[id] = Some(graph.nodes.push(renumbered(node, &placed)));
                }
                !is_ready
            });
        }
        if graph.nodes.len() + count * count > most_nodes {
            return Err(Unsolvable::TooLarge(format!(
                "too many trains take no time at all at {}",
                times[instant[0]]
            )));
        }
        // A cycle can bring a passenger back to an earlier call of the same run, so each of its
        // rides counts as a run of its own.
        for &id in &waiting {
            if let Kind::Ride { run: Some(run), .. } = &mut old[id].kind {
                *run = graph.runs.push(graph.runs[*run]);
            }
        }
        for _ in 0..count {
            let layer: Vec<Node> = waiting.iter().map(|&id| renumbered(old[id].clone(), &placed)).collect();
            for (&id, node) in waiting.iter().zip(layer) {
                placed[id] = Some(graph.nodes.push(node));
            }
        }
    }
    graph.starts = graph.starts.iter().filter_map(|(&start, &node)| Some((start, placed[node]?))).collect();
    Ok(graph)
}

/// Arcs to nodes that have no place yet are dropped.
fn renumbered(mut node: Node, placed: &IdVec<NodeId, Option<NodeId>>) -> Node {
    let renumber = |id: &mut Option<NodeId>| *id = id.and_then(|id| placed[id]);
    match &mut node.kind {
        Kind::Ride { next, .. } => renumber(next),
        Kind::Wait { board, later } => [board, later].into_iter().for_each(renumber),
        Kind::Start => {}
    }
    renumber(&mut node.surely);
    node.joins.retain_mut(|id| placed[*id].map(|new| *id = new).is_some());
    node
}
