//! Single values, checked while they are parsed so that an error has its line.

use serde::{Deserialize, Serialize, Serializer};

use crate::model::{Colour, Duration, Time};

const MORNING: &str = " morning";

/// `"23:05"`; `"00:20"` is 24:20, and `"00:20 morning"` is before the day's first trains.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(try_from = "String")]
pub struct Clock(pub Time);

impl TryFrom<String> for Clock {
    type Error = String;
    fn try_from(text: String) -> Result<Self, String> {
        let morning = text.strip_suffix(MORNING).and_then(Time::parse);
        morning.map_or_else(|| Time::parse_typed(&text), Ok).map(Self)
    }
}

impl Serialize for Clock {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        out.serialize_str(&(self.0.brief() + if self.0.at_night() == self.0 { "" } else { MORNING }))
    }
}

/// Whole seconds, never negative unless `SIGNED`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize)]
#[serde(try_from = "i64")]
pub struct Seconds<const SIGNED: bool = false>(pub Duration);

impl<const SIGNED: bool> TryFrom<i64> for Seconds<SIGNED> {
    type Error = String;
    fn try_from(seconds: i64) -> Result<Self, String> {
        if seconds < 0 && !SIGNED {
            return Err(format!("a time of {seconds} seconds cannot be negative"));
        }
        Duration::checked(seconds).map(Self)
    }
}

impl<const SIGNED: bool> Serialize for Seconds<SIGNED> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        out.serialize_i32(self.0.seconds())
    }
}

/// `"#00A650"`.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(try_from = "String")]
pub struct Hex(pub Colour);

impl TryFrom<String> for Hex {
    type Error = String;
    fn try_from(text: String) -> Result<Self, String> {
        Colour::parse(&text).map(Self).ok_or_else(|| format!("\"{text}\" is not a colour like #00A650"))
    }
}

impl Serialize for Hex {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        out.serialize_str(&format!("#{}", self.0.digits()))
    }
}

/// Along a line's list of stations, or back. For an imported line, direction 0 or 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Way {
    #[default]
    Forward,
    Backward,
}

impl Way {
    pub const BOTH: [Self; 2] = [Self::Forward, Self::Backward];

    pub fn side(self) -> u8 {
        self as u8
    }

    pub fn of_side(side: u8) -> Self {
        if side == 0 { Self::Forward } else { Self::Backward }
    }
}

/// For leaving a field out of a saved file.
pub fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}
