//! Works a review out from the project's problems, its network's findings and guesses, and its defaults.

use jiff::civil::Date;

use super::item::{Matter, ReviewItem};
use crate::model::small_hours::SmallHours;
use crate::model::{
    Demand, Duration, Finding, LineId, Network, Rules, Window, amount_of, count_of, sentence, some_of,
    stations_with_usual_walk,
};
use crate::planner::opening::Planner;
use crate::project::{FeedProblem, FileProblemKind, Project};

/// Namesakes further apart than this may well be two stations.
const DOUBTFUL_JOIN_METRES: f64 = 300.0;

impl Planner {
    /// What needs a look comes first. Every problem and finding is in exactly one item.
    pub(crate) fn review(&self) -> Vec<ReviewItem> {
        let (project, network) = (&self.project, &*self.project.network);
        let reports = Reports { project, findings: self.findings() };
        let mut items: Vec<ReviewItem> = std::iter::once(reports.date(self.guessed_date))
            .chain(reports.faults())
            .chain(reports.readings())
            .chain([generated_trains(network), demand(project)])
            .chain(interchanges(network))
            .chain(lines(network))
            .chain([rules(project)])
            .flatten()
            .collect();
        items.sort_by_key(|item| !item.needs_a_look);
        items
    }
}

fn minutes(duration: Duration) -> String {
    amount_of(duration.as_minutes(), "minute")
}

/// What reading the files and checking the network have already reported.
struct Reports<'a> {
    project: &'a Project,
    findings: Vec<Finding>,
}

impl Reports<'_> {
    fn on(&self, matter: Matter) -> Vec<String> {
        let problems = self.project.problems.iter().filter(|problem| Matter::of_problem(problem) == matter);
        // One that starts with its file's name must keep that as it is.
        let problems = problems.map(|problem| match problem.place {
            Some(_) => problem.without_remedy(),
            None => sentence(&problem.without_remedy()),
        });
        let findings = self.findings.iter().filter(|finding| Matter::of_finding(finding) == matter);
        problems.chain(findings.map(|finding| sentence(&finding.describe(&self.project.network)))).collect()
    }

    fn date(&self, guessed: Option<Date>) -> Option<ReviewItem> {
        let (date, cases) = (self.project.date?, self.on(Matter::Date));
        let why = match guessed == Some(date) {
            true => format!("It was chosen for you, as a typical {} of the feed.", date.strftime("%A")),
            false => "One service date is planned at a time.".to_string(),
        };
        let of_export = match self.project.feed {
            Some(_) => " An export checks the plan on the other dates.",
            None => "",
        };
        let item = ReviewItem::new(
            Matter::Date,
            format!("The night of {}", date.strftime("%A %-d %B %Y")),
            why + of_export,
        );
        Some(ReviewItem { needs_a_look: !cases.is_empty(), cases, ..item })
    }

    fn faults(&self) -> [Option<ReviewItem>; 2] {
        [
            (
                Matter::FileFaults,
                "the files",
                "What could not be read was left out or mended, as each one says.",
            ),
            (
                Matter::NetworkFindings,
                "the network",
                "The timetable is used as it stands, but these look wrong.",
            ),
        ]
        .map(|(matter, place, explanation)| {
            let cases = self.on(matter);
            let headline = format!("{} in {place}", count_of(cases.len(), "problem"));
            ReviewItem::new(matter, headline, explanation).pressing_if(true).about(cases)
        })
    }

    fn readings(&self) -> [Option<ReviewItem>; 4] {
        let small_hours = match self.project.small_hours {
            SmallHours::PreviousNight => "as GTFS means them",
            SmallHours::SameNight => "as the night of their own date",
            SmallHours::Morning => "as the morning's first",
        };
        let are_lost = self.findings.iter().any(|finding| matches!(finding, Finding::SmallHours { .. }));
        let has_no_fixed_times =
            self.project.problems.iter().any(|problem| {
                matches!(problem.kind, FileProblemKind::Feed(FeedProblem::NoFixedTimes { .. }))
            });
        [
            ReviewItem::new(
                Matter::AllNight,
                "Some lines run all night",
                "Those counted as stranded on them may only have a longer wait.",
            )
            .pressing_if(true),
            ReviewItem::new(
                Matter::SmallHours,
                format!("Trains in the small hours are read {small_hours}"),
                "The reading decides which trains are the night's last.",
            )
            .pressing_if(are_lost),
            ReviewItem::new(
                Matter::RoutesLeftOut,
                "Other modes are left out",
                "Nobody gets home on them here.",
            ),
            ReviewItem::new(
                Matter::Readings,
                "What the feed leaves open was assumed",
                "Only the feed itself can settle these.",
            )
            .pressing_if(has_no_fixed_times),
        ]
        .map(|item| {
            let cases = self.on(item.matter);
            item.about(cases)
        })
    }
}

fn generated_trains(network: &Network) -> Option<ReviewItem> {
    let count = network.generated_trips();
    let why = "Only first and last trains were published. Gaps, followers and delay to others depend on those between, so \
        they are estimates.";
    let item = ReviewItem::new(Matter::GeneratedTrains, count_of(count, "generated trip"), why);
    (count > 0).then(|| item.pressing_if(true))
}

