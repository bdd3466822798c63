//! GTFS-Fares v2.

use super::*;

const FOUR_LEGS: &str = "a1 w x, b1 x s, c1 s u, d1 u v";

/// A product is named after its price: `p2` costs 2 EUR.
pub(super) fn feed(leg_rules: &str) -> Feed {
    Feed::with_four_lines()
        .with("fare_products.txt", "fare_product_id,amount,currency,fare_media_id,rider_category_id")
        .with("fare_products.txt", "p1,1,EUR\np2,2,EUR\np3,3,EUR\np5,5,EUR\noff,-0.50,EUR")
        .with("stop_areas.txt", "area_id,stop_id\ninner,w\ninner,x\ninner,n\nouter,e\nouter,s\nfar,v")
        .with("fare_leg_rules.txt", leg_rules)
}

fn with_transfers(rows: &str) -> Feed {
    let header = "from_leg_group_id,to_leg_group_id,fare_transfer_type,fare_product_id,transfer_count,duration_limit,duration_limit_type";
    feed("leg_group_id,network_id,fare_product_id\nm,metro,p3\nt,tram,p2")
        .with("fare_transfer_rules.txt", header)
        .with("fare_transfer_rules.txt", rows)
}

#[test]
fn a_flat_fare_covers_changes_unless_a_rule_says_what_they_cost() {
    let feed = Feed::new()
        .with(
            "fare_products.txt",
            "fare_product_id,fare_product_name,amount,currency\nsingle,Single,3.20,EUR",
        )
        .with("fare_leg_rules.txt", "leg_group_id,fare_product_id\nall,single");
    assert_fares(
        &feed,
        &[
            ("a1 w e", "3.20 EUR"),
            ("a1 w x, b1 x s", "3.20 EUR"),
            ("a1 w x, +b1 x s", "3.20 EUR"),
            ("", "0.00 EUR"),
        ],
    );
    assert_mentions(problems(&feed), &["the flat fare of 2 routes (A, B) is taken to cover changes"]);

    let feed = feed.with(
        "fare_transfer_rules.txt",
        "from_leg_group_id,to_leg_group_id,transfer_count,fare_transfer_type\nall,all,-1,1",
    );
    assert_fares(&feed, &[("a1 w x, b1 x s", "6.40 EUR"), ("a1 w x, +b1 x s", "3.20 EUR")]);
    assert_eq!(problems(&feed), problems(&Feed::new()));
}

#[test]
fn each_network_has_its_own_flat_fare_and_a_fare_by_areas_is_paid_for_each_train() {
    let flat = feed("network_id,fare_product_id\nmetro,p3\ntram,p2");
    assert_fares(&flat, &[(FOUR_LEGS, "5.00 EUR")]);
    let by_areas = feed("network_id,from_area_id,fare_product_id\nmetro,inner,p3\ntram,,p2");
    assert_fares(&by_areas, &[(FOUR_LEGS, "8.00 EUR")]);
    assert_mentions(problems(&by_areas), &["the flat fare of 2 routes (C, D)"]);
}

#[test]
fn a_blank_stands_for_what_no_rule_names() {
    assert_fares(
        &feed(
            "network_id,from_area_id,to_area_id,fare_product_id\nmetro,inner,inner,p2\nmetro,inner,outer,p3\n,,,p1",
        ),
        &[
            ("a1 w x", "2.00 EUR"),
            ("a1 w e", "3.00 EUR"),
            ("c1 s u", "1.00 EUR"),
            ("b1 n s, +c1 s u", UNPRICED),
        ],
    );
}

#[test]
fn with_priorities_a_blank_is_anything_and_the_highest_wins() {
    assert_fares(
        &feed(
            "network_id,to_area_id,fare_product_id,rule_priority\n,,p1,\nmetro,outer,p3,1\n,far,p5,2\n,far,p2,2",
        ),
        &[("a1 w x", "1.00 EUR"), ("a1 w e", "3.00 EUR"), ("d1 u v", "2.00 EUR")],
    );
}

#[test]
fn networks_may_have_files_of_their_own_and_a_platform_its_own_area() {
    let feed = feed("network_id,from_area_id,fare_product_id\nred,inner,p1\nblue,inner,p2\nblue,far,p5")
        .replacing("routes.txt", "network_id", "other")
        .with("route_networks.txt", "network_id,route_id\nred,A\nblue,B")
        .with("stop_areas.txt", "far,xb");
    assert_fares(
        &feed,
        &[("a1 x e", "1.00 EUR"), ("b1 n s", "2.00 EUR"), ("b1 x s", "5.00 EUR"), ("c1 s u", UNPRICED)],
    );
    assert_mentions(problems(&feed), &["no fare holds on 2 routes (C, D)"]);
}

