//! word2vec's text format: a line with the numbers of words and of dimensions, then each word with its numbers.
//! GloVe's lacks the first line. Nothing is quoted, so a word may be any mark.

use kindling_recipe::progress::Watcher;
use kindling_recipe::read::{ColumnType, Reading};
use kindling_recipe::words::{count, plural, quoted};
use kindling_recipe::{Error, Result};
use kindling_table::limits::{MAX_CELLS, READ_A_SAMPLE, check_shape};
use kindling_table::{Column, Table};

use super::as_chosen;
use super::utf8::Utf8;
use crate::read::Input;
use crate::request::ReadRequest;

/// A float takes several times the room of a usual cell.
const MAX_VALUES: usize = MAX_CELLS as usize / 5;
/// Without the first line, fewer numbers than GloVe's fewest are more likely a plain table.
const MIN_UNANNOUNCED: usize = 25;

/// Whether the first lines of a file are of this form. The last of them may be cut short.
pub(super) fn recognises(start: &str) -> bool {
    let mut lines = start.rsplit_once('\n').map_or(start, |(whole, _)| whole).lines().peekable();
    let announced = lines.peek().and_then(|line| header(line)).map(|[_, dimensions]| dimensions);
    let rows: Vec<Vec<&str>> = lines.skip(announced.iter().len()).map(|line| fields(line).collect()).collect();
    let Some(first) = rows.first().filter(|first| first.len() > 2) else { return false };
    let is_number = |field: &&str| field.parse::<f64>().is_ok();
    let numbers = || rows.iter().flat_map(|row| row.iter().skip(1));
    let has_words = || rows.iter().any(|row| !row.iter().all(is_number));
    let is_signed = || numbers().any(|number| number.starts_with('-'));
    announced.map_or_else(|| first.len() > MIN_UNANNOUNCED && has_words() && is_signed(), |n| first.len() - 1 == n)
        && rows.iter().all(|row| row.len() == first.len() || row.is_empty())
        && numbers().all(is_number)
        && numbers().filter(|number| number.contains('.')).count() * 2 > numbers().count()
}

fn fields(line: &str) -> impl Iterator<Item = &str> {
    line.trim_end_matches(['\r', '\n']).split(' ').filter(|field| !field.is_empty())
}

fn header(line: &str) -> Option<[usize; 2]> {
    let numbers: Option<Vec<u32>> = fields(line).take(3).map(|field| field.parse().ok()).collect();
    <[u32; 2]>::try_from(numbers?).ok().map(|numbers| numbers.map(|number| number as usize))
}

pub(super) fn read(file: &Input, request: ReadRequest, reading: &mut Reading, watch: Watcher) -> Result<Table> {
    let (mut words, mut columns, mut announced) = (Vec::new(), Vec::<Vec<f64>>::new(), None);
    let (mut input, mut line) = (Utf8::new(file, request, watch)?, Vec::new());
    for number in 1.. {
        if input.ahead()?.is_empty() || words.len() == request.max_rows() {
            break;
        }
        line.clear();
        input.take_until(&mut line, |bytes| memchr::memchr(b'\n', bytes).map(|end| end + 1))?;
        let line = String::from_utf8_lossy(&line);
        let fields: Vec<&str> = fields(&line).collect();
        if number == 1 {
            announced = header(&line);
        }
        if fields.is_empty() || (number == 1 && announced.is_some()) {
            continue;
        }
        if columns.is_empty() {
            let [rows, dimensions] = announced.unwrap_or([0, fields.len() - 1]);
            check_shape(0, dimensions.saturating_add(1))?;
            check_size(rows.min(request.max_rows()), dimensions)?;
            columns.resize_with(dimensions.max(1), || Vec::with_capacity(rows.min(request.max_rows()).min(1 << 20)));
        }
        check_size(words.len() + 1, columns.len())?;
        let mistake =
            |what| Error::unreadable(format!("Line {} is not a word with its vector: {what}.", count(number)));
        // A few of GloVe's words hold spaces.
        let Some(start) = fields.len().checked_sub(columns.len()).filter(|&start| start > 0) else {
            return Err(mistake(format!(
                "it has {}, not {}",
                plural(fields.len() - 1, "number"),
                count(columns.len())
            )));
        };
        words.push(fields[..start].join(" "));
        for (column, field) in columns.iter_mut().zip(&fields[start..]) {
            column.push(field.parse().map_err(|_| mistake(format!("{} is not a number", quoted(field))))?);
        }
    }
    input.tell(reading);
    reading.summary = format!("Read as word vectors of {}", plural(columns.len(), "dimension"));
    if let Some([rows, _]) = announced.filter(|&[rows, _]| words.len() < rows.min(request.max_rows())) {
        let (rows, found) = (plural(rows, "word"), count(words.len()));
        reading.doubts.push(format!("The first line promises {rows}, but the file has {found}. It may be cut short."));
    }
    let words = Column::from_texts("word", ColumnType::Id, words.iter().map(|word| Some(word.as_str())));
    let numbers = (1..).zip(columns).map(|(place, values): (u32, _)| Column::from_numbers(format!("v{place}"), values));
    Table::new([words].into_iter().chain(numbers).map(|column| as_chosen(column, request)).collect::<Result<_>>()?)
}

fn check_size(words: usize, dimensions: usize) -> Result<()> {
    if words.saturating_mul(dimensions) <= MAX_VALUES {
        return Ok(());
    }
    let most = plural(MAX_VALUES / dimensions, "word");
    Err(Error::too_large(format!("At most {most} of {} fit. {READ_A_SAMPLE}", plural(dimensions, "dimension"))))
}

#[cfg(test)]
mod tests {
    use kindling_recipe::read::{Format, ReadOptions};

    use super::*;
    use crate::Bytes;

    fn open(content: &str) -> Result<(Table, Reading)> {
        crate::read(&[&Bytes::new("vectors.txt", content)], &ReadOptions::default(), &mut |_| {})
    }

    #[test]
    fn marks_are_words_and_the_first_line_is_no_row() {
        let (table, reading) =
            open("5 2\n\" 0.5 -1.25 \r\n, 1e-3 2.5\n007 0.1 0.2\nNA 0.1 0\n#don't 1.5 2.5\n").unwrap();
        let words: Vec<_> = (0..table.rows()).map(|row| table.columns()[0].text(row).unwrap()).collect();
        assert_eq!(words, ["\"", ",", "007", "NA", "#don't"]);
        assert_eq!(table.column("v2").unwrap().numbers(), [-1.25, 2.5, 0.2, 0.0, 2.5]);
        assert!(reading.doubts.is_empty());
    }

    #[test]
    fn only_long_vectors_need_no_first_line() {
        let glove = format!("the{0}\n\"{0}\n", " -0.5".repeat(25));
        assert_eq!(open(&glove).unwrap().0.rows(), 2);
        for table in ["a 0.5 -1.5\nb 0.5 2.5\n", "3 2\n1 2 0.5\n2 3 0.7\n"] {
            assert_ne!(open(table).unwrap().1.used.format, Some(Format::Vectors));
        }
    }

    #[test]
    fn a_file_that_is_cut_short_says_so() {
        assert!(open("3 2\na 0.5 0.5\n").unwrap().1.doubts[0].contains("promises 3 words, but the file has 1"));
        let message = open("3 2\na 0.5 0.5\nb 0.5").unwrap_err().message;
        assert!(message.contains("Line 3 is not a word with its vector: it has 1 number, not 2"), "{message}");
    }
}
