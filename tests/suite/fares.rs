//! Fares as the `journey` command shows them.

use super::*;

/// Line A runs Ash - Birch, and line B on from there to Elm. The bus has no trips.
fn feed(scratch: &Scratch, fares: &[(&str, &str)]) -> String {
    let files = [
        ("agency.txt", "agency_id,agency_timezone\nM,Europe/Berlin\nBUS,Europe/Berlin"),
        ("routes.txt", "route_id,agency_id,route_short_name,route_type\nA,M,A,1\nB,M,B,1\n7,BUS,7,3"),
        (
            "stops.txt",
            "stop_id,stop_name,stop_lat,stop_lon\na,Ash,10,10\nb,Birch,10,10.01\ne,Elm,10.01,10.01",
        ),
        ("calendar_dates.txt", "service_id,date,exception_type\nS,20260916,1"),
        ("trips.txt", "route_id,service_id,trip_id\nA,S,a1\nB,S,b1"),
        (
            "stop_times.txt",
            "trip_id,arrival_time,departure_time,stop_id,stop_sequence\na1,23:00:00,23:00:00,a,1\n\
             a1,23:05:00,23:05:00,b,2\nb1,23:10:00,23:10:00,b,1\nb1,23:15:00,23:15:00,e,2",
        ),
    ];
    for (name, text) in files.iter().chain(fares) {
        std::fs::write(scratch.path(name), text).expect("the file is written");
    }
    scratch.path("")
}

const JOURNEY: &str = "journey --from Ash --to Elm --at 22:55";

fn text(line: &str, feed: &str) -> String {
    String::from_utf8_lossy(&run(line, &[feed]).stdout).into_owned()
}

#[test]
fn a_fare_is_shown_with_its_currency_and_decimals() {
    let scratch = Scratch::new();
    let fares = "fare_id,price,currency_type,transfers,agency_id\nmetro,0.125,KWD,,M\nbus,0.050,KWD,0,BUS";
    let feed = feed(&scratch, &[("fare_attributes.txt", fares)]);
    let found = &json(JOURNEY, &[&feed])["journeys"][0];
    assert_eq!((number(&found["fare"]), found["currency"].as_str()), (0.125, Some("KWD")));
    let best = text(&format!("{JOURNEY} --best"), &feed);
    assert!(best.contains("1 change, 0.125 KWD") && best.contains("0.125 at"), "{best}");
}

#[test]
fn a_flat_product_prices_a_journey_with_a_change() {
    let scratch = Scratch::new();
    let feed = feed(
        &scratch,
        &[
            ("fare_products.txt", "fare_product_id,amount,currency\nsingle,3.20,EUR"),
            ("fare_leg_rules.txt", "leg_group_id,fare_product_id\nall,single"),
        ],
    );
    let shown = text(JOURNEY, &feed);
    assert!(shown.contains("1 change, 3.20 EUR"), "{shown}");
}

#[test]
fn a_journey_without_a_fare_says_why() {
    let only_a = [
        ("fare_attributes.txt", "fare_id,price,currency_type\nf,2,EUR"),
        ("fare_rules.txt", "fare_id,route_id\nf,A"),
    ];
    let two_currencies = [
        ("fare_attributes.txt", "fare_id,price,currency_type\nf,2,EUR\ng,2,CHF"),
        ("fare_rules.txt", "fare_id,route_id\nf,A\ng,B"),
    ];
    let unreadable =
        [("fare_products.txt", "fare_product_id,amount\np,2"), ("fare_leg_rules.txt", "fare_product_id\np")];
    for (fares, note) in [
        (only_a, "No fare is stated for Line B from Birch to Elm."),
        (two_currencies, "Fares in different currencies are not added up."),
        (unreadable, "The feed's fares could not be used, so no journey is priced."),
    ] {
        let scratch = Scratch::new();
        let feed = feed(&scratch, &fares);
        let answer = json(JOURNEY, &[&feed]);
        let found = &answer["journeys"][0];
        assert!(
            found["legs"].is_array() && found["fare"].is_null() && found["currency"].is_null(),
            "{found}"
        );
        assert_eq!(answer["notes"][0], note);
        let shown = text(JOURNEY, &feed);
        assert!(shown.contains(note) && shown.contains("no fare stated"), "{shown}");
    }
}
