//! Changes to the published timetable, the rules that they must keep, and the connections that they make.

mod connections;
mod differences;
mod followers;
mod gaps;
mod limit;
mod limits;
mod plan;
mod queues;
mod rules;
mod trip_limits;
mod violations;

pub use connections::{Connection, Connections};
pub use differences::differences;
pub use followers::Towards;
pub use gaps::GrownGap;
pub use limit::{Event, Limit};
pub use limits::Limits;
pub use plan::Plan;
pub use queues::queues;
pub use rules::{Group, KeptConnection, Rules, TurnRound, Window};
pub use trip_limits::limits_of;
pub use violations::{Violation, ViolationKind};
