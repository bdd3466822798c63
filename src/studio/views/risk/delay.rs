//! One late train: who is stranded and where, and which trains to hold. The night is shown as a preview.

use crate::drawing::{Emphasis, size};
use crate::model::{CallId, Duration, Passengers, Plan, TripId, rounded};
use crate::planner::{Delay, DelayRequest, NoAnswer, Response, Scenario};
use crate::studio::command::{Command, Export, FileAction, SolveAction};
use crate::studio::document::{Document, Preview, PreviewKind};
use crate::studio::jobs::Derived;
use crate::studio::ui::{
    HeadlineFigure, MapCanvas, RingLegend, Scene, change, choice, drop_down, duration_field,
    headline_figures, meaning, padded, palette, placeholder, rgb, section, small, strong, train_link,
    with_line,
};
use crate::studio::views::shared::WINDFALL;
use std::sync::atomic::AtomicBool;

use egui::{Grid, ScrollArea, Slider, Ui};

const STATIONS_LISTED: usize = 8;
/// Longer than the command's, as the window stays free meanwhile and most answers come far sooner.
const TIME_LIMIT: std::time::Duration = std::time::Duration::from_secs(2);

#[derive(Default)]
pub struct DelayPanel {
    canvas: MapCanvas,
    delay: Option<Delay>,
    /// The plan that numbers the delay's trip and call.
    plan: Plan,
    /// `None` for the rules' own.
    longest: Option<Duration>,
    nobody_waits: bool,
    response: Derived<(Scenario, DelayRequest), Result<Response, NoAnswer>>,
}

impl DelayPanel {
    /// Another preview would be lost if this one took its place.
    fn is_blocked(document: &Document) -> bool {
        document.preview.is_some() && !document.is_trial()
    }

    /// The delay is over once other trains run. True if they have just come to.
    fn follow_plan(&mut self, document: &Document) -> bool {
        let has_changed = self.plan.service() != document.project.plan.service();
        if has_changed {
            (self.delay, self.plan) = (None, document.project.plan.clone());
        }
        has_changed
    }

    /// A train has been dragged to this shift.
    pub fn drag(&mut self, document: &Document, trip: TripId, shift: Duration) -> Option<Command> {
        self.follow_plan(document);
        let by = (shift - document.project.plan.of(trip).shift).max(Duration::ZERO);
        self.set(document, Some(Delay { by, ..self.of(trip) }))
    }

    fn of(&self, trip: TripId) -> Delay {
        self.delay.filter(|delay| delay.trip == trip).unwrap_or(Delay {
            trip,
            call: CallId::FIRST,
            by: Duration::ZERO,
        })
    }

    /// The train shows as late at once; the knock-on and the holds follow.
    pub fn set(&mut self, document: &Document, delay: Option<Delay>) -> Option<Command> {
        let is_cancelled = delay.is_some_and(|delay| !document.network().runs(delay.trip));
        if Self::is_blocked(document) || is_cancelled || delay == self.delay {
            return None;
        }
        let mut plan = document.project.plan.clone();
        if let Some(delay) = delay {
            plan.add_wait(delay.trip, delay.call, delay.by);
        }
        self.delay = delay;
        Some(preview(plan))
    }

    fn request(&self, delay: Delay) -> DelayRequest {
        DelayRequest { longest_hold: self.longest, time_limit: Some(TIME_LIMIT), ..DelayRequest::new(delay) }
    }

    pub fn settings(&mut self, ui: &mut Ui, document: &Document, out: &mut Vec<Command>) {
        if self.follow_plan(document) && document.is_trial() {
            return out.push(SolveAction::Discard.into());
        }
        if Self::is_blocked(document) {
            return;
        }
        // Once the night has been kept or discarded, the delay is over.
        self.delay.take_if(|delay| delay.by > Duration::ZERO && !document.is_trial());
        let network = document.network();
        let Some(trip) = document.selected_train().or(self.delay.map(|delay| delay.trip)) else {
            ui.label(small("Select a train on the timeline."));
            return;
        };
        if !network.runs(trip) {
            ui.label(small("This train is cancelled. Select one that runs."));
            return;
        }
        let before = self.of(trip);
        let mut longest = self.request(before).limits(document.rules()).longest;
        let (mut delay, mut minutes) = (before, before.by.as_minutes());
        with_line(ui, network, network.line_of(trip), strong(network.trip_name(trip)));
        Grid::new("delay").show(ui, |ui| {
            ui.label("Late from");
            ui.spacing_mut().slider_width = 108.0;
            drop_down(ui, "Late from station", network.name_at(trip, delay.call), 160.0, |ui| {
                for call in
                    network.trips[trip].calls.ids().filter(|&call| call != network.trips[trip].last_call())
                {
                    ui.selectable_value(&mut delay.call, call, network.name_at(trip, call));
                }
            });
            ui.end_row();
            let label = ui.label("Minutes late");
            let slider =
                Slider::new(&mut minutes, 0.0..=30.0).step_by(0.5).clamping(egui::SliderClamping::Edits);
            if ui.add(slider).labelled_by(label.id).changed() {
                delay.by = Duration::from_seconds((minutes * 60.0) as i32);
            }
            ui.end_row();
            let label = ui.label("Longest hold");
            let field = duration_field(
                ui,
                &mut longest,
                [Duration::ZERO, Duration::minutes(30)],
                Duration::from_seconds(30),
            );
            self.longest = field.labelled_by(label.id).changed().then_some(longest).or(self.longest);
        });
        if delay != before
            && let Some(preview) = self.set(document, Some(delay))
        {
            out.push(preview);
        }
    }

