//! Demand as operators have it: rows, matrices and card taps, in CSV or Excel.

mod account;
mod cells;
mod layout;
mod matrix;
mod options;
mod rows;
mod stations;
mod taps;

use std::path::Path;

pub use account::Account;
pub use layout::{Form, Layout, Role};
pub use options::{DemandOptions, Profile};

use self::stations::Stations;
use super::table::Table;
use super::{Error, Result};
use crate::model::{Demand, Network};

/// Every row of the file is either used, or left out with a reason in the account.
pub(super) fn read_demand(
    path: &Path,
    network: &Network,
    options: &DemandOptions,
) -> Result<(Demand, Account)> {
    preview_demand(path, network, options).1
}

/// Also gives the layout, so that a wrong guess which spoils the reading can be corrected.
pub fn preview_demand(
    path: &Path,
    network: &Network,
    options: &DemandOptions,
) -> (Option<Layout>, Result<(Demand, Account)>) {
    match Layout::open(path, options) {
        Ok((layout, table)) => {
            let read = read_as(path, &layout, table, network, options);
            (Some(layout), read)
        }
        Err(error) => (None, Err(error)),
    }
}

fn read_as(
    path: &Path,
    layout: &Layout,
    mut table: Table<'_>,
    network: &Network,
    options: &DemandOptions,
) -> Result<(Demand, Account)> {
    layout.check(&table, options)?;
    let mut stations = Stations::new(network, options)?;
    let mut account = Account::new(path, layout);
    account.doubts.extend(table.remark.take().map(|remark| remark.to_string()));
    let read = match layout.form {
        Form::Rows => rows::read,
        Form::Matrix => matrix::read,
        Form::Taps => taps::read,
    };
    let rows = read(&mut table, layout, options, &mut stations, &mut account)?;
    account.close(&rows, stations);
    Ok((Demand::Rows { rows, source: account.source() }, account))
}

/// For a caller that has no preview in which to mend a file of which nothing fits.
pub(super) fn require_rows(path: &Path, demand: &Demand, account: &Account) -> Result<()> {
    if !demand.rows().is_empty() {
        return Ok(());
    }
    let Some(first) = account.left_out.iter().min_by_key(|left_out| left_out.line) else {
        return Err(Error::new(path.display(), "there are no rows under the header"));
    };
    let hint = if account.unmatched.is_empty() {
        ""
    } else {
        "; --station-map takes a table of the file's own names or codes"
    };
    let doubts: String = account.doubts.first().map(|doubt| format!(" ({doubt})")).unwrap_or_default();
    Err(Error::new(
        path.display(),
        format_args!("{}, and no other row fits this network{hint}{doubts}", first.reason),
    )
    .at_line(first.line))
}
