//! A plan as rows of `trip_id,shift`, with `from_stop_sequence` for a hold.

use std::path::Path;

use super::table::Table;
use super::writing::{guarded, write_csv};
use crate::files::io::Result;
use crate::model::{Network, Plan};

const COLUMNS: [&str; 3] = ["trip_id", "shift", "from_stop_sequence"];
pub(super) const REQUIRED: [&str; 2] = ["trip_id", "shift"];

pub fn read_plan(path: &Path, network: &Network) -> Result<Plan> {
    let mut table = Table::open(path, &REQUIRED)?;
    let [trip, shift, from] = table.columns(COLUMNS);
    table.refuse_lookalike(from, "sequence")?;
    let mut plan = Plan::default();
    while table.advance()? {
        let trip = table.read(trip, |id| network.find_trip(id))?;
        let added =
            plan.add_stated(network, trip, table.seconds(shift)?, table.unless_blank(from, Table::whole)?);
        added.map_err(|cause| table.error(cause))?;
    }
    Ok(plan)
}

pub fn write_plan(path: &Path, network: &Network, plan: &Plan) -> Result<()> {
    let rows = plan.stated(network).into_iter().map(|(trip, by, from)| {
        let from = from.map(|sequence| sequence.to_string()).unwrap_or_default();
        [guarded(&network.trips[trip].id).into(), by.seconds().to_string(), from]
    });
    write_csv(path, COLUMNS, rows)
}
