//! Reads GTFS-Fares v2, and its rules for legs, joins and transfers.
//!
//! Without one of its rules the others would give wrong prices, so a bad rule is an error, not a row to skip.

use std::collections::BTreeSet;

use jiff::civil::Date;

use super::columns::{refuse_extensions, report, stated, take_main_currency};
use super::{places, products, timeframes};
use crate::files::gtfs::feed::Feed;
use crate::files::io::{Error, Result};
use crate::files::table::{Column, Table};
use crate::model::Timetable;
use crate::model::fares::{Charge, Fares, Join, LegFares, LegRule, TimeLimit, TransferRule};
use crate::project::{FareProblem, FileProblem};

const LEGS: &str = "fare_leg_rules.txt";

/// `None` if the feed has no such fares.
pub fn read(
    feed: &mut Feed,
    timetable: &Timetable,
    date: Date,
    problems: &mut Vec<FileProblem>,
) -> Result<Option<Fares>> {
    let (mut fares, file) = (LegFares::default(), feed.label(LEGS));
    if !has_rows(feed, LEGS)? {
        if has_rows(feed, products::FILE)? {
            let cause = format!("no row of {LEGS} says where its products hold");
            return Err(Error::new(feed.label(products::FILE), cause));
        }
        return Ok(None);
    }
    products::read(feed, &mut fares, problems)?;
    timeframes::read(feed, timetable, date, &mut fares, problems)?;
    read_leg_rules(feed, &mut fares, problems)?;
    read_joins(feed, &mut fares)?;
    read_transfers(feed, &mut fares, problems)?;
    places::read_networks(feed, timetable, &mut fares, &file, problems)?;
    places::read_areas(feed, timetable, &mut fares, &file, problems)?;

    let unpriced = routes_without_fare(timetable, &fares);
    if unpriced.len() == timetable.routes.len() {
        return Err(Error::new(file, "no rule gives a price for the routes of these trains"));
    }
    report(problems, &file, unpriced, |routes| FareProblem::RoutesWithoutFare { routes });
    let flat = timetable.routes.iter().map(|route| &route.id).filter(|id| fares.is_paid_at_the_gate(id));
    report(problems, &file, flat, |routes| FareProblem::FlatFareCoversChanges { routes });
    report(problems, &file, fares.undercut_at_all_hours(), |products| FareProblem::TimeframeUndercut {
        products,
    });

    let of_transfers = fares.transfers.iter().flat_map(|rule| &rule.product);
    let used: BTreeSet<&String> = fares.legs.iter().map(|rule| &rule.product).chain(of_transfers).collect();
    fares.products.retain(|id, _| used.contains(id));
    let currency =
        take_main_currency(fares.products.values_mut().flatten().map(|price| &mut price.currency).collect());
    Ok(Some(Fares { currency, by_leg: Some(fares), ..Fares::default() }))
}

fn has_rows(feed: &mut Feed, file: &str) -> Result<bool> {
    feed.optional_table(file, &["fare_product_id"])?.map_or(Ok(false), |mut table| table.advance())
}

/// The option that a cell picks by its number.
fn choice<T: Copy>(row: &Table<'_>, column: Column, options: &[T]) -> Result<T> {
    let number: usize = row.whole(column)?;
    row.read(column, |cell| {
        options
            .get(number)
            .copied()
            .ok_or_else(|| format!("\"{cell}\" is not from 0 to {}", options.len() - 1))
    })
}

fn read_leg_rules(feed: &mut Feed, fares: &mut LegFares, problems: &mut Vec<FileProblem>) -> Result<()> {
    let mut table = feed.table(LEGS, &["fare_product_id"])?;
    let [product, priority] = table.columns(["fare_product_id", "rule_priority"]);
    let names = table.columns([
        "leg_group_id",
        "network_id",
        "from_area_id",
        "to_area_id",
        "from_timeframe_group_id",
        "to_timeframe_group_id",
    ]);
    let extensions = table.columns([
        "transfer_only",
        "min_distance",
        "max_distance",
        "contains_area_id",
        "contains_exactly_area_set_id",
        "service_id",
    ]);
    let mut undefined = Vec::new();
    while table.advance()? {
        refuse_extensions(&table, &extensions)?;
        let [group, network, from, to, departs, arrives] = names.map(|column| stated(&table, column));
        if let Some(id) = departs.iter().chain(&arrives).find(|&id| !fares.timeframes.contains_key(id)) {
            return Err(table.error(format_args!("timeframe \"{id}\" is not in {}", timeframes::FILE)));
        }
        // The rule stays even so, or one that it outranks would price its legs.
        let product = table.filled(product)?.to_string();
        let prices = fares.products.entry(product.clone()).or_insert_with(|| {
            undefined.push(product.clone());
            Vec::new()
        });
        if prices.iter().any(|price| price.amount < 0.0) {
            return Err(table
                .error(format_args!("product {product} has a negative amount, which only a transfer may")));
        }
        let stated_priority = table.unless_blank(priority, Table::whole)?;
        let priority = priority.position.map(|_| stated_priority.unwrap_or(0));
        fares.legs.push(LegRule { product, group, network, from, to, departs, arrives, priority });
    }
    report(problems, table.file(), &undefined, |ids| FareProblem::Undefined {
        column: "fare_product_id",
        file: products::FILE,
        ids,
    });
    Ok(())
}

