//! The `kindling` command: the page's engine, for scripts and for data too large for a tab.

mod convert;
mod examples;
mod export;
mod files;
mod flags;
mod inspect;
mod output;
mod predict;
mod progress;
mod recipe_file;
mod run;
mod sql;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use kindling::Result;

/// Machine learning on your own files, on your own machine.
#[derive(Parser)]
#[command(name = "kindling", version, after_help = examples::FIRST_STEPS)]
enum Command {
    /// Describe a table as JSON: its rows, its columns, and how it was read
    #[command(after_help = examples::INSPECT)]
    Inspect(flags::OneTable),
    /// Write a table as clean UTF-8 CSV
    #[command(after_help = examples::CONVERT)]
    Convert(flags::OneTable),
    /// Run an SQL query on files, and write its result as CSV
    #[command(after_help = examples::SQL)]
    Sql(sql::Arguments),
    /// Do the task of a recipe, and save its report, model and result files
    #[command(after_help = examples::run())]
    Run(run::Arguments),
    /// Write a model's predictions for a table as CSV, a row for each row
    #[command(after_help = examples::PREDICT)]
    Predict(predict::Arguments),
    /// Write a model, or a recipe, in a form that another program takes
    #[command(after_help = examples::EXPORT)]
    Export(export::Arguments),
    /// Write the script with which a shell completes this command
    #[command(after_help = examples::COMPLETIONS)]
    Completions {
        /// The shell that will load it
        shell: clap_complete::Shell,
    },
}

impl Command {
    fn run(self) -> Result<()> {
        match self {
            Self::Inspect(arguments) => inspect::run(arguments),
            Self::Convert(arguments) => convert::run(arguments),
            Self::Sql(arguments) => sql::run(arguments),
            Self::Run(arguments) => run::run(arguments),
            Self::Predict(arguments) => predict::run(arguments),
            Self::Export(arguments) => export::run(arguments),
            Self::Completions { shell } => {
                // The generator panics if it cannot write.
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut Self::command(), "kindling", &mut script);
                output::print(|out| out.write_all(&script))
            }
        }
    }
}

fn main() -> ExitCode {
    let command = match Command::try_parse() {
        Ok(command) => command,
        Err(usage) => {
            let _ = usage.print();
            return if usage.use_stderr() { ExitCode::FAILURE } else { ExitCode::SUCCESS };
        }
    };
    // A fault of ours still ends with a message and exit code 1, on whichever thread it happens.
    std::panic::set_hook(Box::new(|fault| {
        output::tell(format_args!("Error: Kindling has a fault. Please report it, with this line: {fault}"));
        std::process::exit(1);
    }));
    match command.run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            output::tell(format_args!("Error: {error}"));
            ExitCode::FAILURE
        }
    }
}
