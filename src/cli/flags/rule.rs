//! The operating rules that are given as flags.

use clap::Args;

use super::values::{lines_and_time, number, seconds};
use crate::cli::output::Result;
use crate::model::{Duration, KeptConnection, Network, Rules, StationFinder, TurnRound};
use crate::planner::Planner;
use crate::project::Project;

#[derive(Args, Default)]
#[command(next_help_heading = "Operating rules")]
pub struct RuleFlags {
    /// The most extra minutes, summed over groups
    #[arg(long, value_name = "MINUTES", value_parser = |text: &str| Rules::budget_of(number(text)?))]
    pub budget: Option<Duration>,
    /// How long a last train may wait at its interchanges, in all [default: 0]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub max_hold: Option<Duration>,
    /// The closest that two trains may run, unless already published [default: 120]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    min_headway: Option<Duration>,
    /// How much the time between two trains may grow; the trains ahead of a moved one follow it [default: 300,
    /// or none with --rules]
    #[arg(long, value_name = "SECONDS|none", value_parser = gap_increase)]
    max_gap_increase: Option<GapIncrease>,
    /// The shortest turn-round of a vehicle, unless already published [default: 180]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    min_turn_round: Option<Duration>,
    /// The vehicle of one trip runs on as another; may be repeated
    #[arg(long, value_name = "FROM,TO[,SECONDS]")]
    turn_round: Vec<String>,
    /// When a line, or with no name every line, must have finished; may be repeated
    #[arg(long, value_name = "[LINE=]TIME")]
    finish_by: Vec<String>,
    /// A connection between two trips that must work; may be repeated
    #[arg(long, value_name = "FROM,TO,STATION")]
    keep: Vec<String>,
    /// Let trains start and end at this station, although no published one does; may be repeated
    #[arg(long, value_name = "STATION")]
    turn_at: Vec<String>,
    /// Leave this group, or the group of this trip, as the plan has it; may be repeated
    #[arg(long, value_name = "GROUP")]
    lock: Vec<String>,
    /// Lose no journey that the published timetable serves
    #[arg(long)]
    pub lose_no_journey: bool,
}

#[derive(Clone, Copy)]
struct GapIncrease(Option<Duration>);

fn gap_increase(text: &str) -> Result<GapIncrease, String> {
    match text.trim().eq_ignore_ascii_case("none") {
        true => Ok(GapIncrease(None)),
        false => {
            Ok(GapIncrease(Some(seconds(text).map_err(|cause| format!("{cause}; give seconds, or none"))?)))
        }
    }
}

impl RuleFlags {
    pub fn apply(&self, planner: &mut Planner) -> Result {
        let Project { network, rules, .. } = &mut planner.project;
        rules.budget = self.budget.or(rules.budget);
        rules.max_hold = self.max_hold.unwrap_or(rules.max_hold);
        rules.min_headway = self.min_headway.unwrap_or(rules.min_headway);
        rules.min_turn_round = self.min_turn_round.unwrap_or(rules.min_turn_round);
        rules.max_gap_increase = self.max_gap_increase.map_or(rules.max_gap_increase, |stated| stated.0);
        rules.lose_no_journey |= self.lose_no_journey;
        type Add = fn(&Network, &mut Rules, &str) -> Result<(), String>;
        let lists: [(&str, &[String], Add); 5] = [
            ("--turn-round", &self.turn_round, add_turn_round),
            ("--finish-by", &self.finish_by, add_finish),
            ("--keep", &self.keep, add_kept_connection),
            ("--turn-at", &self.turn_at, add_turning_station),
            ("--lock", &self.lock, lock),
        ];
        for (flag, values, add) in lists {
            values.iter().try_for_each(|value| {
                add(network, rules, value).map_err(|cause| format!("{flag} {value}: {cause}"))
            })?;
        }
        Ok(())
    }
}

fn add_turn_round(network: &Network, rules: &mut Rules, text: &str) -> Result<(), String> {
    let (from, to, time) = match text.split(',').map(str::trim).collect::<Vec<_>>()[..] {
        [from, to] => (from, to, None),
        [from, to, time] => (from, to, Some(seconds(time)?)),
        _ => return Err("give two trip ids and, if you like, the seconds between them".to_string()),
    };
    rules.turn_rounds.push(TurnRound { from: network.find_trip(from)?, to: network.find_trip(to)?, time });
    Ok(())
}

fn add_finish(network: &Network, rules: &mut Rules, text: &str) -> Result<(), String> {
    let (lines, time) = lines_and_time(network, text)?;
    rules.finish_by.extend(lines.into_iter().map(|line| (line, time)));
    Ok(())
}

fn add_kept_connection(network: &Network, rules: &mut Rules, text: &str) -> Result<(), String> {
    let [from, to, station] = text.splitn(3, ',').map(str::trim).collect::<Vec<_>>()[..] else {
        return Err("give the arriving trip's id, the departing trip's id and the station".to_string());
    };
    let station = StationFinder::new(network).find(station)?;
    rules.kept_connections.push(KeptConnection::at(
        network,
        network.find_trip(from)?,
        network.find_trip(to)?,
        station,
    )?);
    Ok(())
}

fn add_turning_station(network: &Network, rules: &mut Rules, text: &str) -> Result<(), String> {
    rules.turning_stations.insert(StationFinder::new(network).find(text)?);
    Ok(())
}

fn lock(network: &Network, rules: &mut Rules, text: &str) -> Result<(), String> {
    let group = match rules.groups.find(|group| group.name == text) {
        Some(group) => Some(group),
        None => rules.group_of(network.find_trip(text).map_err(|_| "no group or trip has this name")?),
    };
    // A trip that is in no group stays as it is anyway.
    if let Some(group) = group {
        rules.groups[group].locked = true;
    }
    Ok(())
}
