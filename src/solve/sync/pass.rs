//! One backward pass over the hops, for 32 destinations.
//!
//! A passenger takes the earliest arrival, then the fewest changes and stays aboard, and then at each
//! boarding the first train that still achieves those. Each hop keeps, for each destination, one number
//! that orders the choices and carries their waiting along. This is the profile Connection Scan of
//! Dibbelt, Pajor, Strasser and Wagner, and costs
//! O(hops × changes per platform × destinations / 32 + demand rows).

use std::hint::black_box;
use std::ops::{Range, RangeInclusive};

use multiversion::multiversion;

use super::choice::Choice;

pub(super) const LANES: usize = 32;

pub(super) const NO_HOP: u32 = u32::MAX;

#[derive(Clone, Copy, PartialEq)]
#[repr(align(64))]
pub(super) struct Choices(pub [Choice; LANES]);

pub(super) const NOWHERE: Choices = Choices([Choice::STRANDED; LANES]);

/// A hop at its time under some offsets. Other hops are named by their places in the order.
#[derive(Clone)]
pub(super) struct Step {
    pub(super) hop: u32,
    pub(super) departure: i32,
    pub(super) arrival: i32,
    /// Where passengers may start their journeys on it, and where they may get off.
    pub(super) from: u32,
    pub(super) to: u32,
    /// Its trip's place among the choices aboard.
    pub(super) seat: u32,
    pub(super) stay: u32,
    pub(super) next_at_platform: u32,
    pub(super) changes: Range<u32>,
    /// Whether anyone changes onto a train at the platform that it leaves.
    pub(super) is_changed_to: bool,
    /// Hops of zero seconds can lead to each other, so the steps from this one back are repeated.
    pub(super) repeats_from: u32,
    /// Its place among the [`Scratch::extras`], which few steps have.
    pub(super) extra: u32,
}

/// What a step has to do with trains that run on, and with walks at a journey's ends.
pub(super) struct Extra {
    pub(super) runs_on_as: Range<u32>,
    pub(super) last_walks: Range<u32>,
    /// Where its choices are kept, for those who come to it aboard another train or from another station.
    pub(super) held: u32,
}

/// A way to end a journey, on foot from a step.
#[derive(Clone, Copy)]
pub(super) struct LastWalk {
    pub(super) station: u32,
    pub(super) arrival: i32,
}

/// A way to begin a journey, on foot to a step.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct FirstWalk {
    pub(super) departure: i32,
    pub(super) station: u32,
    pub(super) step: u32,
}

/// Those who leave for the destinations of one pass.
#[derive(Clone)]
pub(super) struct PassDemand {
    /// By time.
    pub(super) single: Vec<PointDemand>,
    pub(super) seconds: Vec<u16>,
    /// How many of those are ready by each second.
    pub(super) ready_by: Vec<u32>,
    /// At each origin.
    pub(super) steady: Vec<Vec<Steady>>,
    pub(super) last_ready: i32,
}

/// Passengers who set out in each second from `first` to `last`.
#[derive(Clone)]
pub(super) struct Steady {
    pub(super) first: i32,
    pub(super) last: i32,
    /// For each lane.
    pub(super) weights: [f64; LANES],
}

#[derive(Clone, Copy)]
pub(super) struct PointDemand {
    /// Its origin's first lane, plus its own.
    pub(super) place: u32,
    pub(super) thousandths: u32,
}

/// Passengers for one destination who all make the same choice.
#[derive(Clone, Copy)]
pub(super) struct Party {
    pub(super) origin: usize,
    pub(super) lane: usize,
    pub(super) choice: Choice,
    pub(super) passengers: f64,
    /// When they are ready, on average and at the latest.
    pub(super) ready: f64,
    pub(super) last_ready: i32,
}

