//! The window as a whole: it gathers commands from menus, keys, dialogs and views, and applies them.

mod actions;
mod dialogs;
mod file_flow;
mod keys;
mod menu;
mod notes;
mod studio;
#[cfg(test)]
mod tests;
mod window;

#[cfg(feature = "internals")]
pub use studio::Studio;
pub use window::{WindowFailure, has_display, open_window};
