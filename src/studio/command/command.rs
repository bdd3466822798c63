//! The one type that all subjects' commands travel in.

use super::edit::{EditAction, EditCommand};
use super::entry::MenuEntry;
use super::file::{FileAction, FileCommand, Leave};
use super::import::ImportCommand;
use super::solve::{SolveAction, SolveCommand};
use super::train::TrainAction;
use super::view::{Topic, ViewAction, ViewCommand};
use crate::access::Anchor;
use crate::planner::ServiceEdit;
use crate::project::NetworkEdit;
use crate::studio::document::{Edit, Preview, Selection};

#[derive(Clone)]
pub enum Command {
    Action(Action),
    File(FileCommand),
    Import(ImportCommand),
    Edit(EditCommand),
    View(ViewCommand),
    Solve(SolveCommand),
}

/// A command with a place in the menus.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Action {
    File(FileAction),
    Edit(EditAction),
    Train(TrainAction),
    View(ViewAction),
    Solve(SolveAction),
}

impl Command {
    pub fn select(selection: Selection) -> Self {
        ViewCommand::Select(selection).into()
    }

    pub fn look(anchor: Anchor) -> Self {
        ViewCommand::Look(anchor).into()
    }

    /// Whether it would act on other trains or stops than were meant, once other trains run.
    pub fn is_numbered_by_the_plan(&self) -> bool {
        use Edit::{Hold, PutBack, Service, Shift, StartAt};
        matches!(
            self,
            Self::Edit(
                EditCommand::Project(Shift(..) | StartAt(..) | Hold(..) | Service(_) | PutBack(_))
                    | EditCommand::Fix(_)
            ) | Self::View(ViewCommand::ChooseJourney(Some(_)))
        )
    }
}

impl Action {
    pub fn entry(self) -> MenuEntry {
        match self {
            Self::File(action) => action.entry(),
            Self::Edit(action) => action.entry(),
            Self::Train(action) => action.entry(),
            Self::View(action) => action.entry(),
            Self::Solve(action) => action.entry(),
        }
    }
}

/// Lets each value be turned into a command by `into`, through the variant that holds it.
macro_rules! into_command {
    ($($value:ty => $variant:path,)*) => {$(
        impl From<$value> for Command {
            fn from(value: $value) -> Self {
                $variant(value).into()
            }
        }
    )*};
}

into_command! {
    Action => Command::Action,
    FileAction => Action::File,
    EditAction => Action::Edit,
    TrainAction => Action::Train,
    ViewAction => Action::View,
    SolveAction => Action::Solve,
    FileCommand => Command::File,
    ImportCommand => Command::Import,
    EditCommand => Command::Edit,
    ViewCommand => Command::View,
    SolveCommand => Command::Solve,
    Leave => FileCommand::Leave,
    Edit => EditCommand::Project,
    ServiceEdit => Edit::Service,
    NetworkEdit => EditCommand::Network,
    Topic => ViewCommand::Reveal,
    Preview => SolveCommand::Preview,
}
