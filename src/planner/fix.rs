//! Fixing: the smallest legal change that makes a connection, and what it comes to in all.

use super::error::{NoAnswer, Result};
use super::scenario::Scenario;
use crate::access::Price;
use crate::model::{Connections, Duration, KeptConnection, Passengers, Plan};
use crate::solve::fix;

/// Every figure is against the plan that was fixed.
#[derive(Clone)]
pub struct Fixed {
    pub plan: Plan,
    /// Those who gain a way home, less those who lose one.
    pub gain: Passengers,
    /// Negative if the trains finish sooner.
    pub extra: Duration,
    pub train_minutes: f64,
    pub price: Price,
    pub connections_broken: usize,
}

impl Scenario {
    pub fn fix(&self, connection: KeptConnection) -> Result<Fixed> {
        let network = self.network();
        if let Some(broken) = self.violations(&self.plan).first() {
            let broken = broken.describe(network);
            return Err(NoAnswer::refused(format!(
                "the plan already breaks a rule, so mend that first: {broken}"
            )));
        }
        let plan = fix(self.question(), connection)?;
        let connections = Connections::new(network);
        let [before, after] = [&self.plan, &plan].map(|plan| connections.under(network, plan));
        let flipped = Connections::flipped(&before, &after);
        let price = self.price(&self.plan, &plan);
        Ok(Fixed {
            gain: self.served(&plan) - self.served(&self.plan),
            extra: price.extra - self.limits().extra(network, &self.plan),
            train_minutes: price.train_minutes - self.plan.train_minutes(),
            price,
            connections_broken: flipped.iter().filter(|other| !other.is_made()).count(),
            plan,
        })
    }
}
