//! The trains that the timeline shows, and how each may move.

use super::document::Document;
use super::selection::Selection;
use crate::model::{Duration, GroupId, Time, TripId, Window};

/// How far the gain curve of an added train reaches, either way.
const ADDED_REACH: Duration = Duration::minutes(10);

impl Document {
    pub fn group_of(&self, trip: TripId) -> Option<GroupId> {
        self.rules().group_of(trip)
    }

    /// The trips that move when this one does.
    pub fn companions(&self, trip: TripId) -> Vec<TripId> {
        let alone = || {
            let copies = self.network().copies_of(trip).iter().copied();
            copies.filter(|&copy| copy != trip && self.group_of(copy).is_none()).chain([trip]).collect()
        };
        let running = |group: GroupId| {
            self.rules().groups[group].trips.iter().copied().filter(|&own| self.network().runs(own)).collect()
        };
        self.group_of(trip).filter(|_| self.network().runs(trip)).map_or_else(alone, running)
    }

    /// The trips that share its row of the timeline, cancelled ones too. Added trains do if they go the same way.
    pub fn row_trips(&self, trip: TripId) -> Vec<TripId> {
        let network = self.network();
        if network.is_added(trip) {
            let added = network.service().added_trips(network.published());
            let mut trips =
                Vec::from_iter(added.filter(|&own| network.direction_of(own) == network.direction_of(trip)));
            trips.sort_by_key(|&own| network.trips[own].start());
            return trips;
        }
        self.group_of(trip)
            .map_or_else(|| self.companions(trip), |group| self.rules().groups[group].trips.clone())
    }

    pub fn is_follower(&self, trip: TripId) -> bool {
        self.figures().followers.binary_search(&trip).is_ok()
    }

    pub fn window_of(&self, trip: TripId) -> Window {
        if self.project.network.is_added(trip) {
            return Window { earliest: -ADDED_REACH, latest: ADDED_REACH, ..Window::default() };
        }
        self.group_of(trip).map(|group| self.rules().groups[group].window).unwrap_or_default()
    }

    pub fn is_locked(&self, trip: TripId) -> bool {
        self.group_of(trip).is_some_and(|group| self.rules().groups[group].locked)
    }

    /// It runs, and is not locked.
    pub fn can_move(&self, trip: TripId) -> bool {
        self.network().runs(trip) && !self.is_locked(trip)
    }

    /// The train that stands for each row of the timeline: each group, each last or changed train that is in none
    /// and is no mere follower, and after those of its direction, the first added train.
    pub fn rows(&self) -> Vec<TripId> {
        let (network, published) = (self.network(), &*self.project.network);
        let last_trains = published.last_trains.iter().flatten().copied();
        // A synchronised plan moves hundreds of daytime trains, which are no part of the night.
        let night =
            last_trains.clone().map(|trip| published.trips[trip].start()).min().unwrap_or(Time::START);
        let retimed = self.plan().iter().map(|(trip, _)| trip).filter(|&trip| !self.is_follower(trip));
        let changed = retimed.chain(network.service().altered.keys().copied());
        let changed = changed.filter(|&trip| {
            published
                .trips
                .get(trip)
                .is_some_and(|own| own.finish().max(network.trips[trip].finish()) >= night)
        });
        let now_last = network.last_trains.iter().flatten().copied().filter(|&trip| !network.is_added(trip));
        let others = last_trains.chain(now_last).chain(changed).filter(|&trip| self.group_of(trip).is_none());
        let leads = self.rules().groups.iter().map(|group| group.lead(published));
        let mut rows = Vec::from_iter(leads.chain(others).chain(network.service().added_trips(published)));
        let place = |trip: TripId| {
            (network.direction_of(trip), published.trips.get(trip).map_or(Time::END, |own| own.start()))
        };
        rows.sort_by_key(|&trip| (place(trip), trip));
        rows.dedup_by(|a, b| a == b || network.is_added(*a) && place(*a) == place(*b));
        rows
    }

    /// Where among `rows` the selected train is.
    pub fn selected_row(&self, rows: &[TripId]) -> Option<usize> {
        let trips = self.row_trips(self.selected_train()?);
        rows.iter().position(|row| trips.contains(row))
    }

    /// Moves the selection so many rows down the timeline, or with no train selected, to the first.
    pub fn select_train_below(&mut self, rows_down: isize) {
        let rows = self.rows();
        if let Some(&trip) =
            rows.get(self.selected_row(&rows).map_or(0, |at| at.saturating_add_signed(rows_down)))
        {
            self.selection = Selection::Train(trip);
        }
    }

    /// Moves the selection round the trains of its row.
    pub fn select_next_in_row(&mut self) {
        let Some(trip) = self.selected_train() else { return };
        let trips = self.row_trips(trip);
        let next = trips.iter().skip_while(|&&own| own != trip).nth(1).or(trips.first());
        self.selection = Selection::Train(next.copied().unwrap_or(trip));
    }
}
