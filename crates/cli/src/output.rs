//! Results go to standard output, and everything else to standard error.

use std::fmt::Display;
use std::io::{self, Write};

use kindling::Table;
use kindling_recipe::{Result, bail};

/// A reader that has seen enough, such as `head`, is no failure.
pub fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let mut out = io::stdout().lock();
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => bail!("The result could not be written: {error}."),
        _ => Ok(()),
    }
}

pub fn print_table(table: &Table) -> Result<()> {
    print(|out| table.write_csv(out))
}

/// Unlike `eprintln!`, it does not panic when standard error is closed.
pub fn tell(message: impl Display) {
    let _ = writeln!(io::stderr(), "{message}");
}

pub fn note(message: impl Display) {
    tell(format_args!("Note: {message}"));
}

pub fn warn(message: impl Display) {
    tell(format_args!("Warning: {message}"));
}
