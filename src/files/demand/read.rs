//! Reads a demand file in whichever form it has.

use std::path::Path;
use std::sync::Arc;

use jiff::civil::Date;

use super::account::Account;
use super::days::{Day, Ledger};
use super::layout::{Form, Layout, Opened, Source, Survey};
use super::options::{DateOrder, DemandOptions};
use super::reading::Reading;
use super::stations::Stations;
use super::when::Clock;
use super::{matrix, rows, taps};
use crate::files::io::{Error, Result};
use crate::files::table::Table;
use crate::model::{Demand, Network};
use crate::project::Project;

/// An error changes nothing.
pub fn load_demand(project: &mut Project, path: &Path, options: &DemandOptions) -> Result<Account> {
    let (demand, account) = read_demand(path, &project.network, project.date, options)?;
    project.set_demand(Arc::new(demand), account.problems());
    Ok(account)
}

/// The demand of the `planned` date. Every row of the file is either used, or left out with a reason
/// in the account.
pub fn read_demand(
    path: &Path,
    network: &Network,
    planned: Option<Date>,
    options: &DemandOptions,
) -> Result<(Demand, Account)> {
    let (demand, account) = preview_demand(path, network, planned, options).1?;
    require_rows(path, &demand, &account)?;
    Ok((demand, account))
}

/// Also gives the layout, so that a wrong guess which spoils the reading can be corrected.
pub fn preview_demand(
    path: &Path,
    network: &Network,
    planned: Option<Date>,
    options: &DemandOptions,
) -> (Option<Layout>, Result<(Demand, Account)>) {
    match Source::new(path, options, planned).and_then(|source| Ok((source.open(options)?, source))) {
        Ok((Opened { layout, table, .. }, source)) => {
            let read =
                read_as(&Survey { source: &source, layout: &layout, options }, table, network, planned);
            (Some(layout), read)
        }
        Err(error) => (None, Err(error)),
    }
}

fn read_as(
    survey: &Survey<'_>,
    mut table: Table<'_>,
    network: &Network,
    planned: Option<Date>,
) -> Result<(Demand, Account)> {
    let &Survey { source, layout, options } = survey;
    layout.check(&table, options)?;
    let mut account = Account::new(table.file(), layout.noun());
    account.notes.push(format!("Read as {}.", layout.describe()));
    account.notes.extend(source.notes.iter().cloned());
    account.assumptions.extend(table.encoding_problem.take());
    for doubt in &source.doubts {
        account.assume(doubt.clone());
    }
    account.chosen_day.clone_from(&source.day);
    let order = survey.date_order()?;
    account.notes.extend(order.map(|order| {
        format!("Its dates have the {} first.", if order == DateOrder::DayFirst { "day" } else { "month" })
    }));
    let mut reading = Reading {
        layout,
        options,
        merged: &source.merged,
        stations: Stations::new(network, survey)?,
        clock: Clock::new(layout.style.clone(), order, network.time_zone.as_deref(), planned),
        account,
        ledger: Ledger::default(),
        profile: None,
        heading: Day::default(),
        scale: 1,
    };
    match layout.form {
        Form::Rows => rows::read(&mut table, &mut reading)?,
        Form::Matrix => matrix::read(&mut table, &mut reading)?,
        Form::Taps => taps::read(&mut table, &mut reading)?,
    }
    let Reading { stations, clock, mut account, ledger, .. } = reading;
    clock.report(&mut account);
    // A day that was asked for and found among the sheets need not be in the rows too.
    let is_by_sheet = source.day.is_some() && !ledger.names_days();
    let wish = DemandOptions {
        day: options.day.filter(|&day| !(is_by_sheet && source.is_sheet_of(day, options))),
        day_kind: options.day_kind.clone().filter(|_| !is_by_sheet),
        ..DemandOptions::default()
    };
    let rows = ledger.close(&wish, planned, &mut account);
    for doubt in stations.doubts() {
        account.assume(doubt);
    }
    account.close(&rows, stations.has_unmatched());
    Ok((Demand::Rows { rows, source: account.source() }, account))
}

/// For a caller that has no preview in which to mend a file of which nothing fits.
fn require_rows(path: &Path, demand: &Demand, account: &Account) -> Result<()> {
    if !demand.rows().is_empty() {
        return Ok(());
    }
    if let Some(cause) = &account.refusal {
        let example =
            account.day_kinds.first().map(|kind| format!("; choose one, as in --demand-day \"{kind}\""));
        return Err(Error::new(path.display(), cause.clone() + &example.unwrap_or_default()));
    }
    let Some(first) = account.left_out.iter().min_by_key(|own| (own.reason.is_in_order(), own.line)) else {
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
