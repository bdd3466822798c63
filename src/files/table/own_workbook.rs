//! The words of our own Excel workbook that are also read when it comes back.

/// The sheets that come before the timetables.
pub const SUMMARIES: [&str; 3] = ["Changes", "Latest departures", "Gain and price"];
/// Starts the title of the key, below the trains.
pub const KEY: &str = "Key, against";
/// Stands before the time of a call that is no longer made.
pub const FORMER: &str = "was ";
pub const PASSES: &str = "|";
pub const NO_LONGER_ADDED: &str = "no longer added";
const CHANGES_OF_SERVICE: [&str; 6] =
    ["added", "cancelled", "extended", "cut", "extended and cut", NO_LONGER_ADDED];

/// The `trip_id` in a row's label such as `T12 (extended)`.
pub fn trip_of_label(label: &str) -> &str {
    let parts = label.strip_suffix(')').and_then(|open| open.rsplit_once(" ("));
    parts.filter(|(_, change)| CHANGES_OF_SERVICE.contains(change)).map_or(label, |(trip, _)| trip)
}

/// The line in the title of a direction's sheet, such as `Line 1 towards Harbour`.
pub fn line_of_title(title: &str) -> Option<&str> {
    let before =
        [" towards ", " via "].into_iter().filter_map(|word| title.find(word)).min().map(|at| &title[..at]);
    before.or(title.strip_suffix(" anticlockwise")).or(title.strip_suffix(" clockwise"))
}
