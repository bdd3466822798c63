//! Everything that the user can ask for, as values, by subject.

mod command;

pub use command::{Action, Command, Edit, Export, Selection, View};
