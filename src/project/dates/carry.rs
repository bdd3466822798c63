//! Says a plan's changes in the terms of another date's timetable, which numbers trips and stops in its own way.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::model::{
    AddedTrip, Alteration, Call, Course, Duration, Ending, IdVec, Network, Plan, Service, Stop, StopId,
    Timetable, Trip, TripEnd, TripId,
};

/// An added trip needs one to copy. Where that does not run, a stand-in runs so much earlier that it meets no train.
const OUT_OF_THE_WAY: Duration = Duration::hours(2000);

/// Its trips are numbered by the plan's network, and the others by the other timetable.
pub(super) struct Carrier<'a> {
    network: &'a Network,
    plan: &'a Plan,
    /// The other timetable's stop for each that a changed trip calls at.
    stops: FxHashMap<StopId, StopId>,
    /// For each trip that is copied, the one to copy there.
    models: FxHashMap<TripId, TripId>,
    /// The other timetable's own trips, without the stand-ins.
    own_trips: usize,
    pub there: Arc<Network>,
}

/// A change of the plan, as it is to be made in the other timetable.
pub(super) enum Carried {
    Published { trip: TripId, twin: TripId },
    Added { trip: TripId, id: String, later_by: Duration },
}

impl Carried {
    pub fn trip(&self) -> TripId {
        match *self {
            Self::Published { trip, .. } | Self::Added { trip, .. } => trip,
        }
    }
}

/// A trip that runs 24 hours earlier is another night's.
pub(super) fn is_same_train(ours: &Trip, theirs: &Trip) -> bool {
    (&ours.id, ours.start(), ours.calls.len()) == (&theirs.id, theirs.start(), theirs.calls.len())
}

impl<'a> Carrier<'a> {
    /// Adds to the timetable whatever stops, routes and stand-ins the `trips` need.
    pub fn new(network: &'a Network, plan: &'a Plan, mut timetable: Timetable, trips: &[TripId]) -> Self {
        let (network, own_trips) = (plan.network(network), timetable.trips.len());
        let (mut stops, mut models) = (FxHashMap::default(), FxHashMap::default());
        for &trip in trips.iter().filter(|&&trip| network.has_new_hops(trip)) {
            let like = network.service().like(network.published(), trip);
            let model = &network.published().trips[like];
            for call in model.calls.iter().chain(network.trips[trip].calls.iter()) {
                stops.entry(call.stop).or_insert_with(|| stop_in(&mut timetable, network, call.stop));
            }
            if network.is_added(trip) {
                models.entry(like).or_insert_with(|| {
                    let twin = timetable.trips.find(|other| is_same_train(model, other));
                    twin.unwrap_or_else(|| add_stand_in(&mut timetable, network, model, &stops))
                });
            }
        }
        Self { network, plan, stops, models, own_trips, there: Arc::new(Network::new(timetable)) }
    }

    /// The first new hop of a trip that no train of the other timetable runs over, as `from A to B`.
    pub fn unserved_hop(&self, trip: TripId) -> Option<String> {
        let (network, there) = (self.network, &self.there);
        let mut new = network.hops(trip).filter(|&hop| network.is_new_hop(hop)).peekable();
        new.peek()?;
        let own = there.trips.ids().take(self.own_trips).map(|trip| there.pattern_id_of(trip));
        let patterns = FxHashSet::from_iter(own).into_iter();
        let served = FxHashSet::from_iter(patterns.flat_map(|pattern| there.patterns[pattern].hops()));
        let station = |call| there.stops[self.stops[&network.trips[trip].calls[call].stop]].station;
        let hop = new.find(|hop| !served.contains(&(station(hop.call), station(hop.call.next()))))?;
        Some(format!(
            "from {} to {}",
            network.name_at(trip, hop.call),
            network.name_at(trip, hop.call.next())
        ))
    }

    /// The plan of those changes, and its number for each of them.
    pub fn carry<'c>(&self, changes: impl Iterator<Item = &'c Carried> + Clone) -> (Plan, Vec<TripId>) {
        let (published, ours) = (self.network.published(), self.plan.service());
        let (mut service, mut numbers) = (Service::default(), Vec::new());
        for change in changes.clone() {
            numbers.push(match *change {
                Carried::Published { trip, twin } => {
                    service.altered.extend(ours.altered.get(&trip).map(|alteration| match alteration {
                        Alteration::Cancelled => (twin, Alteration::Cancelled),
                        Alteration::Rerouted(_) => (twin, Alteration::Rerouted(self.course(trip))),
                    }));
                    twin
                }
                Carried::Added { trip, ref id, later_by } => {
                    let like = ours.like(published, trip);
                    let so_far = ours.added(published, trip).map(|added| added.later_by).unwrap_or_default();
                    let model = self.models[&like];
                    let later_by =
                        later_by + so_far + (published.trips[like].start() - self.there.trips[model].start());
                    service.add(
                        &self.there,
                        AddedTrip { id: id.clone(), like: model, later_by, course: self.course(trip) },
                    )
                }
            });
        }
        let mut plan = Plan::default();
        plan.set_service(&self.there, service);
        for (change, &number) in changes.zip(&numbers) {
            plan.set(number, self.plan.of(change.trip()).clone());
        }
        (plan, numbers)
    }

    fn course(&self, trip: TripId) -> Course {
        let (published, service) = (self.network.published(), self.plan.service());
        let like = &published.trips[service.like(published, trip)];
        TripEnd::BOTH.into_iter().fold(service.course(published, trip).clone(), |course, end| {
            let Ending::Extended(mut hops) = course.ending(end).clone() else { return course };
            for hop in &mut hops {
                hop.stop = self.stops[&hop.stop];
            }
            course.with_ending(like, end, Ending::Extended(hops)).unwrap_or(course)
        })
    }
}

fn stop_in(timetable: &mut Timetable, network: &Network, stop: StopId) -> StopId {
    let own = &network.stops[stop];
    timetable.stops.find(|other| other.id == own.id).unwrap_or_else(|| {
        let station = &network.stations[own.station];
        let known = timetable.stations.find(|other| other.id == station.id);
        let station = known.unwrap_or_else(|| timetable.stations.push(station.clone()));
        timetable.stops.push(Stop { station, ..own.clone() })
    })
}

fn add_stand_in(
    timetable: &mut Timetable,
    network: &Network,
    model: &Trip,
    stops: &FxHashMap<StopId, StopId>,
) -> TripId {
    let route = &network.routes[model.route];
    let known = timetable.routes.find(|other| other.id == route.id);
    let route = known.unwrap_or_else(|| timetable.routes.push(route.clone()));
    let calls: IdVec<_, _> = (model.calls.iter())
        .map(|call| Call {
            stop: stops[&call.stop],
            arrival: call.arrival - OUT_OF_THE_WAY,
            departure: call.departure - OUT_OF_THE_WAY,
            ..*call
        })
        .collect();
    timetable.trips.push(Trip { id: String::new(), template: None, block: None, route, calls, ..*model })
}
