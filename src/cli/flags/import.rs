//! The flags of `import`.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use clap::Args;
use jiff::civil::Date;

use super::values::number;
use crate::files::import::{
    Correction, ImportOptions, Setting, StationChoices, read_date, read_dates, read_zone_name,
};
use crate::model::Duration;

#[derive(Args)]
pub struct ImportFlags {
    /// A table of the stations' positions, codes and other names
    #[arg(long, value_name = "FILE")]
    stations: Option<PathBuf>,
    /// Between the trains that are generated where only first and last ones are published [default: 6]
    #[arg(long, value_name = "MINUTES", value_parser = headway)]
    headway: Option<Duration>,
    /// The date of a .ron [default: the next Wednesday, or the next date with trains]
    #[arg(long, value_name = "YYYY-MM-DD", value_parser = read_date)]
    date: Option<Date>,
    /// The dates on which the holiday tables run
    #[arg(long, value_name = "DATES", value_parser = read_dates, value_delimiter = ',')]
    holidays: Vec<RangeInclusive<Date>>,
    /// The dates of a .zip, like 2026-04-01..2027-03-31 [default: last year to next year]
    #[arg(long, value_name = "DATES", value_parser = read_dates)]
    valid: Option<RangeInclusive<Date>>,
    /// The operator's time zone, like Asia/Tokyo
    #[arg(long, value_name = "ZONE", value_parser = read_zone_name)]
    time_zone: Option<String>,
    /// The network's name [default: that of the file or folder]
    #[arg(long)]
    name: Option<String>,
    #[command(flatten)]
    corrections: CorrectionFlags,
}

#[derive(Args)]
#[command(next_help_heading = "Corrections (TABLE is a file, a sheet, FILE/SHEET or a part of such a name)")]
struct CorrectionFlags {
    /// What a table holds: grid, list, first-last or none
    #[arg(long, value_name = "[TABLE=]KIND", value_parser = correction(Setting::kind))]
    kind: Vec<Correction>,
    /// Which way its stations run: down or across
    #[arg(long, value_name = "[TABLE=]WAY", value_parser = correction(Setting::stations_run))]
    stations_run: Vec<Correction>,
    /// What its bare numbers mean: clock, hhmm, h.mm, minutes or seconds
    #[arg(long, value_name = "[TABLE=]FORM", value_parser = correction(Setting::times))]
    times: Vec<Correction>,
    /// The encoding of a CSV file, like shift_jis
    #[arg(long, value_name = "[TABLE=]NAME", value_parser = correction(Setting::encoding))]
    encoding: Vec<Correction>,
    /// Its line
    #[arg(long, value_name = "[TABLE=]NAME", value_parser = correction(Setting::line))]
    line: Vec<Correction>,
    /// Its days, like mon-thu or sat,sun,holiday
    #[arg(long, value_name = "[TABLE=]DAYS", value_parser = correction(Setting::days))]
    days: Vec<Correction>,
    /// What a column (B) or a row (7) holds: station, platform, from, to, train, vehicle, line, direction, days,
    /// sequence, arrival, departure, first, last, or skip for nothing
    #[arg(long, value_name = "[TABLE=]ROLE:B", value_parser = correction(Setting::column))]
    column: Vec<Correction>,
    /// Take the first name for the second
    #[arg(long, value_name = "NAME=NAME", value_parser = two_names)]
    same_station: Vec<[String; 2]>,
    /// A place where nobody boards
    #[arg(long, value_name = "NAME")]
    drop_station: Vec<String>,
    /// A station that was taken for a depot
    #[arg(long, value_name = "NAME")]
    keep_station: Vec<String>,
}

fn correction(
    setting: fn(&str) -> Result<Setting, String>,
) -> impl Fn(&str) -> Result<Correction, String> + Clone {
    move |text| Correction::parse(text, setting)
}

fn headway(text: &str) -> Result<Duration, String> {
    let (minutes, allowed) = (number(text)?, ImportOptions::HEADWAY_MINUTES);
    match allowed.contains(&minutes) {
        true => Ok(Duration::from_seconds((minutes * 60.0).round() as i32)),
        false => Err(format!("a headway is from {} to {} minutes", allowed.start(), allowed.end())),
    }
}

fn two_names(text: &str) -> Result<[String; 2], String> {
    let names = text.split_once('=').map(|(name, other)| [name, other].map(|name| name.trim().to_string()));
    names
        .filter(|names| !names.contains(&String::new()))
        .ok_or_else(|| "write two names with = between them".to_string())
}

impl ImportFlags {
    pub fn options(&self) -> ImportOptions {
        let CorrectionFlags {
            kind,
            stations_run,
            times,
            encoding,
            line,
            days,
            column,
            same_station,
            drop_station,
            keep_station,
        } = &self.corrections;
        let mut options = ImportOptions {
            stations: self.stations.clone(),
            headway: self.headway.unwrap_or(ImportOptions::default().headway),
            corrections: [kind, stations_run, times, encoding, line, days, column]
                .into_iter()
                .flatten()
                .cloned()
                .collect(),
            station_choices: StationChoices {
                same: same_station.clone(),
                dropped: drop_station.clone(),
                kept: keep_station.clone(),
            },
            name: self.name.clone(),
            time_zone: self.time_zone.clone(),
            date: self.date,
            holidays: Vec::new(),
            valid: self.valid.clone(),
        };
        options.set_holidays(&self.holidays);
        options
    }
}

#[test]
fn the_command_that_the_studio_shows_has_every_flag() {
    use clap::Parser;

    #[derive(Parser)]
    struct Line {
        #[command(flatten)]
        flags: ImportFlags,
    }
    let words = "import --stations s.csv --headway 7.5 --name Metro --time-zone Asia/Tokyo --date 2026-09-16 \
        --holidays 2026-01-01,2026-01-02 --valid 2026-01-01..2026-12-31 --kind a.csv=list --stations-run across \
        --times h.mm --encoding a.csv=big5 --line a.csv=Red --days fri --column a.csv=train:2 --same-station A=B \
        --drop-station C --keep-station D";
    let flags = Line::parse_from(words.split(' ')).flags.options().flags();
    let again = flags.iter().map(|flag| format!(" {} {}", flag.name, flag.value));
    assert_eq!(format!("import{}", String::from_iter(again)), words);
}
