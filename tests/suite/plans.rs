//! Plans that a railway can run, and what they cost the other passengers.

use serde_json::json;

use super::feed::Feed;
use super::*;

const EVERY_TEN_MINUTES: &str = "L/0 t0: a 22:40, b 22:45, c 22:50
                                 L/0 t1: a 22:50, b 22:55, c 23:00
                                 L/0 t2: a 23:00, b 23:05, c 23:10";

/// A's trains work B's, a minute after they arrive.
const ONE_VEHICLE: &str = "A/0 a1: a 22:30, x 22:35
                           A/0 a2: a 23:00, x 23:05
                           B/0 b1: x 22:36, e 22:41
                           B/0 b2: x 23:06, e 23:11";

fn demand(feed: &Feed, rows: &str) -> String {
    format!("--demand {}", feed.beside("demand.csv", &format!("origin,destination,time,passengers\n{rows}")))
}

fn plan(feed: &Feed, rows: &str) -> String {
    format!("--plan {}", feed.beside("given.csv", &format!("trip_id,shift\n{rows}")))
}

/// The command's answer, and its plan as `trip shift` in order.
fn solved(feed: &Feed, line: &str) -> (Value, Vec<String>) {
    let out = feed.0.path("plan.csv");
    let answer = feed.json(&format!("{line} --out {out}"));
    let written = std::fs::read_to_string(out).expect("the plan is written");
    let row = |row: &str| row.split(',').filter(|cell| !cell.is_empty()).collect::<Vec<_>>().join(" ");
    let mut rows: Vec<String> = written.lines().skip(1).map(row).collect();
    rows.sort();
    (answer, rows)
}

fn price(answer: &Value) -> [f64; 5] {
    ["delay_to_others_minutes", "passengers_delayed", "longest_gap", "extra_minutes", "train_minutes"]
        .map(|field| number(&answer[field]))
}

#[test]
fn linked_trips_are_one_vehicle() {
    for kind in [4, 5] {
        let rows = [format!(",,{kind},,a1,b1"), format!(",,{kind},,a2,b2")];
        let feed = Feed::new(ONE_VEHICLE, &[]).with_transfers(&rows.each_ref().map(String::as_str));
        let optimize = format!("optimize {}", demand(&feed, "a,x,23:10,100"));
        let (answer, moved) = solved(&feed, &optimize);
        assert!(answer["after"] == 100 && answer["optimal"] == true);
        assert_eq!(moved, ["a1 300", "a2 600", "b1 300", "b2 600"]);
        assert_eq!(solved(&feed, &format!("{optimize} --max-gap-increase none")).1, ["a2 600", "b2 600"]);
        assert_eq!(solved(&feed, &format!("{optimize} --lock b2")).1, [""; 0]);
        let late = feed.json("delay --train a2 --by 600");
        assert_eq!(
            late["late_trains"],
            json!([{ "trip_id": "a2", "seconds": 600 }, { "trip_id": "b2", "seconds": 600 }])
        );
    }
}

