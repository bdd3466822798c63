//! The operating rules spelt out as limits, one trip at a time.

use super::limit::{Event, Limit, Reason};
use super::rules::{KeptConnection, Rules};
use crate::model::ids::{TripCall, TripId};
use crate::model::network::{Moment, Network, Passing};
use crate::model::time::{Duration, Time};

/// Every limit with an end on the trip, but for the headways of new hops, which depend on where a plan has them.
/// One that two tracks share may be listed twice. `rules` are [for this network](Rules::on).
pub fn limits_of(network: &Network, rules: &Rules, trip: TripId) -> Vec<Limit> {
    let mut list = List { network, rules, trip, limits: Vec::new() };
    if !network.runs(trip) {
        return Vec::new();
    }
    list.add_ends();
    list.add_neighbours();
    list.add_turn_rounds();
    list.add_copies();
    list.add_connections();
    list.limits
}

struct List<'a> {
    network: &'a Network,
    rules: &'a Rules,
    trip: TripId,
    limits: Vec<Limit>,
}

impl List<'_> {
    fn add(&mut self, [earlier, later]: [Event; 2], gap: Duration, reason: Reason) {
        self.limits.push(Limit { earlier: Some(earlier), later: Some(later), gap, reason });
    }

    /// The gap is `wanted`, or the published gap where that is closer.
    fn add_no_closer(&mut self, events: [Event; 2], wanted: Duration, reason: Reason) {
        let published = self.network.published();
        let [earlier, later] = match reason {
            // An extension must not eat up the turn-round.
            Reason::TurnRound => {
                [published.trips[events[0].trip].finish(), published.trips[events[1].trip].start()]
            }
            _ => events.map(|event| event.published(self.network)),
        };
        self.add(events, wanted.min(later - earlier), reason);
    }

    fn add_ends(&mut self) {
        let Self { network, rules, trip, .. } = *self;
        let first = Some(Event { moment: Moment::Arrival, ..Event::start_of(trip) });
        self.limits.push(Limit {
            earlier: None,
            later: first,
            gap: Duration::ZERO,
            reason: Reason::ServiceDay,
        });
        let line = network.line_of(trip);
        if let Some(&time) = rules.finish_by.get(&line) {
            // On a night that is under way, a train that is already too late only gets no later.
            let time = if rules.holds_from.is_some() { time.max(network.trips[trip].finish()) } else { time };
            let (earlier, gap) = (Some(Event::finish_of(network, trip)), Time::START - time);
            self.limits.push(Limit { earlier, later: None, gap, reason: Reason::Finish(line) });
        }
    }

    /// Keeping each train behind those just ahead of it keeps all of them in order and apart.
    fn add_neighbours(&mut self) {
        let (network, tracks, trip) = (self.network, self.network.tracks(), self.trip);
        for hop in network.hops(trip).rev().filter(|&hop| !network.is_new_hop(hop)) {
            for moment in [Moment::Departure, Moment::Arrival] {
                let (at, own) = (tracks.at(network, hop, moment), Passing::of(network, hop, moment));
                for track in at.both() {
                    let near = tracks.neighbours(network, track, hop);
                    let in_order = (near.ahead.iter().map(|&ahead| [ahead, own]))
                        .chain(near.behind.iter().map(|&behind| [own, behind]));
                    for pair in in_order.clone() {
                        self.add_headway(pair, moment);
                    }
                    let has_gaps = (track, moment) == (at.between_stops, Moment::Departure);
                    let [ahead, behind] = tracks.next_date_neighbours(track, own);
                    for (theirs, ours, is_behind) in [(ahead, near.ahead, false), (behind, near.behind, true)]
                    {
                        let Some(theirs) = theirs else { continue };
                        let is_nearest =
                            ours.iter().all(|ours| (ours.time - own.time).abs() >= (theirs - own.time).abs());
                        self.add_next_date(
                            Event::at(own.at, moment),
                            theirs,
                            is_behind,
                            has_gaps && is_nearest,
                        );
                    }
                    if has_gaps {
                        let abreast = near.abreast.iter().filter(|&&other| other != own);
                        for pair in in_order.chain(abreast.flat_map(|&other| [[own, other], [other, own]])) {
                            self.add_gap(pair);
                        }
                    }
                }
            }
        }
    }

    fn add_headway(&mut self, [ahead, behind]: [Passing; 2], moment: Moment) {
        if ahead.at.trip != behind.at.trip {
            let gap = self.rules.min_headway.min(behind.time - ahead.time);
            self.add([ahead, behind].map(|own| Event::at(own.at, moment)), gap, Reason::Headway);
        }
    }

    fn add_gap(&mut self, [ahead, behind]: [Passing; 2]) {
        let published = longest_published_gap(self.network, [ahead, behind]);
        if let Some(increase) = self.rules.max_gap_increase.filter(|_| published <= Rules::LONGEST_KEPT_GAP) {
            let events = [behind, ahead].map(|own| Event::at(own.at, Moment::Departure));
            self.add(events, -(published + increase), Reason::Gap);
        }
    }

    /// A train of the next service date passes at `theirs`.
    fn add_next_date(&mut self, own: Event, theirs: Time, is_behind: bool, ends_a_gap: bool) {
        let (time, own) = (own.published(self.network), Some(own));
        let apart = (theirs - time).abs();
        let mut add = |bounds_delay: bool, room: Duration, reason: Reason| {
            self.limits.push(match bounds_delay {
                true => Limit { earlier: own, later: None, gap: Time::START - (time + room), reason },
                false => Limit { earlier: None, later: own, gap: time - room - Time::START, reason },
            });
        };
        add(is_behind, apart - self.rules.min_headway.min(apart), Reason::NextDateHeadway);
        if let Some(increase) =
            self.rules.max_gap_increase.filter(|_| ends_a_gap && apart <= Rules::LONGEST_KEPT_GAP)
        {
            add(!is_behind, increase, Reason::NextDateGap);
        }
    }

    fn add_turn_rounds(&mut self) {
        let Self { network, rules, trip, .. } = *self;
        let stated = rules.turn_rounds.iter().filter(|turn| turn.from == trip || turn.to == trip);
        let stated = stated.map(|turn| (turn.from, turn.to, turn.time));
        let is_unstated = |pair: &&(TripId, TripId)| stated.clone().all(|(from, to, _)| (from, to) != **pair);
        let published = network.commitments.vehicles[trip].iter().filter(is_unstated);
        for (from, to, time) in published.map(|&(from, to)| (from, to, None)).chain(stated.clone()) {
            let events = [Event::finish_of(network, from), Event::start_of(to)];
            match time {
                Some(time) => self.add(events, time, Reason::TurnRound),
                None => self.add_no_closer(events, rules.min_turn_round, Reason::TurnRound),
            }
        }
    }

    fn add_copies(&mut self) {
        let Self { network, trip, .. } = *self;
        for pair in network.copies_of(trip).windows(2).filter(|pair| pair.contains(&trip)) {
            for TripCall { call, .. } in network.hops(trip).rev() {
                let [one, other] =
                    [pair[0], pair[1]].map(|trip| Event { trip, call, moment: Moment::Departure });
                self.add([one, other], Duration::ZERO, Reason::Copy);
                self.add([other, one], Duration::ZERO, Reason::Copy);
            }
        }
    }

    fn add_connections(&mut self) {
        let Self { network, rules, trip, .. } = *self;
        for &kept in
            rules.kept_connections.iter().filter(|kept| kept.from.trip == trip || kept.to.trip == trip)
        {
            self.add(kept.events(), kept.walk(network).unwrap_or_default(), Reason::Kept(kept));
        }
        for timed in &network.commitments.timed_transfers[trip] {
            let kept = KeptConnection { from: timed.from, to: timed.to };
            self.add_no_closer(kept.events(), timed.walk, Reason::Timed(kept));
        }
    }
}