#[test]
fn a_timeframe_goes_by_the_calendar_day() {
    let rules = "from_timeframe_group_id,to_timeframe_group_id,fare_product_id,rule_priority\n,,p1,0\nlate,,p2,1\n,weekend,p5,2";
    let feed = feed(rules)
        .with("calendar.txt", "sat,0,0,0,0,0,1,0,20260914,20260920")
        .with("timeframes.txt", "timeframe_group_id,start_time,end_time,service_id")
        .with("timeframes.txt", "late,23:10:00,24:00:00,week\nlate,00:00:00,00:30:00,week\nweekend,,,sat");
    let on = |day| {
        feed.open_with(OpenOptions { date: Some(jiff::civil::date(2026, 9, day)), ..OpenOptions::default() })
            .unwrap()
    };
    let journeys = ["a1 w x", "a1 x e", "c1 s t", "c1 t u"];
    for (day, prices) in [(16, [1, 2, 2, 1]), (18, [1, 2, 5, 5])] {
        let (project, zip, ron) = (on(day), feed.beside("new.zip"), feed.beside("saved.ron"));
        exported(&Project { feed: None, ..project.clone() }, &zip).unwrap();
        exported(&project, &ron).unwrap();
        for project in [project, open(zip).unwrap(), open(ron).unwrap()] {
            assert_eq!(
                journeys.map(|journey| fare(&project, journey)),
                prices.map(|price| format!("{price}.00 EUR"))
            );
        }
    }
}

#[test]
fn a_blank_timeframe_is_any_time_and_a_rule_that_it_undercuts_is_named() {
    let timed = |rules| {
        feed(rules).with(
            "timeframes.txt",
            "timeframe_group_id,start_time,end_time,service_id\nlate,23:10:00,24:00:00,week",
        )
    };
    let surcharge = timed("from_timeframe_group_id,fare_product_id\n,p2\nlate,p3");
    assert_fares(&surcharge, &[("a1 x e", "2.00 EUR")]);
    assert_mentions(problems(&surcharge), &["1 product (p3)", "higher rule_priority"]);
    for (rules, late) in [
        ("from_timeframe_group_id,fare_product_id\n,p2\nlate,p1", "1.00 EUR"),
        ("from_timeframe_group_id,fare_product_id,rule_priority\n,p2,\nlate,p3,1", "3.00 EUR"),
    ] {
        let feed = timed(rules);
        assert_fares(&feed, &[("a1 w x", "2.00 EUR"), ("a1 x e", late)]);
        assert!(!problems(&feed).contains("timeframe"), "{}", problems(&feed));
    }
}

#[test]
fn each_type_of_transfer_is_charged_as_the_reference_says() {
    for (row, price) in [
        ("m,t,0,p1", "4.00 EUR"),
        ("m,t,1,off", "4.50 EUR"),
        ("m,t,2,p1", "1.00 EUR"),
        ("m,t,0,", "3.00 EUR"),
        ("t,m,0,", "5.00 EUR"),
    ] {
        assert_fares(&with_transfers(row), &[("b1 n s, c1 s u", price)]);
    }
    // After a transfer, type 2 adds to the total so far.
    assert_fares(&with_transfers("m,m,0,,-1\nm,t,2,p1"), &[("a1 w x, b1 x s, c1 s u", "4.00 EUR")]);
    assert_fares(&with_transfers("m,m,0,p1,-1\n,,0,"), &[(FOUR_LEGS, "6.00 EUR")]);
}

#[test]
fn counts_and_time_limits_run_from_the_first_leg() {
    let flat = |rows| with_transfers(rows).replacing("fare_leg_rules.txt", "t,tram,p2", "m,tram,p3");
    for (rows, price) in [
        ("m,m,0,,-1", "3.00 EUR"),
        ("m,m,0,,1", "6.00 EUR"),
        ("m,m,0,,1\nm,m,0,p1,3", "5.00 EUR"),
        // The legs leave at 23:00, 23:13, 24:25 and 24:40, and arrive at 23:10, 24:20, 24:35 and 24:50.
        ("m,m,0,,-1,6600,0", "3.00 EUR"),
        ("m,m,0,,-1,6599,0", "6.00 EUR"),
        ("m,m,0,,-1,6000,1", "3.00 EUR"),
        ("m,m,0,,-1,5999,1", "6.00 EUR"),
        ("m,m,0,,-1,5400,2", "3.00 EUR"),
        ("m,m,0,,-1,200,2", "9.00 EUR"),
        ("m,m,0,,-1,6000,3", "3.00 EUR"),
        ("m,m,0,,-1,5999,3", "6.00 EUR"),
    ] {
        assert_fares(&flat(rows), &[(FOUR_LEGS, price)]);
    }
}

