//! The wait at interchanges before and after: in all, in tables, as flows and on the map.

use std::collections::BTreeSet;

use egui::{Grid, Label, RichText, ScrollArea, Ui};

use crate::drawing::{Emphasis, size};
use crate::model::{DirectionId, Network, StationId, amount_of, percent_change, rounded};
use crate::planner::{Tally, Waits, WaitsBy};
use crate::studio::document::Document;
use crate::studio::ui::{
    Explained, HeadlineFigure, MapCanvas, RingLegend, Sample, Scene, TABLE_ROW, column, drop_down,
    headline_figures, legend_entry, meaning, palette, placeholder, rgb, small, strong, swatch, table,
};

fn minutes(seconds: f64) -> String {
    rounded(seconds / 60.0)
}

const NOBODY_CHANGES: &str = "Nobody changes in this period. Choose another on the left.";

/// `2m 30s to 1m 10s`, or the one that both plans share.
fn averages(before: Tally, after: Tally) -> String {
    let [before, after] = [before, after].map(|own| own.average().compact());
    if before == after { after } else { format!("{before} to {after}") }
}

/// Less is better.
fn coloured(ui: &Ui, text: String, before: f64, after: f64) -> RichText {
    strong(text).color(rgb(palette(ui).for_change(before.round().total_cmp(&after.round()))))
}

pub fn headline(ui: &mut Ui, document: &Document, waits: &Waits) {
    let ([before, after], [old, new]) = (waits.totals, waits.overall().map(Tally::average));
    let figures = [
        ("Wait at changes", before.wait, after.wait, meaning::WAIT_AT_CHANGES),
        ("Wait at origins", before.origin_wait, after.origin_wait, meaning::WAIT_AT_ORIGINS),
        ("Journey time", before.journey, after.journey, meaning::JOURNEY_TIME),
    ];
    headline_figures(
        ui,
        figures.map(|(title, before, after, meaning)| {
            let change = (minutes(before) != minutes(after))
                .then(|| coloured(ui, percent_change(before, after), before, after));
            HeadlineFigure { title: format!("{title}, minutes"), figure: minutes(after), change, meaning }
        }),
    );
    let against =
        if old == new { String::new() } else { format!(", against {old} under {}", document.baseline().0) };
    ui.label(format!(
        "{} of {} passengers change, and wait {new} each time on average{against}.",
        rounded(after.changing),
        rounded(before.passengers)
    ))
    .means(meaning::CHANGING);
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
    if rows.is_empty() {
        placeholder(ui, NOBODY_CHANGES, |_| {});
        return None;
    }
    let titles = [
        column(title, 120.0, meaning::WAIT_PLACE),
        column("Changes", 62.0, meaning::CHANGES),
        column("Minutes before", 88.0, meaning::WAIT_BEFORE),
        column("After", 62.0, meaning::WAIT_AFTER),
        column("Saved", 62.0, meaning::WAIT_SAVED),
        column("Average wait", 130.0, meaning::AVERAGE_WAIT),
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
                ui.label(averages(before, after));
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
        return placeholder(ui, NOBODY_CHANGES, |_| {});
    };
    let here = || waits.flows.iter().filter(|flow| flow.0.0 == station);
    let (palette, most) = (palette(ui), here().map(|flow| flow.1[1].transfers).fold(1.0, f64::max));
    let shade = |changes: f64| palette.faded(palette.accent, 0.06 + 0.3 * (changes / most) as f32);
    ui.horizontal(|ui| {
        drop_down(ui, "Interchange", strong(network.station_name(station)), 220.0, |ui| {
            let mut stations: Vec<StationId> = waits.by_station.keys().copied().collect();
            stations.sort_by_key(|&station| network.station_name(station));
            for other in stations {
                ui.selectable_value(chosen, Some(other), network.station_name(other));
            }
        });
        for (changes, text) in [(0.0, "0".to_string()), (most, format!("{} changes", rounded(most)))] {
            legend_entry(ui, Sample::Patch(shade(changes)), &text, meaning::FLOW);
        }
        ui.add(Label::new(small("from each row to each column, with the average wait")).truncate());
    });

    let (arriving, leaving): (BTreeSet<DirectionId>, BTreeSet<DirectionId>) =
        here().map(|(key, _)| (key.1, key.2)).unzip();

    let width = ((ui.available_width() - 8.0) / (leaving.len() + 1) as f32 - 8.0).clamp(118.0, 190.0);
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
                let cell = egui::Frame::new()
                    .fill(rgb(shade(after.transfers)))
                    .corner_radius(size::CORNER)
                    .inner_margin(4)
                    .show(ui, |ui| {
                        ui.set_width(width - 8.0);
                        ui.vertical(|ui| {
                            ui.label(strong(rounded(after.transfers)));
                            ui.label(RichText::new(averages(*before, *after)).small());
                        });
                    });
                cell.response.means(meaning::FLOW);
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
    let bubbles: Vec<_> = waits
        .by_station
        .iter()
        .map(|(&station, [before, after])| (station, (before.wait - after.wait).round()))
        .collect();
    let legend = RingLegend {
        gain: Some("Less waiting there"),
        loss: "More",
        amount: |seconds| amount_of(seconds / 60.0, "minute"),
        if_none: "No wait has changed. Drag an offset, or synchronise the transfers.",
    };
    legend.show(ui, &bubbles);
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
