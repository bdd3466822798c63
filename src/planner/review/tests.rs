//! What a review says of small networks, and that it leaves nothing out.

use jiff::civil::date;

use super::item::{Matter, ReviewItem};
use crate::model::{Colour, Duration, Id, StationId, Timetable, timetable};
use crate::planner::opening::Planner;
use crate::project::{FeedProblem, FileProblemKind, Project};

/// Red meets blue at b, and green at c.
fn city() -> Timetable {
    timetable(
        "red/0 r: a 23:00, b 23:10, c 23:20
         blue/0 b: b 23:15, d 23:25
         green/0 g: c 23:30, e 23:40",
    )
}

fn item(project: &Project, matter: Matter) -> Option<ReviewItem> {
    Planner::of(project.clone()).review().into_iter().find(|item| item.matter == matter)
}

#[test]
fn only_walks_that_nothing_states_are_called_assumed() {
    let mut city = city();
    let walks = |city: &Timetable| item(&Project::new(city.clone()), Matter::UsualWalk);
    assert_eq!(walks(&city).unwrap().headline, "A walk of 3 minutes assumed at 2 stations");
    // A stated walk that happens to be the usual one is no guess.
    city.walking.link([StationId::new(1); 2], Duration::minutes(3));
    assert!(walks(&city).unwrap().explanation.ends_with("between lines at c."));
    city.walking.link([StationId::new(2); 2], Duration::minutes(1));
    assert!(walks(&city).is_none());
}

#[test]
fn lines_directions_and_colours_are_listed_only_where_they_were_guessed() {
    let mut city = timetable(
        "out x: a 23:00, b 23:10
         back y: b 23:20, a 23:30
         blue/0 z: b 23:15, d 23:25",
    );
    for route in city.routes.iter_mut() {
        route.colour = (route.id != "blue").then_some(Colour::hex(0x112233));
    }
    let project = Project::new(city);
    let lines = item(&project, Matter::Lines).unwrap();
    assert_eq!(lines.headline, "2 routes grouped into 1 line");
    assert!(lines.cases[0].ends_with("routes out, back"));
    let [directions, colours] =
        [Matter::Directions, Matter::Colours].map(|matter| item(&project, matter).unwrap());
    assert!(directions.headline.ends_with("1 line") && !directions.explanation.contains("blue"));
    assert!(colours.headline.ends_with("1 line") && colours.explanation.contains("blue"));
}

#[test]
fn every_problem_and_finding_is_told_once_and_what_is_pressing_comes_first() {
    let mut project = Project::new(timetable(
        "red r: a 23:00, b 23:10
         red owl: a 00:30, b 00:40
         lone l: x 23:00, y 23:10",
    ));
    let (day, names) = (date(2026, 9, 16), vec!["X".to_string()]);
    project.date = Some(day);
    project.problems = [
        FeedProblem::DateLacksRoutes { date: day, missing: names.clone() },
        FeedProblem::ModesLeaveOut { routes: names.clone() },
        FeedProblem::RunsOnIntoNextDate { routes: names.clone() },
        FeedProblem::TimesEstimated { trips: names.clone() },
        FeedProblem::UnknownTrips { trips: names },
    ]
    .map(|problem| FileProblemKind::Feed(problem).in_general())
    .into();
    let planner = Planner::of(project.clone());
    let (review, findings) = (planner.review(), planner.findings());
    assert_eq!(findings.len(), 3, "the owl, and two lines that meet no other");
    let reported = findings.iter().map(|finding| finding.describe(&project.network));
    for words in reported.chain(project.problems.iter().map(|problem| problem.without_remedy())) {
        let cases = review.iter().flat_map(|item| &item.cases);
        assert_eq!(cases.filter(|case| case.eq_ignore_ascii_case(&words)).count(), 1, "{words}");
    }
    let pressing = Vec::from_iter(review.iter().take_while(|item| item.needs_a_look).map(|item| item.matter));
    use Matter::*;
    assert_eq!(pressing, [Date, FileFaults, NetworkFindings, AllNight, SmallHours, Demand]);
}

#[test]
fn what_the_planner_has_chosen_is_no_longer_called_a_guess() {
    let mut planner = Planner::of(Project { date: Some(date(2026, 9, 16)), ..Project::new(city()) });
    let is_chosen =
        |planner: &Planner| planner.review().iter().any(|item| item.explanation.contains("chosen for you"));
    assert!(!is_chosen(&planner));
    planner.guessed_date = planner.project.date;
    assert!(is_chosen(&planner));

    assert!(item(&planner.project, Matter::Rules).unwrap().explanation.contains("up to 15 minutes later"));
    planner.project.rules.min_headway = Duration::minutes(4);
    assert!(item(&planner.project, Matter::Rules).is_none());

    let demand = |sample: &str| item(&Planner::open(sample).unwrap().project, Matter::Demand);
    assert!(demand("sample:four-lines").is_none());
    assert_eq!(demand("sample:beijing-2018").unwrap().headline, "The demand is generated");
}
