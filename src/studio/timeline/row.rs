//! One row of the timeline: a group's trains or a direction's added ones, and where each lies.

use std::cmp::Reverse;

use egui::{Pos2, Rangef, Rect, pos2, vec2};

use super::bar::Bar;
use super::scale::Scale;
use crate::model::{Connection, Time, TripEnd, TripId};
use crate::studio::document::Document;

/// How far below the middle of the row the thin bars lie.
const THIN_BARS_DROP: f32 = 7.0;
/// How near the pointer must be to mean a thin bar's dot.
const DOT_REACH: f32 = 7.0;
/// From an end of the selected bar to its handle.
pub(super) const HANDLE_GAP: f32 = 5.0;

pub struct Row<'a> {
    pub document: &'a Document,
    pub lead: TripId,
    pub scale: Scale,
    pub(super) trips: Vec<TripId>,
    pub(super) bars: Vec<Bar>,
    /// The selected train, or else the lead, or the last that is added.
    pub focus: TripId,
    /// Those with thick bars, earliest first: one for each direction, or every added train if none overlap.
    pub(super) thick: Vec<TripId>,
    /// The trains of its directions that move only because others do.
    pub(super) followers: Vec<TripId>,
    pub rect: Rect,
    pub is_selected: bool,
}

impl<'a> Row<'a> {
    pub fn new(document: &'a Document, lead: TripId, rect: Rect, scale: Scale) -> Self {
        let (network, trips) = (document.network(), document.row_trips(lead));
        let bars = Vec::from_iter(trips.iter().map(|&trip| Bar::new(document, trip, scale)));
        let selected = document.selected_train().filter(|trip| trips.contains(trip));
        let last_added = trips.last().copied().filter(|&trip| network.is_added(trip));
        let focus = selected.or(last_added).unwrap_or(lead);
        let mut thick = trips.clone();
        if last_added.is_none() || bars.windows(2).any(|pair| pair[0].run.intersects(pair[1].run)) {
            thick.sort_by_key(|&trip| {
                (
                    network.direction_of(trip),
                    trip != focus,
                    trip != lead,
                    Reverse(network.trips[trip].calls.len()),
                )
            });
            thick.dedup_by_key(|trip| network.direction_of(*trip));
            thick.sort_by_key(|&trip| network.trips[trip].start());
        }
        let (followers, is_selected) = (Vec::new(), selected.is_some());
        Self { document, lead, scale, trips, bars, focus, thick, followers, rect, is_selected }
    }

    pub fn is_added(&self) -> bool {
        self.document.network().is_added(self.lead)
    }

    /// Takes the followers for which it is the first row behind them in their direction, or else the last.
    pub fn with_followers(mut self, rows: &[TripId]) -> Self {
        let network = self.document.network();
        if self.is_added() {
            return self;
        }
        let is_shown_here = |&follower: &TripId| {
            let direction = network.direction_of(follower);
            let beside =
                rows.iter().filter(|&&row| network.direction_of(row) == direction && !network.is_added(row));
            let behind =
                beside.clone().find(|&&row| network.trips[row].start() >= network.trips[follower].start());
            behind.or(beside.clone().next_back()).is_none_or(|&row| row == self.lead)
        };
        let goes_our_way = |&follower: &TripId| {
            self.thick.iter().any(|&lead| network.direction_of(lead) == network.direction_of(follower))
        };
        self.followers = self
            .document
            .figures()
            .followers
            .iter()
            .copied()
            .filter(goes_our_way)
            .filter(is_shown_here)
            .collect();
        self
    }

    pub(super) fn bar(&self, from: Time, to: Time, height: f32) -> Rect {
        let (left, right) = (self.scale.x(from), self.scale.x(to));
        Rect::from_x_y_ranges(
            left..=right.max(left + 4.0),
            Rangef::point(self.rect.center().y).expand(height / 2.0),
        )
    }

    pub(super) fn run(&self, trip: TripId, height: f32) -> Rect {
        let (network, plan) = (self.document.network(), self.document.plan());
        self.bar(plan.start(network, trip), plan.finish(network, trip), height)
    }

    pub(super) fn extent(&self) -> Rect {
        let extents = self.bars.iter().map(|bar| Rect::from_x_y_ranges(bar.extent(), self.rect.y_range()));
        extents.fold(Rect::NOTHING, Rect::union)
    }

