//! The window as a whole: it gathers commands from menus, keys, dialogs and views, and applies them.

mod dialogs;
mod frame;
mod handlers;
mod keys;
mod menu;
mod menu_layout;
mod notes;
mod status_bar;
mod studio;
#[cfg(test)]
mod tests;
mod window;

#[cfg(feature = "internals")]
pub use studio::Studio;
pub use window::{WindowFailure, has_display, open_window};
