//! Changes to the published timetable, the rules that they must keep, and the connections that they make.

mod connections;
mod describe;
mod differences;
mod encounters;
mod followers;
mod gaps;
mod limit;
mod limits;
mod plan;
mod planned_service;
mod queues;
mod rules;
mod service_edits;
mod stated;
mod stated_reading;
mod trip_limits;
mod vehicles;
mod violations;

pub use connections::{Connection, Connections};
pub use describe::ServiceCounts;
pub use differences::{Difference, differences};
pub use encounters::{Encounter, clear_shift, clearances, next_date_clearances};
pub use followers::Towards;
pub use gaps::GrownGap;
pub use limit::{Event, Limit};
pub use limits::Limits;
pub use plan::Plan;
pub use queues::queues;
pub use rules::{Group, KeptConnection, Rules, TurnRound, Window};
pub use service_edits::EndChoice;
pub use stated::{StatedChange, TripChange, stop_name};
pub use trip_limits::limits_of;
pub use vehicles::Vehicle;
pub use violations::{Violation, ViolationKind};
