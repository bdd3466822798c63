//! Transfer synchronisation: shifts each direction's trains in a period, headways fixed, so that
//! passengers wait less at interchanges.
//!
//! `offsets` says what may move, `travellers` who is travelling, `router` where each of them goes,
//! and `anneal` searches, steered by `guide`. `waits` reports on a plan.

mod anneal;
mod choice;
mod extras;
mod gather;
mod guide;
mod offsets;
mod pass;
#[cfg(any(test, feature = "internals"))]
mod plain;
mod router;
#[cfg(test)]
mod tests;
mod trace;
mod travellers;
mod waits;

pub use anneal::{Schedule, SyncOutcome, SyncProgress, SyncQuestion, synchronise};
pub use offsets::{OffsetRules, Offsets};
#[cfg(feature = "internals")]
pub use pass::Scratch;
#[cfg(feature = "internals")]
pub use plain::plain_totals;
#[cfg(any(test, feature = "internals"))]
pub use router::Router;
pub use travellers::Travellers;
pub use waits::{Tally, Waits, WaitsBy};
