//! Groups and their windows as rows of `trip_id,group,earliest_shift,latest_shift,step`.

use std::path::Path;

use rustc_hash::FxHashMap;

use super::table::Table;
use crate::files::io::{Error, Result};
use crate::model::{Group, GroupId, IdVec, Network, Rules, Window};

pub(super) const REQUIRED: [&str; 3] = ["trip_id", "earliest_shift", "latest_shift"];

pub fn read_groups(path: &Path, network: &Network) -> Result<IdVec<GroupId, Group>> {
    let mut table = Table::open(path, &REQUIRED)?;
    let [trip_id, earliest, latest] = table.columns(REQUIRED);
    let [group, step] = table.columns(["group", "step"]);
    table.refuse_lookalike(group, "group").and(table.refuse_lookalike(step, "step"))?;
    let mut groups = IdVec::<GroupId, Group>::default();
    let mut named = FxHashMap::<String, (GroupId, u64)>::default();
    let mut listed = FxHashMap::default();
    while table.advance()? {
        let trip = table.read(trip_id, |id| network.find_trip(id))?;
        if let Some(line) = listed.insert(trip, table.line()) {
            return Err(
                table.error(format_args!("trip {} is already listed on line {line}", table.cell(trip_id)))
            );
        }
        let step = table.unless_blank(step, Table::seconds)?.unwrap_or(Window::default().step);
        let window = Window::checked(table.seconds(earliest)?, table.seconds(latest)?, step)
            .map_err(|cause| table.error(cause))?;
        let name = table.cell(group);
        match named.get(name) {
            Some(&(id, _)) if groups[id].window == window => groups[id].trips.push(trip),
            Some(&(_, line)) => {
                return Err(table.error(format_args!(
                    "group {name} moves as one, but line {line} gives it another window or step"
                )));
            }
            None => {
                let own_name = if name.is_empty() { table.cell(trip_id) } else { name };
                let id = groups.push(Group {
                    name: own_name.to_string(),
                    trips: vec![trip],
                    window,
                    locked: false,
                });
                if !name.is_empty() {
                    named.insert(name.to_string(), (id, table.line()));
                }
            }
        }
    }
    if groups.is_empty() {
        return Err(Error::new(path.display(), "there are no rows under the header"));
    }
    Rules::take_in_copies(&mut groups, network);
    Ok(groups)
}
