//! Why the planner has no answer.

use crate::files::Error as FileError;
use crate::solve::Unsolvable;

pub(crate) type Result<T = (), E = NoAnswer> = std::result::Result<T, E>;

#[derive(Clone, Debug, thiserror::Error)]
pub enum NoAnswer {
    #[error(transparent)]
    File(#[from] FileError),
    #[error(transparent)]
    Unsolvable(#[from] Unsolvable),
    #[error("{0}")]
    Refused(String),
}

impl NoAnswer {
    pub(super) fn refused(why: impl Into<String>) -> Self {
        Self::Refused(why.into())
    }
}
