//! What a solver may choose: one variable for each group's shift, and one for a train's delay
//! after each interchange where it may be held.
//!
//! Every operating rule but the budget then reads "this delay exceeds that one by at least so
//! much", so the legal plans form a lattice and propagation alone decides whether there is one.

use rustc_hash::FxHashMap;

use super::unsolvable::Unsolvable;
use crate::model::{
    CallId, Duration, Event, Id, IdVec, Limit, Limits, Moment, Network, Plan, Rules, TripId, id_types,
};
use crate::solve::range::ValueRange;

/// The most shifts and holds that one variable may choose among.
const MOST_VALUES: i32 = 2000;

id_types!(VariableId);

/// A variable's place on its steps, from 0.
pub type Value = u16;
pub type Values = IdVec<VariableId, Value>;
/// The lowest and highest value still open to each variable.
pub type Ranges = IdVec<VariableId, ValueRange<Value>>;

pub struct Variable {
    earliest: Duration,
    pub step: Duration,
    pub count: Value,
    /// Where its values start in a table of all variables' values.
    pub offset: usize,
    /// The rule that bounds it, in a planner's words.
    pub window: String,
}

impl Variable {
    pub fn delay(&self, value: Value) -> Duration {
        self.earliest + self.step * i32::from(value)
    }

    /// The highest value with no more than this delay, which may be out of range.
    pub fn at_most(&self, delay: Duration) -> i32 {
        (delay - self.earliest).steps_of(self.step)
    }

    pub fn at_least(&self, delay: Duration) -> i32 {
        -(self.earliest - delay).steps_of(self.step)
    }
}

/// The delay of `later` is at least that of `earlier` plus `least`.
#[derive(Clone, Copy)]
pub struct Gap {
    pub earlier: VariableId,
    pub later: VariableId,
    pub least: Duration,
    /// `None` for the limits on holds.
    pub limit: Option<Limit>,
}

/// Gaps, and for each variable those that it is an end of.
#[derive(Default)]
pub struct Gaps {
    pub all: Vec<Gap>,
    pub touching: IdVec<VariableId, Vec<Gap>>,
}

/// A group that is free to move.
pub struct Mover {
    pub trips: Vec<TripId>,
    pub shift: VariableId,
    /// For each train that may be held, its variables in the order of its calls.
    pub chains: Vec<Vec<VariableId>>,
    /// The most steps that one train may be held in all.
    pub hold_steps: Value,
}

impl Mover {
    pub fn variables(&self) -> impl Iterator<Item = VariableId> + Clone {
        std::iter::once(self.shift).chain(self.chains.iter().flatten().copied())
    }

    /// The variables that say when its trains finish.
    pub fn finishes(&self) -> impl Iterator<Item = VariableId> {
        std::iter::once(self.shift).chain(self.chains.iter().filter_map(|chain| chain.last().copied()))
    }
}

pub struct Choices {
    pub variables: IdVec<VariableId, Variable>,
    pub movers: Vec<Mover>,
    pub gaps: Gaps,
    /// What the gaps leave of each window.
    pub ranges: Ranges,
    /// The plan for the trips that are not free to move.
    pub fixed: Plan,
    fixed_extra: Duration,
    /// For each moving trip, the calls from whose departure on each variable holds.
    stretches: FxHashMap<TripId, Vec<(CallId, VariableId)>>,
}

impl Choices {
    /// The variable that is always zero, against which fixed times are measured.
    pub fn zero() -> VariableId {
        VariableId::new(0)
    }