#[test]
fn joined_legs_are_priced_from_gate_to_gate() {
    let joined = |row| {
        feed("from_area_id,to_area_id,fare_product_id\ninner,inner,p2\ninner,outer,p3")
            .with("fare_leg_join_rules.txt", "from_network_id,to_network_id,from_stop_id,to_stop_id")
            .with("fare_leg_join_rules.txt", row)
    };
    for (row, price) in [
        ("metro,metro,,", "3.00 EUR"),
        ("metro,metro,x,x", "3.00 EUR"),
        ("metro,metro,xa,xb", "3.00 EUR"),
        ("metro,metro,xb,xa", "5.00 EUR"),
        ("tram,tram,,", "5.00 EUR"),
    ] {
        assert_fares(&joined(row), &[("a1 w x, b1 x s", price)]);
    }
}

#[test]
fn the_default_rider_pays_with_the_medium_that_is_cheapest_for_the_whole_journey() {
    let feed = feed("leg_group_id,fare_product_id\nall,single")
        .with("fare_products.txt", "single,2.50,EUR,card,adult\nsingle,2.00,EUR,paper,adult\nsingle,0.50,EUR,card,child\nchange,0,EUR,card,")
        .with("fare_media.txt", "fare_media_id,fare_media_name,fare_media_type\ncard,City Card,2\npaper,,1")
        .with("rider_categories.txt", "rider_category_id,rider_category_name,is_default_fare_category\nadult,Adult,1\nchild,Child,0")
        .with("fare_transfer_rules.txt", "from_leg_group_id,to_leg_group_id,transfer_count,fare_transfer_type,fare_product_id\nall,all,-1,0,change");
    assert_fares(
        &feed,
        &[("a1 w e", "2.00 EUR (Adult, paper)"), ("a1 w x, b1 x s", "2.50 EUR (Adult, City Card)")],
    );
    assert_mentions(problems(&feed), &["default rider category, Adult"]);

    let feed = feed.replacing("rider_categories.txt", "Adult,1", "Adult,0");
    assert_eq!(fare(&feed.open(), "a1 w e"), UNPRICED);
    assert_mentions(problems(&feed), &["no rider category has is_default_fare_category 1"]);
}

#[test]
fn products_come_before_tickets_unless_they_cannot_be_used() {
    let both = |rules| feed(rules).with("fare_attributes.txt", "fare_id,price,currency_type\nf,7,EUR");
    assert_eq!(fare(&both("fare_product_id\np2").open(), "a1 w e"), "2.00 EUR");
    let broken = both("fare_product_id,rule_priority\np2,high");
    assert_eq!(fare(&broken.open(), "a1 w e"), "7.00 EUR");
    assert_mentions(
        problems(&broken),
        &["fare_leg_rules.txt, line 2", "rule_priority", "fare_attributes.txt are used instead"],
    );
}

#[test]
fn a_rule_that_cannot_be_applied_prices_nothing() {
    let timed = |row| {
        feed("from_timeframe_group_id,fare_product_id\nlate,p1")
            .with("timeframes.txt", "timeframe_group_id,start_time,end_time,service_id")
            .with("timeframes.txt", row)
    };
    for (feed, words) in [
        (feed("fare_product_id,max_distance\np1,5\np2,10"), "line 2: max_distance: this column is no part"),
        (feed("fare_product_id\noff"), "product off has a negative amount"),
        (feed("fare_product_id\nlost"), "fare_products.txt has no fare_product_id lost"),
        (feed("fare_product_id"), "says where its products hold"),
        (with_transfers("m,t,3,"), "fare_transfer_type: \"3\" is not from 0 to 2"),
        (with_transfers("m,t,0,lost"), "product \"lost\" is not in"),
        (with_transfers("m,m,0,,0"), "transfer_count must be"),
        (with_transfers("m,t,0,,,600,"), "duration_limit_type is blank"),
        (timed("early,,,week"), "timeframe \"late\" is not in"),
        (timed("late,22:00:00,02:00:00,week"), "takes two rows"),
        (timed("late,,,lost"), "service \"lost\" is in no calendar"),
    ] {
        assert_eq!(fare(&feed.open(), "a1 w e"), UNPRICED, "{words}");
        assert_mentions(problems(&feed), &[words, "no journey is priced"]);
    }
}
