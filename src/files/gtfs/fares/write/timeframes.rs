//! Hours on the planned date's clock as rows of `timeframes.txt`, with a service for each calendar day.

use std::collections::BTreeSet;

use jiff::ToSpan;
use jiff::civil::Date;

use super::sheet::Sheet;
use crate::files::gtfs::calendar::format_date;
use crate::model::Time;
use crate::model::fares::LegFares;
use crate::model::small_hours::DAY;

/// For a timeframe that holds on none of the feed's days, but that a rule names.
const NEVER: &str = "fares-never";

pub fn sheets(fares: &LegFares, date: Option<Date>) -> Result<[Sheet; 2], String> {
    let mut frames = Sheet::new("timeframes.txt", "timeframe_group_id,start_time,end_time,service_id");
    let mut dates = Sheet::new("calendar_dates.txt", "service_id,date,exception_type");
    let named: BTreeSet<_> =
        fares.legs.iter().flat_map(|rule| rule.departs.iter().chain(&rule.arrives)).collect();
    let mut services = BTreeSet::new();
    for (name, all_hours) in fares.timeframes.iter().filter(|(name, _)| named.contains(name)) {
        let first = date.ok_or("their timeframes go by calendar days, and the network has no date")?;
        if all_hours.is_empty() {
            frames.add([name, "", "", NEVER]);
            services.insert([NEVER.to_string(), format_date(first), "2".to_string()]);
        }
        for hours in all_hours {
            let days = (0..).map(|day| DAY * day).zip(first.series(1.day()));
            for (before, date) in days.take_while(|&(before, _)| Time::START + before < hours.end) {
                let (start, end) =
                    ((hours.start - before).max(Time::START), (hours.end - before).min(Time::START + DAY));
                if start < end {
                    let service = format!("fares-{date}");
                    frames.add([name, &start.to_string(), &end.to_string(), &service]);
                    services.insert([service, format_date(date), "1".to_string()]);
                }
            }
        }
    }
    dates.rows = services.into_iter().map(Vec::from).collect();
    Ok([frames, dates])
}