    pub fn new(network: &Network, rules: &Rules, start: &Plan) -> Result<Self, Unsolvable> {
        let mut this = Self {
            variables: IdVec::default(),
            movers: Vec::new(),
            gaps: Gaps::default(),
            ranges: Ranges::default(),
            fixed: start.clone(),
            fixed_extra: Duration::ZERO,
            stretches: FxHashMap::default(),
        };
        this.add_variable(Duration::ZERO, Duration::minutes(1), 1, String::new());
        let mut gaps = this.add_movers(network, rules)?;
        this.fixed_extra = rules.extra(network, &this.fixed);
        // The worst of the limits that no choice can affect and that are broken.
        let mut unfixable = None;
        for limit in Limits::new(network, rules, &this.fixed).all() {
            let variable = |event: Option<Event>| event.map_or(Self::zero(), |event| this.variable_at(event));
            let (earlier, later) = (variable(limit.earlier), variable(limit.later));
            let least = -limit.slack(network, &this.fixed);
            if earlier != later {
                gaps.push(Gap { earlier, later, least, limit: Some(*limit) });
            } else if least > unfixable.map_or(Duration::ZERO, |gap: Gap| gap.least) {
                unfixable = Some(Gap { earlier, later, least, limit: Some(*limit) });
            }
        }
        gaps.sort_by_key(|gap| (gap.earlier, gap.later, -gap.least));
        gaps.dedup_by_key(|gap| (gap.earlier, gap.later));
        this.gaps = this.index(gaps);
        this.ranges = this.first_ranges(network, rules)?;
        let Some(Gap { earlier, least, limit: Some(limit), .. }) = unfixable else { return Ok(this) };
        let why =
            if earlier == Self::zero() { "no train in this rule may move" } else { "the two move together" };
        Err(Unsolvable::Conflict(vec![
            format!("{}, which is missed by {least}", limit.describe(network)),
            why.to_string(),
        ]))
    }

    fn add_variable(&mut self, earliest: Duration, step: Duration, count: i32, window: String) -> VariableId {
        let offset = self.value_count();
        self.variables.push(Variable { earliest, step, count: count as Value, offset, window })
    }

    /// Returns the gaps that limit holds.
    fn add_movers(&mut self, network: &Network, rules: &Rules) -> Result<Vec<Gap>, Unsolvable> {
        let mut gaps = Vec::new();
        for group in rules.groups.iter().filter(|group| !group.locked) {
            let window = group.window;
            let shifts = (window.latest - window.earliest).steps_of(window.step) + 1;
            let hold_steps = rules.max_hold.steps_of(window.step);
            let words = format!("{} may be shifted {}", group.describe(network), window.describe());
            if shifts + hold_steps > MOST_VALUES {
                return Err(Unsolvable::TooLarge(format!(
                    "{words}, which is more than {MOST_VALUES} choices"
                )));
            }
            let shift = self.add_variable(window.earliest, window.step, shifts, words.clone());
            let mut chains = Vec::new();
            for &trip in &group.trips {
                self.fixed.put_back(trip);
                let mut stretches = vec![(CallId::FIRST, shift)];

                let may_hold = hold_steps > 0 && network.is_last_train(trip);
                let is_to_come =
                    |call: CallId| Some(network.trips[trip].calls[call].departure) >= rules.holds_from;
                for call in network.hold_calls(trip).filter(|&call| may_hold && is_to_come(call)) {
                    let held = format!("{words}, and held {}", rules.max_hold);
                    let later = self.add_variable(window.earliest, window.step, shifts + hold_steps, held);
                    gaps.push(Gap {
                        earlier: stretches[stretches.len() - 1].1,
                        later,
                        least: Duration::ZERO,
                        limit: None,
                    });
                    stretches.push((call, later));
                }
                if let [_, .., (_, last)] = stretches[..] {
                    gaps.push(Gap { earlier: last, later: shift, least: -rules.max_hold, limit: None });
                    let in_all =
                        Gap { earlier: last, later: Self::zero(), least: -rules.max_hold, limit: None };
                    if rules.holds_from.is_some() {
                        gaps.push(in_all);
                    }
                    chains.push(stretches[1..].iter().map(|&(_, variable)| variable).collect());
                }
                self.stretches.insert(trip, stretches);
            }
            self.movers.push(Mover {
                trips: group.trips.clone(),
                shift,
                chains,
                hold_steps: hold_steps as Value,
            });
        }
        Ok(gaps)
    }

