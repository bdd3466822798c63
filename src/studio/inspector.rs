//! The panel on the right: the plan's score, the rules that it breaks, and the selection.

use egui::{Frame, Rect, RichText, ScrollArea, Sense as Senses, Ui, vec2};

use super::command::{Action, Command, Selection};
use super::document::Document;
use super::gains::Gain;
use super::style::{font, palette, rgb};
use super::train_inspector;
use super::widgets::{
    change, connection_list, primary_button, section, small, strong, train_link, with_line,
};
use crate::access::{Anchor, Journey, Sense};
use crate::figures::size;
use crate::model::{Colour, Passengers, StationId, count_of, sentence, thousands};

const RULES_SHOWN: usize = 2;

pub fn show(ui: &mut Ui, document: &Document, gains: &[Gain], out: &mut Vec<Command>) {
    score(ui, document);
    if let Some((title, _)) = &document.preview {
        card(ui, palette(ui).accent, |ui| {
            ui.label(strong(format!("{title}, not yet applied")));
            ui.horizontal(|ui| {
                out.extend(
                    ui.add(primary_button(ui, Action::Apply.label()))
                        .clicked()
                        .then_some(Action::Apply.into()),
                );
                out.extend(ui.button(Action::Discard.label()).clicked().then_some(Action::Discard.into()));
            });
        });
    }
    ui.separator();
    // At the foot, where its coming and going moves no control.
    if !document.figures.violations.is_empty() {
        let foot = egui::Panel::bottom("broken rules")
            .frame(Frame::NONE)
            .resizable(false)
            .show_separator_line(false);
        foot.show(ui, |ui| broken_rules(ui, document, out));
    }
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        // Its own id keeps a field's drag alive when a card appears.
        ui.scope_builder(egui::UiBuilder::new().scope_id(egui::Id::unique("selection")), |ui| match document
            .selection
        {
            Selection::Nothing => overview(ui, document, out),
            Selection::Station(station) => station_details(ui, document, station, out),
            Selection::Train(trip) => train_inspector::show(ui, document, trip, gains, out),
        });
    });
}

fn card(ui: &mut Ui, tint: Colour, contents: impl FnOnce(&mut Ui)) {
    Frame::new()
        .fill(rgb(tint).gamma_multiply(0.15))
        .corner_radius(size::CORNER)
        .inner_margin(size::GAP)
        .show(ui, |ui| {
            ui.set_width(ui.available_width());
            contents(ui);
        });
}

fn score(ui: &mut Ui, document: &Document) {
    let (palette, figures) = (palette(ui), &document.figures);
    let [served, published, total, gained, lost] =
        [figures.served, document.published, document.total, figures.gained, figures.lost]
            .map(|score| score.of(document.objective));
    ui.horizontal(|ui| {
        ui.label(RichText::new(served.to_string()).font(font(size::HEADLINE, true)));
        if !document.plan().is_empty() {
            ui.label(change(ui, served - published).size(size::HEADING))
                .on_hover_text("Against the published timetable");
        }
    });
    ui.label(format!("of {total} {} get home", document.objective.noun()))
        .on_hover_text(format!("Demand: {}", document.project.demand.describe()));

    let (bar, _) = ui.allocate_exact_size(vec2(ui.available_width(), 6.0), Senses::hover());
    let up_to = |count: Passengers| {
        Rect::from_min_size(
            bar.min,
            vec2(bar.width() * (count.as_f64() / total.as_f64().max(1e-9)) as f32, bar.height()),
        )
    };
    ui.painter().rect_filled(bar, 3, rgb(palette.control));
    ui.painter().rect_filled(
        up_to(served.max(published)),
        3,
        rgb(palette.for_change(served.cmp(&published))),
    );
    ui.painter().rect_filled(up_to(served.min(published)), 3, rgb(palette.faint_ink));

    let budget =
        document.rules().budget.map(|budget| format!(" of {}", budget.in_minutes())).unwrap_or_default();
    let lines = match document.plan().is_empty() {
        true => ["The timetable as published".to_string(), format!("{} are stranded", total - served)],
        false => [
            format!("{}{budget}, {}", figures.extra.as_extra(), document.plan().summary()),
            format!("{gained} gain a way home, {lost} lose one"),
        ],
    };
    ui.label(small(lines.join("\n")));
}