/// Room to work in, kept between evaluations.
#[derive(Default)]
pub struct Scratch {
    pub(super) steps: Vec<Step>,
    /// The hop to board, and when the passenger is ready for it.
    pub(super) changes: Vec<(u32, i32)>,
    pub(super) extras: Vec<Extra>,
    /// The first steps of the trips that a train runs on as.
    pub(super) runs_on_as: Vec<u32>,
    pub(super) last_walks: Vec<LastWalk>,
    /// By time.
    pub(super) first_walks: Vec<FirstWalk>,
    pub(super) held: Vec<Choices>,
    /// The furthest that one step looks ahead; only so many need to be kept.
    pub(super) reach: usize,
    /// For each trip, as far back as the pass has come.
    pub(super) aboard: Vec<Choices>,
    /// Each step's choices aboard, if it has been given room for them.
    pub(super) kept: Vec<Choices>,
    /// For a passenger on the platform in time for this hop. Its wait has the departure added.
    boarding: Vec<Choices>,
}

/// Is told what every passenger chooses.
pub(super) trait Visitor {
    fn party(&mut self, party: Party);

    /// `choices` are by place.
    #[inline(always)]
    fn singles(&mut self, demand: &PassDemand, which: Range<usize>, choices: &[Choice]) {
        for (single, &second) in demand.single[which.clone()].iter().zip(&demand.seconds[which]) {
            let (place, passengers) = (single.place as usize, f64::from(single.thousandths) / 1000.0);
            self.party(Party {
                origin: place / LANES,
                lane: place % LANES,
                choice: choices[place],
                passengers,
                ready: second.into(),
                last_ready: second.into(),
            });
        }
    }
}

impl<Visit: FnMut(Party)> Visitor for Visit {
    #[inline(always)]
    fn party(&mut self, party: Party) {
        self(party);
    }
}

/// The sums of waits, of arrivals and of the stranded, each weighted by its passengers.
#[derive(Default)]
pub(super) struct Sums {
    steady: [f64; 3],
    thousandths: [i64; 3],
}

impl Sums {
    #[inline(always)]
    fn parts(choice: Choice) -> [i64; 3] {
        [choice.wait(), choice.arrival(), choice.stranded()]
    }

    pub(super) fn totals(&self) -> [f64; 3] {
        [0, 1, 2].map(|part| self.steady[part] + self.thousandths[part] as f64 / 1000.0)
    }
}

impl Visitor for Sums {
    #[inline(always)]
    fn party(&mut self, party: Party) {
        for (sum, part) in self.steady.iter_mut().zip(Self::parts(party.choice)) {
            *sum += party.passengers * f64::from(part as i32);
        }
    }

    #[inline(always)]
    fn singles(&mut self, demand: &PassDemand, which: Range<usize>, choices: &[Choice]) {
        let [mut waits, mut arrivals, mut stranded] = self.thousandths;
        for single in &demand.single[which] {
            let ([wait, arrival, is_stranded], weight) =
                (Self::parts(choices[single.place as usize]), i64::from(single.thousandths));
            (waits, arrivals, stranded) =
                (waits + wait * weight, arrivals + arrival * weight, stranded + (weight & -is_stranded));
        }
        self.thousandths = [waits, arrivals, stranded];
    }
}

