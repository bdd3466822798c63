//! The working area: the view on show, with the inspector and the timeline around it.

use egui::{CentralPanel, Frame, Panel, Ui};

use super::list::all_views;
use super::shared::StressPanel;
use super::view::{View, ViewContext};
use crate::access::AnchorEnd;
use crate::drawing::size;
use crate::files::{Content, ExportOptions};
use crate::studio::command::{Command, Export, Topic, ViewTab};
use crate::studio::document::{Document, Hover};
use crate::studio::inspector::inspector;
use crate::studio::jobs::{Gains, NearMisses, Solvers};
use crate::studio::timeline::Timeline;
use crate::studio::ui::landmark::Landmark;
use crate::studio::ui::{Room, palette, rgb};

pub struct Workspace {
    views: Vec<Box<dyn View>>,
    current: usize,
    pub hides_timeline: bool,
    pub timeline: Timeline,
    gains: Gains,
    near_misses: NearMisses,
    stress: StressPanel,
}

impl Default for Workspace {
    fn default() -> Self {
        Self {
            views: all_views(),
            current: 0,
            hides_timeline: false,
            timeline: Timeline::default(),
            gains: Gains::default(),
            near_misses: NearMisses::default(),
            stress: StressPanel::default(),
        }
    }
}

impl Workspace {
    pub fn tabs(&self) -> impl Iterator<Item = ViewTab> {
        self.views.iter().map(|view| view.tab())
    }

    pub fn current(&self) -> &dyn View {
        &*self.views[self.current]
    }

    pub fn turn_to(&mut self, tab: ViewTab) {
        self.current = self.views.iter().position(|view| view.tab().key == tab.key).unwrap_or(self.current);
    }

    pub fn reveal(&mut self, topic: Topic) {
        self.current = self.views.iter_mut().position(|view| view.reveal(topic)).unwrap_or(self.current);
    }

    /// For another project.
    pub fn start_afresh(&mut self) {
        *self = Self { current: self.current, hides_timeline: self.hides_timeline, ..Self::default() };
    }

    /// For an edited network, whose stations and trips may be numbered differently.
    pub fn follow_network(&mut self) {
        let old_views = std::mem::take(&mut self.views);
        self.start_afresh();
        for (fresh, mut old) in self.views.iter_mut().zip(old_views) {
            if old.follow_network() {
                *fresh = old;
            }
        }
    }

    pub fn reinterpret(&mut self, command: Command, document: &Document) -> Option<Command> {
        self.views[self.current].reinterpret(command, document)
    }

    pub fn take_hover(&mut self) -> Option<Hover> {
        self.views[self.current].take_hover()
    }

    pub fn take_unsent_edits(&mut self) -> Vec<Command> {
        self.views.iter_mut().flat_map(|view| view.take_unsent_edits()).collect()
    }

    fn shows_timeline(&self) -> bool {
        !self.hides_timeline && self.current().has_timeline()
    }

    /// For the status bar, until there is something to report.
    pub fn hint(&self) -> &'static str {
        let own = self.current().timeline_hint().filter(|_| self.shows_timeline());
        own.unwrap_or("Help lists the mouse and keys.")
    }

    pub fn show(&mut self, ui: &mut Ui, document: &Document, solvers: &mut Solvers, out: &mut Vec<Command>) {
        let shows_timeline = self.shows_timeline();
        let Self { views, current, timeline, gains, near_misses, stress, .. } = self;
        let gains = gains.of_selection(ui.ctx(), document);
        // Each size of window has its own panels, and remembers how they were dragged.
        let (across, down) = (Room::across(ui), Room::down(ui));
        Panel::right(("inspector", across))
            .frame(Frame::new().fill(rgb(palette(ui).panel)).inner_margin(size::MARGIN))
            .resizable(true)
            .default_size(across.pick([288.0, 320.0, 420.0]))
            .size_range(280.0..=560.0)
            .show(ui, |ui| inspector(ui, document, gains, near_misses, out));

        let canvas = Frame::new().fill(rgb(palette(ui).canvas));
        if shows_timeline {
            let height = ui.available_height();
            Panel::bottom(("timeline", &document.network().name, down))
                .frame(canvas)
                .resizable(true)
                .default_size(Timeline::wanted_height(document, down.pick([6, 10, 18])))
                .size_range(80.0..=height * 0.75)
                .show(ui, |ui| timeline.show(ui, document, gains, out));
        } else {
            timeline.place(ui.available_rect_before_wrap(), document, &document.rows());
        }
        CentralPanel::no_frame().frame(canvas).show(ui, |ui| {
            Landmark::View.mark(ui, ui.max_rect());
            views[*current].show(ui, ViewContext { document, solvers, timeline, near_misses, stress, out });
        });

        let is_editing = ui.ctx().text_edit_focused() || ui.input(|input| input.pointer.any_down());
        if !is_editing {
            // Ahead of any edit by a button, which may renumber what these name.
            out.splice(0..0, self.take_unsent_edits());
        }
    }

    /// What an export should show, to match the window.
    pub fn export_options(
        &mut self,
        export: Export,
        document: &Document,
        solvers: &Solvers,
        is_dark: bool,
    ) -> ExportOptions {
        let content = export.content();
        let station = match export {
            Export::Posters(_) => None,
            Export::Poster(_) => document.selected_station().map(|station| (station, AnchorEnd::Origin)),
            _ => Some((document.anchor.station, document.anchor.end)),
        };
        let mut options = ExportOptions {
            content,
            paper: export.paper(),
            against: Some(document.baseline().0.to_string()),
            objective: document.objective,
            station,
            clock: Some(document.anchor.clock),
            projection: document.layout.projection,
            times: self.timeline.chosen_times(),
            trade_off: solvers.optimiser.current_curve(document).cloned(),
            is_dark: is_dark && content != Some(Content::Report),
            ..ExportOptions::default()
        };
        for view in &mut self.views {
            view.frame_export(document, &mut options);
        }
        options
    }
}