    pub fn show(&mut self, ui: &mut Ui, document: &Document, out: &mut Vec<Command>) {
        if Self::is_blocked(document) {
            return placeholder(ui, "Apply or discard the plan on show first.", |_| {});
        }
        let Some(delay) = self.delay.filter(|delay| delay.by > Duration::ZERO) else {
            return placeholder(
                ui,
                "Drag a train on the timeline to make it late.\nThe plan itself stays as it is.",
                |_| {},
            );
        };
        let (asked, request) =
            (document.scenario().with_plan(document.project.plan.clone()), self.request(delay));
        let response = self.response.get_stoppable(ui.ctx(), (asked.clone(), request), || {
            move |cancel: &AtomicBool| asked.respond(&request, cancel)
        });
        let response = match response {
            Some(Ok(response)) => response,
            Some(Err(why)) => return placeholder(ui, &why.to_string(), |_| {}),
            None => return placeholder(ui, "Weighing the holds…", |_| {}),
        };
        padded(ui, |ui| {
            ui.add_space(size::GAP);
            headline(ui, response);
            ui.horizontal(|ui| {
                choice(ui, &mut self.nobody_waits, &[(false, "With the holds"), (true, "If nobody waits")]);
                let export = ui
                    .button("Export for station displays…")
                    .on_hover_text("The latest departures of this night, as CSV");
                if export.clicked() {
                    out.push(FileAction::Export(Export::Latest).into());
                }
            });
        });
        let (plan, stranded) = match self.nobody_waits {
            true => (&response.delayed_plan, &response.stranded[0]),
            false => (&response.plan, &response.stranded[1]),
        };
        if plan != document.plan() && document.preview.is_some() {
            out.push(preview(plan.clone()));
        }
        let network = document.network();
        let lost = stranded.lost_by_origin();
        let details =
            egui::Panel::left("holds").frame(egui::Frame::new().inner_margin(size::MARGIN)).resizable(false);
        details.exact_size((ui.available_width() * 0.5).min(380.0)).show(ui, |ui| {
            ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
                advice(ui, document, response, out);
                if !lost.is_empty() {
                    section(ui, "Stranded, by where they set out");
                }
                for &(station, count) in lost.iter().take(STATIONS_LISTED) {
                    ui.label(small(format!("{count} at {}", network.station_name(station))));
                }
            })
        });
        let bubbles: Vec<_> = lost.iter().map(|&(station, count)| (station, -count.as_f64())).collect();
        let legend = RingLegend {
            gain: None,
            loss: "Stranded, by where they set out",
            amount: rounded,
            if_none: "Nobody is. Try a longer delay.",
        };
        legend.show(ui, &bubbles);
        let emphasis = Emphasis::naming_the_largest(bubbles);
        let scene = Scene { network, layout: &document.layout, outlook: None, emphasis };
        let shown = self.canvas.show(ui, scene, |_| Vec::new());
        if let Some(station) = shown.pointed {
            let count = lost.iter().find(|own| own.0 == station).map_or(Passengers::ZERO, |own| own.1);
            shown
                .response
                .on_hover_text_at_pointer(format!("{}: {count} stranded", network.station_name(station)));
        }
    }
}

fn preview(plan: Plan) -> Command {
    Preview { kind: PreviewKind::DelayedNight, plan }.into()
}

fn headline(ui: &mut Ui, response: &Response) {
    let [if_nobody_waits, still] = response.stranded.each_ref().map(|own| own.overall.lost.to_string());
    let net = (response.after != response.before).then(|| change(ui, response.after - response.before));
    headline_figures(
        ui,
        [
            ("Stranded if nobody waits", if_nobody_waits, None, meaning::STRANDED_BY_DELAY),
            ("Stranded with the holds", still, None, meaning::STILL_STRANDED),
            ("Home with the holds", response.after.to_string(), net, meaning::HOME_WITH_HOLDS),
        ]
        .map(|(title, figure, change, meaning)| HeadlineFigure {
            title: title.to_string(),
            figure,
            change,
            meaning,
        }),
    );
    if response.after > response.before {
        ui.label(small(WINDFALL));
    }
}

fn advice(ui: &mut Ui, document: &Document, response: &Response, out: &mut Vec<Command>) {
    let network = document.network();
    if response.holds.is_empty() {
        let is_harmless = response.stranded[0].overall.lost == Passengers::ZERO;
        ui.label(if is_harmless { "This delay strands nobody." } else { "No hold was found that helps." });
    }
    for hold in &response.holds {
        train_link(ui, network, hold.trip, format!("{}: saves {}", hold.describe(network), hold.saves), out);
    }
    if !response.is_proven {
        ui.colored_label(rgb(palette(ui).caution), "The best found in the time; not proven.");
    }
    for (title, connections) in
        [("Broken by the delay", &response.broken), ("Broken by the holds", &response.broken_by_holds)]
    {
        if !connections.is_empty() {
            section(ui, title);
        }
        for connection in connections {
            ui.label(small(connection.describe(network)));
        }
    }
}
