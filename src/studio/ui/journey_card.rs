//! A journey on screen: its legs, its cost, and how sure the choice of it is.

use egui::{Frame, Grid, Label, Role, Sense, Stroke, Ui, WidgetInfo};

use super::meaning::{self, Explained};
use super::style::{palette, rgb};
use super::widgets::{section, small, strong, with_line};
use crate::access::{Journey, Stage};
use crate::drawing::size;
use crate::journey::{Chosen, FoundJourney, Sensitivity};
use crate::model::{Costs, Network, Time, count_of};

pub fn journey_legs(ui: &mut Ui, network: &Network, journey: &Journey) {
    for stage in journey.stages(network) {
        match stage {
            Stage::Between(words) => {
                ui.label(small(words));
            }
            Stage::Walk(walk) => {
                ui.label(strong(format!("Walk {}", walk.takes())));
                let [from, to] = [walk.from, walk.to].map(|station| network.station_name(station));
                if journey.legs.is_empty() {
                    ui.add(Label::new(format!("{from} and {to} are linked, so no train is needed.")).wrap());
                } else {
                    timed_places(ui, [(walk.departure, from), (walk.arrival, to)]);
                }
            }
            Stage::Ride(leg) => {
                let line = network.line_of(leg.trip);
                let added = if network.is_added(leg.trip) { " (added)" } else { "" };
                let name = format!("{} {}{added}", network.lines[line].name, network.heading_of(leg.trip));
                with_line(ui, network, line, strong(name));
                let [from, to] = [leg.board, leg.alight].map(|call| network.name_at(leg.trip, call));
                timed_places(ui, [(leg.departure, from), (leg.arrival, to)]);
            }
        }
    }
}

fn timed_places(ui: &mut Ui, places: [(Time, &str); 2]) {
    for (time, place) in places {
        ui.allocate_ui_with_layout(
            egui::vec2(ui.available_width(), 0.0),
            egui::Layout::left_to_right(egui::Align::Min),
            |ui| (ui.label(format!("    {time}")), ui.add(Label::new(place).wrap())),
        );
    }
}

/// True if it was clicked.
pub fn journey_card(
    ui: &mut Ui,
    network: &Network,
    found: &FoundJourney,
    costs: &Costs,
    is_chosen: bool,
) -> bool {
    let (palette, title) = (palette(ui), found.title(costs));
    let frame = Frame::new().fill(rgb(palette.canvas)).corner_radius(size::CORNER).inner_margin(size::GAP);
    let shown = frame
        .stroke(Stroke::new(1.5, rgb(if is_chosen { palette.accent } else { palette.rule })))
        .show(ui, |ui| {
            ui.set_width(ui.available_width());
            ui.spacing_mut().item_spacing.y = 2.0;
            let heading = ui.heading(&title).rect;
            ui.label(small(found.summary(network)));
            ui.add_space(4.0);
            journey_legs(ui, network, &found.journey);
            if let Some(breakdown) = &found.breakdown {
                ui.add_space(4.0);
                ui.spacing_mut().interact_size.y = 14.0;
                // The names wrap in a card that shares the panel with another.
                let names = (ui.available_width() - 112.0).max(60.0);
                let grid = Grid::new(ui.next_auto_id()).min_col_width(0.0).max_col_width(names);
                grid.spacing([6.0, 1.0]).show(ui, |ui| {
                    for part in breakdown.parts(costs).iter().filter(|part| part.amount != 0.0) {
                        ui.label(small(part.name));
                        ui.add(Label::new(small(part.describe_amount(network))).extend());
                        ui.add(
                            Label::new(small(format!(
                                "{} {}",
                                if part.is_money { '÷' } else { '×' },
                                part.weight
                            )))
                            .extend(),
                        );
                        ui.add(Label::new(small(format!("{:.1}", part.cost()))).extend());
                        ui.end_row();
                    }
                });
            }
            heading
        });
    let response = ui.interact(shown.response.rect, shown.response.id.with("card"), Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::Button, true, is_chosen, format!("Show {title}")));
    let meaning = match (found.usual_time, found.breakdown) {
        (Some(_), _) => meaning::LAST_WAY,
        (_, Some(_)) => meaning::JOURNEY_COST,
        _ => meaning::JOURNEY_TIMES,
    };
    ui.interact(shown.inner, response.id.with("title"), Sense::hover()).means(meaning);
    response.clicked()
}

pub fn sensitivity(ui: &mut Ui, network: &Network, Sensitivity { draws, choices }: &Sensitivity) {
    let (Some(low), Some(high)) = (draws.first(), draws.last()) else { return };
    section(ui, &format!("{}, from {low:.2} to {high:.2}", count_of(draws.len(), "draw")))
        .means(meaning::DRAWS);
    for Chosen { journey, draws: count, from } in choices {
        let share = *count as f32 / draws.len() as f32;
        ui.add(egui::ProgressBar::new(share).desired_height(6.0))
            .widget_info(|| WidgetInfo::labeled(Role::ProgressIndicator, true, count_of(*count, "draw")));
        let from = from.map(|from| format!(", from a weight of {from:.3}")).unwrap_or_default();
        ui.add(
            Label::new(
                egui::RichText::new(format!(
                    "{:.0}% choose {}{from}",
                    share * 100.0,
                    journey.describe(network)
                ))
                .small(),
            )
            .wrap(),
        );
    }
    ui.add_space(size::GAP);
}
