//! What the readers of fare files share: columns of ids, currencies, and problems about lists of ids.

use std::collections::{BTreeMap, BTreeSet};

use crate::files::gtfs::feed::Feed;
use crate::files::io::Result;
use crate::files::table::{Column, Table, parse_number};
use crate::model::fares::decimals_of;
use crate::project::{FareProblem, FileProblem, FileProblemKind};

pub fn stated(row: &Table<'_>, column: Column) -> Option<String> {
    Some(row.cell(column)).filter(|cell| !cell.is_empty()).map(String::from)
}

/// A file's `value` for each `key`, where it is not blank. The first row of a key counts.
pub fn lookup(
    feed: &mut Feed,
    file: &str,
    key: &'static str,
    value: &'static str,
) -> Result<BTreeMap<String, String>> {
    let mut values = BTreeMap::new();
    let Some(mut table) = feed.optional_table(file, &[key])? else { return Ok(values) };
    let [key, value] = table.columns([key, value]);
    while table.advance()? {
        if let Some(value) = stated(&table, value) {
            values.entry(table.cell(key).to_string()).or_insert(value);
        }
    }
    Ok(values)
}

pub fn currency(row: &Table<'_>, column: Column) -> Option<String> {
    Some(row.cell(column).to_ascii_uppercase())
}

/// In a currency of three decimals, `1,250` is as likely to have a decimal comma as thousands.
pub fn amount(
    row: &Table<'_>,
    column: Column,
    currency: Option<&str>,
    check: fn(f64) -> Result<f64, String>,
) -> Result<f64> {
    let has_thousandths = currency.and_then(decimals_of) == Some(3);
    row.read(column, |cell| check(parse_number(cell, !(has_thousandths && cell.contains(',')))?))
}

/// Some feeds narrow a rule by columns that the reference does not have. Read without them, the rule
/// would hold where it should not.
pub fn refuse_extensions(row: &Table<'_>, columns: &[Column]) -> Result<()> {
    let mut filled = columns.iter().filter(|&&column| !matches!(row.cell(column), "" | "0"));
    filled.try_for_each(|&column| {
        row.read(column, |_| {
            Err("this column is no part of the GTFS reference, and cannot be applied".to_string())
        })
    })
}

/// Takes the commonest currency out of the prices that name it, and returns it.
pub fn take_main_currency(mut currencies: Vec<&mut Option<String>>) -> String {
    let mut tally = BTreeMap::<&str, usize>::new();
    for currency in currencies.iter().filter_map(|currency| currency.as_deref()) {
        *tally.entry(currency).or_default() += 1;
    }
    let main = tally.into_iter().max_by_key(|&(_, count)| count).map(|(main, _)| main.to_string());
    for currency in &mut currencies {
        currency.take_if(|own| Some(&*own) == main.as_ref());
    }
    main.unwrap_or_default()
}

/// Adds one problem for all the `ids`, if there are any.
pub fn report<'a>(
    problems: &mut Vec<FileProblem>,
    file: &str,
    ids: impl IntoIterator<Item = &'a String>,
    kind: impl FnOnce(Vec<String>) -> FareProblem,
) {
    let ids: BTreeSet<&String> = ids.into_iter().collect();
    if !ids.is_empty() {
        problems.push(FileProblemKind::Fares(kind(ids.into_iter().cloned().collect())).in_file(file));
    }
}