    pub(super) fn thin_bars(&self) -> impl Iterator<Item = &Bar> + Clone {
        self.bars.iter().filter(|bar| !self.thick.contains(&bar.trip))
    }

    pub(super) fn thin_y(&self) -> f32 {
        self.rect.center().y + THIN_BARS_DROP
    }

    /// The train that the pointer means: a dot that it is on, else a thick bar, else the nearest dot.
    pub fn train_at(&self, pointer: Pos2) -> TripId {
        let away = |bar: &&Bar| (bar.dot() - pointer.x).abs();
        let is_low = pointer.y > self.rect.center().y + THIN_BARS_DROP / 2.0;
        let is_under = |bar: &&Bar| bar.extent().expand(4.0).contains(pointer.x);
        let thin = self.thin_bars().filter(|bar| is_under(bar) || away(bar) <= DOT_REACH);
        let thin = thin.min_by(|a, b| away(a).total_cmp(&away(b)));
        let thick = self.bars.iter().filter(|bar| self.thick.contains(&bar.trip)).filter(is_under);
        let thick = thick.max_by_key(|bar| bar.trip == self.focus);
        thin.filter(|bar| is_low && away(bar) <= DOT_REACH)
            .or(thick)
            .or(thin)
            .map_or(self.focus, |bar| bar.trip)
    }

    /// Each train with its thick bar or its dot.
    pub fn targets(&self) -> impl Iterator<Item = (TripId, Rect)> {
        self.bars.iter().map(|bar| match self.thick.contains(&bar.trip) {
            true => (bar.trip, self.run(bar.trip, 9.0)),
            false => (bar.trip, Rect::from_center_size(pos2(bar.dot(), self.thin_y()), vec2(6.0, 6.0))),
        })
    }

    /// Just outside the bar, so that even a short one can still be picked up.
    pub fn handles(&self) -> [(TripEnd, Pos2); 2] {
        let bar = self.run(self.focus, 0.0).expand2(vec2(HANDLE_GAP, 0.0));
        [(TripEnd::Start, bar.left_center()), (TripEnd::Finish, bar.right_center())]
    }

    /// Where the group can be picked up.
    pub fn grip(&self) -> Rect {
        self.extent()
            .expand2(vec2(4.0, 0.0))
            .intersect(Rect::from_x_y_ranges(self.scale.pixels, self.rect.y_range()))
    }

    /// The times within which the selected train may run.
    pub(super) fn window(&self) -> Option<Rect> {
        let (network, window) = (self.document.network(), self.document.window_of(self.focus));
        let published = &network.trips[self.focus];
        let [from, to] = [published.start() + window.earliest, published.finish() + window.latest];
        (self.is_selected && self.document.group_of(self.focus).is_some() && network.runs(self.focus))
            .then(|| self.bar(from, to, self.rect.height() - 3.0))
    }

    /// Of a train that the plan changes.
    pub(super) fn published_run(&self) -> Option<Rect> {
        let published = self.document.network().published().trips.get(self.focus);
        let published = published.filter(|_| self.document.plan().changes(self.focus))?;
        Some(self.bar(published.start(), published.finish(), 13.0))
    }

    /// Its trains that break a rule.
    pub(super) fn broken(&self) -> Vec<TripId> {
        let trips = self.document.figures().violations.iter().flat_map(|own| &own.trips);
        trips.copied().filter(|trip| self.trips.contains(trip)).collect()
    }

    /// The connections that the plan makes or breaks, each at its train's time. With a train selected, only
    /// its own, on both of their trains.
    pub(super) fn flipped(&self) -> Vec<(&Connection, Time)> {
        let selected = self.document.selected_train().map(|trip| self.document.companions(trip));
        let all = self.document.figures().flipped.iter();
        all.filter(|own| selected.as_ref().is_none_or(|trips| own.involves(trips)))
            .flat_map(|own| {
                [(own, own.calls.from.trip, own.arrival), (own, own.calls.to.trip, own.departure)]
            })
            .filter(|(_, trip, _)| self.trips.contains(trip))
            .map(|(own, _, time)| (own, time))
            .collect()
    }

    /// The train whose start the row names.
    pub(super) fn first(&self) -> TripId {
        if self.is_added() { self.focus } else { self.thick[0] }
    }
}
