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
    Card,
    Station,
    Tap,
}

impl Role {
    pub const ALL: [Self; 10] = [
        Self::Origin,
        Self::Destination,
        Self::Time,
        Self::Hour,
        Self::End,
        Self::Passengers,
        Self::Date,
        Self::Card,
        Self::Station,
        Self::Tap,
    ];

    pub fn name(self) -> &'static str {
        self.titles().split(' ').next().unwrap_or_default()
    }

    /// The titles that it goes by, the surest first, as `plain` leaves them.
    pub(super) fn titles(self) -> &'static str {
        match self {
            Self::Origin => {
                "origin originid originstation originstationid originname originstop originstopid from fromstation fromstop \
                 fromstopid entrystation entry startstation source o 起点 起点站 进站站点 进站车站 进站"
            }
            Self::Destination => {
                "destination destinationid destinationstation destinationstationid destinationname destinationstop \
                 destinationstopid dest to tostation tostop tostopid exitstation exit endstation target d 终点 终点站 出站站点 出站车站 出站"
            }
            Self::Time => {
                "time departuretime departure entrytime starttime start timestamp datetime taptime transactiontime dealtime \
                 dealdate interval period timeslot timeband 时间 进站时间 交易时间 刷卡时间 时段"
            }
            Self::Hour => "hour hourofday hr 小时",
            Self::End => "end endtime until intervalend periodend 结束时间",
            Self::Passengers => {
                "passengers passengercount ridership estimatedaverageridership riders pax count trips journeys volume flow \
                 demand 客流 客流量 人数"
            }
            Self::Date => "date servicedate traveldate businessdate 日期",
            Self::Card => "card cardno cardid cardnumber smartcardid ticketid userid passengerid 卡号",
            Self::Station => "station stationname stationid stop stopname stopid location 站点 车站 站名",
            Self::Tap => {
                "tap taptype dealtype transactiontype event eventtype inout type status direction action 交易类型 进出站"
            }
        }
    }

    pub fn belongs_to(self, form: Form) -> bool {
        match form {
            Form::Rows => !matches!(self, Self::Card | Self::Station | Self::Tap),
            Form::Taps => matches!(self, Self::Card | Self::Station | Self::Tap | Self::Time | Self::Date),
            Form::Matrix => false,
        }
    }
}
