//! What the layout on show was made from.

use std::sync::Arc;

use crate::drawing::Schematic;

#[derive(Default)]
pub struct MapSource {
    pub drawn: Option<Arc<Schematic>>,
    /// The last automatic schematic. An undo may bring back a project from before it was ready.
    pub automatic: Option<Arc<Schematic>>,
}
