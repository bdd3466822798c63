//! What is wrong with a blueprint, and in which part of it.

/// A fault, with the part of the file where it is.
pub struct Fault {
    pub place: String,
    pub cause: String,
}

pub trait Locate<T> {
    fn within(self, place: impl std::fmt::Display) -> Result<T, Fault>;
}

impl<T> Locate<T> for Result<T, String> {
    fn within(self, place: impl std::fmt::Display) -> Result<T, Fault> {
        self.map_err(|cause| Fault { place: place.to_string(), cause })
    }
}
