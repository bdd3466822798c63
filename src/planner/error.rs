//! Why the planner has no answer.

use crate::files::Error as FileError;
use crate::solve::Unsolvable;

pub(crate) type Result<T = (), E = Error> = std::result::Result<T, E>;

/// Why a request failed. It displays as a message for the user, which names any file and place.
#[derive(Clone, Debug, thiserror::Error)]
#[error(transparent)]
pub struct Error(Cause);

#[derive(Clone, Debug, thiserror::Error)]
enum Cause {
    #[error(transparent)]
    File(FileError),
    #[error(transparent)]
    Unsolvable(Unsolvable),
    #[error("{0}")]
    Refused(String),
}

impl Error {
    pub(super) fn refused(why: impl Into<String>) -> Self {
        Self(Cause::Refused(why.into()))
    }
}

#[doc(hidden)]
impl From<FileError> for Error {
    fn from(error: FileError) -> Self {
        Self(Cause::File(error))
    }
}

#[doc(hidden)]
impl From<Unsolvable> for Error {
    fn from(error: Unsolvable) -> Self {
        Self(Cause::Unsolvable(error))
    }
}
