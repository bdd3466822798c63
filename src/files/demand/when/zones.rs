//! Time zones, by name, abbreviation or offset.

use jiff::tz::{Offset, TimeZone};

/// Those that mean one thing only, in hours from UTC. CST, IST and BST each mean several.
const ABBREVIATIONS: [(&str, i8); 13] = [
    ("Z UT UTC GMT WET", 0),
    ("CET MEZ WEST", 1),
    ("CEST MESZ EET", 2),
    ("EEST MSK", 3),
    ("HKT SGT AWST", 8),
    ("JST KST", 9),
    ("AEST", 10),
    ("AEDT", 11),
    ("BRT", -3),
    ("EDT", -4),
    ("EST", -5),
    ("MDT", -6),
    ("PDT MST", -7),
];

/// `+2`, `+02`, `+0530` or `-05:00`.
fn offset(text: &str) -> Option<Offset> {
    let sign = if text.starts_with('+') { 1 } else { -1 };
    let digits = text.strip_prefix(['+', '-', '−'])?;
    let (hours, minutes) = match digits.split_once(':') {
        Some(parts) => parts,
        None if digits.len() > 2 => digits.split_at_checked(digits.len() - 2)?,
        None => (digits, "0"),
    };
    let (hours, minutes) = (hours.parse::<u8>().ok()?, minutes.parse::<u8>().ok()?);
    let seconds = sign * (i32::from(hours) * 3600 + i32::from(minutes) * 60);
    Offset::from_seconds(seconds).ok().filter(|_| hours <= 14 && minutes < 60)
}

/// Reads `Europe/Berlin`, `UTC`, `CEST`, `+02:00` or `UTC+2`. Of `+02:00[Europe/Berlin]`, the offset counts.
pub fn read_zone(text: &str) -> Result<TimeZone, String> {
    let first = text.split([' ', '[', ']', '(', ')']).find(|part| !part.is_empty()).unwrap_or_default();
    let capitals = first.to_ascii_uppercase();
    let abbreviated = ABBREVIATIONS.iter().find(|(names, _)| names.split(' ').any(|name| name == capitals));
    let fixed = abbreviated
        .and_then(|&(_, hours)| Offset::from_hours(hours).ok())
        .or_else(|| offset(capitals.trim_start_matches("UTC").trim_start_matches("GMT")));
    fixed
        .map(TimeZone::fixed)
        .or_else(|| TimeZone::get(first).ok())
        .ok_or_else(|| format!("\"{text}\" is not a time zone like Europe/Berlin, UTC or +02:00"))
}
