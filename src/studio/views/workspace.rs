//! The layout of the working area, and what its views remember between frames.

use egui::{CentralPanel, Frame, Panel, Ui};

use super::access::AccessView;
use super::connections::ConnectionsView;
use super::diagram::DiagramView;
use super::journeys::JourneysView;
use super::map::MapView;
use super::network::NetworkView;
use super::optimize::OptimizeView;
use super::plans::PlansView;
use super::risk::RiskView;
use super::transfers::TransfersView;
use crate::access::AnchorEnd;
use crate::drawing::size;
use crate::files::{Content, ExportOptions};
use crate::studio::command::{Command, Edit, Export, View};
use crate::studio::document::Document;
use crate::studio::inspector::inspector;
use crate::studio::jobs::{Gains, NearMisses, Solver};
use crate::studio::timeline::Timeline;
use crate::studio::ui::{palette, rgb};

#[derive(Default)]
pub struct Views {
    pub current: View,
    pub hides_timeline: bool,
    pub timeline: Timeline,
    pub optimize: OptimizeView,
    pub risk: RiskView,
    pub transfers: TransfersView,
    pub network: NetworkView,
    map: MapView,
    diagram: DiagramView,
    connections: ConnectionsView,
    access: AccessView,
    journeys: JourneysView,
    plans: PlansView,
    gains: Gains,
    misses: NearMisses,
}

impl Views {
    /// For another project.
    pub fn start_afresh(&mut self) {
        *self = Self { current: self.current, hides_timeline: self.hides_timeline, ..Self::default() };
    }

    /// For an edited network, whose stations and trips may be numbered differently.
    pub fn follow_network(&mut self) {
        let mut network = std::mem::take(&mut self.network);
        network.follow_network();
        self.start_afresh();
        self.network = network;
    }

    /// While a late train is being tried, dragging a train sets its delay and leaves the plan alone.
    pub fn reinterpret(&mut self, command: Command, document: &Document) -> Option<Command> {
        match command {
            _ if self.current != View::Risk || !self.risk.shows_delay => Some(command),
            Command::Edit(Edit::Shift(trip, shift)) => self.risk.delay.drag(document, Some((trip, shift))),
            Command::Abandon => self.risk.delay.drag(document, None),
            _ => Some(command),
        }
    }

    /// The other views judge or change plans, and would take a delayed night for one.
    pub fn may_show_a_trial(&self) -> bool {
        match self.current {
            View::Risk => self.risk.shows_delay,
            view => {
                matches!(view, View::Map | View::Diagram | View::Connections | View::Access | View::Journeys)
            }
        }
    }

    fn shows_timeline(&self) -> bool {
        !self.hides_timeline && !matches!(self.current, View::Transfers | View::Journeys | View::Network)
    }

    /// For the status bar, until there is something to report.
    pub fn hint(&self) -> &'static str {
        match self.current {
            View::Map if self.shows_timeline() => {
                "Drag a train on the timeline, or double-click a station to start from it."
            }
            _ => "Help lists the mouse and keys.",
        }
    }

    pub fn show(&mut self, ui: &mut Ui, document: &Document, solver: &mut Solver, out: &mut Vec<Command>) {
        let canvas = Frame::new().fill(rgb(palette(ui).canvas));
        let side = Panel::right("inspector")
            .frame(Frame::new().fill(rgb(palette(ui).panel)).inner_margin(size::MARGIN));
        let shows_timeline = self.shows_timeline();
        let gains = self.gains.of_selection(ui.ctx(), document);
        side.resizable(true)
            .default_size(310.0)
            .size_range(270.0..=520.0)
            .show(ui, |ui| inspector::show(ui, document, gains, &mut self.misses, out));

        if !shows_timeline {
            self.timeline.place(ui.available_rect_before_wrap(), document, &document.rows());
        } else {
            let height = ui.available_height();
            let timeline =
                Panel::bottom(("timeline", &document.network().name)).frame(canvas).resizable(true);
            let timeline =
                timeline.default_size(Timeline::wanted_height(document).min((height * 0.33).min(280.0)));
            timeline
                .size_range(80.0..=height * 0.75)
                .show(ui, |ui| self.timeline.show(ui, document, gains, out));
        }
        CentralPanel::no_frame().frame(canvas).show(ui, |ui| match self.current {
            View::Map => self.map.show(ui, document, out),
            View::Diagram => self.diagram.show(ui, document, &mut self.timeline, out),
            View::Connections => self.connections.show(ui, document, &mut self.misses, out),
            View::Access => self.access.show(ui, document, out),
            View::Optimize => self.optimize.show(ui, document, solver, out),
            View::Risk => self.risk.show(ui, document, solver, out),
            View::Transfers => {
                let is_busy = solver.is_busy();
                self.transfers.show(ui, document, (&mut solver.sync, is_busy), out);
            }
            View::Journeys => self.journeys.show(ui, document, out),
            View::Plans => self.plans.show(ui, document, (&mut self.risk.stress, solver.settings.seed), out),
            View::Network => self.network.show(ui, document, out),
        });
        self.network.commit(ui.ctx(), out);
    }

    /// What an export should show, to match the window.
    pub fn showing(
        &mut self,
        export: Export,
        document: &Document,
        solver: &Solver,
        is_dark: bool,
    ) -> ExportOptions {
        let content = export.content();
        let station = match export {
            Export::Posters => None,
            Export::Poster => document.selected_station().map(|station| (station, AnchorEnd::Origin)),
            _ => Some((document.anchor.station, document.anchor.end)),
        };
        ExportOptions {
            content,
            against: Some(document.baseline().0.to_string()),
            objective: document.objective,
            station,
            clock: Some(document.anchor.clock),
            projection: document.layout.projection,
            labels: self.map.canvas.text,
            corridor: Some(self.diagram.corridor(document).clone()),
            times: self.timeline.chosen_times(),
            trade_off: Some(solver.curve.clone()),
            is_dark: is_dark && content != Some(Content::Report),
        }
    }
}
