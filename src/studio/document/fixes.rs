//! What each Fix would do to the plan on show, as far as that is known.

use std::cell::RefCell;

use crate::model::KeptConnection;
use crate::planner::{Fixed, Scenario};

/// Or why the connection cannot be fixed.
pub type FixOffer = Result<Fixed, String>;

#[derive(Default)]
pub struct Fixes {
    scenario: Option<Scenario>,
    known: Vec<(KeptConnection, FixOffer)>,
    /// Those that this frame has drawn and found unknown.
    wanted: RefCell<Vec<KeptConnection>>,
}

impl Fixes {
    /// What all that are known are for.
    pub fn scenario(&self) -> Option<&Scenario> {
        self.scenario.as_ref()
    }

    pub fn follow(&mut self, scenario: &Scenario) {
        if self.scenario() != Some(scenario) {
            *self = Self { scenario: Some(scenario.clone()), ..Self::default() };
        }
    }

    pub fn of(&self, connection: KeptConnection) -> Option<&FixOffer> {
        self.known.iter().find(|known| known.0 == connection).map(|known| &known.1)
    }

    pub fn add(&mut self, connection: KeptConnection, offer: FixOffer) {
        self.known.push((connection, offer));
    }

    /// Asks for it to be worked out, as it is on show.
    pub fn want(&self, connection: KeptConnection) {
        let mut wanted = self.wanted.borrow_mut();
        if !wanted.contains(&connection) {
            wanted.push(connection);
        }
    }

    pub fn take_wanted(&mut self) -> Vec<KeptConnection> {
        let mut wanted = self.wanted.take();
        wanted.retain(|&connection| self.of(connection).is_none());
        wanted
    }
}
