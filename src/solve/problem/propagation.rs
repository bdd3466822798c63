//! Keeps ranges and values within the gaps and the budget, and names the rules that conflict.

use super::choices::{Choices, lowest};
use super::unsolvable::Unsolvable;
use super::variable::{Gap, Ranges, Value, Values, VariableId};
use crate::model::{Duration, IdVec, Network, Rules, Towards};
use crate::solve::range::ValueRange;

/// For each variable, the gaps that last raised its lowest value and lowered its highest.
type Causes = IdVec<VariableId, [Option<Gap>; 2]>;

impl Choices {
    pub(in crate::solve) fn first_ranges(
        &self,
        network: &Network,
        rules: &Rules,
    ) -> Result<Ranges, Unsolvable> {
        let mut ranges: Ranges =
            self.variables.iter().map(|variable| ValueRange { low: 0, high: variable.count - 1 }).collect();
        let mut causes = Causes::filled(ranges.len(), [None; 2]);
        let note = |variable: VariableId, end: usize, gap: Gap| causes[variable][end] = Some(gap);
        let Err(broken) = self.narrow_noting(&mut ranges, self.variables.ids().collect(), note) else {
            return Ok(ranges);
        };
        let word = |gap: Gap| match gap.limit {
            Some(limit) if gap.least > Duration::ZERO => {
                Some(format!("{}, which as published is missed by {}", limit.describe(network), gap.least))
            }
            Some(limit) => Some(limit.describe(network)),
            None => (gap.least < Duration::ZERO)
                .then(|| format!("no train may be held more than {}", rules.max_hold)),
        };
        // Follow what keeps one train late and the other early back to where each starts.
        let mut reasons = Vec::from_iter(word(broken));
        for (end, mut variable) in [(0, broken.earlier), (1, broken.later)] {
            while let Some(gap) = causes[variable][end].take() {
                reasons.extend(word(gap));
                variable = [gap.earlier, gap.later][end];
            }
            if variable != VariableId::ZERO {
                reasons.push(self.variables[variable].window.clone());
            }
        }
        let mut seen = std::collections::BTreeSet::new();
        reasons.retain(|reason| seen.insert(reason.clone()));
        Err(Unsolvable::Conflict(reasons))
    }

    fn narrow_noting(
        &self,
        ranges: &mut Ranges,
        mut changed: Vec<VariableId>,
        mut note: impl FnMut(VariableId, usize, Gap),
    ) -> Result<(), Gap> {
        while let Some(variable) = changed.pop() {
            for &gap in &self.gaps.touching[variable] {
                let (low, high) = (
                    self.least_later(gap, ranges[gap.earlier].low),
                    self.most_earlier(gap, ranges[gap.later].high),
                );
                if low > ranges[gap.later].high.into() {
                    return Err(gap);
                }
                if low > ranges[gap.later].low.into() {
                    ranges[gap.later].low = low as Value;
                    note(gap.later, 0, gap);
                    changed.push(gap.later);
                }
                if high < ranges[gap.earlier].high.into() {
                    ranges[gap.earlier].high = high as Value;
                    note(gap.earlier, 1, gap);
                    changed.push(gap.earlier);
                }
            }
        }
        Ok(())
    }

    pub fn least_later(&self, gap: Gap, earlier: Value) -> i32 {
        self.variables[gap.later].at_least(self.variables[gap.earlier].delay(earlier) + gap.least)
    }

    pub fn most_earlier(&self, gap: Gap, later: Value) -> i32 {
        self.variables[gap.earlier].at_most(self.variables[gap.later].delay(later) - gap.least)
    }

    /// Narrows ranges after those of `changed` have shrunk. False if no legal plan is left.
    pub fn narrow(&self, ranges: &mut Ranges, changed: Vec<VariableId>, budget: Option<Duration>) -> bool {
        if self.narrow_noting(ranges, changed, |_, _, _| {}).is_err() {
            return false;
        }
        let Some(budget) = budget else { return self.narrow_spares(ranges) };
        let cheapest = lowest(ranges);
        let spare = budget - self.extra(&cheapest);
        if spare < Duration::ZERO {
            return false;
        }
        let mut capped = Vec::new();
        for mover in &self.movers {
            let affordable = self.extra_of(mover, &cheapest) + spare;
            for variable in mover.finishes() {
                let high = self.variables[variable].at_most(affordable);
                if high < ranges[variable].high.into() {
                    ranges[variable].high = high as Value;
                    capped.push(variable);
                }
            }
        }
        self.narrow_noting(ranges, capped, |_, _, _| {}).is_ok() && self.narrow_spares(ranges)
    }

    /// After the variables in `moved` have gone one way, takes along those that the gaps tie to them.
    /// This stays within the ranges, whose two ends are both legal plans.
    pub fn take_along(&self, values: &mut Values, moved: &mut Vec<VariableId>, towards: Towards) {
        while let Some(variable) = moved.pop() {
            for &gap in &self.gaps.touching[variable] {
                moved.extend(self.mend(values, gap, towards));
            }
        }
    }

    pub fn holds(&self, values: &Values, gap: Gap) -> bool {
        self.delay(values, gap.later) - self.delay(values, gap.earlier) >= gap.least
    }

    /// Mends a broken gap by moving one of its ends, which it returns.
    pub fn mend(&self, values: &mut Values, gap: Gap, towards: Towards) -> Option<VariableId> {
        if self.holds(values, gap) {
            return None;
        }
        let (variable, value) = match towards {
            Towards::Later => (gap.later, self.least_later(gap, values[gap.earlier])),
            Towards::Earlier => (gap.earlier, self.most_earlier(gap, values[gap.later])),
        };
        let ValueRange { low, high } = self.ranges[variable];
        (i32::from(low)..=high.into()).contains(&value).then(|| {
            values[variable] = value as Value;
            variable
        })
    }

    /// A legal plan near to values that lie within the ranges. The dearest groups give way, a
    /// step at a time, until the budget holds; the cheapest plan must be within it.
    pub fn legalised(&self, values: Values, budget: Option<Duration>) -> Values {
        let mut values = self.with_legal_times(values, budget);
        self.legalise_spares(&mut values);
        values
    }

    /// The same, leaving the spares aside.
    pub fn with_legal_times(&self, mut values: Values, budget: Option<Duration>) -> Values {
        let mut moved = self.variables.ids().collect();
        loop {
            self.take_along(&mut values, &mut moved, Towards::Earlier);
            if budget.is_none_or(|budget| self.extra(&values) <= budget) {
                return values;
            }
            let can_give = |variable: VariableId| {
                values[variable] > self.ranges[variable].low && self.delay(&values, variable) > Duration::ZERO
            };
            let givers = self.movers.iter().filter(|mover| mover.finishes().any(can_give));
            let Some(dearest) = givers.max_by_key(|mover| self.extra_of(mover, &values)) else {
                return values;
            };
            moved.extend(dearest.variables());
            for &variable in &moved {
                values[variable] = values[variable].saturating_sub(1).max(self.ranges[variable].low);
            }
        }
    }
}