fn broken_rules(ui: &mut Ui, document: &Document, out: &mut Vec<Command>) {
    let broken = &document.figures.violations;
    card(ui, palette(ui).loss, |ui| {
        ui.label(strong(format!("{} broken", count_of(broken.len(), "rule"))).color(rgb(palette(ui).loss)));
        for violation in broken.iter().take(RULES_SHOWN) {
            let text = RichText::new(&violation.message).small();
            match violation.trips.first() {
                Some(&trip) => train_link(ui, document.network(), trip, text, out),
                None => drop(ui.label(text)),
            }
        }
        if broken.len() > RULES_SHOWN {
            out.extend(
                ui.link(small(format!("and {} more", broken.len() - RULES_SHOWN)))
                    .clicked()
                    .then_some(Action::ShowProblems.into()),
            );
        }
    });
}

fn overview(ui: &mut Ui, document: &Document, out: &mut Vec<Command>) {
    let connections = document.figures.connections.iter().flatten();
    let (made, all) =
        (connections.clone().filter(|connection| connection.is_made()).count(), connections.count());
    ui.label(format!("{} of {} work.", thousands(made as u64), count_of(all, "last-train connection")));
    connection_list(
        ui,
        document.network(),
        "Nearest misses",
        &document.figures.nearest_misses(|_| true),
        6,
        out,
    );
    section(ui, "Demand");
    ui.label(small(sentence(&document.project.demand.describe())));
}

fn station_details(ui: &mut Ui, document: &Document, id: StationId, out: &mut Vec<Command>) {
    let (network, anchor) = (document.network(), document.anchor);
    let station = &network.stations[id];
    ui.heading(&station.name);
    let lines = network.lines_at[id].iter().map(|&line| &network.lines[line].name);
    ui.label(small(station.other_names.iter().chain(lines).cloned().collect::<Vec<_>>().join(" · ")));
    ui.horizontal(|ui| {
        for (sense, text) in [(Sense::From, "Look from here"), (Sense::To, "Look to here")] {
            out.extend(ui.button(text).clicked().then_some(Command::Look(Anchor {
                station: id,
                sense,
                ..anchor
            })));
        }
    });
    if id != anchor.station {
        let (origin, destination) = anchor.pair(id);
        section(
            ui,
            &format!(
                "Last journey: {} to {}",
                network.station_name(origin),
                network.station_name(destination)
            ),
        );
        match &document.journey {
            None => drop(ui.label("There is none at any time.")),
            Some(journey) => {
                let (leaves, palette) = (journey.departure(), palette(ui));
                let verdict = match leaves >= anchor.clock {
                    true => strong(format!("Leave by {}", leaves.brief())),
                    false => {
                        strong(format!("It left at {}, {} too early", leaves.brief(), anchor.clock - leaves))
                            .color(rgb(palette.loss))
                    }
                };
                ui.label(verdict);
                if let Some(published) =
                    anchor.latest(&document.assessor.published, id).filter(|&published| published != leaves)
                {
                    ui.label(small(format!("As published: {}", published.brief())));
                }
                itinerary(ui, document, journey);
            }
        }
    }
    connection_list(
        ui,
        network,
        "Missed here",
        &document.figures.nearest_misses(|connection| connection.station == id),
        8,
        out,
    );
}

fn itinerary(ui: &mut Ui, document: &Document, journey: &Journey) {
    let network = document.network();
    for (index, leg) in journey.legs.iter().enumerate() {
        if let Some(before) = index.checked_sub(1).map(|index| journey.legs[index]) {
            let walk = network
                .walk(
                    network.call(before.trip, before.alight).platform,
                    network.call(leg.trip, leg.board).platform,
                )
                .unwrap_or_default();
            ui.label(small(format!("Walk {walk}, with {} to spare", leg.departure - before.arrival - walk)));
        }
        let line = network.line_of(leg.trip);
        with_line(
            ui,
            network,
            line,
            strong(format!("{} {}", network.lines[line].name, network.heading_of(leg.trip))),
        );
        let ends = [(leg.departure, leg.board), (leg.arrival, leg.alight)];
        let ends = ends.map(|(time, call)| format!("    {time}  {}", network.name_at(leg.trip, call)));
        ui.label(ends.join("\n"));
    }
}
