//! The map: where things lie (`layout`), their shapes on a screen (`figure`), their names (`labels`),
//! and all of it in the colours of a moment (`map`).

mod camera;
mod figure;
mod label;
mod labels;
mod lanes;
mod layout;
mod map;
mod mark;
mod placer;
mod sheet;
mod space;
#[cfg(test)]
mod tests;

pub use camera::Camera;
pub use figure::Figure;
pub use label::LabelText;
pub use labels::{Labelling, Labels, MarkedStations};
pub use layout::{Basis, MapLayout, Projection};
pub use map::{Emphasis, Map};
pub use mark::Mark;
pub use sheet::MapSubject;
