//! Feeds with the oddities that real ones have.
