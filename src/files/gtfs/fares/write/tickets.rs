//! Tickets as GTFS-Fares v1. A new feed has one agency, so an agency's ticket names its routes instead.

use std::collections::{BTreeMap, BTreeSet};

use super::sheet::{Sheet, or_blank, text};
use crate::model::fares::{Ticket, Validity, in_decimals};
use crate::model::{IdVec, Network, StopId, count_of};

/// By the new feed's `stop_id`. A station that is a zone of its own is given one only if a rule names it.
pub fn zones(network: &Network, stop_ids: &IdVec<StopId, String>) -> BTreeMap<String, String> {
    let fares = &network.fares;
    let named = fares.tickets.iter().flat_map(|ticket| &ticket.valid).flat_map(Validity::zones);
    let known: BTreeSet<&str> = fares.zones.values().chain(named).map(String::as_str).collect();
    let zones = network
        .stops
        .entries()
        .map(|(id, stop)| (id, fares.zone_of(&stop.id, &network.stations[stop.station].id)));
    zones
        .filter(|(_, zone)| known.contains(zone))
        .map(|(id, zone)| (stop_ids[id].clone(), zone.to_string()))
        .collect()
}

/// `zones` are those that the feed's stops are in.
pub fn sheets(
    network: &Network,
    zones: &BTreeSet<&String>,
    remarks: &mut Vec<String>,
) -> Result<Vec<Sheet>, String> {
    let fares = &network.fares;
    let mut attributes = Sheet::new(
        "fare_attributes.txt",
        "fare_id,price,currency_type,payment_method,transfers,transfer_duration",
    );
    let mut rules = Sheet::new("fare_rules.txt", "fare_id,route_id,origin_id,destination_id,contains_id");
    let has_agencies = fares.tickets.iter().any(|ticket| ticket.agency.is_some());
    // Beside any rule, a fare without one is read as a fallback.
    let has_rules =
        has_agencies || fares.tickets.iter().any(|ticket| ticket.fallback || !ticket.valid.is_empty());
    let mut lost = 0;
    for ticket in &fares.tickets {
        if ticket.fallback && (has_agencies || !ticket.valid.is_empty()) {
            lost += 1;
            continue;
        }
        let own = usable_rules(network, zones, ticket);
        if own.is_empty() {
            continue;
        }
        let (id, currency) =
            (format!("fare-{}", attributes.rows.len() + 1), fares.currency_of(&ticket.currency));
        // GTFS has no limit of 0 s: readers take it for none.
        let seconds = or_blank(ticket.seconds.map(|seconds| seconds.max(1)));
        attributes.add([
            &id,
            &in_decimals(ticket.price, currency),
            currency,
            "1",
            &or_blank(ticket.changes),
            &seconds,
        ]);
        for [line, from, to, through] in own.into_iter().filter(|_| has_rules && !ticket.fallback) {
            rules.add([&id, line, from, to, through]);
        }
    }
    if attributes.rows.is_empty() {
        return Err("GTFS can state none of them for these stops and routes".to_string());
    }
    remarks.push(
        "fare_attributes.txt has new fare ids, and payment_method 1 (before boarding) as a placeholder."
            .to_string(),
    );
    if lost > 0 {
        remarks.push(format!("Left out: {} for journeys that no other covers, which GTFS cannot limit to some routes or zones.", count_of(lost, "fare")));
    }
    Ok(vec![attributes, rules])
}

/// The cells of the rules that some journey can meet.
fn usable_rules<'a>(
    network: &'a Network,
    zones: &BTreeSet<&String>,
    ticket: &'a Ticket,
) -> BTreeSet<[&'a str; 4]> {
    let is_served = |zone: &Option<String>| zone.as_ref().is_none_or(|zone| zones.contains(zone));
    let usable: Vec<_> =
        ticket.rules().iter().filter(|rule| is_served(&rule.from) && is_served(&rule.to)).collect();
    // Without the row of a zone that no journey passes, the ticket would hold for the other zones alone.
    let goes_together = usable.windows(2).all(|pair| {
        let [first, second] = [pair[0], pair[1]].map(|rule| [&rule.line, &rule.from, &rule.to]);
        first == second
    });
    if goes_together && usable.iter().any(|rule| !is_served(&rule.through)) {
        return BTreeSet::new();
    }
    let mut cells = BTreeSet::new();
    for rule in usable {
        let routes = network.routes.iter().map(|route| route.id.as_str());
        let lines = match (&rule.line, &ticket.agency) {
            (None, None) => vec![""],
            (line, _) => {
                routes.filter(|route| network.fares.holds_on(ticket, line.as_deref(), route)).collect()
            }
        };
        cells.extend(
            lines.into_iter().map(|line| [line, text(&rule.from), text(&rule.to), text(&rule.through)]),
        );
    }
    cells
}
