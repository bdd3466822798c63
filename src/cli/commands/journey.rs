//! `journey`: the last way home, the earliest arrivals, or the best path.

use clap::{ArgGroup, Args};
use serde_json::{Value, json};

use crate::cli::flags::{Shared, number, seconds};
use crate::cli::output::{Report, Result, itinerary, json_journey, json_number, tell};
use crate::journey::{Answer, Chosen, CostPart, End, FoundJourney, Query, Uncertainty};
use crate::model::{Costs, Duration, Network, Plan, Time, Weight, count_of};
use crate::planner::{JourneyFinder, JourneyKind, JourneyRequest, Journeys};
use crate::project::Project;

#[derive(Args)]
#[command(group(ArgGroup::new("when").required(true).args(["last", "at"])))]
pub struct Arguments {
    /// A station, or for --best a zone
    #[arg(long, value_name = "STATION")]
    from: String,
    #[arg(long, value_name = "STATION")]
    to: String,
    /// The last way home: which way is quickest until when
    #[arg(long, conflicts_with_all = ["until", "count", "best", "unfiltered"])]
    last: bool,
    /// Leave at this time or later
    #[arg(long, value_name = "TIME", value_parser = Time::parse_typed)]
    at: Option<Time>,
    /// Leave no later than this; with --best, waiting at home until then
    #[arg(long, value_name = "TIME", value_parser = Time::parse_typed)]
    until: Option<Time>,
    /// How many journeys [default: 1, or 5 with --until and no --best]
    #[arg(short = 'k', long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=Query::MOST_JOURNEYS as i64))]
    count: Option<u16>,
    /// Keep the journeys that make no sense, and those that hardly differ
    #[arg(long, conflicts_with = "best")]
    unfiltered: bool,
    /// The best path by generalised cost
    #[arg(long)]
    best: bool,
    #[command(flatten)]
    costs: CostFlags,
    #[command(flatten)]
    shared: Shared,
}

#[derive(Args)]
#[command(next_help_heading = "The best path")]
struct CostFlags {
    /// One of ride, walk, wait, home, link, change and value-of-time; may be repeated
    #[arg(long, value_name = "NAME=VALUE", requires = "best", value_parser = weight)]
    weight: Vec<(Weight, f64)>,
    /// The most changes [default: 5]
    #[arg(long, value_name = "N", requires = "best")]
    max_changes: Option<u8>,
    /// Arrive no later than this
    #[arg(long, value_name = "TIME", requires = "best", value_parser = Time::parse_typed)]
    arrive_by: Option<Time>,
    /// With --until, passengers leave home at steps of this [default: 900]
    #[arg(long, value_name = "SECONDS", requires = "best", value_parser = seconds)]
    leave_every: Option<Duration>,
    /// The longest wait for the first train [default: 900 with --until, or else no limit]
    #[arg(long, value_name = "SECONDS", requires = "best", value_parser = seconds)]
    patience: Option<Duration>,
    /// Draw one weight at random, with this standard deviation, and count what is chosen
    #[arg(long, value_name = "NAME=DEVIATION", requires = "best", value_parser = weight)]
    vary: Option<(Weight, f64)>,
    /// How many times to draw it
    #[arg(long, value_name = "N", default_value_t = 100, value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    draws: u32,
}

fn weight(text: &str) -> Result<(Weight, f64), String> {
    let (name, value) = text.split_once('=').ok_or("write it like wait=1.8")?;
    let value = Some(number(value)?)
        .filter(|value| value.is_finite() && *value >= 0.0)
        .ok_or("it must be 0 or more")?;
    Ok((Weight::parse(name)?, value))
}

impl Arguments {
    fn request(&self, project: &Project) -> Result<JourneyRequest> {
        let (flags, mut costs) = (&self.costs, project.costs.clone());
        for &(weight, value) in &flags.weight {
            costs.set(weight, value)?;
        }
        costs.most_changes = flags.max_changes.unwrap_or(costs.most_changes);
        costs.interval = flags.leave_every.unwrap_or(costs.interval);
        costs.patience = flags.patience.unwrap_or(costs.patience);
        let kind = match (self.last, self.best) {
            (true, _) => JourneyKind::LastWays,
            (_, true) => JourneyKind::Best,
            _ => JourneyKind::Earliest,
        };
        let end = |text: &str| End::find(&project.network, &project.zones, text);
        let (draws, seed) = (flags.draws, self.shared.inputs.seed);
        Ok(JourneyRequest {
            kind,
            ends: [end(&self.from)?, end(&self.to)?],
            at: self.at.unwrap_or(Time::START),
            until: self.until,
            arrive_by: flags.arrive_by,
            count: self.count.map(usize::from),
            is_unfiltered: self.unfiltered,
            costs,
            is_patience_stated: flags.patience.is_some(),
            uncertainty: flags.vary.map(|(weight, deviation)| Uncertainty { weight, deviation, draws, seed }),
        })
    }
}

