//! Fares as the `journey` command shows them.

use super::feed::Feed;
use super::*;

/// Line A runs Ash - Birch, and line B on from there to Elm. The bus has no trips.
fn feed(fares: &[(&str, &str)]) -> Feed {
    let feed = Feed::new("A/0 a1: Ash 23:00, Birch 23:05\nB/0 b1: Birch 23:10, Elm 23:15", &[])
        .with("agency.txt", "agency_id,agency_timezone\nM,Europe/Berlin\nBUS,Europe/Berlin")
        .with("routes.txt", "route_id,agency_id,route_short_name,route_type\nA,M,A,1\nB,M,B,1\n7,BUS,7,3");
    fares.iter().fold(feed, |feed, (name, text)| feed.with(name, text))
}

const JOURNEY: &str = "journey --from Ash --to Elm --at 22:55";

#[test]
fn a_fare_is_shown_with_its_currency_and_decimals() {
    let fares = "fare_id,price,currency_type,transfers,agency_id\nmetro,0.125,KWD,,M\nbus,0.050,KWD,0,BUS";
    let feed = feed(&[("fare_attributes.txt", fares)]);
    let found = &feed.json(JOURNEY)["journeys"][0];
    assert_eq!((number(&found["fare"]), found["currency"].as_str()), (0.125, Some("KWD")));
    let best = feed.text(&format!("{JOURNEY} --best"));
    assert!(best.contains("1 change, 0.125 KWD") && best.contains("0.125 at"), "{best}");
}

#[test]
fn a_flat_product_prices_a_journey_with_a_change() {
    let feed = feed(&[
        ("fare_products.txt", "fare_product_id,amount,currency\nsingle,3.20,EUR"),
        ("fare_leg_rules.txt", "leg_group_id,fare_product_id\nall,single"),
    ]);
    let shown = feed.text(JOURNEY);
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
        let feed = feed(&fares);
        let answer = feed.json(JOURNEY);
        let found = &answer["journeys"][0];
        assert!(
            found["legs"].is_array() && found["fare"].is_null() && found["currency"].is_null(),
            "{found}"
        );
        assert_eq!(answer["notes"][0], note);
        let shown = feed.text(JOURNEY);
        assert!(shown.contains(note) && shown.contains("no fare stated"), "{shown}");
    }
}
