//! The public Rust interface. These calls must keep compiling, and keep their meaning, in every release.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use lasttrain::planner::{OptimizeRequest, Optimized, Planner};

use super::{Scratch, json, refusal};

const SAMPLE: &str = "sample:four-lines";

fn optimized(planner: &mut Planner) -> Optimized {
    let mut request = OptimizeRequest::default();
    request.iterations = Some(20);
    planner.optimize(&request, |_| {}, &AtomicBool::new(false)).expect("the rules allow a plan")
}

#[test]
fn the_library_and_the_commands_give_one_answer_and_one_file() {
    let scratch = Scratch::new();
    let [plan, theirs, ours] = ["plan.csv", "theirs.csv", "ours.csv"].map(|name| scratch.path(name));
    let printed = json("optimize --iterations 20 --budget 4", &[SAMPLE, "--out", &plan]);
    json("export", &[SAMPLE, "--plan", &plan, "--out", &theirs]);

    let mut planner = Planner::open(SAMPLE).unwrap();
    planner.set_budget(Some(4.0)).unwrap();
    let found = optimized(&mut planner);
    planner.export(&ours).unwrap();

    assert!(found.after.served > found.before && found.trips_changed > 0, "{found:?}");
    let fields = ["before", "after", "bound", "total", "extra_minutes"];
    assert_eq!(
        fields.map(|field| printed[field].as_f64()),
        [found.before, found.after.served, found.after.bound, found.after.total, found.extra_minutes]
            .map(Some)
    );
    assert_eq!(std::fs::read_to_string(ours).unwrap(), std::fs::read_to_string(theirs).unwrap());
}

#[test]
fn a_search_reports_as_it_goes_and_a_report_can_cancel_it() {
    let mut planner = Planner::open("sample:shenzhen-2013").unwrap();
    planner.set_budget(Some(37.0)).unwrap();
    let mut request = OptimizeRequest::default();
    request.time_limit = Some(Duration::from_secs(3600));
    let (cancel, reports) = (AtomicBool::new(false), Mutex::new(Vec::new()));
    let stop_at_once = |progress| {
        reports.lock().unwrap().push(progress);
        cancel.store(true, Ordering::Relaxed);
    };
    let found = planner.optimize(&request, stop_at_once, &cancel).unwrap();

    let first = reports.into_inner().unwrap()[0];
    assert!(found.before <= first.served && first.served <= found.after.served, "{first:?} {found:?}");
    assert!(found.after.served < found.after.bound, "it stopped before it had a proof: {found:?}");
}

#[test]
fn demand_is_replaced_whole_or_not_at_all() {
    let scratch = Scratch::new();
    let (good, bad) = (scratch.path("good.csv"), scratch.path("bad.csv"));
    let header = "origin,destination,time,passengers\n";
    std::fs::write(&good, format!("{header}Station 1,Station 4,23:00,7\nStation 1,Atlantis,23:00,5\n"))
        .unwrap();
    std::fs::write(&bad, format!("{header}Atlantis,Lemuria,23:00,9\n")).unwrap();

    let mut planner = Planner::open(SAMPLE).unwrap();
    assert_eq!(planner.warnings(), [""; 0]);
    planner.load_demand(&good).unwrap();
    assert!(planner.warnings().join("\n").contains("Atlantis"), "{:?}", planner.warnings());
    let error = planner.load_demand(&bad).unwrap_err().to_string();
    assert!(error.contains("bad.csv"), "{error}");
    assert_eq!(optimized(&mut planner).after.total, 7.0);
}

#[test]
fn bad_requests_are_errors_that_say_why() {
    let no_date = Planner::open_on(SAMPLE, "16/09/2026").err().unwrap().to_string();
    assert!(no_date.contains("16/09/2026"), "{no_date}");
    let no_file = Planner::open("no-such-feed.zip").err().unwrap().to_string();
    assert!(no_file.contains("no-such-feed.zip"), "{no_file}");
    let mut planner = Planner::open(SAMPLE).unwrap();
    for minutes in [-1.0, f64::NAN, f64::INFINITY] {
        assert!(planner.set_budget(Some(minutes)).is_err(), "{minutes}");
    }
}

#[test]
fn no_way_of_writing_replaces_the_feed_even_through_a_project() {
    let scratch = Scratch::new();
    let (feed, project) = (scratch.path("feed.zip"), scratch.path("project.ron"));
    Planner::open(SAMPLE).unwrap().export(&feed).unwrap();
    Planner::open(&feed).unwrap().export(&project).unwrap();
    let before = std::fs::read(&feed).unwrap();

    for source in [&feed, &project] {
        let message = Planner::open(source).unwrap().export(&feed).unwrap_err().to_string();
        assert!(message.contains("one of the inputs (the source feed)"), "{message}");
        for line in ["export --out", "optimize --write-model"] {
            let said = refusal(line, &[&feed, source]);
            assert!(said.contains(&message), "{line}: {said}");
        }
    }
    assert_eq!(std::fs::read(&feed).unwrap(), before);
}
