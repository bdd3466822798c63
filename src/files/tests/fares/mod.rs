//! The fares of a feed, and what journeys cost under them.

mod keeping;
mod products;
mod tickets;

use super::*;
use crate::access::Leg;
use crate::journey::tariff_tests::Tariff;

impl Feed {
    /// Line C runs on from where B ends, s - t - u, and line D from there, u - v. Zone 1 has w, x
    /// and n, zone 2 has e and s, and zone 3 the rest. A and B are the metro's, C and D the tram's.
    fn with_four_lines() -> Self {
        let feed = Self::new();
        for file in ["stops.txt", "routes.txt"] {
            std::fs::remove_file(feed.path(file)).unwrap();
        }
        feed.with(
            "stops.txt",
            "stop_id,stop_name,stop_lat,stop_lon,parent_station,zone_id
             x,Cross,10,10,,1\nxa,Cross A,10,10,x,\nxb,Cross B,10,10,x,
             w,West,10,9.99,,1\ne,East,10,10.01,,2\nn,North,10.01,10,,1\ns,South,9.99,10,,2
             t,Town,9.98,10,,3\nu,Upland,9.97,10,,3\nv,Vale,9.96,10,,3",
        )
        .with(
            "agency.txt",
            "agency_id,agency_name,agency_timezone\nM,Metro,Europe/Berlin\nT,Tram,Europe/Berlin\nBUS,Bus,Europe/Berlin",
        )
        .with(
            "routes.txt",
            "route_id,route_short_name,route_type,agency_id,network_id
             A,A,1,M,metro\nB,B,1,M,metro\nC,C,1,T,tram\nD,D,1,T,tram\n7,7,3,BUS,bus",
        )
        .with("trips.txt", "C,week,c1,0\nD,week,d1,0")
        .with(
            "stop_times.txt",
            "c1,24:25:00,24:25:00,s,1,,\nc1,24:30:00,24:30:00,t,2,,\nc1,24:35:00,24:35:00,u,3,,
             d1,24:40:00,24:40:00,u,1,,\nd1,24:50:00,24:50:00,v,2,,",
        )
    }
}

/// `a1 w x, b1 x s` changes trains at x. With `+b1`, the passenger stays aboard. `B` is that route's first trip.
fn legs(project: &Project, text: &str) -> Vec<Leg> {
    let network = &project.network;
    let leg = |text: &str| {
        let words: Vec<&str> = text.trim_start_matches('+').split(' ').collect();
        let of_route = network.trips.find(|trip| network.routes[trip.route].id == words[0]);
        let trip = of_route.unwrap_or_else(|| network.find_trip(words[0]).unwrap());
        let calls = &network.trips[trip].calls;
        let [board, alight] = [words[1], words[2]].map(|id| {
            calls.find(|call| network.stations[network.stops[call.stop].station].id == id).unwrap()
        });
        let (departure, arrival) = (calls[board].departure, calls[alight].arrival);
        Leg { trip, board, alight, departure, arrival, stays_aboard: text.starts_with('+') }
    };
    text.split(", ").filter(|text| !text.is_empty()).map(leg).collect()
}

fn fare(project: &Project, journey: &str) -> String {
    let network = &project.network;
    Tariff::new(network).fare(network, &legs(project, journey)).unwrap().describe(network)
}

const UNPRICED: &str = "no fare stated";

/// Also after saving the project, and after composing a feed from it.
#[track_caller]
fn assert_fares(feed: &Feed, expected: &[(&str, &str)]) {
    let project = feed.open();
    let saved = feed.beside("saved.ron");
    exported(&project, &saved).unwrap();
    let composed = feed.beside("composed.zip");
    exported(&Project { feed: None, ..project.clone() }, &composed).unwrap();
    for (form, project) in
        [("read", project), ("saved", open(saved).unwrap()), ("composed", open(composed).unwrap())]
    {
        for (journey, price) in expected {
            assert_eq!(fare(&project, journey), *price, "{journey}, as {form}");
        }
    }
}

fn problems(feed: &Feed) -> String {
    in_words(&feed.open().problems)
}