/// Compiled for each vector width.
#[multiversion(targets(
    "x86_64+avx512f+avx512bw+avx512vl+avx512dq+avx2+bmi1+popcnt",
    "x86_64+avx2+bmi1+popcnt"
))]
pub(super) fn scan_hops<V: Visitor>(
    demand: &PassDemand,
    pass: usize,
    scratch: &mut Scratch,
    visitor: &mut V,
) {
    let size = (scratch.reach + 1).next_power_of_two();
    scratch.boarding.resize(size.max(scratch.boarding.len()), NOWHERE);
    // A loop whose length the compiler knows is unrolled into separate numbers, and not vectors.
    let shape = Shape { first_station: pass * LANES, mask: size - 1, lanes: black_box(LANES) };
    let mut room = vec![Choice::STRANDED; (demand.steady.len() + 1) * LANES];
    let aligned = room.as_ptr().align_offset(align_of::<Choices>()).min(LANES);
    let best = &mut room[aligned..].as_chunks_mut::<LANES>().0[..demand.steady.len()];
    let served_after = vec![demand.last_ready; demand.steady.len()];
    let mut origins = Origins { demand, best, served_after, singles: demand.single.len() };
    let mut walks = scratch.first_walks.len();
    for at in (0..scratch.steps.len()).rev() {
        let Step { repeats_from, departure, from, seat, .. } = scratch.steps[at];
        walks = origins.walk_to_trains(scratch, walks, departure + 1, shape, visitor);
        if repeats_from != NO_HOP {
            scratch.settle(repeats_from as usize..at + 1, shape);
        }
        scratch.ride(at, shape);
        if let Some(kept) = scratch.kept.get_mut(at) {
            *kept = scratch.aboard[seat as usize];
        }
        if from != NO_HOP {
            let best = origins.at(from as usize, departure, visitor);
            shape.offer(best, &scratch.aboard[seat as usize].0, |aboard| aboard.boarding(at));
        }
    }
    origins.walk_to_trains(scratch, walks, 0, shape, visitor);
    for (origin, best) in origins.best.iter().enumerate() {
        serve_steady(origin, &demand.steady[origin], best, 0..=origins.served_after[origin], visitor);
    }
    visitor.singles(demand, 0..origins.singles, origins.best.as_flattened());
}

/// The passengers at the stations, as the pass goes back in time.
struct Origins<'a> {
    demand: &'a PassDemand,
    /// For a passenger at each station now.
    best: &'a mut [[Choice; LANES]],
    /// The second after which each station's steady streams have been served.
    served_after: Vec<i32>,
    /// How many of the single passengers are still to be served.
    singles: usize,
}

impl Origins<'_> {
    /// A station's choices, once all who are too late for `departure` have been served.
    #[inline(always)]
    fn at(&mut self, origin: usize, departure: i32, visitor: &mut impl Visitor) -> &mut [Choice; LANES] {
        let demand = self.demand;
        if departure < self.served_after[origin] {
            let in_time =
                demand.ready_by.get(departure as usize).map_or(self.singles, |&count| count as usize);
            let too_late = in_time..std::mem::replace(&mut self.singles, in_time);
            visitor.singles(demand, too_late, self.best.as_flattened());
            let seconds = departure + 1..=self.served_after[origin];
            serve_steady(origin, &demand.steady[origin], &self.best[origin], seconds, visitor);
            self.served_after[origin] = departure;
        }
        &mut self.best[origin]
    }

    /// Offers those of the first `left` walks that set out at `since` or later. Returns how many are then left.
    #[inline(always)]
    fn walk_to_trains(
        &mut self,
        scratch: &Scratch,
        mut left: usize,
        since: i32,
        shape: Shape,
        visitor: &mut impl Visitor,
    ) -> usize {
        while let Some(walk) = scratch.first_walks[..left].last().filter(|walk| walk.departure >= since) {
            let (best, step) = (self.at(walk.station as usize, walk.departure, visitor), walk.step as usize);
            shape.offer(best, &scratch.held[scratch.held_place(step)].0, |aboard| aboard.boarding(step));
            left -= 1;
        }
        left
    }
}

#[inline(always)]
fn serve_steady(
    origin: usize,
    streams: &[Steady],
    best: &[Choice; LANES],
    seconds: RangeInclusive<i32>,
    visitor: &mut impl Visitor,
) {
    for Steady { first, last, weights } in streams {
        let (first, last_ready) = (*first.max(seconds.start()), *last.min(seconds.end()));
        if first <= last_ready {
            let (seconds, ready) = (f64::from(last_ready - first + 1), f64::from(first + last_ready) / 2.0);
            for (lane, (&choice, weight)) in best.iter().zip(weights).enumerate() {
                visitor.party(Party {
                    origin,
                    lane,
                    choice,
                    passengers: weight * seconds,
                    ready,
                    last_ready,
                });
            }
        }
    }
}

#[derive(Clone, Copy)]
struct Shape {
    first_station: usize,
    /// Turns a step's place into its place among those that are kept.
    mask: usize,
    lanes: usize,
}

