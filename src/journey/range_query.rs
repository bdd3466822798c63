//! A pair of stations, and the times at which a passenger may leave.

use crate::model::{StationId, Time};

#[derive(Clone, Copy, Debug)]
pub struct RangeQuery {
    pub origin: StationId,
    pub destination: StationId,
    pub at: Time,
    /// The latest departure.
    pub until: Time,
}
