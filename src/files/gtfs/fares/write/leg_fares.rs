//! Products and their rules as GTFS-Fares v2.

use std::collections::BTreeSet;

use jiff::civil::Date;

use super::sheet::{Sheet, or_blank, text};
use super::timeframes;
use crate::model::fares::{Charge, Join, LegFares, LegRule, TimeLimit, TransferRule, in_decimals};
use crate::model::{IdVec, Network, StopId};

const RIDER: &str = "default";

pub fn sheets(
    network: &Network,
    fares: &LegFares,
    date: Option<Date>,
    stop_ids: &IdVec<StopId, String>,
    remarks: &mut Vec<String>,
) -> Result<Vec<Sheet>, String> {
    let has_rules_for_changes = fares.has_rules_for_changes();
    let fares = &without_unsold(fares)
        .ok_or("some of their rules are for products whose price the project does not hold")?;
    let (joins, mut transfers) = (joins(network, fares, stop_ids), transfers(fares));
    if has_rules_for_changes && joins.rows.is_empty() && transfers.rows.is_empty() {
        // With no rule left, a flat fare would cover changes. This one charges both legs.
        transfers.add(["", "", "-1", "", "", "1", ""]);
    }
    let mut sheets = vec![leg_rules(fares), joins, transfers];
    sheets.extend(products(network, fares));
    sheets.extend(networks(network, fares));
    sheets.extend(areas(network, fares, stop_ids));
    sheets.extend(timeframes::sheets(fares, date)?);
    remarks.extend(
        fares
            .rider
            .as_ref()
            .map(|rider| format!("The only fares written are those of the rider category {rider}.")),
    );
    if !fares.media().is_empty() {
        remarks.push("fare_media.txt has fare_media_type 0 as a placeholder.".to_string());
    }
    Ok(sheets)
}

/// GTFS has no product without a price. `None` if other rules would hold in place of such a product's.
fn without_unsold(fares: &LegFares) -> Option<LegFares> {
    let (legs, unsold): (Vec<LegRule>, Vec<_>) =
        fares.legs.iter().cloned().partition(|rule| fares.is_sold(&rule.product));
    let conditions = |rule: &LegRule| {
        (
            [&rule.network, &rule.from, &rule.to, &rule.departs, &rule.arrives].map(Clone::clone),
            rule.priority.unwrap_or(0),
        )
    };
    let taken: BTreeSet<_> = legs.iter().map(conditions).collect();
    let has_priorities = fares.has_priorities();
    let outranks = |rule: &LegRule| {
        let (names, priority) = conditions(rule);
        if has_priorities {
            taken.iter().any(|sold| sold.1 < priority)
        } else {
            names[..3].iter().any(Option::is_some)
        }
    };
    if legs.is_empty() || unsold.iter().any(|rule| !taken.contains(&conditions(rule)) && outranks(rule)) {
        return None;
    }
    let mut sold = LegFares { legs, ..fares.clone() };
    let groups: BTreeSet<&String> = sold.legs.iter().flat_map(|rule| &rule.group).collect();
    sold.transfers.retain(|rule| {
        rule.product.iter().all(|id| fares.is_sold(id))
            && rule.from.iter().chain(&rule.to).all(|group| groups.contains(group))
    });
    // A blank side stands for the groups that no rule names there, so those must stay the same.
    let keeps_its_blank = |side: fn(&TransferRule) -> Option<&String>| {
        let named: BTreeSet<_> = sold.transfers.iter().map(side).collect();
        let mut named_before = fares.transfers.iter().filter_map(side).filter(|group| groups.contains(group));
        !named.contains(&None) || named_before.all(|group| named.contains(&Some(group)))
    };
    (keeps_its_blank(|rule| rule.from.as_ref()) && keeps_its_blank(|rule| rule.to.as_ref())).then_some(sold)
}

fn products(network: &Network, fares: &LegFares) -> [Sheet; 3] {
    let mut products =
        Sheet::new("fare_products.txt", "fare_product_id,rider_category_id,fare_media_id,amount,currency");
    let mut riders =
        Sheet::new("rider_categories.txt", "rider_category_id,rider_category_name,is_default_fare_category");
    let mut media = Sheet::new("fare_media.txt", "fare_media_id,fare_media_name,fare_media_type");
    let rider = if fares.rider.is_some() { RIDER } else { "" };
    for (id, prices) in &fares.products {
        // A price for every rider and one for this rider are now rows of one key, so the lower is kept.
        let (mut prices, mut seen) = (Vec::from_iter(prices), BTreeSet::new());
        prices.sort_by(|a, b| a.amount.total_cmp(&b.amount));
        for price in prices {
            let currency = network.fares.currency_of(&price.currency);
            if seen.insert((&price.medium, currency)) {
                products.add([
                    id,
                    rider,
                    text(&price.medium),
                    &in_decimals(price.amount, currency),
                    currency,
                ]);
            }
        }
    }
    if let Some(name) = &fares.rider {
        riders.add([RIDER, name, "1"]);
    }
    for name in fares.media() {
        media.add([name, name, "0"]);
    }
    [products, riders, media]
}

