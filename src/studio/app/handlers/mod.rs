//! What each command does, by subject.

mod dispatch;
mod edit;
mod file;
mod file_outcomes;
mod guidance;
mod import;
mod solve;
mod view;
