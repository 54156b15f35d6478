//! Columns, tables and steps for the tests of features and predictors.

use kindling_numeric::random::seeded;
use kindling_recipe::Part;
use kindling_recipe::read::ColumnType;
use kindling_table::{Column, Table};
use rand::RngExt;
use serde_json::{Value, json};

pub const MISSING: f64 = f64::NAN;

pub fn numbers(name: &str, values: &[f64]) -> Column {
    Column::from_numbers(name, values.to_vec())
}

pub fn sparse(column: &Column) -> Column {
    let (rows, values) = (0..).zip(column.numbers()).filter(|&(_, value)| value != 0.0).unzip();
    Column::from_sparse(column.name(), column.len(), rows, values)
}

/// Cells with bars between: "Oslo||Rome".
pub fn typed(name: &str, kind: ColumnType, cells: &str) -> Column {
    Column::from_texts(name, kind, cells.split('|').map(Some))
}

pub fn labels(name: &str, cells: &str) -> Column {
    typed(name, ColumnType::Category, cells)
}

pub fn table(columns: impl IntoIterator<Item = Column>) -> Table {
    Table::new(columns.into_iter().collect()).unwrap()
}

/// People whose `class` and `spend` follow `pay` and `city`. The other columns are noise.
pub fn people(rows: usize, seed: u64) -> Table {
    let mut random = seeded(seed);
    let mut draw = |below: u32| (0..rows).map(|_| f64::from(random.random_range(0..below))).collect::<Vec<_>>();
    let (ages, pays, cities, visits, days, noise) = (draw(50), draw(800), draw(3), draw(12), draw(700), draw(200));
    let each = |cell: &dyn Fn(usize) -> f64| (0..rows).map(cell).collect::<Vec<_>>();
    let texts = |cell: &dyn Fn(usize) -> String| (0..rows).map(cell).collect::<Vec<_>>().join("|");
    let spend = each(&|row| pays[row] + 200.0 * cities[row] + noise[row]);
    table([
        numbers("age", &each(&|row| if row % 11 == 3 { MISSING } else { 18.0 + ages[row] })),
        numbers("pay", &each(&|row| 1000.5 + 10.0 * pays[row])),
        labels("city", &texts(&|row| ["Oslo", "Rome", "Bern"][cities[row] as usize].into())),
        numbers("visits", &each(&|row| (visits[row] - 8.0).max(0.0))),
        Column::from_dates("joined", each(&|row| 1.7e9 + 86_400.0 * days[row])),
        labels("seat", &texts(&|row| format!("{}-{}", ["A", "B"][ages[row] as usize % 2], days[row] % 3.0))),
        labels("class", &texts(&|row| if spend[row] > 700.0 { "high" } else { "low" }.into())),
        numbers("spend", &spend),
    ])
}

/// A use of each step on [`people`], by its key.
pub fn example(step: &str) -> Vec<Part> {
    let part = match step {
        "index_to_string" => return parts(json!([{"type": "string_index"}, {"type": step}])),
        "assemble" => json!({"type": step, "columns": ["pay", "city"]}),
        "interaction" => json!({"type": step, "columns": ["visits", "city", "age"]}),
        "binarize" => json!({"type": step, "columns": ["visits", "age"], "threshold": 1}),
        "bucketize" => json!({"type": step, "columns": ["pay"], "splits": [3000, 6000]}),
        "elementwise_product" => json!({"type": step, "weights": [2, -0.5, 3]}),
        "lag" | "difference" | "rolling_mean" => json!({"type": step, "columns": ["pay"]}),
        "chi_squared" => json!({"type": step, "top": 2}),
        "document_vectors" => json!({"type": step, "columns": ["seat"], "method": "dbow", "dimensions": 3}),
        "split" => json!({"type": step, "separator": "-"}),
        "sql" => {
            json!({"type": step, "formula": "pay / age AS rate, upper(city) AS town, date(joined, '+1 day') AS next"})
        }
        "remove_html" | "tokenize" | "regex_tokenize" | "stem" | "count_vectorize" | "hashing_tf" | "idf" => {
            json!({"type": step, "columns": ["seat"]})
        }
        "correct_spelling" | "lemmatize" => json!({"type": step, "columns": ["city"]}),
        "parts_of_speech" => json!({"type": step, "columns": ["city"], "keep": "names"}),
        "stop_words" => json!({"type": step, "columns": ["seat"], "language": "none", "words": ["B"]}),
        "filter_words" => json!({"type": step, "columns": ["seat"], "shortest": 1, "letters_only": true}),
        "ngrams" => json!({"type": step, "columns": ["seat"], "n": 3, "characters": true, "keep_originals": true}),
        _ => json!({"type": step}),
    };
    parts(json!([part]))
}

pub fn parts(steps: Value) -> Vec<Part> {
    serde_json::from_value(steps).unwrap()
}

/// Every column but the answers, text and identifiers.
pub fn inputs_of(table: &Table) -> Vec<String> {
    let is_input = |column: &&Column| {
        !["class", "spend"].contains(&column.name()) && ![ColumnType::Text, ColumnType::Id].contains(&column.kind())
    };
    table.columns().iter().filter(is_input).map(|column| column.name().into()).collect()
}
