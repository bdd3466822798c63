//! The last journey along one path of the static network, found backwards from its end.

use std::cmp::Reverse;

use super::services::{PointId, Services, Train};
use crate::access::{Journey, Leg};
use crate::model::{Duration, PlatformId, StationId, Time};

/// From one platform to the next, by train.
pub(super) type Hop = (PlatformId, PlatformId);

struct Along<'a> {
    services: &'a Services,
    path: &'a [Hop],
    /// The latest boarding for each hop that still gets to the end.
    latest: Vec<Time>,
}

/// A call that a train comes to along the path, and the number of the hop after it.
#[derive(Clone, Copy)]
struct Stop {
    point: PointId,
    next: usize,
}

/// From one boarding to getting off, and the number of the hop after it.
struct Ride {
    legs: Vec<Leg>,
    next: usize,
}

impl Services {
    /// Leaves as late as the path allows, and then takes the first train that gets there.
    pub(super) fn last_along(&self, ends: [StationId; 2], path: &[Hop]) -> Option<Journey> {
        let mut along = Along { services: self, path, latest: vec![Time::END; path.len() + 1] };
        for at in (0..path.len()).rev() {
            let last = self.leaving[path[at].0].iter().filter_map(|&board| along.last_departure(board, at));
            along.latest[at] = last.max().unwrap_or(Time::NEVER);
        }
        let (mut legs, mut at, mut ready) = (Vec::new(), 0, along.latest[0]);
        while at < path.len() {
            let ride = furthest(
                self.leaving[path[at].0].iter().filter_map(|&board| along.first_ride(board, at, ready)),
            )?;
            (at, ready) = (ride.next, ride.legs.last()?.arrival + along.walk(ride.next)?);
            legs.extend(ride.legs);
        }
        Some(Journey::new(&self.network, ends, legs))
    }
}

fn furthest(rides: impl Iterator<Item = Ride>) -> Option<Ride> {
    rides.min_by_key(|ride| (Reverse(ride.next), ride.legs.last().map(|leg| leg.arrival)))
}

impl Along<'_> {
    fn walk(&self, next: usize) -> Option<Duration> {
        let walk = |hop: &Hop| self.services.network.walk(self.path[next - 1].1, hop.0);
        self.path.get(next).map_or(Some(Duration::ZERO), walk)
    }

    /// As far as a queue keeps to the path from its hop `at`.
    fn stops(&self, board: PointId, at: usize) -> impl Iterator<Item = Stop> {
        let (services, platform) =
            (self.services, |point: PointId| self.services.points[point].place.platform);
        let hops = std::iter::once(board).chain(services.after(board)).zip(services.after(board));
        let hops = hops.zip(at..self.path.len());
        hops.take_while(move |&((from, to), hop)| (platform(from), platform(to)) == self.path[hop])
            .map(|((_, point), hop)| Stop { point, next: hop + 1 })
    }

    /// How many of its queue's first trains can be left at a stop with time to go on.
    fn in_time(&self, Stop { point, next }: Stop) -> usize {
        let walk = self.walk(next).filter(|_| self.services.points[point].place.alights);
        walk.map_or(0, |walk| {
            self.services.arrivals(point).partition_point(|&time| time + walk <= self.latest[next])
        })
    }

    /// Where a queue ends, if it keeps to the path until then, the path goes on, and some of its trains do too.
    fn seam(&self, board: PointId, at: usize) -> Option<Stop> {
        let end = self.stops(board, at).last()?;
        let point = self.services.points[end.point];
        (point.is_last && point.runs_on && end.next < self.path.len()).then_some(end)
    }

    fn ride(&self, train: Train, at: usize) -> Option<Ride> {
        let through = self.seam(train.point, at).and_then(|seam| self.ride_through(train, seam));
        through.or_else(|| {
            let Stop { point, next } =
                self.stops(train.point, at).filter(|&stop| train.number < self.in_time(stop)).last()?;
            Some(Ride { legs: vec![self.services.leg(train.point, point, train.number)], next })
        })
    }

    fn ride_through(&self, train: Train, seam: Stop) -> Option<Ride> {
        let onward = self.services.onward(seam.point, train.number).iter();
        let mut ride = furthest(onward.filter_map(|&next| self.ride(next, seam.next)))?;
        ride.legs[0].stays_aboard = true;
        ride.legs.insert(0, self.services.leg(train.point, seam.point, train.number));
        Some(ride)
    }

    fn last_departure(&self, point: PointId, at: usize) -> Option<Time> {
        let departures = self.services.departures(point);
        let getting_off = self.stops(point, at).map(|stop| self.in_time(stop)).max()?;
        let staying = self.seam(point, at).and_then(|seam| {
            (getting_off..departures.len())
                .rfind(|&number| self.ride_through(Train { point, number }, seam).is_some())
        });
        Some(departures[staying.or(getting_off.checked_sub(1))?])
    }

    /// A later train than the first is taken only if it saves a change by running on.
    fn first_ride(&self, point: PointId, at: usize, ready: Time) -> Option<Ride> {
        let first = self.services.first_train(point, ready)?;
        let through = self.seam(point, at).and_then(|seam| {
            let mut trains = self.services.trains(point).skip(first);
            trains.find_map(|train| self.ride_through(train, seam))
        });
        through.or_else(|| self.ride(Train { point, number: first }, at))
    }
}
