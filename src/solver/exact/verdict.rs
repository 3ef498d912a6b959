//! The three things that an exact algorithm can say.

use super::meter::Decision;

/// The answer to a question that has a limit on time and memory.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict<T> {
    /// There is a solution, and this is one.
    Yes(T),
    /// It is proven that there is none.
    No,
    /// A limit was reached first.
    Undecided,
}

impl<T> Verdict<T> {
    pub(super) fn from(decision: Decision<T>) -> Self {
        match decision {
            Ok(Some(solution)) => Self::Yes(solution),
            Ok(None) => Self::No,
            Err(_) => Self::Undecided,
        }
    }
}
