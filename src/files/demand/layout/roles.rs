//! The forms of a demand file, and what a column can hold.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Form {
    Rows,
    Matrix,
    Taps,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    Origin,
    Destination,
    Time,
    Hour,
    End,
    Passengers,
    Date,
    /// A kind of day or a weekday.
    Day,
    Month,
    Year,
    Zone,
    Card,
    Station,
    Tap,
    /// Tells a tap in from a tap out where no column does.
    Fare,
}

impl Role {
    pub const ALL: [Self; 15] = [
        Self::Origin,
        Self::Destination,
        Self::Time,
        Self::Hour,
        Self::End,
        Self::Passengers,
        Self::Date,
        Self::Day,
        Self::Month,
        Self::Year,
        Self::Zone,
        Self::Card,
        Self::Station,
        Self::Tap,
        Self::Fare,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Origin => "origin",
            Self::Destination => "destination",
            Self::Time => "time",
            Self::Hour => "hour",
            Self::End => "end",
            Self::Passengers => "passengers",
            Self::Date => "date",
            Self::Day => "day",
            Self::Month => "month",
            Self::Year => "year",
            Self::Zone => "zone",
            Self::Card => "card",
            Self::Station => "station",
            Self::Tap => "tap",
            Self::Fare => "fare",
        }
    }

    pub fn belongs_to(self, form: Form) -> bool {
        match self {
            Self::Time | Self::Date | Self::Day | Self::Month | Self::Year | Self::Zone => true,
            Self::Hour => form != Form::Taps,
            Self::Origin | Self::Destination | Self::End | Self::Passengers => form == Form::Rows,
            Self::Card | Self::Station | Self::Tap | Self::Fare => form == Form::Taps,
        }
    }
}
