//! What `--help` ends with.

use kindling_recipe::Task;

pub const FIRST_STEPS: &str = r#"Examples:
  kindling inspect churn.csv
  echo '{"version": 1, "task": "classify", "data": "churn.csv", "target": "left"}' > churn.json
  kindling run churn.json --out results
  kindling predict results/model.kindling new.csv > predictions.csv"#;

pub const INSPECT: &str = "Examples:
  kindling inspect sales.csv
  kindling inspect book.xlsx --sheet 2024 --type zip=category";

pub const CONVERT: &str = "Examples:
  kindling convert book.xlsx --sheet 2024 > sales.csv
  kindling convert export.txt --separator tab --decimal comma --date-order day_first > clean.csv";

pub const SQL: &str = "Examples:
  kindling sql 'SELECT city, avg(pay) FROM people GROUP BY city' people.csv
  kindling sql 'SELECT * FROM orders JOIN customers USING (customer)' orders.csv customers.xlsx";

const RUN: &str = r#"Examples:
  kindling run churn.json --out results
  kindling run churn.json --out results --threads 2

A recipe can be saved from the page's Export menu, or written by hand:
  {"version": 1, "task": "classify", "data": "churn.csv", "target": "left"}
  {"version": 1, "task": "cluster", "data": "shoppers.csv", "k": 4}"#;

pub fn run() -> String {
    let line = |task: &Task| format!("\n  {:<10} {}", task.key(), task.about().title);
    format!("{RUN}\n\nTasks (docs/settings.md has their keys):{}", Task::ALL.iter().map(line).collect::<String>())
}

pub const PREDICT: &str = "Examples:
  kindling predict results/model.kindling new.csv > predictions.csv
  kindling predict results/model.kindling larger-than-memory.csv.gz | gzip > predictions.csv.gz";

pub const EXPORT: &str = "Examples:
  kindling export results/model.kindling --to onnx --out model.onnx
  kindling export results/model.kindling --to pyspark --out train.py
  spark-submit train.py all-rows.csv spark-results";

pub const COMPLETIONS: &str = "Examples:
  kindling completions bash > ~/.local/share/bash-completion/completions/kindling
  kindling completions zsh > ~/.zfunc/_kindling
  kindling completions fish > ~/.config/fish/completions/kindling.fish";

#[cfg(test)]
mod tests {
    use clap::{CommandFactory, Parser};

    use crate::Command;

    /// The arguments of a shell's line, up to its first pipe or redirection.
    fn arguments(line: &str) -> Vec<&str> {
        let parts = line.split('\'').zip([false, true].into_iter().cycle());
        let words = parts.flat_map(|(part, is_quoted)| if is_quoted { vec![part] } else { part.split(' ').collect() });
        words.filter(|word| !word.is_empty()).take_while(|word| ![">", "|"].contains(word)).collect()
    }

    #[test]
    fn every_example_is_a_valid_call() {
        let command = Command::command();
        let helps = command.get_subcommands().chain([&command]).filter_map(clap::Command::get_after_help);
        let helps: String = helps.map(|help| format!("{help}\n")).collect();
        let calls: Vec<_> = helps.lines().filter(|line| line.starts_with("  kindling ")).collect();
        assert!(calls.len() >= 12);
        for call in calls {
            assert!(Command::try_parse_from(arguments(call)).is_ok(), "{call}");
        }
    }
}
