//! Fares by products: one for each leg, altered by the transfer rules between them.
//!
//! Several rules may match a leg, and the choice decides which transfers follow. So the legs are
//! taken in order, keeping the cheapest total for each state that later transfers can tell apart.

use rustc_hash::{FxHashMap, FxHashSet};

use super::fare::Fare;
use super::leg_rules::LegRules;
use super::lower_bound::{Ends, Step, cheapest_chain};
use super::names::Names;
use super::price_list::{Media, PriceList, lowest};
use super::ride::Ride;
use crate::access::Leg;
use crate::model::fares::{Charge, LegFares, TimeLimit};
use crate::model::{Network, id_types};

id_types!(LegGroupId);

/// The groups that a transfer rule leads from and to. `None` is a blank.
type Groups = [Option<LegGroupId>; 2];

pub struct Products {
    pub rules: LegRules,
    /// For each leg rule, what matches it in a transfer rule's `from`, and in its `to`.
    sides: Vec<Groups>,
    /// Places in `LegFares::transfers`.
    transfers: FxHashMap<Groups, Vec<usize>>,
    price_lists: Vec<PriceList>,
}

/// Transfers in a row between the same groups, over which counts and time limits run.
#[derive(Clone, Copy, PartialEq)]
struct Run {
    groups: Groups,
    first_leg: usize,
}

/// One way to have paid for the legs so far.
#[derive(Clone, Copy)]
struct Paid {
    total: f64,
    /// The last leg's rule, if a transfer can follow.
    rule: Option<usize>,
    /// The transfers that led to the last leg.
    run: Option<Run>,
}

impl Products {
    pub fn new(network: &Network, fares: &LegFares) -> Self {
        let (mut names, mut transfers) = (Names::new(), FxHashMap::<Groups, Vec<_>>::default());
        for (number, rule) in fares.transfers.iter().enumerate() {
            transfers.entry([names.id_of(&rule.from), names.id_of(&rule.to)]).or_default().push(number);
        }
        let named: [FxHashSet<_>; 2] =
            [0, 1].map(|side| transfers.keys().map(|groups| groups[side]).collect());
        let sides = fares.legs.iter().map(|rule| {
            let group = names.id_of(&rule.group);
            named.each_ref().map(|named| group.filter(|_| named.contains(&group)))
        });
        Self {
            rules: LegRules::new(network, fares),
            sides: sides.collect(),
            transfers,
            price_lists: PriceList::all(network, fares),
        }
    }

    /// Whether there is one way to pay, and nothing that a later leg does to an earlier one's price.
    pub fn is_by_leg(&self, fares: &LegFares) -> bool {
        self.price_lists.len() == 1 && !self.rules.joins_any(fares) && fares.transfers.is_empty()
    }

    pub fn fare(&self, network: &Network, fares: &LegFares, legs: &[Leg]) -> Fare {
        let rides = self.rules.fare_legs(network, fares, legs);
        let matching: Vec<_> = rides.iter().map(|&ride| self.rules.matching(network, fares, ride)).collect();
        let priced = self.price_lists.iter().map(|list| {
            let pricing = Pricing { products: self, fares, list, rides: &rides };
            let medium = if let Media::One(medium) = list.media { Some(medium) } else { None };
            let is_assumed = matching.iter().any(|rules| rules.iter().all(|&rule| list.legs[rule].is_none()));
            (
                list.media,
                Fare { price: pricing.total(&matching), is_assumed, currency: list.currency, medium },
            )
        });
        let rank = |&(media, fare): &(Media, Fare)| {
            (fare.is_assumed, fare.currency, media == Media::Several, fare.price)
        };
        priced
            .reduce(|best, other| if rank(&other) < rank(&best) { other } else { best })
            .map(|best| best.1)
            .unwrap_or_default()
    }

    pub fn least(&self, network: &Network, fares: &LegFares, ends: &Ends) -> f64 {
        lowest(self.price_lists.iter().map(|list| self.least_by(network, fares, list, ends))).unwrap_or(0.0)
    }

