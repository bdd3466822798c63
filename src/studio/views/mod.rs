//! The views, each a file or a folder. `list` names them all.

mod access;
mod connections;
mod diagram;
mod journeys;
mod list;
mod map;
mod network;
mod optimize;
mod plans;
mod risk;
mod service;
mod shared;
mod transfers;
mod view;
mod workspace;

pub use workspace::Workspace;