#[test]
fn offsets_keep_vehicles_and_gaps() {
    let (mut trips, mut links) = (Vec::new(), Vec::new());
    for number in 0..12 {
        let at = |minute: u32| {
            format!("{:02}:{:02}", 7 + (number * 20 + minute) / 60, (number * 20 + minute) % 60)
        };
        trips.push(format!("A/0 a{number}: a {}, x {}", at(0), at(10)));
        trips.push(format!("B/0 b{number}: x {}, e {}", at(11), at(16)));
        trips.push(format!("C/0 c{number}: d {}, x {}", at(15), at(20)));
        links.push(format!(",,4,,a{number},b{number}"));
    }
    let feed =
        Feed::new(&trips.join("\n"), &[]).with_transfers(&Vec::from_iter(links.iter().map(String::as_str)));
    let sync = format!("sync {} --lock-line C --evaluations 400", demand(&feed, "d,e,08:00,50"));
    let (even, moved) = solved(&feed, &format!("{sync} --start 07:40 --end 09:40"));
    assert!(
        even["wait_after"] == 0 && even["offsets"][1]["offset"] == 720 && even["longest_gap"] == 1500,
        "{even}"
    );
    assert!(["b0 120", "b1 420"].iter().all(|follower| moved.contains(&follower.to_string())), "{moved:?}");
    assert_eq!(feed.json(&format!("check --plan {}", feed.0.path("plan.csv")))["broken_rules"], json!([]));
    let free = feed.json(&format!("{sync} --start 07:40 --end 09:40 --max-gap-increase none"));
    assert!(free["wait_after"] == 0 && free["longest_gap"] == 1920);
    // This period begins with the second trip of a vehicle, which cannot leave 8 minutes earlier instead.
    let (tied, _) = solved(&feed, &format!("{sync} --start 07:30 --end 09:30"));
    assert_eq!(tied["offsets"][1]["offset"], 720);
    assert_eq!(feed.json(&format!("check --plan {}", feed.0.path("plan.csv")))["broken_rules"], json!([]));
}

#[test]
fn a_timed_transfer_is_kept_and_its_train_waits() {
    let trips = "A/0 a1: a 22:30, x 22:35, b 22:40
                 A/0 a2: a 23:00, x 23:05, b 23:10
                 B/0 b1: d 22:45, x 22:50, e 22:55
                 B/0 b2: d 23:00, x 23:05, e 23:10";
    for row in ["x,x,1,,a2,b2", "x,x,1,,,"] {
        let feed = Feed::new(trips, &[]).with_transfers(&[row]);
        let optimize = format!("optimize {} --max-gap-increase none", demand(&feed, "a,b,23:10,100"));
        assert_eq!(solved(&feed, &optimize).1, ["a2 600", "b2 600"], "{row}");
        let broken = &feed.json(&format!("check {}", plan(&feed, "a2,60")))["broken_rules"];
        assert!(broken[0].as_str().unwrap().starts_with("the timed transfer from Line A"), "{broken}");
        let nights = feed.json(&format!("stress {} --nights 200", demand(&feed, "a,e,22:59,100")));
        assert!(nights["expected"] == 100, "{nights}");
    }
    let untimed = Feed::new(trips, &[]).with_transfers(&["x,x,2,0,,"]);
    let nights = untimed.json(&format!("stress {} --nights 200", demand(&untimed, "a,e,22:59,100")));
    assert!(number(&nights["expected"]) < 95.0);
}

#[test]
fn the_price_is_reported_and_can_be_weighed() {
    let feed = Feed::new(EVERY_TEN_MINUTES, &[]);
    let optimize = format!("optimize {}", demand(&feed, "a,c,22:51,1000\na,c,23:15,1"));
    let (answer, moved) = solved(&feed, &format!("{optimize} --max-gap-increase none"));
    assert_eq!((price(&answer), moved), ([15_000.0, 1000.0, 1500.0, 15.0, 15.0], vec!["t2 900".to_string()]));
    // The train ahead now leaves at 23:00, just when those 1,000 left before.
    let (answer, moved) = solved(&feed, &optimize);
    assert_eq!(moved, ["t0 300", "t1 600", "t2 900"]);
    assert_eq!(price(&answer), [0.0, 0.0, 900.0, 15.0, 30.0]);
    for (worth, after) in [(60, 1000), (14_999, 1000), (15_001, 1001)] {
        let answer = feed.json(&format!("{optimize} --max-gap-increase none --delay-worth {worth}"));
        assert_eq!(
            [&answer["after"], &answer["bound"], &answer["optimal"]],
            [&json!(after), &json!(1001), &json!(true)]
        );
    }
    let text = feed.text(&format!("{optimize} --delay-worth 60"));
    assert!(text.contains("no plan gets more than 1,001, whatever it costs others"), "{text}");
    assert!(refusal("optimize sample:four-lines --delay-worth=-1", &[]).contains("not a worth"));
    assert!(refusal("optimize sample:four-lines --max-gap-increase some", &[]).contains("seconds, or none"));
}

