//! A plan for a Wednesday, exported into a calendar whose Fridays run later.

use lasttrain::planner::Planner;

use super::feed::Feed;
use super::*;

/// On Fridays a3 follows a2, whose vehicle also runs back.
fn with_later_fridays() -> Feed {
    let trips = "A/0 a1 k1: Ash 22:30, Cross 22:35, Birch 22:40
                 A/0 a2 k2: Ash 23:00, Cross 23:05, Birch 23:10
                 A/1 back k2: Birch 23:15, Cross 23:20, Ash 23:25
                 A/0 a3 k3: Ash 23:14, Cross 23:19, Birch 23:24";
    Feed::new(trips, &[])
        .with(
            "trips.txt",
            "route_id,service_id,trip_id,direction_id,block_id\nA,S,a1,0,k1\nA,S,a2,0,k2\nA,FRI,back,1,k2\nA,FRI,a3,0,k3",
        )
        .with(
            "calendar.txt",
            "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date\n\
             S,1,1,1,1,1,1,1,20260901,20260930\nFRI,0,0,0,0,1,0,0,20260901,20260930",
        )
}

fn timetable(source: &str, date: &str, scratch: &Scratch) -> String {
    json("export", &["--date", date, source, "--out", &scratch.path("times.csv")]);
    std::fs::read_to_string(scratch.path("times.csv")).expect("the timetable was written")
}

#[test]
fn fridays_stay_as_published_and_are_named() {
    let feed = with_later_fridays();
    let demand = feed.beside("demand.csv", "origin,destination,time,passengers\nAsh,Birch,23:14,100\n");
    let [source, plan, out] = [feed.path(), feed.0.path("plan.csv"), feed.0.path("out.zip")];
    json("optimize --date 2026-09-16", &[&source, "--demand", &demand, "--out", &plan]);
    let export = format!("export --date 2026-09-16 --plan {plan} --out {out}");
    assert!(feed.text(&export).contains("Left as published on Fridays from 2026-09-04 to 2026-09-25"));
    let report = feed.json(&export);
    assert_eq!([&report["dates_changed"], &report["dates_left_as_published"]].map(number), [26.0, 4.0]);
    assert_eq!(report["other_dates"].as_array().map(Vec::len), Some(25));
    assert_eq!(report["objections"][0]["dates"][3], "2026-09-25");

    let served = json("access --date 2026-09-17", &[&out, "--demand", &demand]);
    assert_eq!(number(&served["passengers_served"]), 100.0);
    let [before, after] = [&source, &out].map(|zip| {
        let text = timetable(zip, "2026-09-18", &feed.0).replace("-published", "");
        text.lines().map(String::from).collect::<std::collections::BTreeSet<_>>()
    });
    assert_eq!(after, before);
}

#[test]
fn on_chooses_the_dates() {
    let feed = with_later_fridays();
    let (plan, out) = (feed.beside("plan.csv", "trip_id,shift\na2,240\n"), feed.0.path("out.zip"));
    let export = format!("export --date 2026-09-16 --plan {plan} --out {out} --on");
    let report = feed.json(&format!("{export} sat,2026-09-16..2026-09-18"));
    let counts =
        ["dates_changed", "dates_left_as_published", "dates_not_chosen"].map(|name| number(&report[name]));
    assert_eq!(counts, [6.0, 24.0, 23.0]);
    assert!(
        refusal(&format!("{export} fry"), &[&feed.path()]).contains("\"fry\" is not a weekday or a date")
    );
    assert!(refusal("export sample:four-lines --on fri --out", &[&out]).contains("no calendar"));
}

#[test]
fn the_library_checks_the_dates_too() {
    let feed = with_later_fridays();
    let (plan, saved) = (feed.beside("plan.csv", "trip_id,shift\na2,240\n"), feed.0.path("saved.ron"));
    feed.json(&format!("export --date 2026-09-16 --plan {plan} --out {saved}"));
    let remarks = Planner::open(&saved).unwrap().export(feed.0.path("out.zip")).unwrap();
    assert!(remarks.concat().contains("Left as published on Fridays"), "{remarks:?}");
}
