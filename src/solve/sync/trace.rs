//! Follows every passenger through the router's choices, to see where they change.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::choice::Choice;
use super::offsets::Values;
use super::pass::{LANES, NO_HOP, NOWHERE, Party, Scratch, Step, scan_hops};
use super::router::{Router, Totals};
use super::waits::Flow;
use crate::model::{Duration, KeptConnection, TripCall};

impl Router<'_> {
    /// Every total, and every change that anyone makes.
    pub fn trace(&self, values: Option<&Values>) -> (Totals, Vec<Flow>) {
        let mut scratch = Scratch::default();
        self.lay_out(values, &mut scratch);
        scratch.kept = vec![NOWHERE; scratch.steps.len()];
        let departures: Vec<i32> = scratch.steps.iter().map(|step| step.departure).collect();

        let (mut totals, mut onto) = (Totals::default(), FxHashMap::<(usize, usize), f64>::default());
        for pass in 0..self.demand.len() {
            let mut starts = vec![[0.0; LANES]; departures.len()];
            scan_hops(
                &self.demand[pass],
                pass,
                &mut scratch,
                &mut |Party { choice, passengers, ready, lane, .. }| {
                    if choice.is_stranded() {
                        return totals.stranded += passengers;
                    }
                    totals.passengers += passengers;
                    totals.changing += if choice.changes() > 0 { passengers } else { 0.0 };
                    totals.transfers += passengers * choice.changes() as f64;
                    totals.wait += passengers * choice.wait() as f64;
                    totals.origin_wait += passengers * (f64::from(departures[choice.step()]) - ready);
                    totals.journey += passengers * (choice.arrival() as f64 - ready);
                    starts[choice.step()][lane] += passengers;
                },
            );
            for (first, lanes) in starts.iter().enumerate() {
                for (lane, &passengers) in lanes.iter().enumerate().filter(|lane| *lane.1 > 0.0) {
                    let mut step = first;
                    while let Some(next) = Some(scratch.kept[step].0[lane])
                        .filter(|&choice| choice.changes() > 0)
                        .map(Choice::step)
                    {
                        *onto.entry((step, next)).or_default() += passengers;
                        step = next;
                    }
                }
            }
        }
        let mut flows = BTreeMap::new();
        let mut onto: Vec<_> = onto.into_iter().collect();
        onto.sort_unstable_by_key(|entry| entry.0);
        for ((boards, next), passengers) in onto {
            if let Some((alights, ready)) = self.change_onto(&scratch.steps, boards, next) {
                *flows.entry((alights, next, ready)).or_insert(0.0) += passengers;
            }
        }
        let flow = |((alights, next, ready), passengers): ((usize, usize, i32), f64)| {
            let [from, to] = [alights, next].map(|step| &self.hops[scratch.steps[step].hop as usize]);
            Flow {
                calls: KeptConnection {
                    from: TripCall::new(from.trip, from.call.next()),
                    to: TripCall::new(to.trip, to.call),
                },
                ready: self.start + Duration::from_seconds(ready),
                wait: Duration::from_seconds(departures[next] - ready),
                passengers,
            }
        };
        (totals, flows.into_iter().map(flow).collect())
    }

    /// Of the changes from one ride onto a hop, that with the least wait: the step that it follows, and
    /// when the passenger is ready.
    fn change_onto(&self, steps: &[Step], boards: usize, next: usize) -> Option<(usize, i32)> {
        let platform = self.hops[steps[next].hop as usize].from.platform;
        let ride = std::iter::successors(Some(boards), |&at| {
            Some(steps[at].stay as usize).filter(|&stay| stay < steps.len())
        });
        let ready = |at: usize| {
            Some((
                at,
                steps[at].arrival
                    + self.changes[self.hops[steps[at].hop as usize].to.platform]
                        .iter()
                        .find(|change| change.to == platform)?
                        .walk
                        .seconds(),
            ))
        };
        let ride = ride
            .take_while(|&at| steps[at].arrival <= steps[next].departure)
            .filter(|&at| steps[at].to != NO_HOP);
        ride.filter_map(ready)
            .filter(|change| change.1 <= steps[next].departure)
            .max_by_key(|change| change.1)
    }
}
