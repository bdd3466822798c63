//! The one station or train that every view has selected.

use crate::model::{StationId, TripId};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Selection {
    #[default]
    Nothing,
    Station(StationId),
    Train(TripId),
}

impl From<Option<StationId>> for Selection {
    fn from(station: Option<StationId>) -> Self {
        station.map_or(Self::Nothing, Self::Station)
    }
}