/// The gap between two departures, or where trains between them no longer run, the longest that they had.
fn longest_published_gap(network: &Network, [ahead, behind]: [Passing; 2]) -> Duration {
    let (published, service) = (network.published(), network.service());
    let Some(hop) = service.published_call(published, ahead.at).filter(|_| !service.altered.is_empty())
    else {
        return behind.time - ahead.time;
    };
    let tracks = published.tracks();
    let order = tracks.order(published, tracks.at(published, hop, Moment::Departure).between_stops);
    let between = &order[order.partition_point(|own| own.time < ahead.time)
        ..order.partition_point(|own| own.time <= behind.time)];
    between.windows(2).map(|pair| pair[1].time - pair[0].time).max().unwrap_or_default()
}

/// The trains that ran behind a cancelled or cut train, ahead of which it leaves a longer gap.
pub(super) fn left_with_longer_gaps(network: &Network) -> Vec<TripId> {
    let (published, service) = (network.published(), network.service());
    let is_gone = |hop: &TripCall| {
        [hop.call, hop.call.next()]
            .iter()
            .any(|&call| service.call_now(published, TripCall { call, ..*hop }).is_none())
    };
    let gone = service.altered.keys().flat_map(|&trip| published.hops(trip)).filter(is_gone);
    let behind = gone.flat_map(|hop| {
        let tracks = published.tracks();
        tracks.neighbours(published, tracks.at(published, hop, Moment::Departure).between_stops, hop).behind
    });
    behind.map(|behind| behind.at.trip).collect()
}