fn demand(project: &Project) -> Option<ReviewItem> {
    let cases = Vec::from_iter(project.demand_problems.iter().map(|problem| problem.without_remedy()));
    let described = format!("{}.", sentence(&project.demand.describe()));
    let item = match &*project.demand {
        Demand::EveryPair(steps) => ReviewItem::new(
            Matter::Demand,
            "The passengers are a stand-in",
            format!(
                "With no demand given, one sets out between every two stations every {} from {} to {}. \
                 That compares plans, but counts no real people.",
                minutes(steps.every),
                steps.first.brief(),
                steps.last.brief()
            ),
        )
        .pressing_if(true),
        _ if !cases.is_empty() => {
            ReviewItem::new(Matter::Demand, "Some of the demand was left out or assumed", described)
                .pressing_if(true)
        }
        demand if demand.is_generated() => {
            ReviewItem::new(Matter::Demand, "The demand is generated", described)
        }
        Demand::Rows { .. } => return None,
    };
    Some(ReviewItem { cases, ..item })
}

fn interchanges(network: &Network) -> [Option<ReviewItem>; 4] {
    let Network { suggested_links, guessed_links, joined_stops, .. } = network;
    let mut joined_stations = Vec::from_iter(joined_stops.iter().map(|joined| joined.station));
    joined_stations.sort_unstable();
    joined_stations.dedup();
    let usual = stations_with_usual_walk(network);
    let usual = Vec::from_iter(usual.into_iter().map(|station| network.station_name(station).to_string()));
    [
        ReviewItem::new(
            Matter::SuggestedLinks,
            format!("{} may be missing", count_of(suggested_links.len(), "link")),
            "These stations are close, but nobody changes between them until you link them.",
        )
        .pressing_if(true)
        .about(suggested_links.iter().map(|link| link.describe(network)).collect()),
        ReviewItem::new(
            Matter::GuessedLinks,
            format!("{} guessed from distance", count_of(guessed_links.len(), "link")),
            format!(
                "No walk between stations is stated, so passengers change between those within {:.0} m.",
                network.walking.link_radius_metres
            ),
        )
        .about(guessed_links.iter().map(|link| link.describe(network)).collect()),
        ReviewItem::new(
            Matter::JoinedStops,
            format!("Stops joined by name at {}", count_of(joined_stations.len(), "station")),
            "They have no parent station, so nearby stops of one name count as one. The furthest apart come first.",
        )
        .pressing_if(joined_stops.iter().any(|joined| joined.metres > DOUBTFUL_JOIN_METRES))
        .about(joined_stops.iter().map(|joined| joined.describe(network)).collect()),
        (!usual.is_empty()).then(|| {
            ReviewItem::new(
                Matter::UsualWalk,
                format!(
                    "A walk of {} assumed at {}",
                    minutes(network.walking.default),
                    count_of(usual.len(), "station")
                ),
                format!("No time is stated for some changes between lines at {}.", some_of(&usual)),
            )
        }),
    ]
}

/// A line that its author wrote out has nothing to guess but its colour.
fn lines(network: &Network) -> [Option<ReviewItem>; 3] {
    let merged = Vec::from_iter(network.lines.iter().filter(|line| line.routes.len() > 1));
    let routes: usize = merged.iter().map(|line| line.routes.len()).sum();
    let merged = merged.iter().map(|line| {
        let ids = Vec::from_iter(line.routes.iter().map(|&route| network.routes[route].id.clone()));
        format!("{}: routes {}", line.name, some_of(&ids))
    });
    let merged = Vec::from_iter(merged);
    let names = |holds: &dyn Fn(LineId) -> bool| {
        Vec::from_iter(network.lines.ids().filter(|&id| holds(id)).map(|id| network.lines[id].name.clone()))
    };
    let undirected = names(&|line| {
        network.patterns.iter().any(|pattern| {
            network.line_of_route[pattern.route] == line
                && !(network.routes[pattern.route].is_line || pattern.is_misdirected)
                && pattern.stated_direction != Some(network.directions[pattern.direction].side)
        })
    });
    let uncoloured = names(&|line| network.routes[network.lines[line].routes[0]].colour.is_none());
    let guessed = |matter, what: &str, lines: &[String], how: &str| {
        let headline = format!("{what} guessed for {}", count_of(lines.len(), "line"));
        (!lines.is_empty()).then(|| ReviewItem::new(matter, headline, format!("{how}: {}.", some_of(lines))))
    };
    [
        ReviewItem::new(
            Matter::Lines,
            format!("{} grouped into {}", count_of(routes, "route"), count_of(merged.len(), "line")),
            "Routes of one colour that share their track or their name count as one line.",
        )
        .about(merged),
        guessed(
            Matter::Directions,
            "Directions",
            &undirected,
            "Where direction_id does not tell, they follow from the order of the stops",
        ),
        guessed(
            Matter::Colours,
            "Colours",
            &uncoloured,
            "With none stated, each is from its name or a spare one",
        ),
    ]
}

fn rules(project: &Project) -> Option<ReviewItem> {
    let rules = &project.rules;
    let gap = rules.max_gap_increase.filter(|_| *rules == Rules::suggested(&project.network))?;
    Some(ReviewItem::new(
        Matter::Rules,
        "The operating rules are suggestions",
        format!(
            "A last train may run up to {} later. Trains keep {} apart and turn round in {}, and no gap grows by over {}.",
            minutes(Window::default().latest),
            minutes(rules.min_headway),
            minutes(rules.min_turn_round),
            minutes(gap)
        ),
    ))
}