fn leg_rules(fares: &LegFares) -> Sheet {
    const HEADER: &str = "leg_group_id,network_id,from_area_id,to_area_id,from_timeframe_group_id,to_timeframe_group_id,fare_product_id,rule_priority";
    // Even an empty column of priorities changes what a blank means.
    let has_priorities = fares.has_priorities();
    let header = if has_priorities { HEADER } else { HEADER.trim_end_matches(",rule_priority") };
    let mut sheet = Sheet::new("fare_leg_rules.txt", header);
    for rule in &fares.legs {
        let names = [&rule.group, &rule.network, &rule.from, &rule.to, &rule.departs, &rule.arrives];
        let mut row = Vec::from(names.map(|name| text(name).to_string()));
        row.push(rule.product.clone());
        row.extend(has_priorities.then(|| or_blank(rule.priority)));
        sheet.rows.push(row);
    }
    sheet
}

fn joins(network: &Network, fares: &LegFares, stop_ids: &IdVec<StopId, String>) -> Sheet {
    let mut sheet =
        Sheet::new("fare_leg_join_rules.txt", "from_network_id,to_network_id,from_stop_id,to_stop_id");
    let is_in_feed = |id: &String| {
        stop_ids.iter().any(|stop| stop == id) || network.stations.iter().any(|station| station.id == *id)
    };
    for join in fares.joins.iter().filter(|join| join.from_stop.iter().chain(&join.to_stop).all(is_in_feed)) {
        if *join == Join::default() {
            // A row of blanks is an empty line to a reader.
            for station in network.stations.iter() {
                sheet.add(["", "", &station.id, &station.id]);
            }
        } else {
            sheet.add([&join.from_network, &join.to_network, &join.from_stop, &join.to_stop].map(text));
        }
    }
    sheet
}

fn transfers(fares: &LegFares) -> Sheet {
    let header = "from_leg_group_id,to_leg_group_id,transfer_count,duration_limit,duration_limit_type,fare_transfer_type,fare_product_id";
    let mut sheet = Sheet::new("fare_transfer_rules.txt", header);
    for rule in &fares.transfers {
        let count = rule.count.map(i64::from).or((rule.from == rule.to).then_some(-1));
        let span = rule
            .within
            .and_then(|limit| TimeLimit::SPANS.iter().position(|&span| span == [limit.from, limit.to]));
        sheet.add([
            text(&rule.from),
            text(&rule.to),
            &or_blank(count),
            &or_blank(rule.within.map(|limit| limit.seconds)),
            &or_blank(span),
            &or_blank(Charge::ALL.iter().position(|&charge| charge == rule.charge)),
            text(&rule.product),
        ]);
    }
    sheet
}

/// One that a rule names is listed even with no route, since it decides what a blank stands for.
fn networks(network: &Network, fares: &LegFares) -> [Sheet; 2] {
    let mut members = Sheet::new("route_networks.txt", "network_id,route_id");
    for route in network.routes.iter() {
        if let Some(name) = fares.networks.get(&route.id) {
            members.add([name, &route.id]);
        }
    }
    let joined = fares.joins.iter().flat_map(|join| join.from_network.iter().chain(&join.to_network));
    let named = fares.legs.iter().flat_map(|rule| &rule.network).chain(joined);
    [listing(Sheet::new("networks.txt", "network_id"), fares.networks.values().chain(named)), members]
}

fn areas(network: &Network, fares: &LegFares, stop_ids: &IdVec<StopId, String>) -> [Sheet; 2] {
    let mut members = Sheet::new("stop_areas.txt", "area_id,stop_id");
    for (id, stop) in network.stops.entries() {
        for area in fares.areas_of(&stop.id, &network.stations[stop.station].id) {
            members.add([area, &stop_ids[id]]);
        }
    }
    let named = fares.legs.iter().flat_map(|rule| rule.from.iter().chain(&rule.to));
    [listing(Sheet::new("areas.txt", "area_id"), fares.areas.values().flatten().chain(named)), members]
}

fn listing<'a>(mut sheet: Sheet, ids: impl Iterator<Item = &'a String>) -> Sheet {
    for id in ids.collect::<BTreeSet<_>>() {
        sheet.add([id]);
    }
    sheet
}
