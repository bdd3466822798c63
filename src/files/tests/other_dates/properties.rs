//! Random calendars, against a walk through every date.

use fastrand::Rng;
use jiff::ToSpan;
use jiff::civil::Weekday;
use proptest::prelude::*;

use super::*;
use crate::model::{Limits, Rules, seeded};
use crate::project::{DateChoice, Days, WeeklyPattern};

/// Each of the services `p`, `q` and `r` has some of these trains. Those of line B repeat in two
/// nights, and each runs on as a train back.
pub(super) fn random_feed(random: &mut Rng) -> Feed {
    let mut service = || ["all", "p", "q", "r"][random.usize(..4)];
    let [a, b, c, d, e, f] = [(); 6].map(|()| service());
    let feed = feed_of(&format!(
        "A all first -: w 06:00, e 06:20\nB all early -: n 06:00, s 06:20\nA all noon -: e 12:00, w 12:20
         A {a} a1 k: w 22:50, xa 23:00, e 23:10\nA {b} a2 -: w 22:55, xa 23:05, e 23:15
         A {c} a3 k: e 23:25, w 23:45\nA {d} a4 m: e 00:02, w 00:22\nA {e} a5 m: e 00:50, w 01:10
         B {f} out -: n 23:00, s 23:20\nB {f} back -: s 23:26, n 23:46
         A eve eve -: w 22:00, e 22:20"
    ))
    .with(
        "frequencies.txt",
        "trip_id,start_time,end_time,headway_secs,exact_times
         out,23:00:00,23:31:00,1800,1\nout,00:30:00,01:01:00,1800,1\nback,23:26:00,23:57:00,1800,1\nback,00:56:00,01:27:00,1800,1",
    )
    .with("transfers.txt", "from_trip_id,to_trip_id,transfer_type\nout,back,4");
    let is_weekly = random.bool();
    let mut dated = "service_id,date,exception_type\neve,20260831,1".to_string();
    let mut weekly = String::new();
    for service in ["p", "q", "r"] {
        let flags: String = (0..7).map(|_| if random.u8(..3) > 0 { "1," } else { "0," }).collect();
        weekly += &format!("{service},{flags}202609{:02},202609{}\n", random.u8(2..12), random.u8(20..=30));
        for number in 2..=30 {
            if !is_weekly && random.bool() || random.u8(..8) == 0 {
                dated += &format!(
                    "\n{service},202609{number:02},{}",
                    if is_weekly { random.u8(1..=2) } else { 1 }
                );
            }
        }
    }
    if is_weekly {
        return feed.with("calendar.txt", &weekly).with("calendar_dates.txt", &dated);
    }
    std::fs::remove_file(feed.path("calendar.txt")).unwrap();
    (1..=30).fold(feed.with("calendar_dates.txt", &dated), |feed, number| {
        feed.with("calendar_dates.txt", &format!("all,202609{number:02},1"))
    })
}

pub(super) fn random_days(random: &mut Rng) -> Days {
    let first = random.i8(1..=30);
    match random.u8(..3) {
        0 => Days::Every(day(first).weekday()),
        1 => Days::Range(day(first), day(first)),
        _ => Days::Range(day(first), day(random.i8(first..=30))),
    }
}

/// The ids of the trips in each limit that the plan misses.
fn missed(project: &Project) -> Vec<Vec<String>> {
    let Project { network, plan, .. } = project;
    let rules = Rules { groups: Default::default(), ..project.rules.clone() };
    let violations = Limits::new(network, &rules).violations(network, plan);
    violations
        .iter()
        .map(|broken| broken.trips.iter().map(|&trip| network.trips[trip].id.clone()).collect())
        .collect()
}

