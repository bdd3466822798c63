//! A matrix of counts between stations, with no times of its own.

use super::account::Account;
use super::layout::Layout;
use super::options::DemandOptions;
use super::reason::Reason;
use super::rows::{passengers, profile};
use super::stations::Stations;
use crate::files::io::Result;
use crate::files::table::{Column, Table};
use crate::model::{DemandRow, Passengers, capacity, fold_name};
use crate::project::DemandProblem;

const TOTALS: [&str; 10] =
    ["total", "totals", "grandtotal", "sum", "all", "entries", "exits", "合计", "总计", "小计"];

pub(super) fn read(
    table: &mut Table<'_>,
    layout: &Layout,
    options: &DemandOptions,
    stations: &mut Stations<'_>,
    account: &mut Account,
) -> Result<Vec<DemandRow>> {
    if layout.rows_are_origins.is_none() {
        account.assume(DemandProblem::MatrixRowsTakenForOrigins);
    }
    let profile = profile(options, account);
    // `None` for the totals.
    let named = |stations: &mut Stations<'_>, title: &str| {
        (!TOTALS.contains(&fold_name(title).as_str())).then(|| stations.name(title))
    };
    let across: Vec<_> = layout.titles.iter().skip(1).map(|title| named(stations, title)).collect();
    let mut rows = Vec::new();
    while table.advance()? {
        let down = named(stations, table.cell(Column::at(Some(0), "station")));
        for (column, &across) in (1..).map(|at| Column::at(Some(at), "a cell")).zip(&across) {
            if ["", "-"].contains(&table.cell(column)) {
                continue;
            }
            let Some((down, across)) = down.zip(across) else {
                account.leave_out(&Reason::Total, table.line(), 1, Passengers::ZERO);
                continue;
            };
            let count = match passengers(table, column) {
                Err(_) if !(stations.is_station(down) && stations.is_station(across)) => Passengers::ZERO,
                count => count?,
            };
            match if layout.rows_are_origins == Some(false) {
                stations.pair(across, down)
            } else {
                stations.pair(down, across)
            } {
                Ok((origin, destination)) => {
                    profile.share_out(origin, destination, count, &mut rows);
                    account.used += 1;
                    capacity::DEMAND_ROWS.allow(rows.len()).map_err(|cause| table.error(cause))?;
                }
                Err(reason) => account.leave_out(reason, table.line(), 1, count),
            }
        }
    }
    Ok(rows)
}
