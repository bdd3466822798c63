//! What each figure, column, axis and mark counts, in the words of its tooltip.

use egui::{Label, Response, RichText, Ui};

use super::style::font;
use crate::drawing::size;

pub const TOOLTIP_WIDTH: f32 = 340.0;

/// Only this file can make one, and every widget that shows figures asks for one.
#[derive(Clone, Copy, PartialEq)]
pub struct Meaning(&'static str);

impl Meaning {
    /// Inside a tooltip.
    pub fn show(self, ui: &mut Ui) {
        ui.set_max_width(TOOLTIP_WIDTH);
        ui.add(Label::new(RichText::new(self.0).small().weak()).wrap());
    }

    /// Under the name of the thing, or its figure in full.
    pub fn show_under(self, ui: &mut Ui, title: &str) {
        ui.set_max_width(TOOLTIP_WIDTH);
        if !title.is_empty() {
            ui.add(Label::new(RichText::new(title).font(font(size::BODY, true))).wrap());
        }
        self.show(ui);
    }
}

pub trait Explained {
    fn means(self, meaning: Meaning) -> Self;

    fn titled(self, title: &str, meaning: Meaning) -> Self;
}

impl Explained for Response {
    fn means(self, meaning: Meaning) -> Self {
        self.titled("", meaning)
    }

    fn titled(self, title: &str, meaning: Meaning) -> Self {
        self.on_hover_ui(|ui| meaning.show_under(ui, title))
    }
}

// The score of a plan.
pub const SERVED: Meaning = Meaning(
    "Those of the demand who set out no later than the last journey to their destination, under the plan \
     on show.",
);
pub const GAIN: Meaning = Meaning(
    "How many more get home than under the plan compared with: those who gain a way home, less those who \
     lose one.",
);
pub const GAIN_ON_TIMETABLE: Meaning = Meaning(
    "How many more get home than with no train changed: those who gain a way home, less those who lose \
     one.",
);
pub const SCORE_BAR: Meaning = Meaning(
    "The whole bar is the demand. Grey is the share that gets home, and blue or vermilion is what the \
     plan adds to it or takes from it.",
);
pub const STRANDED: Meaning = Meaning(
    "Those of the demand who set out after the last journey to their destination has left, or who have \
     none at any time.",
);
pub const TIMETABLE: Meaning =
    Meaning("What plans are compared with. A plan lies on top of it, and leaves it as it is.");
pub const GAINED_AND_LOST: Meaning =
    Meaning("Those who get home under only one of the two plans. The gain is their difference.");
pub const CONNECTIONS_MADE: Meaning = Meaning(
    "Of the changes from one direction's last arrival at an interchange to another line's last departure, \
     those that leave time for the walk.",
);
pub const NEAR_MISSES: Meaning = Meaning(
    "Last-train connections that a small move would make. Each says how many would get home if that \
     change alone worked.",
);

// Its price.
pub const COST: Meaning = Meaning(
    "Extra minutes: how much later the shifted and held trains finish, a group counted once and its \
     followers not at all. The budget limits these. Train-minutes count every train.",
);
pub const TRAINS_CHANGED: Meaning = Meaning(
    "Trains that the plan shifts, holds, adds, extends, cuts or cancels. A follower moves only to keep \
     the rules beside another train.",
);
pub const EXTRA_RUNNING: Meaning =
    Meaning("The scheduled time of added trains and extensions, less that of cancelled and cut ones.");
pub const MORE_VEHICLES: Meaning =
    Meaning("Added trains for which no vehicle is at hand at their first station.");
pub const DELAY_TO_OTHERS: Meaning = Meaning(
    "How much later, in all, those arrive who get home under both plans, each by the earliest arrival. \
     Earlier arrivals count against it.",
);
pub const MUCH_LATER: Meaning =
    Meaning("Of those who get home under both plans, those who arrive 10 minutes later or more.");
pub const LONGEST_GAP: Meaning = Meaning(
    "The longest time between two successive trains at a stop, among the gaps that the plan makes longer.",
);
pub const STANDING: Meaning = Meaning(
    "Who gets home under this plan, and its price against the timetable. Delay to others is how much \
     later, in all, those arrive who get home either way.",
);

// A train.
pub const TRAIN: Meaning = Meaning("A train, by its line, destination and start. Click a row to select it.");
pub const SHIFT: Meaning =
    Meaning("How much later than published the train runs. Drag, or type 4 min 30 s, 4:30 or 4.5.");
pub const GAIN_BY_SHIFT: Meaning = Meaning(
    "How many more would get home with each shift of this train than with none, and with the trains that \
     it takes along. Blue gains and vermilion loses.",
);
pub const EARLIEST_SHIFT: Meaning =
    Meaning("The earliest that a solver may move a last train, against its published time.");
pub const LATEST_SHIFT: Meaning =
    Meaning("The latest that a solver may move a last train, against its published time.");
pub const SHIFT_STEP: Meaning = Meaning("Shifts and holds come in steps of this length.");

// Connections.
pub const INTERCHANGE: Meaning = Meaning("The station at which passengers leave the first train.");
pub const BOTH_TRAINS: Meaning = Meaning(
    "The last train to arrive, and under it the last train of the other line, each with its time here.",
);
pub const FRAGILE_CONNECTION: Meaning = Meaning(
    "The station, the line that arrives and the line that leaves. Click a row to select the leaving \
     train.",
);
pub const SLACK: Meaning = Meaning(
    "The time to spare after the walk between the two trains, if both are punctual. Below zero, the \
     connection is missed by that much.",
);
pub const STRANDS: Meaning =
    Meaning("Those with no way home who would have one if this single change worked, with no train moved.");
pub const FIX_GAINS: Meaning = Meaning(
    "How many more get home in all after the Fix. It differs from Strands, as the moved trains leave \
     every station at other times, and make or break other changes.",
);
pub const FIX_COSTS: Meaning = Meaning(
    "The Fix's delay to others, and the extra minutes that it adds. Point at a row for its whole price.",
);
pub const FIX: Meaning =
    Meaning("Applies the legal change that makes the connection with the least movement of trains.");

// Latest departures.
pub const ORIGIN: Meaning =
    Meaning("Where the journey starts. Click a head to sort, and a row for its last journey.");
pub const DESTINATION: Meaning =
    Meaning("Where the journey ends. Click a head to sort, and a row for its last journey.");
pub const LEAVE_BY: Meaning =
    Meaning("The latest time at which a journey leaves the origin, under the plan on show.");
pub const LEAVE_BY_BEFORE: Meaning =
    Meaning("The latest time at which a journey leaves the origin, under the plan compared with.");
pub const LEAVE_LATER: Meaning = Meaning("How much later one can leave under the plan on show.");
pub const PAIRS_OPEN: Meaning = Meaning(
    "The share of all pairs of stations, each way counted, for which a journey still leaves at that time \
     or later. Demand plays no part.",
);
pub const DEPARTURE_TIME: Meaning = Meaning(
    "The time of setting out, counted from the start of the service day: 24:30 is half past midnight.",
);
pub const HEAT_SCALE: Meaning = Meaning(
    "The latest departure from the row's station to the column's. Times beyond either end of the scale \
     take that end's colour.",
);

// The optimiser.
pub const SOLVER_SECONDS: Meaning = Meaning("How long the optimiser has run.");
pub const BEST_AND_BOUND: Meaning = Meaning(
    "How many get home under the best plan so far, and a proven limit that no plan within the rules can \
     pass. Where they meet, the plan is optimal.",
);
pub const SOLVER_GAP: Meaning = Meaning(
    "The bound less the best plan, as a share of those whom that plan leaves stranded. At 0% no plan gets \
     more home.",
);
pub const SERVED_AT_COST: Meaning = Meaning(
    "How many get home under the best plan found at each cost. The dotted line is the timetable with no \
     train changed.",
);
pub const MOVE: Meaning = Meaning("Its shift against the published timetable, and its holds.");
pub const IF_PUT_BACK: Meaning = Meaning(
    "The change in how many get home if this alone is taken out of the plan. Rows do not add up, as \
     trains depend on each other.",
);
pub const FLIPPED: Meaning =
    Meaning("The last-train connections that this change makes and breaks. Point at a row to list them.");
pub const LOCK: Meaning = Meaning("A locked train stays where it is now in the next run.");
pub const BALANCE_PLACE: Meaning = Meaning(
    "The place by which journeys are counted. A journey to an interchange counts for each of its lines.",
);
pub const GAINED: Meaning = Meaning("Those who get home under the plan, but not with no train changed.");
pub const LOST: Meaning = Meaning("Those who get home with no train changed, but not under the plan.");

// Comparing plans, and changing the service.
pub const CHANGE_BEFORE: Meaning =
    Meaning("What the plan compared with does to the train, against the published timetable.");
pub const CHANGE_AFTER: Meaning =
    Meaning("What the plan on show does to the train, against the published timetable.");
pub const FINISHES: Meaning = Meaning(
    "How much later the train finishes under the plan on show. Blank if it ends at another station, or \
     runs in only one of the plans.",
);
pub const RUNNING_CHANGE: Meaning =
    Meaning("How much more scheduled running the plan on show has for these trains.");
pub const SUGGESTION: Meaning =
    Meaning("One change to the plan on show. Point at a row to preview it, and click to apply it.");
pub const SUGGESTION_GAIN: Meaning =
    Meaning("The change in how many get home, with this change alone. Rows do not add up.");
pub const GAIN_OF_LATER_TRAINS: Meaning =
    Meaning("How many more get home with these trains than without them, of the same demand.");
pub const PER_MINUTE: Meaning =
    Meaning("Those gained for each minute of running, or lost for each minute saved.");

// Delays.
pub const PUNCTUAL: Meaning = Meaning("How many get home on a night with no delay.");
pub const EXPECTED: Meaning =
    Meaning("How many get home on average over the simulated nights. ± is the 95% interval of that average.");
pub const BAD_NIGHT: Meaning = Meaning("On one simulated night in 20, only so many get home, or fewer.");
pub const CHANCE_MISSED: Meaning =
    Meaning("The share of simulated nights on which the connection is missed.");
pub const STRANDS_IF_MISSED: Meaning =
    Meaning("How many lose their way home if this connection is missed on an otherwise punctual night.");
pub const LOST_A_NIGHT: Meaning =
    Meaning("The chance that it is missed, times those whom that strands. The list is ranked by it.");
pub const STRANDED_BY_DELAY: Meaning =
    Meaning("Those who get home on a punctual night, but not with this delay, if no train is held for it.");
pub const STILL_STRANDED: Meaning = Meaning(
    "Those who get home on a punctual night, but not with this delay, even with the holds listed here.",
);
pub const HOME_WITH_HOLDS: Meaning =
    Meaning("How many get home with the delay and the holds. The change is against a punctual night.");

// Transfers.
pub const WAIT_AT_CHANGES: Meaning = Meaning(
    "From the end of the walk to the departure, summed over every change of those who set out in the \
     period.",
);
pub const WAIT_AT_ORIGINS: Meaning =
    Meaning("From setting out to the first train, summed over those who set out in the period.");
pub const JOURNEY_TIME: Meaning =
    Meaning("From setting out to arriving, summed over those who set out in the period.");
pub const CHANGING: Meaning =
    Meaning("Of those who set out in the period, those whose quickest journey has a change of train.");
pub const WAIT_PLACE: Meaning =
    Meaning("Where, or for which train, passengers wait when they change. The most waiting comes first.");
pub const CHANGES: Meaning =
    Meaning("How many times passengers change here in the period, under the plan on show.");
pub const WAIT_BEFORE: Meaning = Meaning("The minutes that all of them wait, under the plan compared with.");
pub const WAIT_AFTER: Meaning = Meaning("The minutes that all of them wait, under the plan on show.");
pub const WAIT_SAVED: Meaning = Meaning("The minutes before, less the minutes after.");
pub const AVERAGE_WAIT: Meaning = Meaning(
    "The wait at one change, under the plan compared with and then, if it differs, under the plan on \
     show.",
);
pub const FLOW: Meaning = Meaning(
    "How many change from the row's direction to the column's, and their average wait: under the plan \
     compared with and then, if it differs, under the plan on show.",
);
pub const OFFSET: Meaning =
    Meaning("How much later the direction's trains run in the period, with their headways unchanged.");
pub const EVALUATIONS: Meaning =
    Meaning("How many sets of offsets the search has judged, each by routing every passenger.");

// Journeys.
pub const LAST_WAY: Meaning = Meaning(
    "The latest time at which this way can be taken, and how long it usually takes late in the evening.",
);
pub const JOURNEY_TIMES: Meaning = Meaning("When the journey leaves the origin, and when it arrives.");
pub const JOURNEY_COST: Meaning = Meaning(
    "The sum of the lines below: minutes and changes, each times its weight, and the fare divided by the \
     value of time. The lowest is best.",
);
pub const DRAWS: Meaning = Meaning(
    "The weight is drawn at random so many times. Each bar is the share of the draws in which that \
     journey costs least.",
);

// The timeline and the diagram.
pub const TIMELINE: Meaning = Meaning(
    "Each row is a last train, with those that move with it, or a direction's added trains. Point at any \
     mark for its meaning.",
);
pub const CLOCK: Meaning = Meaning(
    "The time from which every view looks; drag to move it. Times run on past midnight: 24:30 is half \
     past twelve.",
);
pub const BAR: Meaning =
    Meaning("The bar runs from the train's first station to its last, and its dots are interchanges.");
pub const THIN_BAR: Meaning = Meaning("A thin bar with a dot is another train of the row.");
pub const NEW_RUN: Meaning = Meaning("A plus, on a hollow or dashed bar, is a run that the plan adds.");
pub const GONE_RUN: Meaning = Meaning("A grey bar with a cross is a run that the plan cancels or cuts.");
pub const PUBLISHED_RUN: Meaning = Meaning("The pale bar is the train as published.");
pub const WINDOW: Meaning = Meaning("The blue box is the time within which solvers may move the train.");
pub const HOLD: Meaning = Meaning("An amber block is a wait beyond the published stop.");
pub const MADE_MARK: Meaning = Meaning("A triangle that points up is a connection that the plan makes.");
pub const BROKEN_MARK: Meaning = Meaning("A triangle that points down is a connection that the plan breaks.");
pub const FOLLOWER: Meaning = Meaning(
    "A dot with a tail is a train that moves only to keep the rules beside another. The tail leads back \
     to its published start.",
);
pub const BREAKS_RULE: Meaning =
    Meaning("Vermilion marks a train that breaks a rule, which the panel on the right names.");
pub const CONNECTION_BARS: Meaning = Meaning(
    "A bar along a station's row is a last-train connection that is made or missed by 10 minutes or less. \
     Its dot is the other line's train, allowing for the walk.",
);
pub const NETWORK_SIZE: Meaning =
    Meaning("The stations and lines of the service date, and the trips that run under the plan on show.");
pub const STATIONS_OPEN: Meaning = Meaning(
    "The other stations with a journey from the chosen one, or to it, that leaves at the clock's time or later.",
);
pub const STATION_OPEN: Meaning = Meaning("Whoever leaves at the clock's time still has a journey.");
pub const STATION_CLOSING: Meaning = Meaning("The last journey leaves soon after the clock's time.");
pub const STATION_CLOSED: Meaning = Meaning("The last journey has left, or there is none at any time.");
pub const STATION_GAINED: Meaning =
    Meaning("There is a journey under the plan on show, and none under the plan compared with.");
pub const STATION_LOST: Meaning =
    Meaning("There is a journey under the plan compared with, and none under the plan on show.");
pub const STATION_DEAD_END: Meaning =
    Meaning("An interchange that can be reached, but too late to go on along one of its lines.");
pub const RINGS: Meaning =
    Meaning("A ring's thickness grows with the square root of its figure. Point at a station for its own.");
