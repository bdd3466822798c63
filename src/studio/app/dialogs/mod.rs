//! Questions and notices that stand in front of the window.

mod baseline;
mod command_palette;
mod demand;
mod dialog;
mod export;
mod file_browser;
mod help;
mod missing;
mod restore;
mod review;
mod run_later;

pub use demand::DemandDialog;
pub use dialog::{Dialog, drop_hint};
pub use export::ExportDialog;
pub use file_browser::FileBrowser;
pub use run_later::RunLaterDialog;