pub fn run(arguments: &Arguments) -> Result {
    let project = arguments.shared.open(None)?.project;
    let (network, request) = (project.plan.shared_network(&project.network), arguments.request(&project)?);
    let Journeys { under_plan: answer, under_baseline, sensitivity } =
        JourneyFinder::new(network, &project.plan, &Plan::default()).find(&request)?;
    if arguments.costs.leave_every.is_some() && arguments.until.is_none() {
        tell("warning: --leave-every has no effect without --until, as everyone then leaves at --at");
    }
    let mut report = Report::default();
    report.line("From", &request.ends[0].name);
    report.line("To", &request.ends[1].name);
    for note in &answer.notes {
        report.line("Note", note);
    }
    add_answer(&mut report, "journeys", "", network, &request.costs, &answer);
    report.field("notes", answer.notes);
    report.field("last_departure", answer.last_departure.map(|time| time.to_string()));
    if let Some(published) = under_baseline {
        report.section("As published", published.notes.iter().map(|note| vec![note.clone()]));
        add_answer(
            &mut report,
            "published",
            "As published: ",
            network.published(),
            &request.costs,
            &published,
        );
    }
    if let Some((Uncertainty { weight, .. }, found)) = request.uncertainty.zip(sensitivity) {
        let entries = found.choices.iter().map(|Chosen { journey, draws, from }| json!({ "journey": json_journey(network, journey), "draws": draws, "from_weight": from }));
        report.field("choices", entries.collect::<Vec<Value>>());
        let rows = found.choices.iter().map(|Chosen { journey, draws, from }| {
            vec![
                count_of(*draws, "draw"),
                from.map_or("at first".to_string(), |from| format!("from {from:.3}")),
                journey.describe(network),
            ]
        });
        report.section(&format!("The best path as {} varies", weight.names().0), rows);
    }
    report.print(arguments.shared.json)
}

fn add_answer(
    report: &mut Report,
    field: &str,
    lead: &str,
    network: &Network,
    costs: &Costs,
    answer: &Answer,
) {
    report.field(
        field,
        answer.journeys.iter().map(|found| json_found_journey(network, costs, found)).collect::<Vec<Value>>(),
    );
    for found in &answer.journeys {
        let mut rows = itinerary(network, &found.journey);
        let parts = found
            .breakdown
            .iter()
            .flat_map(|breakdown| breakdown.parts(costs))
            .filter(|part| part.amount != 0.0);
        rows.extend(parts.map(|part| {
            vec![
                part.name.to_string(),
                format!("{:>8} at {:<6} {:8.1}", part.describe_amount(network), part.weight, part.cost()),
            ]
        }));
        report.section(&format!("{lead}{}: {}", found.title(costs), found.summary(network)), rows);
    }
}

fn json_found_journey(
    network: &Network,
    costs: &Costs,
    FoundJourney { journey, fare, usual_time, breakdown }: &FoundJourney,
) -> Value {
    let (mut value, figure) =
        (json_journey(network, journey), |number: f64| json_number((number * 1e4).round() / 1e4));
    value["fare"] = fare.and_then(|fare| fare.stated()).map_or(Value::Null, figure);
    value["currency"] = fare.and_then(|fare| fare.currency(network)).into();
    value["fare_terms"] = fare.and_then(|fare| fare.terms(network)).into();
    if let Some(time) = usual_time {
        value["usual_seconds"] = time.seconds().into();
    }
    if let Some(breakdown) = breakdown {
        let part = |part: CostPart| json!({ "part": part.name, "amount": figure(part.amount), "weight": part.weight, "cost": figure(part.cost()) });
        value["cost"] = figure(breakdown.total(costs));
        value["leaves_home"] = breakdown.leaves_home.to_string().into();
        value["breakdown"] = breakdown.parts(costs).into_iter().map(part).collect();
    }
    value
}
