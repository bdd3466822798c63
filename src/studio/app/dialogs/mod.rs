//! Questions and notices that stand in front of the window.

mod command_palette;
mod demand;
pub mod dialog;
mod file_browser;

pub use demand::DemandDialog;
pub use dialog::Dialog;
pub use file_browser::FileBrowser;