    pub fn index(&self, all: Vec<Gap>) -> Gaps {
        let mut touching = IdVec::filled(self.variables.len(), Vec::new());
        for &gap in &all {
            touching[gap.earlier].push(gap);
            touching[gap.later].push(gap);
        }
        Gaps { all, touching }
    }

    /// The size of a table of all variables' values.
    pub fn value_count(&self) -> usize {
        self.variables.last().map_or(0, |last| last.offset + usize::from(last.count))
    }

    /// A value's place in a table of all variables' values.
    pub fn slot(&self, variable: VariableId, value: Value) -> usize {
        self.variables[variable].offset + usize::from(value)
    }

    /// The variable that delays an event beyond its time in the fixed plan.
    pub fn variable_at(&self, event: Event) -> VariableId {
        let applies = |&&(from, _): &&(CallId, VariableId)| {
            from == CallId::FIRST || (from, Moment::Departure) <= (event.call, event.moment)
        };
        let stretch = self.stretches.get(&event.trip).and_then(|stretches| stretches.iter().rfind(applies));
        stretch.map_or(Self::zero(), |&(_, variable)| variable)
    }

    pub fn mover_of(&self, variable: VariableId) -> Option<&Mover> {
        self.movers[..self.movers.partition_point(|mover| mover.shift <= variable)].last()
    }

    /// A measure of how much searching the choices need.
    pub fn search_size(&self) -> usize {
        self.movers.len() + self.variables.len() / 10
    }

    pub fn delay(&self, values: &Values, variable: VariableId) -> Duration {
        self.variables[variable].delay(values[variable])
    }

    pub fn extra_of(&self, mover: &Mover, values: &Values) -> Duration {
        mover.finishes().map(|variable| self.delay(values, variable)).fold(Duration::ZERO, Ord::max)
    }

    pub fn fixed_extra(&self) -> Duration {
        self.fixed_extra
    }

    pub fn extra(&self, values: &Values) -> Duration {
        self.fixed_extra + self.movers.iter().map(|mover| self.extra_of(mover, values)).sum()
    }

    pub fn trains_touched(&self, values: &Values) -> usize {
        let touched = |mover: &Mover| match self.delay(values, mover.shift) {
            Duration::ZERO => mover.finishes().filter(|&end| values[end] != values[mover.shift]).count(),
            _ => mover.trips.len(),
        };
        self.movers.iter().map(touched).sum()
    }

    pub fn plan(&self, values: &Values) -> Plan {
        let mut plan = self.fixed.clone();
        for (&trip, stretches) in &self.stretches {
            plan.set_shift(trip, self.delay(values, stretches[0].1));
            for pair in stretches.windows(2) {
                plan.set_hold(trip, pair[1].0, self.delay(values, pair[1].1) - self.delay(values, pair[0].1));
            }
        }
        plan
    }

    /// The values nearest to a plan. They may break gaps.
    pub fn values_near(&self, plan: &Plan) -> Values {
        let mut values = lowest(&self.ranges);
        for mover in &self.movers {
            for &trip in &mover.trips {
                for &(call, variable) in &self.stretches[&trip] {
                    values[variable] = self.value_near(variable, plan.of(trip).departure_delay(call));
                }
            }
        }
        values
    }

    pub fn value_near(&self, variable: VariableId, delay: Duration) -> Value {
        let ValueRange { low, high } = self.ranges[variable];
        self.variables[variable].at_most(delay).clamp(low.into(), high.into()) as Value
    }
}

/// Once ranges are narrowed, their lowest values are a legal plan, and the cheapest within them.
pub fn lowest(ranges: &Ranges) -> Values {
    ranges.iter().map(|range| range.low).collect()
}
