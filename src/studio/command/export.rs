//! The exports that the menu offers.

use crate::drawing::Paper;
use crate::files::Content;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Export {
    Gtfs,
    Workbook,
    Timetable,
    Plan,
    Latest,
    Report,
    Posters(Paper),
    Poster(Paper),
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
        const PICTURE: &[&str] = &["png", "svg", "pdf"];
        const PAGES: &[&str] = &["pdf", "html"];
        let (label, suffix, extensions): (_, _, &[_]) = match self {
            Self::Gtfs => ("Export GTFS…", "-planned", &["zip"]),
            Self::Workbook => ("Export an Excel workbook…", "", &["xlsx"]),
            Self::Timetable => ("Export the timetable as CSV…", "-timetable", &["csv"]),
            Self::Plan => ("Export the plan as CSV…", "-plan", &["csv"]),
            Self::Latest => ("Export latest departures as CSV…", "-latest", &["csv"]),
            Self::Report => ("Export a report of before and after as PDF or HTML…", "-report", PAGES),
            Self::Posters(Paper::A3) => ("Export A3 posters for every station…", "-posters-a3", PAGES),
            Self::Posters(Paper::A4) => ("Export A4 posters for every station…", "-posters-a4", PAGES),
            Self::Poster(Paper::A3) => ("Export the selected station's A3 poster…", "-poster-a3", PAGES),
            Self::Poster(Paper::A4) => ("Export the selected station's A4 poster…", "-poster-a4", PAGES),
            Self::Map => ("Export the map as PNG, SVG or PDF…", "-map", PICTURE),
            Self::Diagram => ("Export the diagram as PNG, SVG or PDF…", "-diagram", PICTURE),
            Self::Closing => ("Export the closing curve as PNG, SVG or PDF…", "-closing", PICTURE),
            Self::TradeOff => ("Export the trade-off curve as PNG, SVG or PDF…", "-trade-off", PICTURE),
        };
        ExportDetails { label, suffix, extensions }
    }

    pub fn paper(self) -> Option<Paper> {
        match self {
            Self::Posters(paper) | Self::Poster(paper) => Some(paper),
            _ => None,
        }
    }

    pub fn content(self) -> Option<Content> {
        match self {
            Self::Gtfs | Self::Workbook | Self::Timetable | Self::Plan | Self::Latest => None,
            Self::Report => Some(Content::Report),
            Self::Posters(_) | Self::Poster(_) => Some(Content::Posters),
            Self::Map => Some(Content::Map),
            Self::Diagram => Some(Content::Diagram),
            Self::Closing => Some(Content::Closing),
            Self::TradeOff => Some(Content::TradeOff),
        }
    }
}
