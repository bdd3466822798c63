//! The Connections view: each interchange's last-train connections, and the misses that matter most.

use std::collections::BTreeMap;

use egui::{Button, Label, RichText, ScrollArea, Ui, vec2};

use super::view::{View, ViewContext};
use crate::drawing::Emphasis;
use crate::model::{Duration, IdVec, Network, StationId, Time, TripId, rounded};
use crate::studio::command::{Command, Topic, ViewTab};
use crate::studio::document::{Document, Selection};
use crate::studio::jobs::Counted;
use crate::studio::ui::{
    Explained, FixView, MapCanvas, ROW_OF_TWO_LINES, RingLegend, Scene, choice, column, duration_field,
    meaning, next_step, outdated, padded, palette, rgb, second_part, side_panel, small, station_tooltip,
    strong, swatch, table, toolbar, up_to_two_lines,
};

#[derive(Clone, Copy, Default, PartialEq)]
enum Kind {
    #[default]
    NearMisses,
    Missed,
    All,
}

#[derive(Default)]
pub struct ConnectionsView {
    kind: Kind,
    /// `None` for every interchange.
    station: Option<StationId>,
    /// The selection that the list last followed.
    followed: Selection,
    canvas: MapCanvas,
}

impl View for ConnectionsView {
    fn tab(&self) -> ViewTab {
        ViewTab { title: "Connections", label: "Show connections", key: egui::Key::Num3 }
    }

    fn show(&mut self, ui: &mut Ui, context: ViewContext<'_>) {
        let ViewContext { document, near_misses: misses, out, .. } = context;
        let (mut rows, mut within) = (misses.ranked(ui.ctx(), document), misses.within(document.rules()));
        if std::mem::replace(&mut self.followed, document.selection) != document.selection
            && let Some(station) =
                document.selected_station().filter(|&station| rows.iter().any(|row| row.0.station == station))
        {
            (self.station, self.kind) = (Some(station), Kind::All);
        }
        side_panel(ui, "interchanges", 196.0, |ui| self.interchanges(ui, document, &rows, out));
        toolbar(ui, |ui| {
            choice(
                ui,
                &mut self.kind,
                &[
                    (Kind::NearMisses, "Near misses"),
                    (Kind::Missed, "All missed"),
                    (Kind::All, "All connections"),
                ],
            );
            if self.kind == Kind::NearMisses {
                let label = ui.label("by at most");
                let field = duration_field(
                    ui,
                    &mut within,
                    [Duration::ZERO, Duration::hours(2)],
                    Duration::minutes(1),
                );
                misses.own_limit =
                    field.labelled_by(label.id).changed().then_some(within).or(misses.own_limit);
            }
            if misses.do_counts_lag(document) {
                ui.label(outdated(ui, "Updating the order…"));
            }
        });
        rows.retain(|(connection, _)| {
            self.station.is_none_or(|station| station == connection.station)
                && match self.kind {
                    Kind::NearMisses => connection.is_near_miss(within),
                    Kind::Missed => !connection.is_made(),
                    Kind::All => true,
                }
        });
        second_part(ui, "connections map", |ui| self.map(ui, document, &rows, out));
        if rows.is_empty() {
            self.none_listed(ui, out);
        } else {
            padded(ui, |ui| list(ui, document, &rows, out));
        }
    }

    fn reveal(&mut self, topic: Topic) -> bool {
        topic == Topic::NearMisses
    }

    fn may_show_a_trial(&self) -> bool {
        true
    }
}

impl ConnectionsView {
    fn none_listed(&mut self, ui: &mut Ui, out: &mut Vec<Command>) {
        let (text, button, wider) = match self.kind {
            Kind::NearMisses => {
                ("No connection is missed by so little.", "Show all that are missed", Some(Kind::Missed))
            }
            Kind::Missed => {
                ("No last-train connection is missed here.", "Show those that are made", Some(Kind::All))
            }
            Kind::All if self.station.is_some() => {
                ("No last trains meet here.", "Show every interchange", Some(Kind::All))
            }
            Kind::All => {
                ("No two lines meet, so there is nothing to connect.", "Link stations under Network", None)
            }
        };
        match (next_step(ui, text, button), wider) {
            (false, _) => {}
            (true, Some(kind)) if kind == self.kind => self.station = None,
            (true, Some(kind)) => self.kind = kind,
            (true, None) => out.push(Topic::Problems.into()),
        }
    }

    /// Those whom two connections strand may be the same people, so a station has its worst and not their sum.
    fn map(&mut self, ui: &mut Ui, document: &Document, rows: &[Counted], out: &mut Vec<Command>) {
        let mut worst = BTreeMap::<StationId, f64>::new();
        for (connection, stranded) in rows.iter().filter(|row| !row.0.is_made()) {
            let most = worst.entry(connection.station).or_default();
            *most = stranded.map_or(*most, |stranded| stranded.as_f64().max(*most));
        }
        let rings = Vec::from_iter(worst.iter().map(|(&station, most)| (station, -most)));
        let legend = RingLegend {
            gain: None,
            loss: "Stranded by the worst listed connection there",
            amount: rounded,
            if_none: "Click an interchange for its connections.",
        };
        legend.show(ui, &rings);
        let emphasis = Emphasis { station: self.station, ..Emphasis::naming_the_largest(rings) };
        let (network, layout) = (document.network(), &document.layout);
        let shown = self.canvas.show(ui, Scene { network, layout, outlook: None, emphasis }, |_| Vec::new());
        if shown.response.clicked() {
            self.station = self.station.filter(|_| shown.pointed.is_some());
            out.push(Command::select(shown.pointed.into()));
        }
        if let Some(station) = shown.pointed {
            let most = worst.get(&station).map(|&most| format!(": {} stranded", rounded(most)));
            let text = format!("{}{}", network.station_name(station), most.unwrap_or_default());
            shown.response.on_hover_text_at_pointer(text);
        }
    }

