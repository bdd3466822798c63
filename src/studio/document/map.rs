//! The document's map: the layout on show, and the planner's changes to the schematic.

use std::sync::Arc;

use super::document::Document;
use crate::drawing::{GridPoint, MapLayout, Projection, Schematic};
use crate::model::StationId;

#[derive(Clone)]
pub enum MapEdit {
    /// Moves a station of the schematic that a drag began with.
    Move(Arc<Schematic>, StationId, GridPoint),
    LayOutAfresh,
    /// Goes back to the places that the network's author drew.
    UseOwnDrawing,
}

impl Document {
    pub fn awaits_schematic(&self) -> bool {
        self.layout.awaits_schematic(self.project.schematic.as_deref())
    }

    /// It is no edit, and so no step of the history.
    pub fn receive_schematic(&mut self, schematic: Schematic) {
        self.project.schematic = Some(Arc::new(schematic));
        self.follow_schematic();
    }

    pub fn set_projection(&mut self, projection: Projection) {
        let (network, tracks) = (&self.project.network, Arc::clone(&self.layout.tracks));
        self.layout = MapLayout::of(network, tracks, projection, self.project.schematic.as_deref());
        self.map_source.drawn.clone_from(&self.project.schematic);
    }

    pub(super) fn follow_schematic(&mut self) {
        match &self.project.schematic {
            None => self.project.schematic.clone_from(&self.map_source.automatic),
            Some(own) if !own.is_arranged => self.map_source.automatic = Some(Arc::clone(own)),
            Some(_) => {}
        }
        if self.project.schematic != self.map_source.drawn {
            self.set_projection(self.layout.projection);
        }
    }

    pub fn edit_map(&mut self, edit: MapEdit) {
        let (what, schematic) = match edit {
            MapEdit::Move(before, station, to) => {
                // While another station is in the way, it stays where it last could.
                let Some(moved) = before.with_station_at(self.published(), &self.layout.tracks, station, to)
                else {
                    return;
                };
                let has_moved = moved.runs != before.runs;
                ("move a station on the map", Some(if has_moved { Arc::new(moved) } else { before }))
            }
            // A network with a drawing of its own gets a schematic only if the project has one, if an empty one.
            MapEdit::LayOutAfresh => {
                let is_arranged = self.published().is_schematic();
                ("lay out the map afresh", Some(Arc::new(Schematic { runs: Vec::new(), is_arranged })))
            }
            MapEdit::UseOwnDrawing => {
                self.map_source.automatic = None;
                ("use the network's own drawing", None)
            }
        };
        self.change(what, |project| project.schematic = schematic);
    }
}
