//! What a plan costs the other passengers and the railway. It is shown wherever the plan's gain is.

use super::others::{DelayToOthers, Others};
use super::sweep::Sweep;
use crate::model::{Demand, Duration, GrownGap, Limits, Network, Plan, Rules, count_of, rounded};

#[derive(Clone, Debug, PartialEq)]
pub struct Price {
    /// These two are against the baseline.
    pub delay: DelayToOthers,
    pub longest_gap: Option<GrownGap>,
    /// The rest is against the published timetable.
    pub extra: Duration,
    pub train_minutes: f64,
    pub trains: usize,
    /// Those of the trains that move only because others do.
    pub followers: usize,
}

impl Price {
    pub fn new(sweep: &Sweep, demand: &Demand, rules: &Rules, baseline: &Plan, plan: &Plan) -> Self {
        let (network, limits) = (sweep.network(), Limits::new(sweep.network(), rules));
        Self {
            delay: Others::new(sweep, demand, baseline).delay(plan),
            longest_gap: GrownGap::longest(network, baseline, plan),
            extra: limits.extra(network, plan),
            train_minutes: plan.train_minutes(),
            trains: plan.len(),
            followers: plan.len() - limits.without_followers(network, plan).len(),
        }
    }

    /// Zero if no gap has grown.
    pub fn longest_gap(&self) -> Duration {
        self.longest_gap.map_or(Duration::ZERO, |gap| gap.length)
    }

    /// `12,300 minutes`.
    pub fn delay_words(&self) -> String {
        in_minutes(self.delay.minutes(), "minute")
    }

    /// `450 of 70,000 arrive 10 minutes later or more`.
    pub fn delayed_words(&self) -> String {
        let DelayToOthers { much_later, others, .. } = self.delay;
        format!(
            "{much_later} of {others} arrive {} minutes later or more",
            DelayToOthers::MUCH_LATER.in_minutes()
        )
    }

    /// `10 extra minutes, 35 train-minutes`.
    pub fn running_words(&self) -> String {
        format!("{}, {}", self.extra.as_extra(), in_minutes(self.train_minutes, "train-minute"))
    }

    /// `4 trains changed, 1 of them to follow`.
    pub fn trains_words(&self) -> String {
        let changed = count_of(self.trains, "train");
        match self.followers {
            0 => format!("{changed} changed"),
            followers => format!("{changed} changed, {} of them to follow", rounded(followers as f64)),
        }
    }

    /// Each figure with its label.
    pub fn lines(&self, network: &Network) -> [(&'static str, String); 3] {
        let gap = self.longest_gap.map_or("none has grown".to_string(), |gap| gap.describe(network));
        [
            ("Cost", format!("{}, {}", self.running_words(), self.trains_words())),
            ("Delay to others", format!("{}; {}", self.delay_words(), self.delayed_words())),
            ("Longest gap", gap),
        ]
    }
}

/// Whole, or with one decimal where that matters.
fn in_minutes(minutes: f64, unit: &str) -> String {
    let tenths = (minutes * 10.0).round() / 10.0;
    let number = match tenths.abs() < 100.0 && tenths.fract() != 0.0 {
        true => tenths.to_string().replace('-', "−"),
        false => rounded(minutes),
    };
    format!("{number} {unit}{}", if tenths.abs() == 1.0 { "" } else { "s" })
}
