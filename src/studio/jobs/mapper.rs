//! Lays out the schematic map in the background, whenever the one in the project does not show the network.

use std::sync::Arc;

use super::task::Task;
use crate::drawing::Schematic;
use crate::model::Network;
use crate::studio::document::Document;

#[derive(Default)]
pub struct Mapper {
    task: Option<Task<Schematic>>,
    /// What the task was given. It stays after a fault, so that the same work is not begun again.
    given: Option<(Arc<Network>, Option<Arc<Schematic>>)>,
}

impl Mapper {
    pub fn follow(&mut self, ctx: &egui::Context, document: &mut Document) {
        let (network, kept) = (Arc::clone(&document.project.network), document.project.schematic.clone());
        if self.given.take_if(|given| !Arc::ptr_eq(&given.0, &network) || given.1 != kept).is_some() {
            self.task = None;
        }
        match Task::take_result(&mut self.task) {
            Some(Ok(schematic)) => {
                self.given = None;
                document.receive_schematic(schematic);
            }
            Some(Err(fault)) => document.warnings.push(format!("The map could not be laid out. {fault}")),
            None if self.given.is_none() && document.awaits_schematic() => {
                self.given = Some((Arc::clone(&network), kept.clone()));
                let tracks = Arc::clone(&document.layout.tracks);
                self.task = Some(Task::spawn_first(ctx, move |watch| {
                    kept.unwrap_or_default().adapted(&network, &tracks, watch.cancel)
                }));
            }
            None => {}
        }
    }
}
