//! The wait at interchanges before and after: in all, in tables, as flows and on the map.

use std::collections::BTreeSet;

use egui::{Grid, Label, RichText, ScrollArea, Ui};

use crate::drawing::{Emphasis, size};
use crate::model::{DirectionId, Network, StationId, percent_change, rounded};
use crate::planner::{Tally, Waits, WaitsBy};
use crate::studio::document::Document;
use crate::studio::ui::{
    HeadlineFigure, MapCanvas, Scene, TABLE_ROW, drop_down, headline_figures, padded, palette, placeholder,
    rgb, small, strong, swatch, table,
};

fn minutes(seconds: f64) -> String {
    rounded(seconds / 60.0)
}

/// Less is better.
fn coloured(ui: &Ui, text: String, before: f64, after: f64) -> RichText {
    strong(text).color(rgb(palette(ui).for_change(before.round().total_cmp(&after.round()))))
}

pub fn headline(ui: &mut Ui, document: &Document, waits: &Waits) {
    let ([before, after], [old, new]) = (waits.totals, waits.overall().map(Tally::average));
    let figures = [
        ("Wait at changes", before.wait, after.wait),
        ("Wait at origins", before.origin_wait, after.origin_wait),
        ("Journey time", before.journey, after.journey),
    ];
    headline_figures(
        ui,
        figures.map(|(title, before, after)| {
            let change = (minutes(before) != minutes(after))
                .then(|| coloured(ui, percent_change(before, after), before, after));
            HeadlineFigure { title: format!("{title}, minutes"), figure: minutes(after), change }
        }),
    );
    let against =
        if old == new { String::new() } else { format!(", against {old} under {}", document.baseline().0) };
    ui.label(format!(
        "{} of {} passengers change, and wait {new} each time on average{against}.",
        rounded(after.changing),
        rounded(before.passengers)
    ));
    if after.stranded > 0.0 {
        ui.colored_label(
            rgb(palette(ui).loss),
            format!("This plan strands {}, whom its figures leave out.", rounded(after.stranded.ceil())),
        );
    }
}

/// The most waiting first. Returns the key of a row that was clicked.
pub fn table_of<Key: Copy>(
    ui: &mut Ui,
    title: &str,
    tallies: &WaitsBy<Key>,
    name: impl Fn(Key) -> String,
) -> Option<Key> {
    let (mut rows, mut clicked): (Vec<_>, _) = (tallies.iter().collect(), None);
    rows.sort_by(|a, b| b.1[0].wait.total_cmp(&a.1[0].wait));
    let titles = [
        (title, 120.0),
        ("Changes", 62.0),
        ("Minutes before", 88.0),
        ("After", 62.0),
        ("Saved", 62.0),
        ("Average", 92.0),
    ];
    table(ui, &titles, None).body(|body| {
        body.rows(TABLE_ROW, rows.len(), |mut row| {
            let (&key, &[before, after]) = rows[row.index()];
            for text in [name(key), rounded(after.transfers), minutes(before.wait), minutes(after.wait)] {
                row.col(|ui| {
                    ui.add(Label::new(text).truncate());
                });
            }
            row.col(|ui| {
                ui.label(coloured(ui, minutes(before.wait - after.wait), before.wait, after.wait));
            });
            row.col(|ui| {
                ui.label(format!("{} to {}", before.average(), after.average()));
            });
            clicked = row.response().clicked().then_some(key).or(clicked);
        });
    });
    clicked
}

/// One interchange's changes, from each direction to each other.
pub fn flows(ui: &mut Ui, network: &Network, waits: &Waits, chosen: &mut Option<StationId>) {
    let busiest =
        waits.by_station.iter().max_by(|a, b| a.1[0].wait.total_cmp(&b.1[0].wait)).map(|entry| *entry.0);
    let Some(station) = chosen.filter(|station| waits.by_station.contains_key(station)).or(busiest) else {
        return placeholder(ui, "Nobody changes in this period.", |_| {});
    };
    ui.horizontal(|ui| {
        drop_down(ui, "Interchange", strong(network.station_name(station)), 220.0, |ui| {
            let mut stations: Vec<StationId> = waits.by_station.keys().copied().collect();
            stations.sort_by_key(|&station| network.station_name(station));
            for other in stations {
                ui.selectable_value(chosen, Some(other), network.station_name(other));
            }
        });
        ui.label(small("From each row to each column: changes, and the average wait."));
    });
    let here = || waits.flows.iter().filter(|flow| flow.0.0 == station);
    let (arriving, leaving): (BTreeSet<DirectionId>, BTreeSet<DirectionId>) =
        here().map(|(key, _)| (key.1, key.2)).unzip();
    let most = here().map(|flow| flow.1[1].transfers).fold(1.0, f64::max);
    let width = ((ui.available_width() - 8.0) / (leaving.len() + 1) as f32 - 8.0).clamp(104.0, 190.0);
    let title = |ui: &mut Ui, id: DirectionId| {
        let direction = &network.directions[id];
        ui.vertical(|ui| {
            ui.horizontal(|ui| {
                swatch(ui, network.lines[direction.line].colour);
                ui.add(Label::new(strong(&network.lines[direction.line].name)).truncate());
            });
            ui.add(Label::new(small(&direction.heading)).wrap());
        });
    };
    let grid = |ui: &mut Ui| {
        ui.label("");
        for &to in &leaving {
            title(ui, to);
        }
        ui.end_row();
        for &from in &arriving {
            title(ui, from);
            for &to in &leaving {
                let Some([before, after]) = waits.flows.get(&(station, from, to)) else {
                    ui.label("");
                    continue;
                };
                let fill =
                    palette(ui).faded(palette(ui).accent, 0.06 + 0.3 * (after.transfers / most) as f32);
                egui::Frame::new().fill(rgb(fill)).corner_radius(size::CORNER).inner_margin(4).show(
                    ui,
                    |ui| {
                        ui.set_width(width - 8.0);
                        ui.vertical(|ui| {
                            ui.label(strong(rounded(after.transfers)));
                            ui.label(
                                RichText::new(format!("{} to {}", before.average(), after.average())).small(),
                            );
                        });
                    },
                );
            }
            ui.end_row();
        }
    };
    ScrollArea::both().auto_shrink(false).show(ui, |ui| {
        Grid::new(("flows", station)).min_col_width(width).max_col_width(width).show(ui, grid)
    });
}

/// Returns an interchange that was clicked.
pub fn map(ui: &mut Ui, document: &Document, waits: &Waits, canvas: &mut MapCanvas) -> Option<StationId> {
    let network = document.network();
    padded(ui, |ui| {
        ui.label(small("Blue rings: less waiting there. Vermilion: more. The thicker, the more minutes."));
    });
    let bubbles = waits
        .by_station
        .iter()
        .map(|(&station, [before, after])| (station, (before.wait - after.wait).round()))
        .collect();
    let scene = Scene {
        network,
        layout: &document.layout,
        outlook: None,
        emphasis: Emphasis { bubbles, ..Emphasis::default() },
    };
    let shown = canvas.show(ui, scene, |_| Vec::new());
    let (&station, [before, after]) = waits.by_station.get_key_value(&shown.pointed?)?;
    let text = format!(
        "{}: {} to {} minutes",
        network.station_name(station),
        minutes(before.wait),
        minutes(after.wait)
    );
    shown.response.on_hover_text_at_pointer(text).clicked().then_some(station)
}