impl Shape {
    /// Takes each of the other choices that is better, once it has been extended.
    #[inline(always)]
    fn offer(self, best: &mut [Choice; LANES], others: &[Choice; LANES], extend: impl Fn(Choice) -> Choice) {
        for (best, other) in best[..self.lanes].iter_mut().zip(others) {
            *best = extend(*other).better(*best);
        }
    }
}

impl Scratch {
    #[inline(always)]
    fn ride(&mut self, at: usize, shape: Shape) {
        let (step, slot) = (&self.steps[at], at & shape.mask);
        let aboard = &mut self.aboard[step.seat as usize].0;
        if step.stay == NO_HOP {
            *aboard = NOWHERE.0;
        }
        for &(target, ready) in &self.changes[step.changes.start as usize..step.changes.end as usize] {
            shape.offer(aboard, &self.boarding[target as usize & shape.mask].0, |onward| {
                onward.after_change(ready)
            });
        }
        if let Some(here) = aboard.get_mut((step.to as usize).wrapping_sub(shape.first_station)) {
            *here = Choice::arriving_at(step.arrival);
        }
        if step.extra != NO_HOP {
            self.ride_extra(at, shape);
        }
        let step = &self.steps[at];
        if step.is_changed_to {
            let (departure, aboard) = (step.departure, &self.aboard[step.seat as usize].0);
            self.boarding[slot] = if step.next_at_platform == NO_HOP {
                NOWHERE
            } else {
                self.boarding[step.next_at_platform as usize & shape.mask]
            };
            shape.offer(&mut self.boarding[slot].0, aboard, |aboard| {
                aboard.boarding(at).waiting_until(departure)
            });
        }
    }

    #[inline(always)]
    fn ride_extra(&mut self, at: usize, shape: Shape) {
        let Step { seat, extra, .. } = self.steps[at];
        let Extra { runs_on_as, last_walks, held } = &self.extras[extra as usize];
        for &next in &self.runs_on_as[runs_on_as.start as usize..runs_on_as.end as usize] {
            let onward = &self.held[self.held_place(next as usize)].0;
            shape.offer(&mut self.aboard[seat as usize].0, onward, Choice::after_stay);
        }
        let aboard = &mut self.aboard[seat as usize];
        for walk in &self.last_walks[last_walks.start as usize..last_walks.end as usize] {
            if let Some(there) = aboard.0.get_mut((walk.station as usize).wrapping_sub(shape.first_station)) {
                *there = Choice::arriving_at(walk.arrival).better(*there);
            }
        }
        if let Some(held) = self.held.get_mut(*held as usize) {
            *held = *aboard;
        }
    }

    /// Beyond all places if the step's choices are not kept.
    #[inline(always)]
    fn held_place(&self, step: usize) -> usize {
        self.extras.get(self.steps[step].extra as usize).map_or(NO_HOP, |extra| extra.held) as usize
    }

    /// Rides hops that may lead to each other until their platforms' choices stand still, and then puts
    /// the trips back for the ride that counts.
    fn settle(&mut self, steps: Range<usize>, shape: Shape) {
        let seats: Vec<usize> = self.steps[steps.clone()].iter().map(|step| step.seat as usize).collect();
        let aboard: Vec<Choices> = seats.iter().map(|&seat| self.aboard[seat]).collect();
        for at in steps.clone() {
            self.boarding[at & shape.mask] = NOWHERE;
            let place = self.held_place(at);
            if let Some(held) = self.held.get_mut(place) {
                *held = NOWHERE;
            }
        }
        let offered = |this: &Self, at: usize| {
            (this.boarding[at & shape.mask], this.held.get(this.held_place(at)).copied())
        };
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for at in steps.clone().rev() {
                let before = offered(self, at);
                self.ride(at, shape);
                has_changed |= offered(self, at) != before;
            }
            for (&seat, &before) in seats.iter().zip(&aboard) {
                self.aboard[seat] = before;
            }
        }
    }
}
