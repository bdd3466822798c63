//! What was left out of a demand file, or assumed about it.

#[derive(Clone, Debug, PartialEq)]
pub enum DemandProblem {
    MatrixRowsTakenForOrigins,
    NoPassengerColumn,
    SpreadOverTime {
        profile: String,
    },
    DaysAveraged {
        days: String,
    },
    OtherKindOfDay {
        used: String,
        /// As in "2026-09-16 is a Wednesday".
        planned: String,
    },
    ThinDay {
        day: String,
    },
    EndsAtMidnight {
        day: String,
    },
    SheetGuessed {
        sheet: String,
    },
    RowsAddedUp {
        column: String,
    },
    MatricesAddedUp {
        name: String,
    },
    ZoneIgnored {
        cause: String,
    },
    TapsToldByFare {
        is_paid_on_entry: bool,
    },
    IdOrCode {
        name: String,
        station: String,
    },
    PartlyMatched {
        name: String,
        station: String,
    },
    /// Rows of demand, already summed up by their account.
    DemandLeftOut {
        summary: String,
    },
}

impl DemandProblem {
    pub(super) fn words(&self) -> String {
        match self {
            Self::MatrixRowsTakenForOrigins => {
                "nothing says which way the matrix goes, so each row was taken for an origin".to_string()
            }
            Self::NoPassengerColumn => "no column counts passengers, so each row is one".to_string(),
            Self::SpreadOverTime { profile } => {
                format!("it has no times, so its counts were spread over {profile}")
            }
            Self::DaysAveraged { days } => format!("{days} were averaged"),
            Self::OtherKindOfDay { used, planned } => {
                format!("{planned}, but it has no such day, so the demand is that of {used}")
            }
            Self::ThinDay { day } => {
                format!("{day} has far less in it than the other days, so it may be incomplete")
            }
            Self::EndsAtMidnight { day } => {
                format!("it ends at midnight, so the night of {day} lacks its small hours")
            }
            Self::SheetGuessed { sheet } => {
                format!("no one sheet is the planned date's, so only \"{sheet}\" was read")
            }
            Self::RowsAddedUp { column } => {
                format!("rows of one journey and time that differ in \"{column}\" were added up")
            }
            Self::MatricesAddedUp { name } => {
                format!("\"{name}\" has several rows and no heading names their days, so they were added up")
            }
            Self::ZoneIgnored { cause } => {
                format!("its times have a zone, but were taken as written, since {cause}")
            }
            Self::TapsToldByFare { is_paid_on_entry } => format!(
                "no column tells taps in from taps out, so a tap with a fare was taken for a tap {}",
                if *is_paid_on_entry { "in" } else { "out" }
            ),
            Self::IdOrCode { name, station } => {
                format!("\"{name}\" was taken for the id of {station}, but is also another station's code")
            }
            Self::PartlyMatched { name, station } => {
                format!("\"{name}\" was taken for {station}, as part of the name fits only that station")
            }
            Self::DemandLeftOut { summary } => summary.clone(),
        }
    }

    /// The flag that replaces the assumption.
    pub(super) fn remedy(&self) -> Option<&'static str> {
        match self {
            Self::MatrixRowsTakenForOrigins => Some("--matrix-rows states it"),
            Self::SpreadOverTime { .. } => Some("--profile states your own"),
            Self::DaysAveraged { .. } => Some("--demand-date or --demand-day chooses one"),
            Self::OtherKindOfDay { .. } | Self::ThinDay { .. } => Some("--demand-day chooses another"),
            Self::SheetGuessed { .. } => Some("--sheet chooses another"),
            Self::RowsAddedUp { .. } => Some("if it holds kinds of day, --column day=TITLE says so"),
            Self::IdOrCode { .. } => Some("--station-map states which"),
            _ => None,
        }
    }
}