#[test]
fn train_minutes_count_every_train() {
    let feed =
        Feed::new(&format!("{EVERY_TEN_MINUTES}\nL/0 s1: a 23:10, b 23:15\nL/0 s2: a 23:20, b 23:25"), &[]);
    let optimize = format!("optimize {} --budget 10", demand(&feed, "a,c,23:10,10"));
    let [free, even] = ["--max-gap-increase none", ""].map(|flag| feed.json(&format!("{optimize} {flag}")));
    assert!(free["after"] == 10 && even["after"] == 10);
    assert_eq!([&price(&free)[3..], &price(&even)[3..]], [[10.0, 30.0], [10.0, 35.0]]);
    assert!(
        feed.text(&optimize)
            .contains("10 extra minutes, 35 train-minutes, 4 trains changed, 1 of them to follow")
    );
}

#[test]
fn trains_published_abreast_have_no_order() {
    let feed = Feed::new("P/0 p: a 23:00, b 23:05, c 23:10\nQ/0 q: x 23:00, b 23:05, c 23:10", &[]);
    for (origin, train) in [("a", "p 300"), ("x", "q 300")] {
        let optimize = format!("optimize --budget 5 {}", demand(&feed, &format!("{origin},b,23:05,10")));
        assert_eq!(solved(&feed, &optimize).1, [train]);
    }
}

#[test]
fn of_two_ways_to_serve_as_many_the_one_that_delays_others_less_wins() {
    let feed = Feed::new("P/0 p: a 23:00, b 23:05, z 23:20\nQ/0 q: a 22:58, c 23:05, z 23:20", &[]);
    for (crowd, train) in [("b", "q 240"), ("c", "p 120")] {
        let optimize = format!("optimize {}", demand(&feed, &format!("a,z,23:02,1\na,{crowd},22:50,500")));
        let (answer, moved) = solved(&feed, &optimize);
        assert_eq!((moved, price(&answer)[0]), (vec![train.to_string()], 0.0));
    }
}

#[test]
fn followers_go_back_with_their_leader_and_leave_other_changes_alone() {
    let feed = Feed::new(&format!("L/0 noon: a 12:00, b 12:05, c 12:10\n{EVERY_TEN_MINUTES}"), &[]);
    let given = plan(&feed, "noon,45\nt0,300\nt1,600\nt2,900");
    let (_, moved) = solved(&feed, &format!("optimize {given} {}", demand(&feed, "a,c,23:07,1")));
    assert_eq!(moved, ["noon 45", "t1 120", "t2 420"]);
}

#[test]
fn followers_come_from_branches_and_shared_track_under_the_other_rules() {
    let trips = "P/0 p1: a 22:40, m 22:45, n 22:50
                 Q/0 q1 k: x 22:45, m 22:50, n 22:55
                 Q/1 back k: n 22:58, y 23:30
                 Q/1 end: n 23:20, y 23:52
                 Q/0 q2: x 22:50, m 22:55, n 23:00
                 P/0 p2: a 22:55, m 23:00, n 23:05";
    let feed = Feed::new(trips, &[]);
    let optimize = format!("optimize {}", demand(&feed, "a,m,23:07,1"));
    assert_eq!(solved(&feed, &optimize).1, ["back 240", "p1 420", "p2 720", "q1 240", "q2 420"]);
    assert_eq!(solved(&feed, &format!("{optimize} --lock q2")).1, [""; 0]);
}

#[test]
fn a_rules_file_keeps_its_answers_and_moves_copies_as_one() {
    let feed = Feed::new(&format!("{EVERY_TEN_MINUTES}\nL/0 twin: a 23:00, b 23:05, c 23:10"), &[]);
    let rules = feed.beside("rules.csv", "trip_id,earliest_shift,latest_shift\nt2,0,900");
    let optimize = format!("optimize --rules {rules} {}", demand(&feed, "a,c,23:10,1"));
    assert_eq!(solved(&feed, &optimize).1, ["t2 600", "twin 600"]);
    assert_eq!(
        solved(&feed, &format!("{optimize} --max-gap-increase 300")).1,
        ["t1 300", "t2 600", "twin 600"]
    );
}

