//! Why a question has no answer.

#[derive(Clone, Debug, thiserror::Error)]
pub enum Unsolvable {
    #[error("these rules cannot all hold:\n  - {}", .0.join("\n  - "))]
    Conflict(Vec<String>),
    #[error("the problem is too large: {0}; use longer steps, shorter windows or fewer trains")]
    TooLarge(String),
    #[error("the search ended before it found a plan that loses no journey; give it more time")]
    NoPlanYet,
}
