//! Costs and zones as they are saved.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::model::{Costs, Period, StationFinder, Timetable, Weight, Zone, ZoneLink};
use crate::project::{Clock, Seconds};

/// Whatever is left out keeps its default.
#[derive(Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct SavedCosts {
    weights: BTreeMap<String, f64>,
    most_changes: Option<u8>,
    leave_within: Option<Seconds>,
    interval: Option<Seconds>,
    patience: Option<Seconds>,
}

#[derive(PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct SavedZone {
    name: String,
    links: Vec<SavedLink>,
}

#[derive(PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct SavedLink {
    station: String,
    seconds: Seconds,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    between: Option<(Clock, Clock)>,
}

impl SavedCosts {
    pub fn of(costs: &Costs) -> Self {
        Self {
            weights: Weight::ALL
                .into_iter()
                .map(|weight| (weight.names().0.to_string(), costs.of(weight)))
                .collect(),
            most_changes: Some(costs.most_changes),
            leave_within: Some(Seconds(costs.leave_within)),
            interval: Some(Seconds(costs.interval)),
            patience: Some(Seconds(costs.patience)),
        }
    }

    pub fn read(&self) -> Result<Costs, String> {
        let mut costs = Costs::default();
        for (name, &value) in &self.weights {
            costs.set(Weight::parse(name)?, value)?;
        }
        costs.most_changes = self.most_changes.unwrap_or(costs.most_changes);
        for (time, saved) in [
            (&mut costs.leave_within, self.leave_within),
            (&mut costs.interval, self.interval),
            (&mut costs.patience, self.patience),
        ] {
            *time = saved.map_or(*time, |seconds| seconds.0);
        }
        costs.check().map(|()| costs)
    }
}

impl SavedZone {
    /// Links to stations that have been removed are left out.
    pub fn of(zone: &Zone, finder: &StationFinder<'_>) -> Self {
        let links = zone.links.iter().filter(|link| finder.find(&link.station).is_ok()).map(
            |ZoneLink { station, time, period }| SavedLink {
                station: station.clone(),
                seconds: Seconds(*time),
                between: period.map(|period| (Clock(period.start), Clock(period.end))),
            },
        );
        Self { name: zone.name.clone(), links: links.collect() }
    }

    pub fn read(&self, timetable: &Timetable, finder: &StationFinder<'_>) -> Result<Zone, String> {
        let link = |link: &SavedLink| {
            let period = link.between.map(|(from, until)| Period::checked(from.0, until.0)).transpose()?;
            Ok(ZoneLink {
                station: timetable.stations[finder.find(&link.station)?].id.clone(),
                time: link.seconds.0,
                period,
            })
        };
        Ok(Zone {
            name: self.name.clone(),
            links: self.links.iter().map(link).collect::<Result<_, String>>()?,
        })
    }
}
