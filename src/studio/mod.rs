//! The desktop window. Views read the state and emit commands, and `app` applies them.

mod access_view;
mod anchor_bar;
mod app;
mod command;
mod diagram_view;
mod dialogs;
mod document;
mod explanation_view;
mod gains;
mod history;
mod inspector;
mod keys;
mod map_view;
mod menu;
mod optimize_view;
mod plots;
mod rules_panel;
mod solver;
mod style;
mod task;
#[cfg(test)]
mod tests;
mod timeline;
mod timeline_row;
mod train_inspector;
mod transfer;
mod widgets;
mod window;

pub use app::Studio;
pub use window::{has_display, open_window};