/// With the date opened as a planner would open it. `None` if it runs no changed trip.
fn may_change(feed: &Feed, own: &Project, date: Date) -> Option<bool> {
    let mut there = night(feed.path(""), date);
    there.plan = carried(own, &there);
    let is_last = |project: &Project, id: &str| {
        project.rules.group_of(project.network.find_trip(id).unwrap()).is_some()
    };
    let mut ids = there.plan.iter().map(|(trip, _)| there.network.trips[trip].id.as_str());
    let stays_last = ids.all(|id| !is_last(own, id) || is_last(&there, id));
    (!there.plan.is_empty())
        .then(|| stays_last && missed(&there).iter().all(|trips| missed(own).contains(trips)))
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn every_date_is_as_planned_or_as_published(seed: u64) {
        let random = &mut Rng::with_seed(seed);
        let feed = random_feed(random);
        let mut project = night(feed.path(""), day(random.i8(10..20)));
        for trip in project.network.trips.ids() {
            if random.u8(..4) == 0 {
                project.plan.set_shift(trip, Duration::minutes(random.i32(-3..=3)));
            }
        }
        let mut choice = DateChoice::ALL;
        for _ in 0..random.u8(..4) {
            choice.set(random_days(random), random.u8(..3) == 0);
        }
        let nights = date(2026, 8, 31).series(1.day()).take(31);
        let expected = nights.filter_map(|date| Some((date, may_change(&feed, &project, date)?)));
        let expected: Vec<(Date, bool)> = expected.collect();
        prop_assume!(expected.iter().any(|&(date, _)| choice.contains(date)));

        let exported = export_on(&feed, &project, &choice.to_string()).unwrap();
        prop_assert_eq!(
            Vec::from_iter(exported.dates.dates.iter().map(|(date, verdict)| (*date, *verdict == Verdict::Changed))),
            Vec::from_iter(expected.iter().map(|&(date, may)| (date, may && choice.contains(date))))
        );
        assert_each_date_is_as_told(&feed, &project, &exported);
    }

    #[test]
    fn a_choice_made_by_clicks_reads_back_from_its_text(seed: u64) {
        let random = &mut Rng::with_seed(seed);
        let is_all = random.bool();
        let (mut choice, mut plain) = (if is_all { DateChoice::ALL } else { DateChoice::NONE }, [is_all; 30]);
        for _ in 0..8 {
            let (days, is_chosen) = (random_days(random), random.bool());
            choice.set(days, is_chosen);
            for number in (1..=30).filter(|&number| days.contains(day(number))) {
                plain[number as usize - 1] = is_chosen;
            }
            let read = if choice == DateChoice::ALL { DateChoice::ALL } else { choice.to_string().parse().unwrap() };
            for choice in [&choice, &read] {
                prop_assert_eq!(Vec::from_iter((1..=30).map(|number| choice.contains(day(number)))), plain);
            }
        }
    }

    #[test]
    fn a_weekly_pattern_has_the_fewest_exceptions(seed: u64) {
        let random = &mut Rng::with_seed(seed);
        let (span, share) = (Vec::from_iter(day(1).series(1.day()).take(18)), random.u8(1..4));
        let dates: Vec<Date> = span.iter().copied().filter(|_| random.u8(..4) < share).collect();
        let Some(fitted) = WeeklyPattern::fit(&dates) else { return Err(TestCaseError::reject("no dates")) };
        let weekday = |date: &Date| date.weekday().since(Weekday::Monday) as usize;
        let is_weekly = |date: &Date| (fitted.first..=fitted.last).contains(date) && fitted.weekdays[weekday(date)];
        let runs = |date: &Date| fitted.added.contains(date) || is_weekly(date) && !fitted.removed.contains(date);
        prop_assert_eq!(&Vec::from_iter(span.iter().copied().filter(runs)), &dates);

        let ranges = span.iter().flat_map(|&first| span.iter().map(move |&last| first..=last));
        let exceptions = ranges.flat_map(|range| (0..128).map(move |days| (range.clone(), days))).map(|(range, days)| {
            let is_weekly = |date: &Date| range.contains(date) && days >> weekday(date) & 1 == 1;
            span.iter().filter(|date| is_weekly(date) != dates.contains(date)).count()
        });
        prop_assert_eq!(exceptions.min(), Some(fitted.added.len() + fitted.removed.len()));
    }
}
