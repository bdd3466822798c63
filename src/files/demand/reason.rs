//! Why a row of a demand file is left out.

use std::fmt;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Reason {
    Total,
    Units,
    /// It names the day of the rows below it.
    Heading,
    Header,
    Remark,
    OtherDay,
    /// Its date has too few rows to count as a day.
    StrayDay,
    BlankDay,
    /// With the mark that stands in the place of its count.
    Withheld(String),
    MergedCount,
    /// The name fits no one station.
    Unmatched {
        name: String,
        cause: String,
    },
    SameStation,
    UnpairedTapIn,
    UnpairedTapOut,
    BusTap(String),
    /// With its cell, unless the column has too many different ones to list.
    UnknownTap(Option<String>),
    UnreadableTime,
    BlankCard,
}

impl Reason {
    /// Whether a file with nothing wrong has such rows.
    pub fn is_in_order(&self) -> bool {
        matches!(
            self,
            Self::Total | Self::Units | Self::Heading | Self::Header | Self::Remark | Self::OtherDay
        )
    }
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Total => f.write_str("it is a total"),
            Self::OtherDay => f.write_str("it is on another day"),
            Self::Units => f.write_str("it gives units or further titles"),
            Self::Heading => f.write_str("it is the heading of the rows below"),
            Self::Header => f.write_str("it repeats the header"),
            Self::Remark => f.write_str("it is a remark, with no station and no count"),
            Self::StrayDay => f.write_str("it is on another day, of which the file has too little to count"),
            Self::BlankDay => f.write_str("its day is blank"),
            Self::Withheld(mark) => {
                write!(f, "passengers: {mark} is not a count, but marks one that is missing or withheld")
            }
            Self::MergedCount => f.write_str("its count is merged with the one above, and was counted there"),
            Self::Unmatched { cause, .. } => f.write_str(cause),
            Self::SameStation => f.write_str("the origin is also the destination"),
            Self::UnpairedTapIn => f.write_str("a tap in is unpaired, with no tap out after it"),
            Self::UnpairedTapOut => f.write_str("a tap out is unpaired, with no tap in before it"),
            Self::BusTap(cell) => write!(f, "\"{cell}\" is a bus tap"),
            Self::UnknownTap(Some(cell)) => {
                write!(f, "\"{cell}\" is neither a tap in nor a tap out; --tap-in and --tap-out say what is")
            }
            Self::UnknownTap(None) => f.write_str("it is neither a tap in nor a tap out"),
            Self::UnreadableTime => f.write_str("its time is not like 2018-09-01 11:17:31 or 11:17"),
            Self::BlankCard => f.write_str("the card is blank"),
        }
    }
}
