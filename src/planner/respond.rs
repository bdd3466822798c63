//! Responding to a delay: whom a late train strands, and which trains to hold for it.

use std::sync::atomic::AtomicBool;
use std::time::Duration as WallTime;

use super::error::Result;
use super::scenario::Scenario;
use crate::model::{Duration, Rules};
use crate::solve::{Delay, HoldLimits, Response, Watch, respond};

/// Whatever is left out takes its usual value.
#[derive(Clone, Copy, PartialEq)]
pub struct DelayRequest {
    pub delay: Delay,
    /// For one train in all, on top of the plan.
    pub longest_hold: Option<Duration>,
    pub step: Option<Duration>,
    /// For all the holds together. The plan's own budget is spent already, so there is usually none.
    pub budget: Option<Duration>,
    pub time_limit: Option<WallTime>,
}

impl DelayRequest {
    pub fn new(delay: Delay) -> Self {
        Self { delay, longest_hold: None, step: None, budget: None, time_limit: None }
    }

    pub fn limits(&self, rules: &Rules) -> HoldLimits {
        let usual = HoldLimits::usual(rules);
        HoldLimits {
            longest: self.longest_hold.unwrap_or(usual.longest),
            step: self.step.unwrap_or(usual.step),
            budget: self.budget,
            time_limit: self.time_limit.or(usual.time_limit),
        }
    }
}

impl Scenario {
    /// The scenario's plan is the one that was to run.
    pub fn respond(&self, request: &DelayRequest, cancel: &AtomicBool) -> Result<Response> {
        Ok(respond(
            self.question(),
            request.delay,
            request.limits(&self.rules),
            Watch { report: &|_| {}, cancel },
        )?)
    }
}
