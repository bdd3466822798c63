//! The space-time diagram as a whole sheet.

use std::ops::RangeInclusive;

use super::chart::clock_step;
use super::corridor::Corridor;
use super::diagram::Diagram;
use super::shape::{Pixel, Shape};
use super::sheet::{Align, Sheet};
use super::theme::{Palette, size};
use super::typeface;

use crate::model::{Colour, Connection, Duration, Network, Plan, ServiceCounts, Time, TripId};

pub struct DiagramSubject<'a> {
    pub network: &'a Network,
    pub plan: &'a Plan,
    pub connections: &'a [Option<Connection>],
    pub corridor: &'a Corridor,
    /// `None` for the corridor's last trains and the half hour before them.
    pub times: Option<RangeInclusive<Time>>,
}

impl Sheet {
    pub fn diagram(subtitle: &str, subject: DiagramSubject<'_>, palette: &Palette) -> Self {
        let DiagramSubject { network, plan, connections, corridor, times } = subject;
        let network = plan.network(network);
        let is_shown = |&trip: &TripId| !corridor.hops_of(network, trip).is_empty();
        let last_trains: Vec<TripId> =
            network.last_trains.iter().flatten().copied().filter(is_shown).collect();
        let times = times.unwrap_or_else(|| {
            let trips = corridor.runs(network).flat_map(|run| &network.patterns[run.0].trips);
            let last = trips.map(|&trip| plan.finish(network, trip)).max().unwrap_or(Time::at(24, 0));
            let first = last_trains
                .iter()
                .map(|&trip| plan.start(network, trip))
                .min()
                .unwrap_or(last - Duration::hours(1));
            // The published last trains stay in view behind added ones, and so does a train that no longer runs.
            let published = network.published();
            let altered = plan.service().altered.keys().filter(|&trip| is_shown(trip));
            let last = altered.map(|&trip| published.trips[trip].finish()).fold(last, Time::max);
            let last_before = published.last_trains.iter().flatten().filter(|&trip| is_shown(trip));
            let first = last_before
                .filter(|_| !plan.service().is_empty())
                .map(|&trip| published.trips[trip].start())
                .fold(first, Time::min);
            first - Duration::minutes(30)..=last + Duration::minutes(10)
        });
        let extent = Pixel::new(1400.0, (corridor.stations.len() as f32 * 24.0 + 160.0).max(560.0));
        let mut sheet = Self::new(corridor.name.clone(), extent, palette);
        let measure = |name: &str, bold| (name.to_string(), typeface::measure(name, size::MAP_LABEL, bold));
        let names = corridor.stations.iter().map(|&station| measure(network.station_name(station), true).1.x);
        let (left, right) =
            (Self::MARGIN + 8.0 + names.fold(0.0, f32::max).min(600.0), extent.x - Self::MARGIN);
        let (top, bottom) = (Self::HEAD + 28.0, extent.y - Self::FOOT - 12.0);
        let (first, length) = (*times.start(), (*times.end() - *times.start()).as_minutes().max(1.0));
        let x = &|time: Time| left + (right - left) * ((time - first).as_minutes() / length) as f32;
        let step = Duration::minutes(clock_step(length / 14.0));
        for time in
            (1..).map(|count| first.floor_to(step) + step * count).take_while(|time| time <= times.end())
        {
            sheet.grid_line(Pixel::new(x(time), top - 6.0), Pixel::new(x(time), bottom));
            sheet.note(&time.brief(), Pixel::new(x(time), top - 16.0), Align::Centre);
        }
        let diagram = Diagram {
            network,
            plan,
            corridor,
            palette,
            times,
            x,
            heights: top..=bottom,
            movable: &last_trains,
            selected: None,
        };
        sheet.shapes.extend(diagram.axis(left..=right, measure));
        sheet.shapes.extend(
            diagram
                .trains(None, connections)
                .into_iter()
                .filter_map(|shape| Shape::between(shape, left, right)),
        );
        sheet.draw_title(subtitle);
        let ink = last_trains
            .first()
            .map_or(palette.ink, |&trip| palette.visible(network.lines[network.line_of(trip)].colour));
        sheet.draw_key_to_trains(ink, plan.service_counts());
        sheet
    }

    /// `ink` is the colour of the line.
    fn draw_key_to_trains(&mut self, ink: Colour, service: ServiceCounts) {
        const SOLID: &[[f32; 2]] = &[[-8.0, 8.0]];
        const DASHED: &[[f32; 2]] = &[[-9.0, -2.0], [2.0, 9.0]];
        let palette = self.palette;
        let mut strokes = vec![
            ((ink, 2.2, SOLID), "Last train"),
            ((palette.faded(ink, 0.24), 4.0, SOLID), "As published"),
            ((palette.faded(ink, 0.55), 1.0, SOLID), "Other trains"),
        ];
        if service.added + service.extended > 0 {
            strokes.push(((ink, 2.2, DASHED), "Added or extended"));
        }
        if service.cancelled + service.cut > 0 {
            strokes.push(((palette.faded(palette.faint_ink, 0.6), 2.0, SOLID), "Cancelled or cut"));
        }
        strokes.extend([
            ((palette.gain, 2.5, SOLID), "Connection made"),
            ((palette.loss, 2.5, SOLID), "Connection missed"),
        ]);
        let entries = strokes.into_iter().map(|(stroke, meaning)| (stroke, meaning.to_string()));
        self.draw_legend(entries, |(colour, width, dashes), at, shapes| {
            shapes.extend(dashes.iter().map(|dash| Shape::Segment {
                ends: dash.map(|x| at + Pixel::new(x, 0.0)),
                width,
                colour,
            }));
        });
    }
}
