//! What the studio keeps on the planner's own computer.

mod launcher;
mod preferences;
mod recovery;

pub use launcher::install_launcher;
pub use preferences::Preferences;
pub use recovery::Recovery;
