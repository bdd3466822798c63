//! The exports that the menu offers.

use crate::files::Content;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Export {
    Gtfs,
    Workbook,
    Timetable,
    Plan,
    Latest,
    Report,
    Posters,
    Poster,
    Map,
    Diagram,
    Closing,
    TradeOff,
}

pub struct ExportDetails {
    pub label: &'static str,
    /// The end of its suggested name.
    pub suffix: &'static str,
    pub extensions: &'static [&'static str],
}

impl Export {
    pub fn details(self) -> ExportDetails {
        const PICTURE: &[&str] = &["png", "svg"];
        let (label, suffix, extensions): (_, _, &[_]) = match self {
            Self::Gtfs => ("Export GTFS…", "-planned", &["zip"]),
            Self::Workbook => ("Export an Excel workbook…", "", &["xlsx"]),
            Self::Timetable => ("Export the timetable as CSV…", "-timetable", &["csv"]),
            Self::Plan => ("Export the plan as CSV…", "-plan", &["csv"]),
            Self::Latest => ("Export latest departures as CSV…", "-latest", &["csv"]),
            Self::Report => ("Export a report of before and after…", "-report", &["html"]),
            Self::Posters => ("Export posters for every station…", "-posters", &["html"]),
            Self::Poster => ("Export the selected station's poster…", "-poster", &["html"]),
            Self::Map => ("Export the map as PNG or SVG…", "-map", PICTURE),
            Self::Diagram => ("Export the diagram as PNG or SVG…", "-diagram", PICTURE),
            Self::Closing => ("Export the closing curve as PNG or SVG…", "-closing", PICTURE),
            Self::TradeOff => ("Export the trade-off curve as PNG or SVG…", "-trade-off", PICTURE),
        };
        ExportDetails { label, suffix, extensions }
    }

    pub fn content(self) -> Option<Content> {
        match self {
            Self::Gtfs | Self::Workbook | Self::Timetable | Self::Plan | Self::Latest => None,
            Self::Report => Some(Content::Report),
            Self::Posters | Self::Poster => Some(Content::Posters),
            Self::Map => Some(Content::Map),
            Self::Diagram => Some(Content::Diagram),
            Self::Closing => Some(Content::Closing),
            Self::TradeOff => Some(Content::TradeOff),
        }
    }
}
