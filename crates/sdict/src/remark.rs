//! What a command says beside its result.

/// A sentence about how the input was read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Remark {
    /// What was done, and is not in doubt.
    Note(String),
    /// A doubtful guess. It names the flag that settles it.
    Warning(String),
}

impl std::fmt::Display for Remark {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Note(text) => write!(f, "note: {text}"),
            Self::Warning(text) => write!(f, "warning: {text}"),
        }
    }
}

/// `count` and `noun`, in the plural unless there is one.
pub fn counted(count: impl Into<u128>, noun: &str) -> String {
    match count.into() {
        1 => format!("1 {noun}"),
        count => format!("{count} {noun}s"),
    }
}
