//! The columns of `stop_times.txt`, and which call a row of the source is.

use csv::StringRecord;

use super::table_edit::{TableEdit, cell};
use crate::files::gtfs::stop_times::{AREA, REQUIRED, WINDOW, is_on_demand};
use crate::files::table::{Column, parse_number, parse_time};
use crate::model::small_hours::DAY;
use crate::model::{CallId, Network, Time, TripId};

pub const BANS: [&str; 2] = ["pickup_type", "drop_off_type"];

#[derive(Clone, Copy)]
pub struct CallColumns {
    pub trip: Column,
    pub stop: Column,
    pub sequence: Column,
    /// Arrival and departure.
    pub times: [Column; 2],
    pub bans: [Column; 2],
    pub headsign: Column,
    pub distance: Column,
    pub timepoint: Column,
    pub window: [Column; 2],
    area: [Column; 2],
}

impl CallColumns {
    pub fn of(edit: &TableEdit) -> Self {
        let [trip, stop, sequence, arrival, departure] = edit.columns(REQUIRED);
        let [headsign, distance, timepoint] =
            edit.columns(["stop_headsign", "shape_dist_traveled", "timepoint"]);
        let [bans, window, area] = [BANS, WINDOW, AREA].map(|names| edit.columns(names));
        Self {
            trip,
            stop,
            sequence,
            times: [arrival, departure],
            bans,
            headsign,
            distance,
            timepoint,
            window,
            area,
        }
    }

    pub fn is_on_demand(&self, row: &StringRecord) -> bool {
        let cells = |columns: [Column; 2]| columns.map(|column| cell(row, column));
        is_on_demand(cell(row, self.stop), cells(self.times), cells(self.area), cells(self.window))
    }

    pub fn sequence_of(&self, row: &StringRecord) -> Option<f64> {
        parse_number(cell(row, self.sequence), true).ok()
    }

    /// As the published network numbers it. `None` if the trip had no such call when the feed was opened.
    pub fn call_of(&self, network: &Network, trip: TripId, row: &StringRecord) -> Option<CallId> {
        let (trip, number) = (&network.published().trips[trip], self.sequence_of(row));
        let call = trip.calls.find(|call| {
            Some(call.sequence.into()) == number && network.stops[call.stop].id == cell(row, self.stop)
        })?;
        let published = [trip.calls[call].arrival, trip.calls[call].departure];
        let agrees = |(column, published): (Column, Time)| {
            parse_time(cell(row, column))
                .is_none_or(|stated| (stated - published).seconds() % DAY.seconds() == 0)
        };
        (trip.template.is_some() || self.times.into_iter().zip(published).all(agrees)).then_some(call)
    }
}
