//! Reads GTFS-Fares v1: `fare_attributes.txt` and `fare_rules.txt`.

use std::collections::{BTreeMap, BTreeSet};

use super::columns::{amount, currency, lookup, refuse_extensions, report, stated, take_main_currency};
use crate::files::gtfs::feed::Feed;
use crate::files::io::{Error, Result};
use crate::files::table::Table;
use crate::model::Timetable;
use crate::model::fares::{Fares, Ticket, Validity, checked_price};
use crate::project::{FareProblem, FileProblem};

const ATTRIBUTES: &str = "fare_attributes.txt";
const RULES: &str = "fare_rules.txt";

/// By `fare_id`.
type Tickets = BTreeMap<String, Ticket>;

/// `None` if the feed has no such fares.
pub fn read(
    feed: &mut Feed,
    timetable: &Timetable,
    problems: &mut Vec<FileProblem>,
) -> Result<Option<Fares>> {
    let earlier = problems.len();
    let mut tickets = read_attributes(feed, problems)?;
    read_rules(feed, &mut tickets, problems)?;
    let file = feed.label(ATTRIBUTES);
    if tickets.is_empty() {
        let has_rows = problems.len() > earlier;
        return if has_rows { Err(Error::new(file, "there is no usable fare")) } else { Ok(None) };
    }
    let mut fares = Fares { zones: read_zones(feed, timetable)?, ..Fares::default() };
    read_agencies(feed, timetable, &mut fares, &mut tickets, problems)?;

    let holds = |ticket: &Ticket, route: &String| {
        ticket.rules().iter().any(|rule| fares.holds_on(ticket, rule.line.as_deref(), route))
    };
    let routes = || timetable.routes.iter().map(|route| &route.id);
    tickets.retain(|_, ticket| routes().any(|route| holds(ticket, route)));
    if tickets.is_empty() {
        return Err(Error::new(file, "no fare is for the agencies or routes of these trains"));
    }
    let unpriced = routes().filter(|route| !tickets.values().any(|ticket| holds(ticket, route)));
    report(problems, &file, unpriced, |routes| FareProblem::RoutesWithoutFare { routes });
    mark_fallbacks(&fares, timetable, &mut tickets);
    let fallbacks = tickets.iter().filter(|(_, ticket)| ticket.fallback).map(|(id, _)| id);
    report(problems, &feed.label(RULES), fallbacks, |fares| FareProblem::FaresWithoutRules { fares });
    forget_sole_agency(&mut fares, timetable, &mut tickets);

    fares.currency = take_main_currency(tickets.values_mut().map(|ticket| &mut ticket.currency).collect());
    fares.tickets = tickets.into_values().collect();
    Ok(Some(fares))
}

fn read_attributes(feed: &mut Feed, problems: &mut Vec<FileProblem>) -> Result<Tickets> {
    let mut tickets = Tickets::new();
    let Some(mut table) = feed.optional_table(ATTRIBUTES, &["fare_id", "price"])? else {
        return Ok(tickets);
    };
    let [id, price, currency_type, agency, transfers, duration] =
        table.columns(["fare_id", "price", "currency_type", "agency_id", "transfers", "transfer_duration"]);
    table.skipping_bad_rows(problems, |row| {
        let (id, currency) = (row.filled(id)?, currency(row, currency_type));
        if tickets.contains_key(id) {
            return Err(row.error(format_args!("fare {id} is listed twice")));
        }
        let ticket = Ticket {
            price: amount(row, price, currency.as_deref(), checked_price)?,
            currency,
            agency: stated(row, agency),
            changes: row.unless_blank(transfers, Table::whole)?,
            // Feeds write 0 for a ticket that does not expire.
            seconds: row.unless_blank(duration, Table::whole)?.filter(|&seconds| seconds > 0),
            ..Ticket::default()
        };
        tickets.insert(id.to_string(), ticket);
        Ok(())
    })?;
    Ok(tickets)
}

