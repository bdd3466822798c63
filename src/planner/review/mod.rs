//! Reviewing a project: all that was guessed in opening it, and all that needs a look.

mod item;
mod items;
#[cfg(test)]
mod tests;

pub use item::{Matter, ReviewItem};
