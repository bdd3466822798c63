//! Who gains a way home between one plan and another, and who loses one.

use std::cmp::Reverse;

use super::latest::{Latest, Scoring};
use crate::model::{Id, IdVec, LineId, Network, Passengers, StationId};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Balance {
    pub gained: Passengers,
    pub lost: Passengers,
}

/// Each list has the largest effects first.
#[derive(Clone, Debug)]
pub struct Balances {
    pub overall: Balance,
    /// A journey counts once for each line at its destination.
    pub by_line: Vec<(LineId, Balance)>,
    pub by_origin: Vec<(StationId, Balance)>,
    pub by_destination: Vec<(StationId, Balance)>,
}

impl Balances {
    /// The origins that lose anyone, the worst first.
    pub fn lost_by_origin(&self) -> Vec<(StationId, Passengers)> {
        let mut lost =
            Vec::from_iter(self.by_origin.iter().map(|&(station, balance)| (station, balance.lost)));
        lost.retain(|own| own.1 > Passengers::ZERO);
        lost.sort_by_key(|own| std::cmp::Reverse(own.1));
        lost
    }

    pub fn new(
        network: &Network,
        Scoring { demand, objective }: Scoring<'_>,
        before: &Latest,
        after: &Latest,
    ) -> Self {
        let mut overall = Balance::default();
        let mut by_line = IdVec::filled(network.lines.len(), overall);
        let [mut by_origin, mut by_destination] =
            [0; 2].map(|_| IdVec::filled(network.stations.len(), overall));
        for (winner, loser, is_gain) in [(after, before, true), (before, after, false)] {
            winner.for_each_gain(loser, demand, |origin, destination, score| {
                let add = |balance: &mut Balance| {
                    *(if is_gain { &mut balance.gained } else { &mut balance.lost }) += score.of(objective)
                };
                [&mut overall, &mut by_origin[origin], &mut by_destination[destination]]
                    .into_iter()
                    .for_each(add);
                for &line in &network.lines_at[destination] {
                    add(&mut by_line[line]);
                }
            });
        }
        Self {
            overall,
            by_line: ranked(&by_line),
            by_origin: ranked(&by_origin),
            by_destination: ranked(&by_destination),
        }
    }
}

fn ranked<I: Id>(balances: &IdVec<I, Balance>) -> Vec<(I, Balance)> {
    let all = balances.entries().map(|(id, &balance)| (id, balance));
    let mut affected: Vec<_> = all.filter(|(_, balance)| *balance != Balance::default()).collect();
    affected.sort_by_key(|(_, balance)| Reverse(balance.gained + balance.lost));
    affected
}
