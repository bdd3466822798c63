//! The `.ron` format: a network written by hand, or a whole saved project.

mod demand;
mod document;
mod map;
mod plans;
mod problems;
mod rules;
mod travel;

pub use document::{read_project, save_project};