    fn interchanges(&mut self, ui: &mut Ui, document: &Document, rows: &[Counted], out: &mut Vec<Command>) {
        let network = document.network();
        let mut tallies = IdVec::<StationId, [usize; 2]>::filled(network.stations.len(), [0; 2]);
        for (connection, _) in rows {
            let [made, all] = &mut tallies[connection.station];
            (*made, *all) = (*made + usize::from(connection.is_made()), *all + 1);
        }
        let mut stations: Vec<StationId> = tallies.ids().filter(|&station| tallies[station][1] > 0).collect();
        stations.sort_by_key(|&station| network.station_name(station));
        let entries: Vec<Option<StationId>> =
            std::iter::once(None).chain(stations.into_iter().map(Some)).collect();
        ui.label(small("Connections made")).means(meaning::CONNECTIONS_MADE);
        ScrollArea::vertical().auto_shrink(false).show_rows(
            ui,
            ui.spacing().interact_size.y,
            entries.len(),
            |ui, shown| {
                for &entry in &entries[shown] {
                    let everywhere = || [rows.iter().filter(|row| row.0.is_made()).count(), rows.len()];
                    let [made, all] = entry.map_or_else(everywhere, |station| tallies[station]);
                    let name = entry.map_or("Everywhere", |station| network.station_name(station));
                    let button = Button::selectable(self.station == entry, name)
                        .right_text(RichText::new(format!("{made}/{all}")).small());
                    let button =
                        ui.add_sized([ui.available_width(), ui.spacing().interact_size.y], button.truncate());
                    let button = button.on_hover_ui(|ui| {
                        if let Some(station) = entry {
                            station_tooltip(ui, network, station);
                        }
                        meaning::CONNECTIONS_MADE.show(ui);
                    });
                    if button.clicked() {
                        (self.station, self.kind) =
                            (entry, if entry.is_some() { Kind::All } else { Kind::NearMisses });
                        if let Some(station) = entry {
                            out.push(Command::select(Selection::Station(station)));
                        }
                    }
                }
            },
        );
    }
}

fn list(ui: &mut Ui, document: &Document, rows: &[Counted], out: &mut Vec<Command>) {
    let (network, room) = (document.network(), (ui.available_width() - 276.0).max(330.0));
    let costs = (room * 0.31).clamp(130.0, 330.0);
    let titles = [
        column("At", 60.0, meaning::INTERCHANGE),
        column("Arrives, and leaves", (room - costs) * 0.68, meaning::BOTH_TRAINS),
        column("Slack", 70.0, meaning::SLACK),
        column("Strands", 52.0, meaning::STRANDS),
        column("Fix gains", 58.0, meaning::FIX_GAINS),
        column("Fix costs", costs, meaning::FIX_COSTS),
        column("", 36.0, meaning::FIX),
    ];
    table(ui, &titles, None).body(|body| {
        body.rows(ROW_OF_TWO_LINES, rows.len(), |mut row| {
            let (connection, stranded) = rows[row.index()];
            let (from, to) = (connection.calls.from.trip, connection.calls.to.trip);
            row.set_selected(document.selected_train() == Some(to));
            row.col(|ui| {
                up_to_two_lines(ui, network.station_name(connection.station));
            });
            row.col(|ui| {
                ui.vertical(|ui| {
                    ui.spacing_mut().item_spacing = vec2(4.0, 0.0);
                    ui.spacing_mut().interact_size.y = ROW_OF_TWO_LINES / 2.0;
                    train(ui, network, from, connection.arrival);
                    train(ui, network, to, connection.departure);
                });
            });
            row.col(|ui| {
                let colour = if connection.is_made() { palette(ui).gain } else { palette(ui).loss };
                ui.label(strong(connection.slack().signed_compact()).color(rgb(colour)))
                    .on_hover_text(connection.describe_times());
            });
            row.col(|ui| {
                if !connection.is_made() {
                    ui.label(stranded.map_or("…".to_string(), |stranded| stranded.to_string()));
                }
            });
            if let Some(fix) = FixView::of(document, &connection) {
                row.col(|ui| fix.gain(ui));
                row.col(|ui| fix.cost(ui));
                row.col(|ui| fix.button(ui, out));
            } else {
                for _ in 0..3 {
                    row.col(|_| {});
                }
            }
            if row.response().clicked() {
                out.push(Command::select(Selection::Train(to)));
            }
        });
    });
}

fn train(ui: &mut Ui, network: &Network, trip: TripId, time: Time) {
    let line = &network.lines[network.line_of(trip)];
    ui.horizontal(|ui| {
        ui.label(small(time.floor_to(Duration::minutes(1)).brief()));
        swatch(ui, line.colour);
        let added = if network.is_added(trip) { " (added)" } else { "" };
        ui.add(Label::new(format!("{} {}{added}", line.name, network.heading_of(trip))).truncate());
    });
}
