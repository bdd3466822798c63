//! Demand as rows of `origin,destination,time,passengers`.

use std::collections::BTreeMap;
use std::path::Path;

use super::table::Table;
use super::{Error, Result};
use crate::model::{Demand, DemandRow, Network, Passengers, StationFinder, count_of};

pub(super) const COLUMNS: [&str; 4] = ["origin", "destination", "time", "passengers"];

/// Rows that the network cannot use are left out, and `problems` accounts for each of them.
pub(super) fn read_demand(path: &Path, network: &Network, problems: &mut Vec<String>) -> Result<Demand> {
    let mut table = Table::open(path, &COLUMNS)?;
    let [origin, destination, time, passengers] = table.columns(COLUMNS);
    let finder = StationFinder::new(network);
    let mut rows = Vec::new();
    let mut left_out = BTreeMap::<String, (u64, usize, Passengers)>::new();
    while table.advance()? {
        let ends = (finder.find(table.filled(origin)?), finder.find(table.filled(destination)?));
        let (time, count) = (table.typed_time(time)?, table.number(passengers)?);
        let passengers = table.read(passengers, |_| Passengers::checked(count))?;
        let reason = match ends {
            (Ok(origin), Ok(destination)) if origin != destination => {
                rows.push(DemandRow { origin, destination, time, passengers });
                continue;
            }
            (Err(reason), _) | (_, Err(reason)) => reason,
            _ => "the origin is also the destination".to_string(),
        };
        let tally = left_out.entry(reason).or_insert((table.line(), 0, Passengers::ZERO));
        tally.1 += 1;
        tally.2 += passengers;
    }

    let mut left_out: Vec<_> = left_out.into_iter().collect();
    left_out.sort_by_key(|(_, tally)| tally.0);
    if rows.is_empty() {
        let doubt = table.remark.map(|remark| format!(" ({remark})")).unwrap_or_default();
        return Err(match left_out.first() {
            Some((reason, tally)) => Error::new(
                path.display(),
                format_args!("{reason}, and no other row fits this network{doubt}"),
            )
            .at_line(tally.0),
            None => Error::new(path.display(), "there are no rows under the header"),
        });
    }
    problems.extend(table.remark.map(|remark| remark.to_string()));
    let mut source = format!("from {}", path.file_name().unwrap_or_default().display());
    if !left_out.is_empty() {
        source +=
            &format!(" ({} left out)", count_of(left_out.iter().map(|(_, tally)| tally.1).sum(), "row"));
    }
    for (reason, (line, rows, passengers)) in left_out {
        let cause = format!("{reason}; left out {} with {passengers} passengers", count_of(rows, "row"));
        problems.push(Error::new(path.display(), cause).at_line(line).to_string());
    }
    Ok(Demand::Rows { rows, source })
}
