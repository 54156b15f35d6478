use serde::{Deserialize, Serialize};

/// With Kindling's [`Error`].
pub type Result<T> = std::result::Result<T, Error>;

/// A failure in the person's words: what happened, where, and what to do about it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Error {
    /// For a program to act on.
    pub kind: ErrorKind,
    /// For a person to read.
    pub message: String,
}

/// What sort of failure an [`Error`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file could not be opened or written.
    Io,
    /// A file is no table as it was read. Other read options may help.
    Unreadable,
    /// Past a stated limit. Fewer rows would avoid it.
    TooLarge,
    /// A recipe has an unknown key or an impossible value.
    InvalidRecipe,
    /// A model file is damaged, or from a newer release.
    InvalidModel,
    /// A table lacks a column that a recipe or a model names.
    MissingColumn,
    /// This task or model cannot do what was asked, such as an export.
    Unsupported,
    /// A run was asked to stop before it had anything to hand back.
    Stopped,
    /// Mostly data that does not suit the task.
    Other,
}

#[doc(hidden)]
impl Error {
    pub fn new(message: impl Into<String>) -> Self {
        Self { kind: ErrorKind::Other, message: message.into() }
    }

    pub fn too_large(message: impl Into<String>) -> Self {
        Self { kind: ErrorKind::TooLarge, message: message.into() }
    }

    pub fn unreadable(message: impl Into<String>) -> Self {
        Self { kind: ErrorKind::Unreadable, message: message.into() }
    }

    pub fn stopped() -> Self {
        Self::new("The run was stopped before it had a result.").of_kind(ErrorKind::Stopped)
    }

    /// Unless it has a kind already.
    pub fn of_kind(self, kind: ErrorKind) -> Self {
        Self { kind: if self.kind == ErrorKind::Other { kind } else { self.kind }, ..self }
    }

    /// Says where it happened: "Step 2: ...".
    pub fn within(self, place: impl std::fmt::Display) -> Self {
        Self { message: format!("{place}: {}", self.message), ..self }
    }
}

impl std::fmt::Display for Error {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

/// Returns an [`Error`] with a formatted message.
#[macro_export]
macro_rules! bail {
    ($($message:tt)+) => { return Err($crate::Error::new(format!($($message)+))) };
}

/// Returns an [`Error`] unless the condition holds.
#[macro_export]
macro_rules! ensure {
    ($holds:expr, $($message:tt)+) => {
        let holds: bool = $holds;
        if !holds { $crate::bail!($($message)+); }
    };
}
