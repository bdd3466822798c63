//! An edit that is still being typed or dragged. It is sent once the planner lets go, so one edit is
//! one undo step, and it stays on screen if it is refused.

use std::mem::discriminant;

use crate::model::{Network, Walking};
use crate::project::NetworkEdit;
use crate::studio::command::Command;

#[derive(Default)]
pub struct Draft {
    pub edit: Option<NetworkEdit>,
    is_sent: bool,
    /// An unsent edit of another kind that this one has replaced.
    displaced: Option<NetworkEdit>,
}

impl Draft {
    pub fn set(&mut self, edit: NetworkEdit) {
        let is_other = |old: &NetworkEdit| !self.is_sent && discriminant(old) != discriminant(&edit);
        self.displaced = self.edit.take().filter(is_other).or(self.displaced.take());
        (self.edit, self.is_sent) = (Some(edit), false);
    }

    pub fn unsent(&mut self) -> Vec<Command> {
        let edit = self.edit.clone().filter(|_| !self.is_sent);
        self.is_sent = true;
        // A line that is still being given its first stations is not yet a mistake.
        let is_begun = |edit: &NetworkEdit| !matches!(edit, NetworkEdit::SetLine(_, entries) if entries.iter().any(|entry| entry.stations.is_empty()));
        self.displaced.take().into_iter().chain(edit).filter(is_begun).map(Command::from).collect()
    }

    /// Shows a form on the walks, and keeps whatever it changes.
    pub fn with_walking<T>(&mut self, network: &Network, form: impl FnOnce(&mut Walking) -> T) -> T {
        let before =
            if let Some(NetworkEdit::SetWalking(walking)) = &self.edit { walking } else { &network.walking };
        let mut walking = before.clone();
        let result = form(&mut walking);
        if walking != *before {
            self.set(NetworkEdit::SetWalking(walking));
        }
        result
    }
}
