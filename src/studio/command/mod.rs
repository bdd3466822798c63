//! Everything that the user can ask for, as values, by subject.

mod command;
mod edit;
mod entry;
mod export;
mod file;
mod import;
mod solve;
mod train;
mod view;

pub use command::{Action, Command};
pub use edit::{EditAction, EditCommand};
pub use export::{Export, ExportDetails};
pub use file::{FileAction, FileCommand, Leave};
pub use import::ImportCommand;
pub use solve::{SolveAction, SolveCommand};
pub use train::TrainAction;
pub use view::{Topic, ViewAction, ViewCommand, ViewTab};
