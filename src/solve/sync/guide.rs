//! Suggests promising offsets, by pretending that nobody changes their route.
//!
//! With the flows held fixed, the wait between two units depends only on the difference of their
//! offsets, so it can be tabled. The guide only suggests: every plan is judged by routing everyone.

use std::collections::BTreeMap;

use super::offsets::{Offsets, UnitId, Values};
use super::waits::Flow;
use crate::model::{Duration, IdVec, Network, Plan, PlatformId, Time};
use crate::solve::range::ValueRange;

/// The wait between two units, for each amount by which the feeder's offset exceeds the other's.
struct Table {
    /// `None` for trains that stay.
    units: [Option<UnitId>; 2],
    lowest: i32,
    waits: Vec<f32>,
}

pub struct Guide {
    tables: Vec<Table>,
    touching: IdVec<UnitId, Vec<usize>>,
}

impl Guide {
    /// `flows` are those of `plan`, whose offsets are `values`.
    pub fn new(network: &Network, offsets: &Offsets, plan: &Plan, values: &Values, flows: &[Flow]) -> Self {
        let mut departures = IdVec::<PlatformId, Vec<Time>>::filled(network.platforms.len(), Vec::new());
        for trip in network.trips.ids() {
            for (call, place) in plan
                .calls(network, trip)
                .zip(network.pattern_of(trip).calls.iter())
                .filter(|(_, place)| place.boards)
            {
                departures[place.platform].push(call.departure);
            }
        }
        for times in departures.iter_mut() {
            times.sort_unstable();
        }
        let mut tables = BTreeMap::new();
        for flow in flows {
            let units = [flow.calls.from.trip, flow.calls.to.trip].map(|trip| offsets.unit_of[trip]);
            if units[0] == units[1] {
                continue;
            }
            let [feeder, taker] =
                units.map(|unit| unit.map_or(ValueRange::default(), |unit| offsets.units[unit].range));
            let (lowest, count) =
                (feeder.low - taker.high, feeder.high - feeder.low + taker.high - taker.low + 1);
            let table = tables.entry(units).or_insert_with(|| Table {
                units,
                lowest,
                waits: vec![0.0; count as usize],
            });
            let (times, now) = (
                &departures[network.call(flow.calls.to.trip, flow.calls.to.call).platform],
                table.lead(values),
            );
            let mut next = times.partition_point(|&time| time < flow.ready + offsets.step * (lowest - now));
            for (lead, wait) in (lowest..).zip(&mut table.waits) {
                let ready = flow.ready + offsets.step * (lead - now);
                next += times[next..].iter().take_while(|&&time| time < ready).count();
                *wait += flow.passengers as f32
                    * times.get(next).map_or(Duration::hours(1), |&time| time - ready).seconds() as f32;
            }
        }
        let tables: Vec<Table> = tables.into_values().collect();
        let touching = offsets
            .units
            .ids()
            .map(|unit| (0..tables.len()).filter(|&at| tables[at].units.contains(&Some(unit))).collect());
        Self { touching: touching.collect(), tables }
    }

    /// How much the wait typically swings as one offset goes through its range.
    pub fn swing(&self, offsets: &Offsets, values: &Values) -> f64 {
        let swing = |unit: UnitId| {
            let waits = self.waits(offsets, values, unit);
            waits.iter().copied().fold(f32::MIN, f32::max) - waits.iter().copied().fold(f32::MAX, f32::min)
        };
        f64::from(offsets.units.ids().map(swing).sum::<f32>() / offsets.units.len().max(1) as f32).max(1.0)
    }

    fn waits(&self, offsets: &Offsets, values: &Values, unit: UnitId) -> Vec<f32> {
        let ValueRange { low, high } = offsets.units[unit].range;
        let mut waits = vec![0.0; (high - low + 1) as usize];
        for table in self.touching[unit].iter().map(|&at| &self.tables[at]) {
            let (lead, count) = (table.lead(values) - table.lowest, waits.len());
            if table.units[0] == Some(unit) {
                let own = &table.waits[(lead + low - values[unit]) as usize..][..count];
                for (sum, wait) in waits.iter_mut().zip(own) {
                    *sum += wait;
                }
            } else {
                let own = &table.waits[(lead - high + values[unit]) as usize..][..count];
                for (sum, wait) in waits.iter_mut().zip(own.iter().rev()) {
                    *sum += wait;
                }
            }
        }
        waits
    }

    /// Draws one unit's offset, the better ones the more often the lower the temperature.
    pub fn redraw(
        &self,
        offsets: &Offsets,
        values: &mut Values,
        unit: UnitId,
        temperature: f64,
        random: &mut fastrand::Rng,
    ) {
        let waits = self.waits(offsets, values, unit);
        let (least, temperature) =
            (waits.iter().copied().fold(f32::MAX, f32::min), temperature.max(1e-6) as f32);
        let mut total = 0.0;
        let odds = waits.iter().map(|wait| (least - wait) / temperature).map(|odds| {
            total += if odds > -12.0 { odds.exp() } else { 0.0 };
            total
        });
        let totals: Vec<f32> = odds.collect();
        let target = random.f32() * total;
        offsets.set(
            values,
            unit,
            offsets.units[unit].range.low + totals.partition_point(|&total| total <= target) as i32,
        );
    }
}

impl Table {
    fn lead(&self, values: &Values) -> i32 {
        let [feeder, taker] = self.units.map(|unit| unit.map_or(0, |unit| values[unit]));
        feeder - taker
    }
}
