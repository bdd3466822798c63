use std::sync::Arc;

use skrifa::instance::{LocationRef, Size};
use skrifa::{FontRef, MetadataProvider};

use super::page::POINTS_PER_MM;
use super::poster_stretches::stretches;
use super::*;
use crate::access::Sweep;
use crate::drawing::{Pixel, Shape, typeface};
use crate::model::{
    Duration, Network, Plan, StationFinder, Time, any_random_plan, network, random_timetable, timetable,
};

fn poster_at(network: &Network, plan: &Plan, station: &str) -> Poster {
    let station = StationFinder::new(network).find(station).unwrap();
    Posters::new(network, plan, Some(station)).unwrap().all().remove(0)
}

fn in_words(lines: &[LineRows]) -> Vec<String> {
    let rows = lines.iter().flat_map(|line| line.rows.iter().map(move |row| (line, row)));
    rows.map(|(line, row)| format!("{} | {} | {}", line.name, row.place.join(" "), row.until.words()))
        .collect()
}

/// ```text
///             n
/// w - a - b - x - c - e     A: the last train eastwards turns at x
///             s - s1        B: it forks at s
///               \ s2
/// ```
const FORKED: &str = "
    A/0 a1: w 23:30, a 23:35, b 23:40, x 23:45, c 23:50, e 23:55
    A/0 a2: w 24:07, a 24:12:40, b 24:17, x 24:22
    A/1 a3: e 23:00, c 23:05, x 23:10, b 23:15, a 23:20, w 23:25
    B/0 b1: n 23:50, x 23:55, s 24:00, s1 24:05
    B/0 b2: n 24:25, x 24:30, s 24:35, s2 24:40
    C c1: far 23:00, off 23:10";

#[test]
fn a_poster_has_each_direction_each_short_turn_and_each_branch() {
    let poster = poster_at(&network(FORKED), &Plan::default(), "a");
    assert_eq!(
        in_words(&poster.trains),
        ["Line A | to e | 23:35", "Line A | to x | 00:12", "Line A | to w | 23:20"]
    );
    assert_eq!(poster.trains[0].rows[0].detail.as_deref(), Some("The last for c, e"));
    assert_eq!(
        in_words(&poster.onward),
        ["Line B | n | No train", "Line B | x to s1 | 23:35", "Line B | s2 | 00:12"]
    );
    assert_eq!(
        poster.onward[0].rows[1].detail.as_deref(),
        Some("For s1: Line A to e; change at x to Line B")
    );
    assert_eq!(poster.out_of_reach[0].name, "Line C");
}

#[test]
fn a_poster_shows_the_plan() {
    let (network, mut plan) = (network(FORKED), Plan::default());
    plan.set_shift(network.find_trip("b1").unwrap(), Duration::minutes(33));
    plan.set_shift(network.find_trip("a3").unwrap(), Duration::minutes(40));
    let poster = poster_at(&network, &plan, "a");
    assert_eq!(in_words(&poster.trains)[2], "Line A | to w | 00:00");
    assert_eq!(in_words(&poster.onward)[1], "Line B | x to s1 | 00:12");
}

#[test]
fn a_train_is_followed_round_a_loop() {
    let mut ring = timetable("O o1: p 23:00, q 23:05, r 23:10, s 23:15, p 23:20\nO o2: p 23:21, q 23:26");
    for trip in ring.trips.iter_mut() {
        trip.block = Some("1".to_string());
    }
    let poster = poster_at(&Network::new(ring), &Plan::default(), "r");
    assert_eq!(in_words(&poster.trains), ["Line O | to q via s | 23:10"]);
    assert!(poster.onward.is_empty());
}

/// Trains every half hour from one hour until another.
fn half_hourly(line: &str, stations: [&str; 2], hours: std::ops::Range<i32>) -> String {
    let train = |half: i32| {
        let [leaves, arrives] = [0, 10].map(|minutes| Time::at(0, half * 30 + minutes).brief());
        format!("{line} {line}{half}: {} {leaves}, {} {arrives}\n", stations[0], stations[1])
    };
    (hours.start * 2..hours.end * 2).map(train).collect()
}

#[test]
fn trains_that_run_all_night_have_no_last_one() {
    let lines = |night: std::ops::Range<i32>| {
        let (a, b) = (half_hourly("A", ["a", "x"], night.clone()), half_hourly("B", ["x", "b"], night));
        network(&(a + &b + &half_hourly("C", ["x", "c"], 6..23)))
    };
    let poster = poster_at(&lines(4..28), &Plan::default(), "a");
    assert_eq!(in_words(&poster.trains), ["Line A | to x | All night"]);
    assert_eq!(Vec::from_iter(poster.open_all_night.iter().map(|line| &line.name)), ["Line A", "Line B"]);
    assert_eq!(in_words(&poster.onward), ["Line C | x | All night", "Line C | c | 22:00"]);

    // These small hours are the night before, and nothing says that the next date has any.
    let poster = poster_at(&lines(0..24), &Plan::default(), "a");
    assert_eq!(in_words(&poster.trains), ["Line A | to x | 23:30"]);
    assert!(poster.open_all_night.is_empty());
}

