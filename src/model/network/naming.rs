//! What stations, lines and trains are called, and finding them by what someone typed.

use super::topology::Topology;
use crate::model::ids::{CallId, DirectionId, LineId, StationId, TripId};
use crate::model::timetable::fold_name;

impl Topology {
    pub fn find_trip(&self, id: &str) -> Result<TripId, String> {
        self.trip_with_id(id).ok_or_else(|| match self.trips.iter().rfind(|trip| trip.feed_id() == id) {
            Some(repeat) => {
                format!("trip \"{id}\" runs by frequency; name one departure, like {}", repeat.id)
            }
            None => format!("no trip \"{id}\" runs on this service date"),
        })
    }

    /// By its name, or by the id or a name of one of its routes.
    pub fn find_line(&self, text: &str) -> Result<LineId, String> {
        let named = |name: &str| fold_name(name) == fold_name(text);
        let route = || self.routes.find(|route| named(&route.short_name) || named(&route.long_name));
        (self.routes.find(|route| route.id == text).map(|route| self.line_of_route[route]))
            .or_else(|| self.lines.find(|line| named(&line.name)))
            .or_else(|| route().map(|route| self.line_of_route[route]))
            .ok_or_else(|| format!("no line is called \"{text}\""))
    }

    pub fn station_name(&self, station: StationId) -> &str {
        &self.stations[station].name
    }

    pub fn line_names_at(&self, station: StationId) -> String {
        let names = self.lines_at[station].iter().map(|&line| self.lines[line].name.as_str());
        names.collect::<Vec<_>>().join(", ")
    }

    pub fn name_at(&self, trip: TripId, call: CallId) -> &str {
        self.station_name(self.call(trip, call).station)
    }

    /// `Line 2 towards Xinxiu`.
    pub fn direction_name(&self, direction: DirectionId) -> String {
        let direction = &self.directions[direction];
        format!("{} {}", self.lines[direction.line].name, direction.heading)
    }

    /// As `direction_name`, but towards the train's own terminus, which a branch or short turn needs.
    pub fn train_name(&self, trip: TripId) -> String {
        let heading = match self.terminus_name(trip) {
            Some(terminus) => format!("towards {terminus}"),
            None => self.heading_of(trip),
        };
        format!("{} {heading}", self.lines[self.line_of(trip)].name)
    }

    /// `to Xinxiu`, or on a loop `clockwise`.
    pub fn heading_of(&self, trip: TripId) -> String {
        match self.terminus_name(trip) {
            Some(terminus) => format!("to {terminus}"),
            None => self.directions[self.direction_of(trip)].heading.clone(),
        }
    }

    /// `None` on a loop.
    fn terminus_name(&self, trip: TripId) -> Option<&str> {
        let [from, to] = self.passenger_ends(trip).map(|call| self.call(trip, call).station);
        (from != to).then(|| self.station_name(to))
    }
}