fn read_joins(feed: &mut Feed, fares: &mut LegFares) -> Result<()> {
    let Some(mut table) =
        feed.optional_table("fare_leg_join_rules.txt", &["from_network_id", "to_network_id"])?
    else {
        return Ok(());
    };
    let names = table.columns(["from_network_id", "to_network_id", "from_stop_id", "to_stop_id"]);
    while table.advance()? {
        let [from_network, to_network, from_stop, to_stop] = names.map(|column| stated(&table, column));
        fares.joins.push(Join { from_network, to_network, from_stop, to_stop });
    }
    Ok(())
}

fn read_transfers(feed: &mut Feed, fares: &mut LegFares, problems: &mut Vec<FileProblem>) -> Result<()> {
    let Some(mut table) = feed.optional_table("fare_transfer_rules.txt", &["fare_transfer_type"])? else {
        return Ok(());
    };
    let names = table.columns(["from_leg_group_id", "to_leg_group_id", "fare_product_id"]);
    let [charge, count, limit, span] =
        table.columns(["fare_transfer_type", "transfer_count", "duration_limit", "duration_limit_type"]);
    let groups: BTreeSet<&String> = fares.legs.iter().flat_map(|rule| &rule.group).collect();
    let extensions =
        table.columns(["filter_fare_product_id", "nonconsecutive_transfers_allowed", "service_id"]);
    let mut undefined = Vec::new();
    while table.advance()? {
        refuse_extensions(&table, &extensions)?;
        let [from, to, product] = names.map(|column| stated(&table, column));
        if let Some(id) = product.as_ref().filter(|&id| !fares.products.contains_key(id)) {
            return Err(table.error(format_args!("product \"{id}\" is not in {}", products::FILE)));
        }
        let count = match table.unless_blank(count, Table::whole::<i32>)? {
            None | Some(-1) => None,
            Some(count @ 1..) => Some(count.unsigned_abs()),
            Some(other) => {
                return Err(table.error(format_args!("transfer_count must be -1, or 1 or more, not {other}")));
            }
        };
        let within = table.unless_blank(limit, |row, limit| {
            let [from, to] = choice(row, span, &TimeLimit::SPANS)?;
            Ok(TimeLimit { seconds: row.whole(limit)?, from, to })
        })?;
        let charge = choice(&table, charge, &Charge::ALL)?;
        match from.iter().chain(&to).find(|group| !groups.contains(group)) {
            Some(group) => undefined.push(group.clone()),
            None => fares.transfers.push(TransferRule { from, to, charge, product, count, within }),
        }
    }
    report(problems, table.file(), &undefined, |ids| FareProblem::Undefined {
        column: "leg_group_id",
        file: LEGS,
        ids,
    });
    Ok(())
}

fn routes_without_fare<'a>(timetable: &'a Timetable, fares: &LegFares) -> Vec<&'a String> {
    let networks_of = |sold_only: bool| -> BTreeSet<Option<&String>> {
        let rules = fares.legs.iter().filter(|rule| !sold_only || fares.is_sold(&rule.product));
        rules.map(|rule| rule.network.as_ref()).collect()
    };
    let (named, priced, has_priorities) = (networks_of(false), networks_of(true), fares.has_priorities());
    let has_fare = |route: &String| {
        let network = fares.networks.get(route);
        priced.contains(&network) || priced.contains(&None) && (has_priorities || !named.contains(&network))
    };
    timetable.routes.iter().map(|route| &route.id).filter(|route| !has_fare(route)).collect()
}
