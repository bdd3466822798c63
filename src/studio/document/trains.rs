//! The trains that the timeline shows, and how each may move.

use super::document::Document;
use super::selection::Selection;
use crate::model::{GroupId, Time, TripId, Window};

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
        self.group_of(trip).map_or_else(alone, |group| self.rules().groups[group].trips.clone())
    }

    pub fn is_follower(&self, trip: TripId) -> bool {
        self.figures().followers.binary_search(&trip).is_ok()
    }

    pub fn window_of(&self, trip: TripId) -> Window {
        self.group_of(trip).map(|group| self.rules().groups[group].window).unwrap_or_default()
    }

    pub fn is_locked(&self, trip: TripId) -> bool {
        self.group_of(trip).is_some_and(|group| self.rules().groups[group].locked)
    }

    /// The train that stands for each row of the timeline: each group, and each last or changed
    /// train that is in none and is no follower.
    pub fn rows(&self) -> Vec<TripId> {
        let network = self.network();
        // A synchronised plan moves hundreds of daytime trains, which are no part of the night.
        let night = network
            .last_trains
            .iter()
            .flatten()
            .map(|&trip| network.trips[trip].start())
            .min()
            .unwrap_or(Time::START);
        let changed = self
            .plan()
            .iter()
            .map(|(trip, _)| trip)
            .filter(|&trip| network.trips[trip].finish() >= night && !self.is_follower(trip));
        let others = network.last_trains.iter().flatten().copied().chain(changed);
        let leads = self.rules().groups.iter().map(|group| group.lead(network));
        let mut rows: Vec<TripId> =
            leads.chain(others.filter(|&trip| self.group_of(trip).is_none())).collect();
        rows.sort_by_key(|&trip| (network.direction_of(trip), network.trips[trip].start(), trip));
        rows.dedup();
        rows
    }

    /// Moves the selection so many rows down the timeline, or with no train selected, to the first.
    pub fn select_train_below(&mut self, rows_down: isize) {
        let rows = self.rows();
        let at = self
            .selected_train()
            .and_then(|trip| rows.iter().position(|row| self.companions(trip).contains(row)));
        if let Some(&trip) = rows.get(at.map_or(0, |at| at.saturating_add_signed(rows_down))) {
            self.selection = Selection::Train(trip);
        }
    }
}
