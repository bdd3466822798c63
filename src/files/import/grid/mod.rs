//! Reads a grid of stations and trains. Here the stations run down, and each train has a lane.

mod bands;
mod blocks;
mod headers;
mod lanes;
mod likeness;
mod tables;

pub use blocks::{Block, blocks};
pub use likeness::likenesses;
pub use tables::read;
