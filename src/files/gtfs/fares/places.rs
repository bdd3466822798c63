//! Reads the networks that routes are in, and the areas that stops are in.

use std::collections::{BTreeMap, BTreeSet};

use super::columns::{lookup, report};
use crate::files::gtfs::feed::Feed;
use crate::files::io::Result;
use crate::model::Timetable;
use crate::model::fares::LegFares;
use crate::project::{FareProblem, FileProblem};

/// Fills `networks`, and names those that the leg rules in `rules_file` use but nothing defines.
pub fn read_networks(
    feed: &mut Feed,
    timetable: &Timetable,
    fares: &mut LegFares,
    rules_file: &str,
    problems: &mut Vec<FileProblem>,
) -> Result<()> {
    let mut of_route = lookup(feed, "routes.txt", "route_id", "network_id")?;
    if let Some(mut table) = feed.optional_table("route_networks.txt", &["network_id", "route_id"])? {
        let [network, route] = table.columns(["network_id", "route_id"]);
        while table.advance()? {
            let (network, route) = (table.filled(network)?, table.filled(route)?);
            let known = of_route.entry(route.to_string()).or_insert_with(|| network.to_string());
            if known != network {
                return Err(
                    table.error(format_args!("route {route} is in two networks, {known} and {network}"))
                );
            }
        }
    }
    let listed = lookup(feed, "networks.txt", "network_id", "network_id")?;
    let defined: BTreeSet<&String> = of_route.values().chain(listed.keys()).collect();
    let undefined = fares.legs.iter().flat_map(|rule| &rule.network).filter(|id| !defined.contains(id));
    report(problems, rules_file, undefined, |ids| FareProblem::Undefined {
        column: "network_id",
        file: "networks.txt",
        ids,
    });
    fares.networks = timetable.routes.iter().filter_map(|route| of_route.remove_entry(&route.id)).collect();
    Ok(())
}

/// The same for `areas`. A platform is in its parent station's areas, unless it has its own.
pub fn read_areas(
    feed: &mut Feed,
    timetable: &Timetable,
    fares: &mut LegFares,
    rules_file: &str,
    problems: &mut Vec<FileProblem>,
) -> Result<()> {
    let mut of_stop = BTreeMap::<String, BTreeSet<String>>::new();
    if let Some(mut table) = feed.optional_table("stop_areas.txt", &["area_id", "stop_id"])? {
        let [area, stop] = table.columns(["area_id", "stop_id"]);
        while table.advance()? {
            of_stop
                .entry(table.filled(stop)?.to_string())
                .or_default()
                .insert(table.filled(area)?.to_string());
        }
    }
    let listed = lookup(feed, "areas.txt", "area_id", "area_id")?;
    let defined: BTreeSet<&String> = of_stop.values().flatten().chain(listed.keys()).collect();
    let named = fares.legs.iter().flat_map(|rule| rule.from.iter().chain(&rule.to));
    report(problems, rules_file, named.filter(|id| !defined.contains(id)), |ids| FareProblem::Undefined {
        column: "area_id",
        file: "areas.txt",
        ids,
    });

    let parents = lookup(feed, "stops.txt", "stop_id", "parent_station")?;
    let areas_of = |stop: &String| -> Vec<String> {
        // A boarding area, its platform, and the station.
        let mut upward = std::iter::successors(Some(stop), |&id| parents.get(id)).take(3);
        upward.find_map(|id| of_stop.get(id)).into_iter().flatten().cloned().collect()
    };
    if of_stop.is_empty() {
        return Ok(());
    }
    // Each stop is listed, so that it keeps its areas when stations are split or merged.
    fares.areas = timetable.stops.iter().map(|stop| (stop.id.clone(), areas_of(&stop.id))).collect();
    // A station's are for the stops of lines that the planner adds.
    for stop in timetable.stops.iter() {
        let station = &timetable.stations[stop.station].id;
        let areas = [station, &stop.id].into_iter().map(areas_of).find(|areas| !areas.is_empty());
        if let Some(areas) = areas {
            fares.areas.entry(station.clone()).or_insert(areas);
        }
    }
    Ok(())
}
