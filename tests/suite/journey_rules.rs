//! The journey rules, from a feed's files to what the commands say.

use serde_json::json;

use super::feed::Feed;
use super::*;

/// R runs a - p - b, and S runs q - c. From `p` to `q`, the last trains leave 4 minutes, and those before 15.
const TWO_LINES: &str = "R/0 r1: a 22:30, p 22:35, b 22:40
                         R/0 r2: a 23:00, p 23:05, b 23:10
                         S/0 s1: d 22:45, q 22:50, c 22:55
                         S/0 s2: d 23:04, q 23:09, c 23:14";
const ONE_STATION: [&str; 3] = ["x,Cross,0,,1", "p,Cross,0,x", "q,Cross,0,x"];

/// R runs on as S at `x`, a minute after it arrives.
const THROUGH: &str = "R/0 r1 one: a 22:30, x 22:35
                       S/0 s1 one: x 22:36, c 22:41
                       R/0 r2 two: a 23:00, x 23:05
                       S/0 s2 two: x 23:06, c 23:11";

fn halls() -> Feed {
    Feed::new(TWO_LINES, &["p,North Hall,0", "q,South Hall,55"]).with_transfers(&["p,q,2,60,,", "q,p,2,90,,"])
}

#[test]
fn a_journey_begins_and_ends_with_a_walk() {
    let feed = halls();
    assert_eq!([feed.latest("a", "q"), feed.latest("q", "b")], ["23:00:00", "23:03:30"]);
    let last = |ends: &str| feed.json(&format!("access {ends}"))["last_journey"].clone();
    let (there, back) = (last("--from a --to q"), last("--from q --to b"));
    assert_eq!([&there["arrival"], &there["last_walk"]["seconds"]], [&json!("23:06:00"), &json!(60)]);
    assert!(back["first_walk"]["seconds"] == 90 && back["last_walk"].is_null() && back["changes"] == 0);
    for command in ["access", "journey --at 22:50", "journey --last", "journey --at 22:50 --best"] {
        let text = feed.text(&format!("{command} --from a --to q"));
        assert!(text.contains("23:05 North Hall to 23:06 South Hall"), "{text}");
    }
}

#[test]
fn linked_stations_need_no_train() {
    let feed = halls();
    assert_eq!(feed.latest("p", "q"), "23:14:00", "the date's last arrival");
    let rows = "origin,destination,time,passengers\np,q,26:00,1\nq,b,23:03,10\nq,b,23:04,100";
    let report = json("access", &[&feed.path(), "--demand", &feed.beside("demand.csv", rows)]);
    assert_eq!([&report["passengers_served"], &report["passengers"]], [11, 111]);
}

#[test]
fn passengers_stay_aboard_within_a_block() {
    let feed = Feed::new(THROUGH, &[]);
    let last = &feed.json("access --from a --to c")["last_journey"];
    assert!(
        last["departure"] == "23:00:00" && last["changes"] == 0 && last["legs"][1]["stays_aboard"] == true
    );
    assert!(feed.text("journey --from a --to c --at 22:50").contains("Stay aboard"));
    assert_eq!(Feed::new(&THROUGH.replace("s2 two", "s2 three"), &[]).latest("a", "c"), "22:30:00");
    assert_eq!(feed.with_transfers(&[",,5,,r2,s2"]).latest("a", "c"), "22:30:00");
}

#[test]
fn passengers_are_put_off_a_train_that_stands_over_ten_minutes() {
    let changes = |leaves: &str| {
        let feed = Feed::new(&format!("R/0 r k: a 23:00, x 23:05\nS/0 s k: x {leaves}, c 23:30"), &[]);
        feed.json("access --from a --to c")["last_journey"]["changes"].clone()
    };
    assert_eq!([changes("23:15:00"), changes("23:15:01")], [0, 1]);
}

#[test]
fn a_ring_is_ridden_across_its_seam() {
    let ring = "O/0 o1 k: a 23:00, b 23:04, c 23:08, a2 23:12\nO/0 o2 k: a 23:13, b 23:17";
    let platforms = ["x,Seam,0,,1", "a,Seam,0,x", "a2,Seam,0,x"];
    assert_eq!(Feed::new(ring, &platforms).latest("c", "b"), "23:08:00");
    assert_eq!(Feed::new(&ring.replace(" k:", ":"), &platforms).latest("c", "b"), "none");
}

#[test]
fn staying_aboard_ignores_bans_at_the_join() {
    let feed = Feed::new("R/0 r: a 23:00, x 23:05 shut\nS/0 s: x 23:06 shut, c 23:11", &[]);
    assert_eq!(feed.latest("a", "c"), "none");
    assert_eq!(feed.with_transfers(&[",,4,,r,s"]).latest("a", "c"), "23:00:00");
}

#[test]
fn staying_aboard_costs_no_second_fare() {
    let fare = |feed: Feed| {
        let feed = feed.with("fare_attributes.txt", "fare_id,price,currency_type,transfers\none,2.00,EUR,0");
        let found = &feed.json("journey --from a --to c --at 22:55 --walk 60")["journeys"][0];
        [number(&found["fare"]), number(&found["changes"])]
    };
    let apart = || Feed::new(&THROUGH.replace("s2 two", "s2"), &[]);
    assert_eq!(fare(Feed::new(THROUGH, &[])), [2.0, 0.0]);
    assert_eq!(fare(apart().with_transfers(&[",,4,,r2,s2"])), [2.0, 0.0]);
    assert_eq!(fare(apart()), [4.0, 1.0]);
}

