//! Plans as they are saved: the rows of a plan file.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::model::{Network, Plan, StatedChange, TripChange};
use crate::project::{Clock, Seconds, is_default};

#[derive(Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct SavedChange {
    trip: String,
    #[serde(skip_serializing_if = "is_default")]
    change: Option<TripChange>,
    #[serde(skip_serializing_if = "is_default")]
    copy_of: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    shift: Option<Seconds<true>>,
    #[serde(skip_serializing_if = "is_default")]
    start_time: Option<Clock>,
    #[serde(skip_serializing_if = "is_default")]
    from_stop_sequence: Option<u32>,
    #[serde(skip_serializing_if = "is_default")]
    from_stop: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    to_stop: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    skip_stops: Vec<String>,
    #[serde(skip_serializing_if = "is_default")]
    set_down_only: Vec<String>,
}

pub(super) fn saved_plan(network: &Network, plan: &Plan) -> Vec<SavedChange> {
    let saved = |row: StatedChange| {
        let [from_stop, to_stop] = row.ends;
        SavedChange {
            trip: row.trip,
            change: row.change,
            copy_of: row.copy_of,
            shift: row.shift.map(Seconds),
            start_time: row.departure.map(Clock),
            from_stop_sequence: row.from_sequence,
            from_stop,
            to_stop,
            skip_stops: row.skipped,
            set_down_only: row.set_down_only,
        }
    };
    plan.stated(network).into_iter().map(saved).collect()
}

pub(super) fn restore_plan(network: &Arc<Network>, changes: &[SavedChange]) -> Result<Plan, String> {
    let stated = |saved: &SavedChange| StatedChange {
        trip: saved.trip.clone(),
        change: saved.change,
        shift: saved.shift.map(|seconds| seconds.0),
        from_sequence: saved.from_stop_sequence,
        copy_of: saved.copy_of.clone(),
        departure: saved.start_time.map(|clock| clock.0),
        ends: [saved.from_stop.clone(), saved.to_stop.clone()],
        skipped: saved.skip_stops.clone(),
        set_down_only: saved.set_down_only.clone(),
    };
    Plan::from_stated(network, &Vec::from_iter(changes.iter().map(stated))).map_err(|(_, cause)| cause)
}
