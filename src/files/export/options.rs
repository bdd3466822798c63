//! What an export is to show.

use std::ops::RangeInclusive;

use crate::access::{AnchorEnd, Objective};
use crate::drawing::{Corridor, LabelText, Projection};
use crate::model::{StationId, Time};
use crate::project::DateChoice;
use crate::solve::{TradeOff, TradeOffAxis};

/// What a picture or a page is of.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Content {
    Map,
    Diagram,
    Closing,
    TradeOff,
    Report,
    Posters,
}

/// What an export shows. Whatever is left out is chosen as the studio would first show it.
#[derive(Clone, Default)]
pub struct ExportOptions {
    pub content: Option<Content>,
    /// The name of the plan to compare with.
    pub against: Option<String>,
    pub objective: Objective,
    /// The map looks from or to it, and it is the only station to get a poster.
    pub station: Option<(StationId, AnchorEnd)>,
    pub clock: Option<Time>,
    pub projection: Projection,
    /// The map shows the network alone, and not who can get where.
    pub is_plain_map: bool,
    pub labels: LabelText,
    pub corridor: Option<Corridor>,
    pub times: Option<RangeInclusive<Time>>,
    pub trade_off: Option<TradeOff>,
    pub trade_off_axis: TradeOffAxis,
    pub is_dark: bool,
    /// The dates of the source feed that the plan is for, if not all on which it can run.
    pub dates: Option<DateChoice>,
}
