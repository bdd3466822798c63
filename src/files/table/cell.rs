//! Numbers and times, as people and spreadsheets leave them in a cell.

use unicode_normalization::UnicodeNormalization;

use crate::model::{Duration, Time};

/// A spreadsheet shows 25:10 as 1:10 on its first day, in one of these ways.
const FIRST_DAY: [&str; 6] = ["1/1/1900", "01/01/1900", "01.01.1900", "1900/1/1", "1900/01/01", "1900-01-01"];

/// `22:56:00.005` without its fraction of a second.
fn whole_seconds(cell: &str) -> Option<Time> {
    let (clock, rest) = cell.split_once(['.', ',']).filter(|(clock, _)| clock.matches(':').count() == 2)?;
    let half_day =
        rest.strip_prefix(|c: char| c.is_ascii_digit())?.trim_start_matches(|c: char| c.is_ascii_digit());
    Time::parse_loosely(&format!("{clock}{half_day}"))
}

/// A clock time, or the fraction of a day that a spreadsheet keeps.
pub fn parse_time(cell: &str) -> Option<Time> {
    let in_days = || {
        // Two decimals or fewer could be hours and minutes, as in 0.20.
        cell.split_once(['.', ',']).filter(|(_, decimals)| decimals.len() > 2)?;
        let days = cell.replace(',', ".").parse::<f64>().ok().filter(|days| (0.0..2.0).contains(days))?;
        Some(Time::from_seconds((days * 86_400.0).round() as i32))
    };
    let past_midnight = || {
        let (_, clock) = cell.split_once(' ').filter(|(date, _)| FIRST_DAY.contains(date))?;
        Some(Time::parse_loosely(clock).filter(|&time| time < Time::at(24, 0))? + Duration::hours(24))
    };
    Time::parse_loosely(cell).or_else(|| whole_seconds(cell)).or_else(in_days).or_else(past_midnight)
}

/// Reads `1234.5`, `1234,5`, `1,234.5` and `1 234`. Whether `1.234` and `1,234` have decimals or
/// thousands is known only when the file's own convention, `decimal_point`, is.
pub fn parse_number(cell: &str, decimal_point: bool) -> Result<f64, String> {
    let text: String = cell.nfkc().filter(|c| !c.is_whitespace() && !"'’".contains(*c)).collect();
    let text = text.replace('−', "-");
    let in_thousands = |whole: &str, mark: char| {
        let mut groups = whole.trim_start_matches(['-', '+']).split(mark);
        let leads =
            groups.next().is_some_and(|first| (1..=3).contains(&first.len()) && !first.starts_with('0'));
        leads && whole.contains(mark) && groups.all(|group| group.len() == 3)
    };
    let plain = match text.rfind(['.', ',']) {
        None => text,
        Some(at) => {
            let (mark, other) = if text[at..].starts_with('.') { ('.', ',') } else { (',', '.') };
            let (whole, decimals) = (&text[..at], &text[at + 1..]);
            if in_thousands(whole, other) {
                format!("{}.{decimals}", whole.replace(other, ""))
            } else if !in_thousands(&text, mark) {
                format!("{whole}.{decimals}")
            } else if whole.contains(mark) || decimal_point && mark == ',' {
                text.replace(mark, "")
            } else if decimal_point {
                text
            } else {
                return Err(format!(
                    "\"{cell}\" could have thousands or decimals; write it with no thousands mark, or with other than three decimals"
                ));
            }
        }
    };
    plain
        .parse()
        .ok()
        .filter(|number: &f64| number.is_finite())
        .ok_or_else(|| format!("\"{cell}\" is not a number"))
}