fn read_rules(feed: &mut Feed, tickets: &mut Tickets, problems: &mut Vec<FileProblem>) -> Result<()> {
    let Some(mut table) = feed.optional_table(RULES, &["fare_id"])? else { return Ok(()) };
    let [id, line, from, to, through] =
        table.columns(["fare_id", "route_id", "origin_id", "destination_id", "contains_id"]);
    let (extensions, mut undefined) = (table.columns(["contains_route_id"]), BTreeSet::new());
    while table.advance()? {
        refuse_extensions(&table, &extensions)?;
        let [line, from, to, through] = [line, from, to, through].map(|column| stated(&table, column));
        match tickets.get_mut(table.cell(id)) {
            Some(ticket) => ticket.valid.push(Validity { from, to, line, through }),
            None => {
                undefined.insert(table.cell(id).to_string());
            }
        }
    }
    report(problems, table.file(), &undefined, |ids| FareProblem::Undefined {
        column: "fare_id",
        file: ATTRIBUTES,
        ids,
    });
    Ok(())
}

fn read_zones(feed: &mut Feed, timetable: &Timetable) -> Result<BTreeMap<String, String>> {
    let (stated, mut zones) = (lookup(feed, "stops.txt", "stop_id", "zone_id")?, BTreeMap::new());
    for stop in timetable.stops.iter() {
        let station = &timetable.stations[stop.station].id;
        if let Some(zone) = stated.get(&stop.id).or(stated.get(station)) {
            zones.insert(stop.id.clone(), zone.clone());
            zones.entry(station.clone()).or_insert_with(|| zone.clone());
        }
    }
    Ok(zones)
}

/// A feed of one agency may leave `agency_id` blank anywhere, and its tickets need not name it.
fn read_agencies(
    feed: &mut Feed,
    timetable: &Timetable,
    fares: &mut Fares,
    tickets: &mut Tickets,
    problems: &mut Vec<FileProblem>,
) -> Result<()> {
    let mut of_route = lookup(feed, "routes.txt", "route_id", "agency_id")?;
    let mut agencies: BTreeSet<String> = of_route.values().cloned().collect();
    if let Some(mut table) = feed.optional_table("agency.txt", &[])? {
        let [id] = table.columns(["agency_id"]);
        while table.advance()? {
            agencies.extend(stated(&table, id));
        }
    }
    let file = feed.label(ATTRIBUTES);
    if !agencies.is_empty() {
        let undefined =
            tickets.values().flat_map(|ticket| &ticket.agency).filter(|&id| !agencies.contains(id));
        report(problems, &file, undefined, |ids| FareProblem::Undefined {
            column: "agency_id",
            file: "agency.txt",
            ids,
        });
    }
    if agencies.len() > 1 {
        let is_open = |ticket: &Ticket| {
            ticket.agency.is_none() && ticket.rules().iter().any(|rule| rule.line.is_none())
        };
        let open = tickets.iter().filter(|(_, ticket)| is_open(ticket)).map(|(id, _)| id);
        report(problems, &file, open, |fares| FareProblem::FaresWithoutAgency { fares });
        fares.agencies =
            timetable.routes.iter().filter_map(|route| of_route.remove_entry(&route.id)).collect();
    } else {
        for ticket in tickets.values_mut() {
            ticket.agency.take_if(|own| agencies.iter().all(|sole| sole == own));
        }
    }
    Ok(())
}

/// Beside fares with rules, one with none is for the journeys that they leave over. Taken as valid
/// everywhere, it would undercut every dearer fare.
fn mark_fallbacks(fares: &Fares, timetable: &Timetable, tickets: &mut Tickets) {
    let has_rules = |route: &&String| {
        let is_ruled = |ticket: &Ticket| {
            ticket.valid.iter().any(|rule| fares.holds_on(ticket, rule.line.as_deref(), route))
        };
        tickets.values().any(is_ruled)
    };
    let ruled: Vec<&String> = timetable.routes.iter().map(|route| &route.id).filter(has_rules).collect();
    for ticket in tickets.values_mut().filter(|ticket| ticket.valid.is_empty()) {
        ticket.fallback = ruled.iter().any(|route| fares.holds_on(ticket, None, route));
    }
}

/// Where one agency runs all these trains, its tickets hold on a line that the planner adds too.
fn forget_sole_agency(fares: &mut Fares, timetable: &Timetable, tickets: &mut Tickets) {
    let agencies: BTreeSet<_> = timetable.routes.iter().map(|route| fares.agencies.get(&route.id)).collect();
    let is_sole = |agency: &String| agencies.iter().all(|&own| own == Some(agency));
    if tickets.values().flat_map(|ticket| &ticket.agency).all(is_sole) {
        fares.agencies.clear();
        for ticket in tickets.values_mut() {
            ticket.agency = None;
        }
    }
}
