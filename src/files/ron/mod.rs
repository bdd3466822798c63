//! The `.ron` format: a network written by hand, or a whole saved project.

mod blueprint;
mod demand;
mod document;
mod editing;
mod imported;
mod lines;
mod rewrite;
mod rules;
mod travel;
mod values;

pub(super) use document::{read, write};
pub use editing::NetworkEdit;
pub use lines::{Band, WrittenLine, WrittenTrip};
pub use values::{Clock, Hex, Seconds, Way};

/// A fault, with the part of the file where it is.
struct Fault {
    place: String,
    cause: String,
}

trait Locate<T> {
    fn within(self, place: impl std::fmt::Display) -> Result<T, Fault>;
}

impl<T> Locate<T> for Result<T, String> {
    fn within(self, place: impl std::fmt::Display) -> Result<T, Fault> {
        self.map_err(|cause| Fault { place: place.to_string(), cause })
    }
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}
