//! The journey rules, from a feed's files to its latest departures.
