//! Which kinds of route to open, by GTFS `route_type`.

use std::ops::RangeInclusive;
use std::str::FromStr;

const NAMED: [(&str, &[RangeInclusive<u16>]); 8] = [
    ("rail", &[2..=2, 100..=199, 300..=399]),
    ("metro", &[1..=1, 12..=12, 400..=699]),
    ("subway", &[1..=1, 12..=12, 400..=699]),
    ("tram", &[0..=0, 900..=999]),
    ("bus", &[3..=3, 11..=11, 200..=299, 700..=899]),
    ("ferry", &[4..=4, 1000..=1099, 1200..=1299]),
    ("cable", &[5..=7, 1300..=1499]),
    ("all", &[0..=u16::MAX]),
];

#[derive(Clone, Debug, PartialEq)]
pub struct Modes(Vec<RangeInclusive<u16>>);

impl Modes {
    pub(super) fn on_rails() -> Self {
        Self::named(&["rail", "metro", "tram"])
    }

    /// `cable, route_type 7`.
    pub(super) fn describe(route_type: u16) -> String {
        let named =
            NAMED.iter().find(|(name, _)| *name != "all" && Self::named(&[name]).contains(route_type));
        format!("{}route_type {route_type}", named.map(|(name, _)| format!("{name}, ")).unwrap_or_default())
    }

    pub(super) fn named(names: &[&str]) -> Self {
        let chosen = NAMED.iter().filter(|(name, _)| names.contains(name));
        Self(chosen.flat_map(|(_, types)| types.iter().cloned()).collect())
    }

    pub(super) fn contains(&self, route_type: u16) -> bool {
        self.0.iter().any(|types| types.contains(&route_type))
    }
}

/// Reads a list of names and `route_type` numbers, such as `metro,bus,1400`.
impl FromStr for Modes {
    type Err = String;

    fn from_str(list: &str) -> Result<Self, String> {
        let mut modes = Vec::new();
        for word in list.split(',').map(str::trim) {
            match (NAMED.iter().find(|(name, _)| name.eq_ignore_ascii_case(word)), word.parse()) {
                (Some((_, types)), _) => modes.extend_from_slice(types),
                (None, Ok(number)) => modes.push(number..=number),
                (None, Err(_)) => {
                    let names = NAMED.map(|(name, _)| name).join(", ");
                    return Err(format!("\"{word}\" is not a mode; use {names} or a route_type number"));
                }
            }
        }
        Ok(Self(modes))
    }
}
