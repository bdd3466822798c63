//! The space-time diagram of what has been read.

use egui::{CursorIcon, Pos2, Rangef, Rect, Role, Sense, Ui, WidgetInfo};

use super::reading::Trains;
use crate::drawing::{Corridor, Diagram};
use crate::files::DayKind;
use crate::model::{Duration, Plan, Time, TripId};
use crate::studio::timeline::{Scale, draw_time_axis};
use crate::studio::ui::{choice, drop_down, palette, small, style};

const NAMES_WIDTH: f32 = 110.0;
/// The last time on the axis reaches past the plot.
const LABEL_OVERHANG: f32 = 12.0;
const HOURS_SHOWN: Duration = Duration::hours(2);
const MARGIN: Duration = Duration::minutes(5);

#[derive(Clone, Copy, Default, PartialEq)]
enum Hours {
    First,
    All,
    #[default]
    Last,
}

#[derive(Default)]
pub struct TrainsView {
    hours: Hours,
    dragged_seconds: f64,
    /// The name of the planner's choice, which holds until a table of another line is shown.
    corridor: Option<String>,
    route: Option<String>,
}

impl TrainsView {
    /// `route` is the id of the line of the table on show.
    pub fn show(&mut self, ui: &mut Ui, trains: &Trains, route: Option<&str>, days: Option<DayKind>) {
        if self.route.as_deref() != route {
            *self = Self { hours: self.hours, route: route.map(String::from), ..Self::default() };
        }
        let Some(corridor) = self.corridor(trains) else { return };
        ui.horizontal(|ui| {
            drop_down(
                ui,
                "Line of the diagram",
                &corridor.name,
                (ui.available_width() - 340.0).clamp(120.0, 300.0),
                |ui| {
                    for own in &trains.corridors {
                        ui.selectable_value(&mut self.corridor, Some(own.name.clone()), &own.name);
                    }
                },
            );
            let before = self.hours;
            let hours = [(Hours::First, "First trains"), (Hours::All, "All"), (Hours::Last, "Last trains")];
            choice(ui, &mut self.hours, &hours);
            if self.hours != before {
                self.dragged_seconds = 0.0;
            }
            let day = days.and_then(|days| days.days().next()).map(|day| format!("on {day}"));
            let caption =
                if trains.paste.is_some() { Some("pasted trains are bold".to_string()) } else { day };
            ui.add(egui::Label::new(small(caption.unwrap_or_default())).truncate());
        });
        let (area, response) = ui.allocate_exact_size(ui.available_size(), Sense::drag());
        let label = || format!("Diagram of the imported trains on {}", corridor.name);
        response.widget_info(|| WidgetInfo::labeled(Role::Image, true, label()));
        let [first, last] =
            self.times(trains, corridor).map(|time| f64::from(time.seconds()) + self.dragged_seconds);
        let scale = Scale {
            first,
            last,
            pixels: Rangef::new(area.left() + NAMES_WIDTH, area.right() - LABEL_OVERHANG),
        };
        let day = f64::from(Duration::hours(24).seconds());
        self.dragged_seconds = (self.dragged_seconds
            - f64::from(response.drag_delta().x) * scale.seconds_per_pixel())
        .clamp(-day, day);
        response.on_hover_cursor(CursorIcon::Grab);
        draw_time_axis(ui, area, scale, None);
        let diagram = Diagram {
            network: &trains.network,
            plan: &Plan::EMPTY,
            corridor,
            palette: palette(ui),
            times: Time::from_seconds(first as i32)..=Time::from_seconds(last as i32),
            x: &|time| scale.x(time),
            heights: area.top() + 30.0..=area.bottom() - 6.0,
            movable: &strong_trips(trains, corridor, self.hours),
            selected: None,
        };
        let fitted = |name: &str, bold: bool| style::fitted_label(ui, name, bold, NAMES_WIDTH - 10.0);
        style::paint(
            &ui.painter_at(area),
            Pos2::ZERO,
            diagram.axis(scale.pixels.min..=scale.pixels.max, fitted),
        );
        let plot = Rect::from_x_y_ranges(scale.pixels, area.y_range());
        style::paint(&ui.painter_at(plot), Pos2::ZERO, diagram.trains(None, &[]));
    }

    fn corridor<'a>(&self, trains: &'a Trains) -> Option<&'a Corridor> {
        let Trains { network, corridors, .. } = trains;
        let of_table = || {
            let trip = network.trips.find(|trip| Some(&network.routes[trip.route].id) == self.route.as_ref());
            let trip = trains.pasted().first().copied().or(trip)?;
            corridors.iter().find(|own| !own.hops_of(network, trip).is_empty())
        };
        corridors
            .iter()
            .find(|own| Some(&own.name) == self.corridor.as_ref())
            .or_else(of_table)
            .or(corridors.first())
    }

    fn times(&self, trains: &Trains, corridor: &Corridor) -> [Time; 2] {
        let network = &trains.network;
        let trips = match trains.pasted() {
            [] => trips_along(trains, corridor).collect(),
            pasted => pasted.to_vec(),
        };
        let trips = trips.iter().map(|&trip| &network.trips[trip]);
        let first = trips.clone().map(|trip| trip.start()).min().unwrap_or_default() - MARGIN;
        let last = trips.map(|trip| trip.finish()).max().unwrap_or_default() + MARGIN;
        match self.hours {
            Hours::First => [first, last.min(first + HOURS_SHOWN)],
            Hours::All => [first, last],
            Hours::Last => [first.max(last - HOURS_SHOWN), last],
        }
    }
}

fn trips_along<'a>(trains: &'a Trains, corridor: &'a Corridor) -> impl Iterator<Item = TripId> {
    let network = &trains.network;
    corridor.runs(network).flat_map(|(pattern, _)| network.patterns[pattern].trips.iter().copied())
}

/// Those that were pasted, or else the published ones, unless they would lie too thick.
fn strong_trips(trains: &Trains, corridor: &Corridor, hours: Hours) -> Vec<TripId> {
    let all = trips_along(trains, corridor);
    let (generated, published): (Vec<_>, _) =
        all.partition(|&trip| trains.network.trips[trip].is_generated());
    match trains.paste {
        None if hours != Hours::All || !generated.is_empty() => published,
        _ => trains.pasted().to_vec(),
    }
}
