//! Turns the proposed trains into choices: finds when each can run, and which trains it must keep clear of.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::choices::Choices;
use super::proposals::Proposal;
use super::spares::{Clash, ClashPart, Offer, Source, Spare};
use super::unsolvable::Unsolvable;
use super::variable::{Options, Value, VariableId};
use crate::model::{
    CallId, Duration, Encounter, Event, Id, Moment, Network, Plan, Rules, Time, TripId, next_date_clearances,
};
use crate::solve::range::ValueRange;

const LONGEST_ADD_WITHIN: Duration = Duration::hours(6);

impl Choices {
    /// Lets a plan add and extend trains for so much running time.
    pub fn offer_trains(
        &mut self,
        published: &Arc<Network>,
        rules: &Rules,
        allowance: Duration,
    ) -> Result<(), Unsolvable> {
        if rules.add_within > LONGEST_ADD_WITHIN {
            return Err(Unsolvable::TooLarge("trains would be added over more than 6 hours".to_string()));
        }
        let network = Arc::clone(self.fixed.shared_network(published));
        let (proposals, all) = Proposal::all(&network, rules, &self.fixed, allowance);
        self.spares.proposed = all.trips.len() - network.trips.len();
        let mut trips = (network.trips.len()..).map(TripId::new);
        let mut offered = Vec::new();
        for alternatives in proposals {
            let spares = alternatives
                .into_iter()
                .zip(&mut trips)
                .map(|(proposal, trip)| self.spare(&all, rules, proposal, trip));
            offered.push(Vec::from_iter(spares.filter(|spare| spare.is_open.contains(&true))));
        }
        for spares in offered.into_iter().filter(|spares| !spares.is_empty()) {
            self.add_offer(spares);
        }
        for at in 0..self.spares.trains.len() {
            self.spares.trains[at].clashes = self.clashes(&all, rules, &self.spares.trains[at], false);
        }
        self.spares.allowance = allowance;
        self.spares.networks = Some((Arc::clone(published), all));
        Ok(())
    }

    /// With the times at which it keeps clear of all that is fixed.
    fn spare(&self, all: &Network, rules: &Rules, proposal: Proposal, trip: TripId) -> Spare {
        let (tied_to, start) = match proposal {
            Proposal::Add(_) => (None, all.trips[trip].start()),
            Proposal::Extend(before, _) => {
                let finish =
                    Event { trip: before, call: all.trips[before].last_call(), moment: Moment::Arrival };
                (Some(self.source_at(finish)), all.trips[trip].calls[CallId::FIRST].arrival)
            }
        };
        let delays =
            tied_to.map_or_else(|| Proposal::delays(rules), |source| self.options_of(source).delays.clone());
        let mut spare = Spare {
            proposal,
            trip,
            offer: VariableId::ZERO,
            values: ValueRange::default(),
            tied_to,
            options: Options { first_slot: 0, delays },
            is_open: Vec::new(),
            running: all.trips[trip].finish() - start,
            clashes: Vec::new(),
        };

        let with_fixed = self.clashes(all, rules, &spare, true);
        let closes = rules.finish_by.get(&all.line_of(trip)).copied().unwrap_or(Time::END);
        let is_open = |&delay: &Duration| {
            let mut plan = Plan::default();
            plan.set_shift(trip, delay);
            let finish = all.trips[trip].finish() + delay;
            finish <= closes
                && finish.is_valid()
                && with_fixed
                    .iter()
                    .all(|clash| clash.is_clear(delay, |other| Some(self.options_of(other).delays[0])))
                && next_date_clearances(all, &plan, trip, rules.min_headway)
                    .all(|limit| limit.slack(all, &plan) >= Duration::ZERO)
        };
        if tied_to.is_none() {
            spare.options.delays.retain(is_open);
        }
        spare.is_open = spare.options.delays.iter().map(is_open).collect();
        spare
    }

    fn add_offer(&mut self, spares: Vec<Spare>) {
        let values_of = |spare: &Spare| if spare.tied_to.is_some() { 1 } else { spare.options.delays.len() };
        let variable = self.add_free_variable(1 + spares.iter().map(values_of).sum::<usize>());
        let mut offer = Offer { variable, spares: Vec::new() };
        for mut spare in spares {
            let low = offer.spares.len() as Value + 1;
            offer.spares.extend(std::iter::repeat_n(self.spares.trains.len(), values_of(&spare)));
            (spare.offer, spare.values) = (variable, ValueRange { low, high: offer.spares.len() as Value });
            spare.options.first_slot = self.take_slots(spare.options.delays.len());
            self.spares.trains.push(spare);
        }
        self.spares.offers.push(offer);
    }

    /// Those that some choice makes bite: with the trains that are fixed, or with all the others.
    fn clashes(&self, all: &Network, rules: &Rules, spare: &Spare, with_fixed: bool) -> Vec<Clash> {
        let (fixed, headway) = (self.fixed.retimings(), rules.min_headway);
        let span = |delays: &[Duration]| {
            [delays.first(), delays.last()].map(|delay| delay.copied().unwrap_or_default())
        };
        let [earliest, latest] = span(&spare.options.delays);
        let (from, until) = (
            all.trips[spare.trip].start() + earliest - headway,
            all.trips[spare.trip].finish() + latest + headway,
        );
        let is_near = |other: TripId| {
            let is_rival = match self.spares.of_trip(other) {
                Some(other) => !with_fixed && self.spares.trains[other].offer != spare.offer,
                None => {
                    other.index() + self.spares.proposed < all.trips.len()
                        && !all.runs_on.before(spare.trip).contains(&other)
                }
            };
            let delays = |call, moment| span(&self.options_at(Event { trip: other, call, moment }).delays);
            is_rival
                && fixed.start(all, other) + delays(CallId::FIRST, Moment::Departure)[0] < until
                && from < fixed.finish(all, other) + delays(all.trips[other].last_call(), Moment::Arrival)[1]
        };
        let clash = |encounter: Encounter| {
            let mut parts = BTreeMap::new();
            for [ours, theirs] in encounter.events() {
                let (other, lead) = (self.source_at(theirs), theirs.time(all, &fixed) - ours.published(all));
                let new = ClashPart { other, ahead_until: lead - headway, behind_from: lead + headway };
                let part = parts.entry(other).or_insert(new);
                part.ahead_until = part.ahead_until.min(new.ahead_until);
                part.behind_from = part.behind_from.max(new.behind_from);
            }
            Clash(parts.into_values().collect())
        };
        let counts = |Clash(parts): &Clash| {
            let delays = |part: &ClashPart| span(&self.options_of(part.other).delays);
            let is_fixed = |part: &ClashPart| {
                !matches!(part.other, Source::Spare(_)) && delays(part)[0] == delays(part)[1]
            };
            parts.iter().all(is_fixed) == with_fixed
                && parts.iter().any(|part| latest - delays(part)[0] > part.ahead_until)
                && parts.iter().any(|part| earliest - delays(part)[1] < part.behind_from)
        };
        Encounter::all_of(all, spare.trip, is_near).into_iter().map(clash).filter(counts).collect()
    }
}
