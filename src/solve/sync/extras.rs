//! Lays out for the router what only a few hops have: a train that runs on, or a walk at a journey's end.

use super::pass::{Extra, FirstWalk, LastWalk, NO_HOP, NOWHERE, Scratch};
use super::router::Router;
use crate::model::{CallId, Id};

impl Router<'_> {
    /// `places` has each hop's place among the steps.
    pub(super) fn lay_out_extras(&self, places: &[u32], scratch: &mut Scratch) {
        let Scratch { steps, extras, runs_on_as, last_walks, first_walks, held, .. } = scratch;
        extras.clear();
        runs_on_as.clear();
        last_walks.clear();
        first_walks.clear();
        let (network, mut held_count) = (self.network, 0);
        for at in 0..steps.len() {
            let (hop, departure, arrival) =
                (&self.hops[steps[at].hop as usize], steps[at].departure, steps[at].arrival);
            if !hop.has_extra {
                continue;
            }
            let (first_run_on, first_last_walk) = (runs_on_as.len() as u32, last_walks.len() as u32);
            let is_last = hop.call.next() == network.trips[hop.trip].last_call();
            let onward = network.runs_on.after(hop.trip).iter().filter(|_| is_last);
            for next in onward.filter_map(|&trip| Some(places[self.first_hops[trip]? as usize])) {
                if next == NO_HOP || steps[next as usize].departure < arrival {
                    continue;
                }
                runs_on_as.push(next);
                // Only with hops of zero seconds does the pass come to the next trip later.
                if next as usize <= at {
                    let end = steps.partition_point(|step| step.departure <= departure);
                    steps[end - 1].repeats_from =
                        steps.partition_point(|step| step.departure < departure) as u32;
                }
            }
            for link in network.links.destinations(hop.to.platform)[1..].iter().filter(|_| hop.to.alights) {
                let walk =
                    LastWalk { station: link.station.index() as u32, arrival: arrival + link.walk.seconds() };
                if walk.arrival <= self.horizon {
                    last_walks.push(walk);
                }
            }
            let walks_before = first_walks.len();
            for link in network.links.origins(hop.from.platform)[1..].iter().filter(|_| hop.from.boards) {
                let (departure, station) = (departure - link.walk.seconds(), link.station.index() as u32);
                first_walks.push(FirstWalk { departure, station, step: at as u32 });
            }
            let is_held = first_walks.len() > walks_before || hop.call == CallId::FIRST;
            steps[at].extra = extras.len() as u32;
            extras.push(Extra {
                runs_on_as: first_run_on..runs_on_as.len() as u32,
                last_walks: first_last_walk..last_walks.len() as u32,
                held: if is_held { held_count } else { NO_HOP },
            });
            held_count += u32::from(is_held);
        }
        first_walks.sort_unstable();
        held.resize(held_count as usize, NOWHERE);
    }
}
