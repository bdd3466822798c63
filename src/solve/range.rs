//! The values that are still open to a choice.

/// Both ends are included.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ValueRange<T> {
    pub low: T,
    pub high: T,
}
