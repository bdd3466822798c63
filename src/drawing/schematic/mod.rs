//! The automatic schematic map: tracks in eight directions, few bends and evenly spaced stations.
//!
//! `warp` evens out the geography, and `skeleton` reduces the network to nodes and the runs between
//! them. `anneal` then moves the nodes about a grid, and `spread` puts the other stations back.

mod aims;
mod anneal;
mod board;
mod draft;
mod grid;
mod layout;
mod route;
mod schematic;
mod skeleton;
mod spread;
#[cfg(test)]
mod tests;
mod unplaced;
mod warp;

pub use grid::{GridPoint, SPACING};
pub use layout::geography;
pub use schematic::{DrawnRun, Schematic};
pub use spread::Courses;
