//! GTFS-Fares v1.

use super::*;

fn feed(attributes: &str, rules: &str) -> Feed {
    Feed::with_four_lines()
        .with("fare_attributes.txt", "fare_id,price,currency_type,transfers,agency_id,transfer_duration")
        .with("fare_attributes.txt", attributes)
        .with("fare_rules.txt", "fare_id,route_id,origin_id,destination_id,contains_id")
        .with("fare_rules.txt", rules)
}

#[test]
fn each_agency_has_its_own_fares() {
    assert_fares(
        &feed("metro,3.20,EUR,,M\ntram,2.00,EUR,,T\nbus,1.00,EUR,0,BUS", ""),
        &[
            ("a1 w e", "3.20 EUR"),
            ("a1 w x, b1 x s", "3.20 EUR"),
            ("b1 n s, c1 s u, d1 u v", "5.20 EUR"),
            ("", "0.00 EUR"),
        ],
    );
}

#[test]
fn one_agencys_rules_leave_anothers_flat_fare_alone() {
    let feed = feed("metro,3.20,EUR,,M\nnear,1.00,EUR,,T", "near,,2,3,\nnear,,1,2,");
    assert_fares(&feed, &[("a1 w e", "3.20 EUR"), ("c1 s u", "1.00 EUR"), ("d1 u v", UNPRICED)]);
    assert!(!problems(&feed).contains("fare"), "{}", problems(&feed));
}

#[test]
fn routes_and_fares_that_no_agency_ties_together_are_named() {
    let no_tram = feed("metro,3.20,EUR,,M", "");
    assert_fares(&no_tram, &[("b1 n s", "3.20 EUR"), ("b1 n s, c1 s u", UNPRICED)]);
    assert_mentions(problems(&no_tram), &["no fare holds on 2 routes (C, D)"]);
    assert_mentions(problems(&feed("any,2,EUR,,", "")), &["agency_id is blank for 1 fare (any)"]);
    let only_bus = feed("bus,1.00,EUR,0,BUS\nslip,1,EUR,,N", "");
    assert_eq!(fare(&only_bus.open(), "a1 w e"), UNPRICED);
    assert_mentions(problems(&only_bus), &["agency.txt has no agency_id N", "no journey is priced"]);
}

#[test]
fn staying_aboard_costs_no_second_fare() {
    assert_fares(
        &feed("single,2.00,EUR,0,", ""),
        &[
            ("b1 n s, c1 s u", "4.00 EUR"),
            ("b1 n s, +c1 s u", "2.00 EUR"),
            ("a1 w x, b1 x s, +c1 s u, +d1 u v", "4.00 EUR"),
        ],
    );
    assert_fares(&feed("metro,3.20,EUR,0,M\ntram,2.00,EUR,0,T", ""), &[("b1 n s, +c1 s u", "3.20 EUR")]);
    let by_zones = feed("near,2,EUR,0,\nfar,3,EUR,0,", "near,,1,2,\nnear,,2,3,\nfar,,1,3,");
    assert_fares(&by_zones, &[("b1 n s, c1 s u", "4.00 EUR"), ("b1 n s, +c1 s u", "3.00 EUR")]);
}

#[test]
fn a_ticket_expires_and_its_changes_run_out() {
    let journey = "a1 w x, b1 x s, c1 s u";
    assert_fares(&feed("hour,2,EUR,,,3600", ""), &[("a1 w x, b1 x s", "2.00 EUR"), (journey, "4.00 EUR")]);
    assert_fares(
        &feed("once,2,EUR,1,", ""),
        &[(journey, "4.00 EUR"), ("a1 w x, b1 x s, +c1 s u", "2.00 EUR")],
    );
}

#[test]
fn a_price_has_its_currencys_decimals() {
    for (row, price) in [
        ("0.125,KWD", "0.125 KWD"),
        ("0.5,BHD", "0.500 BHD"),
        ("210.00,JPY", "210 JPY"),
        ("3.2,eur", "3.20 EUR"),
        ("1.125,USD", "1.125 USD"),
        ("\"1,250\",KRW", "1250 KRW"),
    ] {
        assert_fares(&feed(&format!("f,{row},,"), ""), &[("a1 w e", price)]);
    }
    assert_mentions(
        problems(&feed("f,\"1,250\",KWD,,", "")),
        &["fare_attributes.txt, line 2", "thousands or decimals"],
    );
}

#[test]
fn contains_id_asks_for_exactly_the_zones_passed() {
    let rules = "z1,,,,1\nz12,,,,1\nz12,,,,2\nz123,,,,1\nz123,,,,2\nz123,,,,3\nz3,,,,3\nz39,,,,3\nz39,,,,9";
    assert_fares(
        &feed("z1,1,EUR,,\nz12,2,EUR,,\nz123,5,EUR,,\nz3,1.50,EUR,,\nz39,0.50,EUR,,", rules),
        &[
            ("a1 w x", "1.00 EUR"),
            ("a1 w x, b1 x s", "2.00 EUR"),
            ("b1 n s, c1 s t", "5.00 EUR"),
            ("d1 u v", "1.50 EUR"),
            ("c1 s u", UNPRICED),
        ],
    );
}

#[test]
fn a_fare_without_rules_is_for_what_the_others_leave_over() {
    let feed = feed("base,2,EUR,,\nairport,9,EUR,0,", "airport,D,,,");
    assert_fares(
        &feed,
        &[("a1 w x, b1 x s", "2.00 EUR"), ("d1 u v", "9.00 EUR"), ("c1 s u, d1 u v", "11.00 EUR")],
    );
    assert_mentions(problems(&feed), &["no rule names 1 fare (base)"]);
}

#[test]
fn two_currencies_are_never_added_up() {
    let feed = feed("metro,3.20,EUR,,M\ntram,2.00,CHF,,T", "");
    assert_fares(&feed, &[("b1 n s", "3.20 EUR"), ("c1 s u", "2.00 CHF"), ("b1 n s, c1 s u", UNPRICED)]);
    assert_mentions(problems(&feed), &["several currencies", "CHF"]);
}

#[test]
fn a_bad_fare_is_named_and_the_others_hold() {
    let feed = feed("a,2,EUR,,\nb,free,EUR,,\nc,-1,EUR,,\na,1,EUR,,", "a,A,,,\nb,B,,,");
    assert_fares(&feed, &[("a1 w e", "2.00 EUR"), ("b1 n s", UNPRICED)]);
    assert_mentions(
        problems(&feed),
        &["line 3", "\"free\" is not a number", "-1 is not a price", "listed twice", "has no fare_id b"],
    );
}
