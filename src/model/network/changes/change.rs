//! One way from a platform to another.

use crate::model::ids::{IdVec, PlatformId};
use crate::model::time::Duration;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Change {
    pub to: PlatformId,
    pub walk: Duration,
}

/// Every change open to a passenger who alights at each platform.
pub type Changes = IdVec<PlatformId, Vec<Change>>;
