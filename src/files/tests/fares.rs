//! The fares of a feed, and what journeys cost under them.
