//! Reads a demand file in whichever form it has.

use std::path::Path;
use std::sync::Arc;

use super::account::Account;
use super::layout::Layout;
use super::options::DemandOptions;
use super::roles::Form;
use super::stations::Stations;
use super::{matrix, rows, taps};
use crate::files::io::{Error, Result};
use crate::files::table::Table;
use crate::model::{Demand, Network};
use crate::project::Project;

/// An error changes nothing.
pub fn load_demand(project: &mut Project, path: &Path, options: &DemandOptions) -> Result<Account> {
    let (demand, account) = read_demand(path, &project.network, options)?;
    project.set_demand(Arc::new(demand), account.problems());
    Ok(account)
}

/// Every row of the file is either used, or left out with a reason in the account.
pub fn read_demand(path: &Path, network: &Network, options: &DemandOptions) -> Result<(Demand, Account)> {
    let (demand, account) = preview_demand(path, network, options).1?;
    require_rows(path, &demand, &account)?;
    Ok((demand, account))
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
    account.assumptions.extend(table.encoding_problem.take());
    let read = match layout.form {
        Form::Rows => rows::read,
        Form::Matrix => matrix::read,
        Form::Taps => taps::read,
    };
    let rows = read(&mut table, layout, options, &mut stations, &mut account)?;
    account.close(&rows, &stations);
    Ok((Demand::Rows { rows, source: account.source() }, account))
}

/// For a caller that has no preview in which to mend a file of which nothing fits.
fn require_rows(path: &Path, demand: &Demand, account: &Account) -> Result<()> {
    if !demand.rows().is_empty() {
        return Ok(());
    }
    let Some(first) = account.left_out.iter().min_by_key(|left_out| left_out.line) else {
        return Err(Error::new(path.display(), "there are no rows under the header"));
    };
    let hint = if account.has_unmatched_names {
        "; --station-map takes a table of the file's own names or codes"
    } else {
        ""
    };
    let assumed = account.assumptions.first().map(|first| format!(" ({first})")).unwrap_or_default();
    Err(Error::new(
        path.display(),
        format_args!("{}, and no other row fits this network{hint}{assumed}", first.reason),
    )
    .at_line(first.line))
}
