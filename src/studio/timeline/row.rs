//! One row of the timeline: a group's trains or a direction's added ones, their published places, window and
//! connections.

use std::cmp::Reverse;

use egui::text::{LayoutJob, TextWrapping};
use egui::{Align2, Painter, Pos2, Rangef, Rect, Shape, Stroke, StrokeKind, Ui, pos2, vec2};

use super::bar::Bar;
use super::scale::Scale;
use crate::drawing::{Palette, size};
use crate::model::{CallId, Colour, Duration, Time, TripCall, TripEnd, TripId, count_of, sentence};
use crate::studio::document::Document;
use crate::studio::ui::{Gain, describe_best_gain, draw_gain_bars, font, palette, rgb, small, strong};

const FOLLOWERS_NAMED: usize = 8;
/// How far below the middle of the row the thin bars lie.
const THIN_BARS_DROP: f32 = 7.0;
/// How near the pointer must be to mean a thin bar's dot.
const DOT_REACH: f32 = 7.0;
/// From an end of the selected bar to its handle.
const HANDLE_GAP: f32 = 5.0;

pub struct Row<'a> {
    pub document: &'a Document,
    pub lead: TripId,
    pub scale: Scale,
    trips: Vec<TripId>,
    bars: Vec<Bar>,
    /// The selected train, or else the lead, or the last that is added.
    pub focus: TripId,
    /// Those with thick bars, earliest first: one for each direction, or every added train if none overlap.
    thick: Vec<TripId>,
    /// The trains of its directions that move only because others do.
    followers: Vec<TripId>,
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

    fn bar(&self, from: Time, to: Time, height: f32) -> Rect {
        let (left, right) = (self.scale.x(from), self.scale.x(to));
        Rect::from_x_y_ranges(
            left..=right.max(left + 4.0),
            Rangef::point(self.rect.center().y).expand(height / 2.0),
        )
    }

    fn run(&self, trip: TripId, height: f32) -> Rect {
        let (network, plan) = (self.document.network(), self.document.plan());
        self.bar(plan.start(network, trip), plan.finish(network, trip), height)
    }

    fn extent(&self) -> Rect {
        let extents = self.bars.iter().map(|bar| Rect::from_x_y_ranges(bar.extent(), self.rect.y_range()));
        extents.fold(Rect::NOTHING, Rect::union)
    }

    fn thin_bars(&self) -> impl Iterator<Item = &Bar> + Clone {
        self.bars.iter().filter(|bar| !self.thick.contains(&bar.trip))
    }

    fn thin_y(&self) -> f32 {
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

    pub fn draw(&self, ui: &Ui, is_pointed: bool) {
        let (network, plan, palette) = (self.document.network(), self.document.plan(), palette(ui));
        if self.is_selected || is_pointed {
            let tint = rgb(if self.is_selected { palette.accent } else { palette.ink });
            ui.painter().rect_filled(
                self.rect,
                0,
                tint.gamma_multiply(if self.is_selected { 0.14 } else { 0.05 }),
            );
        }
        let colour_of = |trip: TripId| palette.visible(network.lines[network.line_of(trip)].colour);
        let colour = colour_of(self.lead);
        self.draw_name(ui.painter(), palette, colour_of(self.thick[0]));

        let painter =
            ui.painter_at(Rect::from_x_y_ranges(self.scale.pixels.expand(2.0), self.rect.y_range()));
        let (published, window) = (&network.trips[self.focus], self.document.window_of(self.focus));
        if self.shows_window() {
            let allowed = self.bar(
                published.start() + window.earliest,
                published.finish() + window.latest,
                self.rect.height() - 3.0,
            );
            painter.rect(
                allowed,
                3,
                rgb(palette.accent).gamma_multiply(0.2),
                Stroke::new(1.0, rgb(palette.accent)),
                StrokeKind::Inside,
            );
        }
        if let Some(published) =
            network.published().trips.get(self.focus).filter(|_| plan.changes(self.focus))
        {
            painter.rect_filled(
                self.bar(published.start(), published.finish(), 13.0),
                6,
                rgb(palette.faded(colour, 0.26)),
            );
        }

        let violations = &self.document.figures().violations;
        let broken = Vec::from_iter(
            violations.iter().flat_map(|own| &own.trips).copied().filter(|trip| self.trips.contains(trip)),
        );
        let (is_broken, alarm) = (!broken.is_empty(), Stroke::new(1.5, rgb(palette.loss)));
        for bar in self.thin_bars() {
            bar.draw_thin(&painter, palette, colour_of(bar.trip), self.thin_y());
        }
        for bar in self.bars.iter().filter(|bar| self.thick.contains(&bar.trip)) {
            bar.draw(&painter, palette, colour_of(bar.trip), self.rect.center().y);
            // A group breaks a rule as one, and each added train by itself.
            if broken.contains(&bar.trip) || is_broken && bar.trip == self.focus && !self.is_added() {
                painter.rect_stroke(self.run(bar.trip, 9.0).expand(1.5), 6, alarm, StrokeKind::Outside);
            }
        }

        self.draw_calls(&painter, palette);
        self.draw_connections(&painter, palette);
        self.draw_note(&painter, palette, is_broken);
        // Above the plate of the note, as a click on one selects its train.
        for bar in self.thin_bars() {
            let colour = if broken.contains(&bar.trip) { palette.loss } else { colour_of(bar.trip) };
            bar.draw_dot(&painter, palette, colour, self.thin_y());
        }
        self.draw_followers(&painter, palette, colour);
    }

    fn shows_window(&self) -> bool {
        self.is_selected
            && self.document.group_of(self.focus).is_some()
            && self.document.network().runs(self.focus)
    }

    /// The train whose start the row names.
    fn first(&self) -> TripId {
        if self.is_added() { self.focus } else { self.thick[0] }
    }

    /// Each bar stands under the time at which the train would then start.
    pub fn draw_gains(&self, ui: &Ui, gains: &[Gain]) {
        let (palette, start) = (palette(ui), self.document.network().trips[self.first()].start());
        ui.painter().rect_filled(self.rect, 0, rgb(palette.accent).gamma_multiply(0.14));
        let label = pos2(self.rect.left() + f32::from(size::MARGIN) + 14.0, self.rect.center().y);
        ui.painter().text(
            label,
            Align2::LEFT_CENTER,
            "Gain by start time",
            font(size::SMALL, false),
            rgb(palette.soft_ink),
        );
        let [first, second, ..] = gains else { return };
        let half = (self.scale.x(start + second.0) - self.scale.x(start + first.0)) / 2.0;
        let columns = |index: usize| Rangef::point(self.scale.x(start + gains[index].0)).expand(half);
        let chart = Rect::from_x_y_ranges(
            columns(0).min..=columns(gains.len() - 1).max,
            self.rect.y_range().shrink(2.0),
        );
        let painter = ui.painter_at(Rect::from_x_y_ranges(self.scale.pixels, self.rect.y_range()));
        draw_gain_bars(
            &painter,
            palette,
            chart,
            gains,
            &[self.document.plan().of(self.focus).shift],
            columns,
        );
        painter.text(
            chart.right_center() + vec2(8.0, 0.0),
            Align2::LEFT_CENTER,
            describe_best_gain(gains),
            font(size::SMALL, false),
            rgb(palette.ink),
        );
    }

    fn draw_name(&self, painter: &Painter, palette: &Palette, colour: Colour) {
        let network = self.document.network();
        let (left, y) = (self.rect.left() + f32::from(size::MARGIN), self.rect.center().y);
        painter.circle_filled(pos2(left + 4.0, y), 4.5, rgb(colour));
        let mut job = LayoutJob::default();
        let format = |bold: bool, colour| egui::TextFormat {
            valign: egui::Align::Center,
            ..egui::TextFormat::simple(font(size::SMALL + 0.5, bold), rgb(colour))
        };
        let others = self.thick[1..].iter().map(|&trip| match network.line_of(trip) {
            line if line == network.line_of(self.thick[0]) => " and back".to_string(),
            line => format!(", with {}", network.lines[line].name),
        });
        let heading = match self.is_added() {
            true => format!("added, {}", network.directions[network.direction_of(self.lead)].heading),
            false => network.heading_of(self.thick[0]) + &others.collect::<String>(),
        };
        job.append(&network.lines[network.line_of(self.thick[0])].name, 0.0, format(true, palette.ink));
        job.append(
            &heading,
            5.0,
            format(false, if self.is_selected { palette.ink } else { palette.soft_ink }),
        );
        job.wrap = TextWrapping::truncate_at_width(self.scale.pixels.min - left - 22.0);
        let name = painter.layout_job(job);
        painter.galley(pos2(left + 14.0, y - name.size().y / 2.0), name, rgb(palette.ink));
    }

    /// Each is a dot at its start, above the row's own trains, with a tail back to its published start.
    fn draw_followers(&self, painter: &Painter, palette: &Palette, colour: Colour) {
        let (network, plan, y) = (self.document.network(), self.document.plan(), self.rect.top() + 4.0);
        let ends = |&trip: &TripId| {
            [network.trips[trip].start(), plan.start(network, trip)].map(|time| pos2(self.scale.x(time), y))
        };
        for ends in self.followers.iter().map(ends) {
            painter.line_segment(ends, Stroke::new(2.0, rgb(palette.faded(colour, 0.6))));
        }
        for [_, start] in self.followers.iter().map(ends) {
            painter.circle(start, 3.4, rgb(colour), Stroke::new(0.8, rgb(palette.canvas)));
        }
    }

    /// Dots mark interchanges, and a block marks a hold.
    fn draw_calls(&self, painter: &Painter, palette: &Palette) {
        let (network, plan) = (self.document.network(), self.document.plan());
        for &trip in &self.trips {
            for (call, wait) in plan.of(trip).holds() {
                let leaves = plan.departure(network, trip, call);
                painter.rect_filled(
                    self.bar(leaves - wait, leaves, if trip == self.focus { 13.0 } else { 7.0 }),
                    2,
                    rgb(palette.closing),
                );
            }
        }
        for &lead in self.thick.iter().filter(|&&trip| network.runs(trip)) {
            let within = self.run(lead, 0.0).x_range().shrink(4.0);
            for (call, _) in network
                .pattern_of(lead)
                .calls
                .entries()
                .filter(|(_, call)| network.is_interchange(call.station))
            {
                let is_new =
                    plan.service().published_call(network.published(), TripCall::new(lead, call)).is_none();
                // The plus of a new end lies there.
                if is_new && [CallId::FIRST, network.trips[lead].last_call()].contains(&call) {
                    continue;
                }
                let colour = if is_new {
                    palette.visible(network.lines[network.line_of(lead)].colour)
                } else {
                    palette.canvas
                };
                let x = self.scale.x(plan.arrival(network, lead, call)).min(within.max).max(within.min);
                painter.circle_filled(
                    pos2(x, self.rect.center().y),
                    if is_new { 1.6 } else { 2.2 },
                    rgb(colour),
                );
            }
        }
    }

    /// Connections that the plan makes point up, and those that it breaks point down. With a train
    /// selected, only its own show, on both of their trains.
    fn draw_connections(&self, painter: &Painter, palette: &Palette) {
        let selected = self.document.selected_train().map(|trip| self.document.companions(trip));
        for connection in self
            .document
            .figures()
            .flipped
            .iter()
            .filter(|c| selected.as_ref().is_none_or(|trips| c.involves(trips)))
        {
            let ends = [
                (connection.calls.from.trip, connection.arrival),
                (connection.calls.to.trip, connection.departure),
            ];
            for (_, time) in ends.into_iter().filter(|(trip, _)| self.trips.contains(trip)) {
                let (up, colour) =
                    if connection.is_made() { (-1.0, palette.gain) } else { (1.0, palette.loss) };
                let base = pos2(self.scale.x(time), self.rect.center().y + up * 4.0);
                let corners =
                    vec![base + vec2(up * 4.0, 0.0), base + vec2(0.0, up * 6.0), base - vec2(up * 4.0, 0.0)];
                painter.add(Shape::convex_polygon(corners, rgb(colour), Stroke::NONE));
            }
        }
    }

    fn draw_note(&self, painter: &Painter, palette: &Palette, is_broken: bool) {
        let (network, plan) = (self.document.network(), self.document.plan());
        let extent = self.extent();
        let start = plan.start(network, self.first()).floor_to(Duration::minutes(1)).brief();
        let handle = if self.is_selected { HANDLE_GAP + 2.0 } else { 0.0 };
        let left = self.run(self.first(), 0.0).left() - 6.0 - handle;
        if left > self.scale.pixels.min + 30.0 {
            let colour = if plan.changes(self.focus) { palette.ink } else { palette.soft_ink };
            let start = painter.layout_no_wrap(start, font(size::SMALL, false), rgb(colour));
            self.write(painter, palette, left - start.size().x, start);
        }
        let published = self.trips.iter().filter(|&&trip| network.runs(trip) && !network.is_added(trip));
        let shift = published
            .max_by_key(|&&trip| trip == self.focus)
            .map_or(Duration::ZERO, |&trip| plan.of(trip).shift);
        let held = self
            .trips
            .iter()
            .map(|&trip| plan.of(trip).total_hold())
            .max()
            .filter(|&held| held > Duration::ZERO);
        let parts = [
            plan.service_counts_of(network, &self.trips).describe(),
            (shift != Duration::ZERO).then(|| shift.signed()),
            held.map(|held| format!("held {held}")),
            self.document.is_locked(self.lead).then(|| "locked".to_string()),
        ];
        let colour = rgb(if is_broken { palette.loss } else { palette.ink });
        let note = painter.layout_no_wrap(
            parts.into_iter().flatten().collect::<Vec<_>>().join(", "),
            font(size::SMALL, true),
            colour,
        );
        let open_until = network.trips[self.focus].finish() + self.document.window_of(self.focus).latest;
        let window_end = if self.shows_window() { self.scale.x(open_until) } else { f32::MIN };
        let after = (extent.right() + handle).max(window_end) + 8.0;
        let x = if after + note.size().x <= self.scale.pixels.max {
            after
        } else {
            ((left - 40.0).min(extent.left() - 8.0) - note.size().x).max(self.scale.pixels.min)
        };
        self.write(painter, palette, x, note);
    }

    /// Text from `left` on, with a plate behind it where the clock or a window would strike it through.
    fn write(&self, painter: &Painter, palette: &Palette, left: f32, text: std::sync::Arc<egui::Galley>) {
        let place = Align2::LEFT_CENTER.anchor_size(pos2(left, self.rect.center().y), text.size());
        let is_struck =
            self.is_selected || place.x_range().contains(self.scale.x(self.document.anchor.clock));
        if is_struck && !text.is_empty() {
            painter.rect_filled(place.expand2(vec2(2.0, 0.0)), 2, rgb(palette.canvas));
        }
        painter.galley(place.min, text, rgb(palette.ink));
    }

    /// Names the train, and the stop that is nearest to the pointer.
    pub fn tooltip(&self, ui: &mut Ui, pointer: Pos2) {
        let (network, plan, trip) = (self.document.network(), self.document.plan(), self.train_at(pointer));
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
        ui.label(strong(network.trip_name(trip)));
        if network.service().altered.contains_key(&trip) {
            ui.label(sentence(&plan.describe(network, trip)));
        }
        let distance =
            |&call: &CallId| (self.scale.x(plan.arrival(network, trip, call)) - pointer.x).abs() as i32;
        if let Some(call) =
            network.trips[trip].calls.ids().min_by_key(distance).filter(|_| network.runs(trip))
        {
            ui.label(format!(
                "{} {}",
                plan.arrival(network, trip, call).brief(),
                network.name_at(trip, call)
            ));
        }
        let others = self.document.companions(trip).len() - 1;
        if others > 0 {
            ui.label(small(format!("Moves with {}", count_of(others, "other train"))));
        }
        for &trip in self.followers.iter().take(FOLLOWERS_NAMED) {
            ui.label(small(format!("{} follows by {}", network.trip_name(trip), plan.of(trip).shift)));
        }
        ui.label(small("Ctrl-drag for a copy; right-click for more"));
    }
}