#[test]
fn a_walk_takes_the_quickest_way_through_the_pathways() {
    let places = [&ONE_STATION[..], &["hall,,0,x,3", "edge,,0,q,4"]].concat();
    let latest = |rows: &str| {
        let header = "pathway_id,from_stop_id,to_stop_id,pathway_mode,is_bidirectional,traversal_time,length";
        Feed::new(TWO_LINES, &places).with("pathways.txt", &format!("{header}\n{rows}")).latest("a", "c")
    };
    assert_eq!(latest("1,p,hall,1,1,240,\n2,hall,q,4,1,180,"), "22:30:00");
    assert_eq!(latest("1,p,hall,1,1,240,\n2,hall,q,4,1,180,\n3,edge,p,1,1,,288"), "23:00:00");
    assert_eq!(latest("1,p,hall,1,1,240,\n2,hall,q,4,1,180,\n3,edge,p,1,1,,289"), "22:30:00");
    assert_eq!(latest("1,p,hall,1,1,240,\n2,hall,q,4,1,180,\n3,q,p,1,0,10,"), "22:30:00", "one way only");
}

#[test]
fn a_row_with_no_time_adds_the_distance_between_two_stations() {
    let latest = |metres: u32, row: &str| {
        let places = ["p,North Square,0", &format!("q,South Square,{metres}")];
        Feed::new(TWO_LINES, &places).with_transfers(&[row]).latest("a", "c")
    };
    assert_eq!([latest(800, "p,q,0,,,"), latest(70, "p,q,0,,,")], ["22:30:00", "23:00:00"]);
    assert_eq!(latest(800, "p,q,2,180,,"), "23:00:00", "a stated time stands");
}

#[test]
fn a_row_of_type_5_takes_the_time_of_a_less_specific_row() {
    let feed = Feed::new(THROUGH, &[]).with_transfers(&["x,x,2,30,,", ",,5,,r2,s2"]);
    let last = &feed.json("access --from a --to c")["last_journey"];
    assert!(last["departure"] == "23:00:00" && last["changes"] == 1);
}

#[test]
fn a_ban_does_not_switch_guessing_off() {
    let feed = Feed::new(TWO_LINES, &["p,North Square,0", "q,South Square,44"]);
    let feed = feed.with_transfers(&["b,d,3,,,"]);
    assert_eq!(feed.latest("a", "c"), "23:00:00");
    assert_eq!(feed.with_transfers(&["p,q,3,,,"]).latest("a", "c"), "none");
}

#[test]
fn stops_joined_by_name_are_listed_and_far_ones_take_longer() {
    let feed = Feed::new(TWO_LINES, &["p,Elm St,0", "q,Elm St,445"]);
    assert_eq!(feed.latest("a", "c"), "22:30:00");
    let joined = json!([{ "station": "p", "name": "Elm St", "stops": ["q"], "metres": 445.0 }]);
    assert_eq!(feed.json("check")["joined_stops"], joined);
    assert!(feed.text("check").contains("Elm St: stop q joined to p, 445 m apart"));
    assert_eq!(Feed::new(TWO_LINES, &["p,Elm St,0", "q,Elm St,299"]).latest("a", "c"), "23:00:00");
}

#[test]
fn unlinked_namesakes_are_warned_of() {
    let places = ["n,Central,0,,1", "p,Central,0,n", "s,Central,55,,1", "q,Central,55,s"];
    let feed = Feed::new(TWO_LINES, &places).with_transfers(&["b,d,2,9000,,"]);
    let warning = "warning: two stations 55 m apart are called Central (n and s)";
    assert!(feed.latest("a", "c") == "none" && feed.text("access --from a --to c").contains(warning));
    let banned = feed.with_transfers(&["b,d,2,9000,,", "n,s,3,,,"]);
    assert!(!banned.text("access --from a --to c").contains("warning"), "the feed means it");
}

#[test]
fn a_likely_link_is_suggested_and_not_used() {
    let apart = |metres: u32| Feed::new(TWO_LINES, &["p,Plaza East,0", &format!("q,Plaza West,{metres}")]);
    let suggested = json!([{ "stations": ["p", "q"], "metres": 334.0, "walk": 180 + 279 }]);
    assert_eq!(apart(334).json("check")["suggested_links"], suggested);
    assert!(apart(334).text("check").contains("Plaza East and Plaza West: 334 m apart"));
    assert_eq!(apart(334).latest("a", "c"), "none");
    for metres in [200, 510] {
        assert_eq!(apart(metres).json("check")["suggested_links"], json!([]));
    }
}

#[test]
fn a_stated_patience_is_applied() {
    let feed = Feed::new("L/0 l1: a 22:40, c 22:50\nL/0 l2: a 22:50, c 23:00", &[]);
    let found = |flags: &str| {
        let report = feed.json(&format!("journey --from a --to c --at 22:00 --best {flags}"));
        report["journeys"].as_array().map(Vec::len)
    };
    assert_eq!(["", "--patience 2400", "--patience 60"].map(found), [Some(1), Some(1), Some(0)]);
}

#[test]
fn nobody_gets_off_a_train_to_board_it_again() {
    let trips = "L/0 out: s4 22:51:30, s5 22:56, s3 23:02, s7 23:07:30
                 L/1 back: s7 22:39, s3 22:45:30, s5 22:51, s4 22:55:30";
    let report = Feed::new(trips, &[]).json("journey --from s3 --to s7 --at 22:42 --until 22:57");
    let legs = report["journeys"][0]["legs"].as_array().expect("a journey");
    assert_eq!(Vec::from_iter(legs.iter().map(|leg| &leg["trip_id"])), ["back", "out"]);
}