#[test]
fn a_branch_is_cut_only_where_that_is_worth_a_row() {
    let at =
        |minutes: &[i32]| Vec::from_iter(minutes.iter().map(|&minute| Until::Time(Time::at(23, minute))));
    assert_eq!(stretches(&at(&[0, 0, 5, 9, 9])).len(), 1);
    assert_eq!(stretches(&at(&[0, 0, 50, 50, 55, 50])), [0..2, 2..6]);
    assert_eq!(stretches(&[Until::Walk, Until::Never, Until::Never, at(&[0])[0]]), [0..1, 1..3, 3..4]);
}

/// Against the sweep, which is another algorithm than the posters' own.
#[test]
fn a_time_for_all_stations_of_a_line_is_the_last_minute_that_reaches_them_all() {
    let mut checked = 0;
    for seed in 0..150 {
        let random = &mut fastrand::Rng::with_seed(seed);
        let network = Arc::new(Network::new(random_timetable(random)));
        let plan = any_random_plan(&network, random);
        let latest = Sweep::new(Arc::clone(&network)).latest(&plan);
        for origin in network.passenger_stations() {
            let poster = Posters::new(&network, &plan, Some(origin)).unwrap().all().remove(0);
            for line in poster.onward.iter().filter(|line| line.rows[0].place == ["All stations"]) {
                let Until::Time(shown) = line.rows[0].until else { continue };
                let id = network.lines.find(|own| own.name == line.name).unwrap();
                let stations = network
                    .passenger_stations()
                    .filter(|&own| own != origin && network.lines_at[own].contains(&id));
                let soonest = stations.map(|own| latest.open_until(origin, own)).min().unwrap();
                assert_eq!(shown, soonest.floor_to(Duration::minutes(1)), "seed {seed}");
                checked += 1;
            }
        }
    }
    assert!(checked > 50, "{checked}");
}

#[test]
fn a_capital_of_the_least_size_spans_16_minutes_of_arc_at_two_metres() {
    for (paper, face) in [Paper::A3, Paper::A4].into_iter().zip(typeface::FACES) {
        let metrics =
            FontRef::new(face).unwrap().metrics(Size::new(PosterType::on(paper).far), LocationRef::default());
        let minutes = (metrics.cap_height.unwrap() / POINTS_PER_MM / 2000.0).atan().to_degrees() * 60.0;
        assert!((16.0..17.0).contains(&minutes), "{minutes}");
    }
}

#[test]
fn a_large_network_takes_more_pages_and_never_smaller_type() {
    let line = |at: usize| {
        let (name, end) = ("Long".repeat(at % 12), "Far_away_".repeat(at % 9));
        format!("{name}{at} t{at}: {} 23:{at:02}, {end}{at} 24:00\n", if at < 8 { "home" } else { "hub" })
    };
    let lines: String = (0..40).map(line).collect();
    let poster = poster_at(&network(&(lines + "F f: home 22:50, hub 22:55")), &Plan::default(), "home");
    for paper in [Paper::A3, Paper::A4] {
        let (pages, far, mut times) = (poster.pages(paper, "Testing"), PosterType::on(paper).far, 0);
        assert!(pages.len() > 3);
        for page in &pages {
            let mut boxes = Vec::<[Pixel; 2]>::new();
            assert!(page.shapes().any(|shape| matches!(shape, Shape::Text { text, .. } if text == "home")));
            for (origin, ink) in &page.inks {
                let Ink::Shape(Shape::Text { corner, text, size, bold, .. }) = ink else { continue };
                times += usize::from(Time::parse(text).is_some() && *size >= far);
                // From the tops of its capitals to its baseline.
                let end = *origin
                    + *corner
                    + Pixel::new(typeface::measure(text, *size, *bold).x, size * typeface::BASELINE);
                let start = Pixel::new(origin.x + corner.x, end.y - size * typeface::CAPITAL);
                let limit = page.size - Pixel::new(1.0, 1.0) * (Paper::MARGIN - 0.1);
                assert!(
                    start.x.min(start.y) > Paper::MARGIN - 0.1 && end.x < limit.x && end.y < limit.y,
                    "{text}"
                );
                let overlaps = |[from, to]: &[Pixel; 2]| {
                    from.x < end.x && start.x < to.x && from.y < end.y && start.y < to.y
                };
                assert!(!boxes.iter().any(overlaps), "{text}");
                boxes.push([start, end]);
            }
        }
        assert_eq!(times, 41);
    }
}
