//! The fare files of a new feed, or the reason why it has none.

use std::collections::BTreeMap;
use std::io::{self, Seek, Write};

use jiff::civil::Date;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::sheet::Sheet;
use super::{leg_fares, tickets};
use crate::model::fares::decimals_of;
use crate::model::{IdVec, Network, StopId};

#[derive(Default)]
pub struct FareFiles {
    /// What is left out or made up.
    pub remarks: Vec<String>,
    sheets: Vec<Sheet>,
    /// By the new feed's `stop_id`.
    zones: BTreeMap<String, String>,
}

impl FareFiles {
    /// `stop_id` gives a stop's id in the new feed.
    pub fn new(network: &Network, date: Option<Date>, stop_id: impl Fn(StopId) -> String) -> Self {
        if network.fares.is_empty() {
            return Self::default();
        }
        Self::try_new(network, date, &network.stops.ids().map(stop_id).collect()).unwrap_or_else(|cause| {
            Self { remarks: vec![format!("Fares are left out: {cause}.")], ..Self::default() }
        })
    }

    fn try_new(
        network: &Network,
        date: Option<Date>,
        stop_ids: &IdVec<StopId, String>,
    ) -> Result<Self, String> {
        let (fares, mut this) = (&network.fares, Self::default());
        if fares.unknown {
            return Err("those of the source feed could not be used".to_string());
        }
        if let Some(name) = fares.currencies().into_iter().find(|currency| decimals_of(currency).is_none()) {
            return Err(format!("GTFS needs a currency code such as EUR or CNY, and \"{name}\" is not one"));
        }
        if let Some(by_leg) = &fares.by_leg {
            this.sheets = leg_fares::sheets(network, by_leg, date, stop_ids, &mut this.remarks)?;
        } else {
            this.zones = tickets::zones(network, stop_ids);
            this.sheets = tickets::sheets(network, &this.zones.values().collect(), &mut this.remarks)?;
        }
        Ok(this)
    }

    /// The `zone_id` for a row of `stops.txt`.
    pub fn zone_of(&self, stop_id: &str) -> &str {
        self.zones.get(stop_id).map_or("", String::as_str)
    }

    pub fn write(&self, zip: &mut ZipWriter<impl Write + Seek>) -> io::Result<()> {
        for sheet in self.sheets.iter().filter(|sheet| !sheet.rows.is_empty()) {
            zip.start_file(sheet.name, SimpleFileOptions::default())?;
            let mut writer = csv::Writer::from_writer(&mut *zip);
            writer.write_record(sheet.header.split(','))?;
            for row in &sheet.rows {
                writer.write_record(row)?;
            }
            writer.flush()?;
        }
        Ok(())
    }
}
