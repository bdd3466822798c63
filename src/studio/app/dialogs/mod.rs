//! Questions and notices that stand in front of the window.

mod baseline;
mod command_palette;
mod demand;
mod dialog;
mod file_browser;
mod help;
mod restore;

pub use demand::DemandDialog;
pub use dialog::{Dialog, drop_hint};
pub use file_browser::FileBrowser;
