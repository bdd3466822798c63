//! Dates. One that could be read two ways is never guessed.

use jiff::ToSpan;
use jiff::civil::Date;

use crate::files::demand::options::DateOrder;
use crate::files::table::{Label, is_among, words_of};

const MONTHS: [&str; 12] = [
    "jan january januar janvier ene enero janeiro",
    "feb february februar fevrier febrero fevereiro",
    "mar march marz mars marzo marco",
    "apr april avril abr abril",
    "may mai mayo maio",
    "jun june juni juin junio junho",
    "jul july juli juillet julio julho",
    "aug august aout ago agosto",
    "sep sept september septembre septiembre setembro",
    "oct october okt oktober octobre octubre outubro",
    "nov november novembre noviembre novembro",
    "dec december dez dezember decembre dic diciembre dezembro",
];
/// What may stand between a date's numbers.
const FILLERS: &str = "st nd rd th of de 年 月 日 년 월 일";
/// A spreadsheet's numbers for the days from 1990 to 2099. Others are more likely something else.
const SERIALS: std::ops::Range<i32> = 32_874..73_051;

/// A number from 1, or a name.
pub fn read_month(text: &str) -> Option<i8> {
    let word = words_of(text).concat();
    let named = || MONTHS.iter().zip(1..).find(|(names, _)| is_among(names, &word)).map(|month| month.1);
    word.parse().ok().or_else(named)
}

/// Spreadsheets count days from the end of 1899.
pub(super) fn from_serial(days: i32) -> Option<Date> {
    SERIALS.contains(&days).then(|| jiff::civil::date(1899, 12, 30).checked_add(days.days()).ok())?
}

pub fn read_date(text: &str, order: Option<DateOrder>) -> Result<Date, String> {
    match (in_order(text, DateOrder::DayFirst), order) {
        (Some(date), Some(DateOrder::DayFirst)) => Some(date),
        (_, Some(order)) => in_order(text, order),
        (day_first, None) => match (day_first, in_order(text, DateOrder::MonthFirst)) {
            (Some(one), Some(other)) if one != other => {
                return Err(format!(
                    "\"{text}\" could have the day or the month first; state it with --date-order, or write it year first, like 2025-08-13"
                ));
            }
            (one, other) => one.or(other),
        },
    }
    .ok_or_else(|| format!("\"{text}\" is not a date like 2025-08-13"))
}

pub fn is_date(text: &str) -> bool {
    [DateOrder::DayFirst, DateOrder::MonthFirst].into_iter().any(|order| in_order(text, order).is_some())
}

/// `16/09/2026` shows the order of all the dates in its file. `Err` is for one that needs to be shown.
pub fn order_shown_by(text: &str) -> Result<Option<DateOrder>, ()> {
    match (in_order(text, DateOrder::DayFirst), in_order(text, DateOrder::MonthFirst)) {
        (Some(_), None) => Ok(Some(DateOrder::DayFirst)),
        (None, Some(_)) => Ok(Some(DateOrder::MonthFirst)),
        (one, other) if one == other => Ok(None),
        _ => Err(()),
    }
}

fn in_order(text: &str, order: DateOrder) -> Option<Date> {
    // Files of taps have millions of these, and the general reading takes far longer.
    if let [_, _, _, _, b'-', _, _, b'-', _, _] = text.as_bytes()
        && let Ok(date) = text.parse()
    {
        return Some(date);
    }
    // `22:10:00` has three numbers too.
    if text.contains([':', '：']) {
        return None;
    }
    let mut month_name = None;
    for word in text.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty()) {
        if let Some(month) = read_month(word) {
            month_name = Some(month);
        } else if !is_among(FILLERS, word) && Label::read(word).is_none() {
            return None;
        }
    }
    let mut numbers = text.split(|c: char| !c.is_ascii_digit()).filter(|number| !number.is_empty());
    let date = |year: &str, month: i8, day: &str| {
        let century = match year.len() {
            2 => 2000,
            4 => 0,
            _ => return None,
        };
        Date::new(century + year.parse::<i16>().ok()?, month, day.parse().ok()?).ok()
    };
    match ([numbers.next(), numbers.next(), numbers.next(), numbers.next()], month_name) {
        ([Some(year), Some(day), None, _], Some(month)) if year.len() == 4 => date(year, month, day),
        ([Some(day), Some(year), None, _], Some(month)) => date(year, month, day),
        ([Some(year), Some(month), Some(day), None], _) if year.len() == 4 => {
            date(year, month.parse().ok()?, day)
        }
        // Nobody puts the month first between dots.
        ([Some(day), Some(month), Some(year), None], _)
            if order == DateOrder::DayFirst || text.contains('.') =>
        {
            date(year, month.parse().ok()?, day)
        }
        ([Some(month), Some(day), Some(year), None], _) => date(year, month.parse().ok()?, day),
        ([Some(all), None, ..], None) if all.len() == 8 => {
            date(&all[..4], all[4..6].parse().ok()?, &all[6..])
        }
        ([Some(serial), None, ..], None) if serial == text => from_serial(serial.parse().ok()?),
        _ => None,
    }
}