#[test]
fn check_reports_every_broken_rule_with_the_price() {
    let feed = Feed::new(&format!("{EVERY_TEN_MINUTES}\nM/0 m: c 23:14, d 23:20"), &[]);
    let inputs = format!("{} {}", plan(&feed, "t2,960"), demand(&feed, "a,d,22:55,7\na,b,22:55,3"));
    let answer = feed.json(&format!("check {inputs} --lose-no-journey --budget 5 --finish-by 23:20"));
    let broken =
        Vec::from_iter(answer["broken_rules"].as_array().unwrap().iter().map(|own| own.as_str().unwrap()));
    let wanted = [
        "its window is",
        "must finish by 23:20",
        "may grow to 15 min at most",
        "the budget is 5",
        "loses 1 journey",
    ];
    assert!(
        broken.len() == 5 && wanted.iter().all(|words| broken.iter().any(|own| own.contains(words))),
        "{broken:?}"
    );
    assert_eq!((price(&answer), &answer["after"]), ([48.0, 3.0, 1560.0, 16.0, 16.0], &json!(3)));
}

#[test]
fn a_last_train_stays_clear_of_the_next_dates_first_where_trains_run_all_night() {
    let trip = |number: u32| {
        format!(
            "L/0 t{number}: a {0:02}:{1:02}, b {0:02}:{2:02}",
            number / 3,
            number % 3 * 20 + 2,
            number % 3 * 20 + 7
        )
    };
    let feed = Feed::new(&Vec::from_iter((0..72).map(trip)).join("\n"), &[])
        .with("calendar_dates.txt", "service_id,date,exception_type\nday,20260916,1\nday,20260917,1");
    let rules = feed.beside("rules.csv", "trip_id,earliest_shift,latest_shift\nt71,0,1800");
    let inputs = format!("--rules {rules} {}", demand(&feed, "a,b,24:00,1\na,b,24:01,1"));
    let project = feed.0.path("saved.ron");
    feed.json(&format!("export {inputs} --date 2026-09-16 --out {project}"));
    assert_eq!(solved(&feed, &format!("optimize {inputs} --date 2026-09-16")).1, ["t71 1080"]);
    assert_eq!(json("optimize", &[&project])["after"], 1);
    assert_eq!(solved(&feed, &format!("optimize {inputs} --date 2026-09-17")).1, ["t71 1140"]);
}

#[test]
fn a_program_sets_the_rules_and_gets_the_price() {
    let feed = Feed::new(EVERY_TEN_MINUTES, &[]);
    let demand = feed.beside("demand.csv", "origin,destination,time,passengers\na,c,22:51,1000\na,c,23:15,1");
    let mut planner = lasttrain::planner::Planner::open(feed.path()).unwrap();
    planner.load_demand(demand).unwrap();
    planner.set_max_gap_increase(None).unwrap();
    let never = std::sync::atomic::AtomicBool::new(false);
    let found = planner.optimize(&Default::default(), |_| {}, &never).unwrap();
    assert_eq!(
        [found.delay_to_others_minutes, found.passengers_delayed, found.train_minutes],
        [15_000.0, 1000.0, 15.0]
    );
    assert_eq!(found.longest_gap.as_secs(), 1500);
    planner.set_delay_worth(Some(60.0)).unwrap();
    assert_eq!(planner.optimize(&Default::default(), |_| {}, &never).unwrap().trips_changed, 0);
    assert!(
        planner.set_delay_worth(Some(f64::NAN)).is_err()
            && planner.set_max_gap_increase(Some(u32::MAX)).is_err()
    );
}
