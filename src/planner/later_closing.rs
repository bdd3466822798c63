//! A later closing: more trains on some lines, at an even interval, and demand for the new hours.

use std::sync::Arc;

use super::error::{NoAnswer, Result};
use super::opening::Planner;
use super::scenario::Scenario;
use crate::access::Objective;
use crate::model::{Demand, Duration, LineId, Network, Plan, Time, TripId, clear_shift, count_of};

#[derive(Clone, Debug, PartialEq)]
pub struct LaterClosing {
    pub lines: Vec<LineId>,
    /// No added train leaves its terminus later.
    pub until: Time,
    pub every: Duration,
}

pub struct LaterService {
    pub plan: Plan,
    /// The scenario's own, unless it is generated and ended too early.
    pub demand: Arc<Demand>,
    /// What was added, what was left out, and what became of the demand.
    pub remarks: Vec<String>,
}

impl LaterClosing {
    pub const USUAL_INTERVAL: Duration = Duration::minutes(10);
    const MOST_TRAINS: usize = 5000;
}

impl Planner {
    /// Changes the plan in use and the demand, and returns the remarks.
    pub(crate) fn keep_running(&mut self, closing: &LaterClosing) -> Result<Vec<String>> {
        let LaterService { plan, demand, remarks } =
            self.scenario(Objective::default()).keep_running(closing)?;
        (self.project.plan, self.project.demand) = (plan, demand);
        Ok(remarks)
    }
}

impl Scenario {
    /// Each branch gets copies of its last full-length train. One that another train is in the way of takes the
    /// nearest free minute.
    pub fn keep_running(&self, closing: &LaterClosing) -> Result<LaterService> {
        let (network, LaterClosing { lines, until, every }) = (self.network(), closing);
        if *every < self.rules.min_headway.max(Duration::minutes(1)) {
            let least = self.rules.min_headway.max(Duration::minutes(1)).in_minutes();
            return Err(NoAnswer::refused(format!(
                "trains cannot run more often than every {least} minutes"
            )));
        }
        let leads = Vec::from_iter(
            full_length_last_trains(network).filter(|&trip| lines.contains(&network.line_of(trip))),
        );
        let copies = leads.iter().flat_map(|&lead| {
            (1..=(*until - self.plan.start(network, lead)).steps_of(*every))
                .map(move |count| (lead, *every * count))
        });
        let copies = Vec::from_iter(copies.take(LaterClosing::MOST_TRAINS + 1));
        if copies.is_empty() {
            return Err(NoAnswer::refused(format!(
                "no further train fits before {}, as the last ones leave less than {} minutes earlier or later still",
                until.brief(),
                every.in_minutes()
            )));
        }
        if copies.len() > LaterClosing::MOST_TRAINS {
            return Err(NoAnswer::refused(format!(
                "that would add more than {}",
                count_of(LaterClosing::MOST_TRAINS, "train")
            )));
        }

        let mut plan = self.plan.clone();
        let added = plan.add_copies(network, &copies);
        let (mut blocked, mut too_late) = (Vec::new(), Vec::new());
        // Each waits out of the way until its turn, so that it gives way only to those before it.
        plan.shift_all(&added, OUT_OF_THE_WAY);
        for &trip in &added {
            let own = &plan.network(network).trips[trip];
            let (start, finish) = (own.start(), own.finish() + plan.of(trip).total_hold());
            let nearest = (0..every.steps_of(Duration::minutes(1)))
                .map(|step| Duration::minutes((step + 1) / 2 * if step % 2 == 0 { -1 } else { 1 }));
            let closes =
                self.rules.finish_by.get(&plan.network(network).line_of(trip)).copied().unwrap_or(Time::END);
            let shifts = nearest.filter(|&shift| start + shift <= *until && finish + shift <= closes);
            match clear_shift(network, &plan, trip, self.rules.min_headway, shifts) {
                Some(shift) => plan.set_shift(trip, shift),
                None if finish > closes => too_late.push(trip),
                None => blocked.push(trip),
            }
        }
        let mut left_out = [blocked.clone(), too_late.clone()].concat();
        left_out.sort_unstable();
        for &trip in left_out.iter().rev() {
            plan.cancel(network, trip);
        }

        let (count, minutes) = (count_of(added.len() - left_out.len(), "train"), every.in_minutes());
        let mut remarks = vec![format!("Added {count}, every {minutes} minutes until {}.", until.brief())];
        for (trips, why) in
            [(blocked, "other trains are in the way"), (too_late, "the line must finish sooner")]
        {
            remarks.extend(
                (!trips.is_empty())
                    .then(|| format!("Left out {}, as {why}.", count_of(trips.len(), "train"))),
            );
        }
        let (demand, remark) = match self.demand.lasting_until(*until) {
            Ok(None) => (Arc::clone(&self.demand), None),
            Ok(Some(longer)) => {
                (Arc::new(longer), Some(format!("The generated demand now lasts until {}.", until.brief())))
            }
            Err(ends) => {
                let remark = format!(
                    "The demand ends at {}, so nobody is counted who would set out later.",
                    ends.brief()
                );
                (Arc::clone(&self.demand), Some(remark))
            }
        };
        remarks.extend(remark);
        Ok(LaterService { plan: plan.settled(network), demand, remarks })
    }
}

const OUT_OF_THE_WAY: Duration = Duration::hours(2000);

/// The last trains that no other of their direction outruns, one for each branch.
fn full_length_last_trains(network: &Network) -> impl Iterator<Item = TripId> {
    network.last_trains.iter().flat_map(move |trains| {
        let rank = move |trip: TripId| (network.trips[trip].calls.len(), network.trips[trip].start(), trip);
        let covers = move |other: TripId, trip: TripId| {
            network
                .pattern_of(trip)
                .stations()
                .all(|station| network.pattern_of(other).stations().any(|own| own == station))
        };
        trains
            .iter()
            .copied()
            .filter(move |&trip| !trains.iter().any(|&other| rank(other) > rank(trip) && covers(other, trip)))
    })
}
