//! Reads `fare_attributes.txt` and `fare_rules.txt`. A fault in them is a problem, and never stops a feed from opening.

use std::collections::{BTreeMap, BTreeSet};

use super::feed::Feed;
use crate::files::io::Result;
use crate::files::table::Table;
use crate::model::Timetable;
use crate::model::fares::{Fares, Ticket, Validity};
use crate::project::{FareProblem, FileProblem, FileProblemKind};

pub fn read(
    feed: &mut Feed,
    timetable: &Timetable,
    _date: jiff::civil::Date,
    problems: &mut Vec<FileProblem>,
) -> Fares {
    try_read(feed, timetable, problems).unwrap_or_else(|error| {
        problems
            .push(error.into_problem(|cause| FileProblemKind::Fares(FareProblem::FaresLeftOut { cause })));
        Fares::default()
    })
}

fn try_read(feed: &mut Feed, timetable: &Timetable, problems: &mut Vec<FileProblem>) -> Result<Fares> {
    let (mut fares, mut tickets) = (Fares::default(), BTreeMap::new());
    let Some(mut table) = feed.optional_table("fare_attributes.txt", &["fare_id", "price"])? else {
        return Ok(fares);
    };
    let [id, price, currency, transfers, duration] =
        table.columns(["fare_id", "price", "currency_type", "transfers", "transfer_duration"]);
    table.skipping_bad_rows(problems, |row| {
        let (number, changes) = (row.number(price)?, row.unless_blank(transfers, Table::whole)?);
        // Feeds write 0 for a ticket that does not expire.
        let seconds = row.unless_blank(duration, Table::whole)?.filter(|&seconds| seconds > 0);
        let ticket = Ticket {
            price: row.read(price, |_| Ticket::checked_price(number))?,
            changes,
            seconds,
            valid: Vec::new(),
        };
        if !tickets.is_empty() && fares.currency != row.cell(currency) {
            return Err(row.error(format_args!("the fare is not in {}, as the first one is", fares.currency)));
        }
        fares.currency = row.cell(currency).to_string();
        tickets.insert(row.filled(id)?.to_string(), ticket);
        Ok(())
    })?;

    if let Some(mut table) = feed.optional_table("fare_rules.txt", &["fare_id"])? {
        let [id, line, from, to, contains] =
            table.columns(["fare_id", "route_id", "origin_id", "destination_id", "contains_id"]);
        let mut by_zones_passed = BTreeSet::new();
        while table.advance()? {
            let stated = |column| Some(table.cell(column).to_string()).filter(|cell| !cell.is_empty());
            if stated(contains).is_some() {
                by_zones_passed.insert(table.cell(id).to_string());
            }
            if let Some(ticket) = tickets.get_mut(table.cell(id)) {
                ticket.valid.push(Validity { from: stated(from), to: stated(to), line: stated(line) });
            }
        }
        if !by_zones_passed.is_empty() {
            problems.push(
                FileProblemKind::Fares(FareProblem::FaresByZonesPassed { fares: by_zones_passed.len() })
                    .in_file(table.file()),
            );
        }
        // Among tickets with rules, one with none is for no journey.
        let has_rules = tickets.values().any(|ticket| !ticket.valid.is_empty());
        tickets.retain(|id, ticket| !(by_zones_passed.contains(id) || has_rules && ticket.valid.is_empty()));
    }
    fares.tickets = tickets.into_values().collect();

    let (mut table, mut zones) = (feed.table("stops.txt", &["stop_id"])?, BTreeMap::new());
    let [id, zone] = table.columns(["stop_id", "zone_id"]);
    while table.advance()? {
        if !table.cell(zone).is_empty() {
            zones.insert(table.cell(id).to_string(), table.cell(zone).to_string());
        }
    }
    for stop in timetable.stops.iter() {
        let station = &timetable.stations[stop.station].id;
        if let Some(zone) = zones.get(&stop.id).or(zones.get(station)) {
            fares.zones.insert(stop.id.clone(), zone.clone());
            fares.zones.entry(station.clone()).or_insert_with(|| zone.clone());
        }
    }
    Ok(fares)
}
