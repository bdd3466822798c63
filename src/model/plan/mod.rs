//! Changes to the published timetable, the rules that they must keep, and the connections that they make.

mod connections;
mod differences;
mod limits;
mod plan;
mod queues;
mod rules;
mod violations;

pub use connections::{Connection, Connections};
pub use differences::differences;
pub use limits::{Event, Limit, Limits, Moment};
pub use plan::Plan;
pub use queues::queues;
pub use rules::{Group, KeptConnection, Rules, TurnRound, Window};
pub use violations::{Violation, ViolationKind};