    fn least_by(&self, network: &Network, fares: &LegFares, list: &PriceList, ends: &Ends) -> f64 {
        // The least that a total can start at, and the transfers that can stand in for a leg's own price.
        let mut first = list.legs.iter().flatten().fold(list.dearest, |least, &price| least.min(price));
        let (mut onto, mut let_off) = (FxHashMap::<_, Vec<_>>::default(), FxHashSet::default());
        for (&[from, to], numbers) in &self.transfers {
            for &number in numbers {
                let Some(amount) = list.transfers[number] else { continue };
                let charge = fares.transfers[number].charge;
                onto.entry(to).or_default().push((charge, amount));
                if charge == Charge::InsteadOfBothLegs {
                    first = first.min(amount);
                    let_off.insert(from);
                }
            }
        }
        let least_added = |(price, [from, to]): (&Option<f64>, &Groups)| {
            let price = (*price)?;
            let transfers = onto.get(to).into_iter().flatten();
            let by_transfer =
                transfers.map(
                    |&(charge, amount)| {
                        if charge == Charge::BesideBothLegs { price + amount } else { amount }
                    },
                );
            Some(by_transfer.fold(if let_off.contains(from) { 0.0 } else { price }, f64::min))
        };
        let adds: Vec<Option<f64>> = list.legs.iter().zip(&self.sides).map(least_added).collect();
        // With enough changes, a discount that outweighs its leg pays for any journey.
        if adds.iter().flatten().any(|&price| price < 0.0) {
            return 0.0;
        }
        let adds = &adds;
        let steps = self.rules.by_scope.iter().flat_map(|(scope, rules)| {
            rules
                .iter()
                .filter_map(move |&rule| Some(Step { from: scope.from, to: scope.to, price: adds[rule]? }))
        });
        let chain = cheapest_chain(network, steps, |platform| &self.rules.areas[platform], ends);
        chain.map_or(list.dearest, |price| price.max(first).min(list.dearest))
    }
}

/// One journey under one price list.
struct Pricing<'a> {
    products: &'a Products,
    fares: &'a LegFares,
    list: &'a PriceList,
    rides: &'a [Ride<'a>],
}

impl Pricing<'_> {
    /// `matching` has the rules of each ride.
    fn total(&self, matching: &[Vec<usize>]) -> f64 {
        let mut ways = vec![Paid { total: 0.0, rule: None, run: None }];
        let cheapest = |ways: &[Paid]| lowest(ways.iter().map(|way| way.total)).unwrap_or(0.0);
        for (leg, rules) in matching.iter().enumerate() {
            let mut next = Vec::<Paid>::new();
            for paid in
                ways.iter().flat_map(|&way| rules.iter().filter_map(move |&rule| self.pay(way, leg, rule)))
            {
                match next.iter_mut().find(|known| known.rule == paid.rule && known.run == paid.run) {
                    Some(known) => known.total = known.total.min(paid.total),
                    None => next.push(paid),
                }
            }
            if next.is_empty() {
                next.push(Paid { total: cheapest(&ways) + self.list.dearest, rule: None, run: None });
            }
            ways = next;
        }
        // Nobody is paid to travel.
        cheapest(&ways).max(0.0)
    }

    /// Adds a leg under one of its rules.
    fn pay(&self, before: Paid, leg: usize, rule: usize) -> Option<Paid> {
        let price = self.list.legs[rule]?;
        let apart = Paid { total: before.total + price, rule: Some(rule), run: None };
        let Some(last) = before.rule else { return Some(apart) };
        let groups = [self.products.sides[last][0], self.products.sides[rule][1]];
        let run = before.run.filter(|run| run.groups == groups).unwrap_or(Run { groups, first_leg: leg - 1 });
        let let_off = self.list.legs[last].filter(|_| before.run.is_none()).unwrap_or(0.0);
        let offers = self.products.transfers.get(&groups).into_iter().flatten().filter_map(|&number| {
            let (transfer, amount) = (&self.fares.transfers[number], self.list.transfers[number]?);
            let count = transfer.count.map_or(usize::MAX, |count| count as usize);
            let holds = leg - run.first_leg <= count
                && transfer.within.is_none_or(|limit| self.is_within(limit, run.first_leg, leg));
            let adds = match transfer.charge {
                Charge::InsteadOfNextLeg => amount,
                Charge::BesideBothLegs => amount + price,
                Charge::InsteadOfBothLegs => amount - let_off,
            };
            holds.then_some((count, adds))
        });
        // The smallest count that still reaches decides, and then the price.
        let taken = offers.min_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        Some(taken.map_or(apart, |(_, adds)| Paid { total: before.total + adds, run: Some(run), ..apart }))
    }

    fn is_within(&self, limit: TimeLimit, first: usize, last: usize) -> bool {
        let taken = self.rides[last].time(limit.to) - self.rides[first].time(limit.from);
        i64::from(taken.seconds()) <= i64::from(limit.seconds)
    }
}
