//! IDX, the format of MNIST: a file of images, a file of labels, or the two together.

use std::io::{BufReader, Read};

use kindling_recipe::progress::{Progress, Watcher};
use kindling_recipe::read::{ColumnType, Reading};
use kindling_recipe::words::{count, plural};
use kindling_recipe::{Error, Result, ensure};
use kindling_table::limits::{check_bytes, check_shape};
use kindling_table::{Column, Number, Numbers, Table};

use super::as_chosen;
use crate::read::{Input, failure};
use crate::request::ReadRequest;

pub(super) fn recognises(start: &[u8]) -> bool {
    matches!(start, [0, 0, 0x08 | 0x09 | 0x0b..=0x0e, 1..=4, ..])
}

struct Array<'a> {
    input: BufReader<Box<dyn Read + 'a>>,
    /// The code of the values' type.
    kind: u8,
    rows: usize,
    /// The sides of one item: none for a label.
    sides: Vec<usize>,
}

pub(super) fn read(files: &[Input], request: ReadRequest, reading: &mut Reading, watch: Watcher) -> Result<Table> {
    // Progress is counted in rows instead.
    let mut unwatched = vec![|_| {}; files.len()];
    let arrays = files.iter().zip(&mut unwatched).map(|(file, watch)| Array::open(file.stream(watch)?));
    let arrays = arrays.collect::<Result<Vec<_>>>()?;
    let (mut labels, mut images): (Vec<_>, Vec<_>) = arrays.into_iter().partition(|array| array.sides.is_empty());
    ensure!(labels.len() <= 1 && images.len() <= 1, "Open one IDX file of images at a time, with its file of labels.");
    if let ([labels], [images]) = (&labels[..], &images[..]) {
        ensure!(
            labels.rows == images.rows,
            "There are {} but {}, so the two files do not belong together.",
            plural(images.rows, "image"),
            plural(labels.rows, "label")
        );
    }
    let mut columns = Vec::new();
    reading.summary = "Read as IDX labels".into();
    if let Some(images) = images.pop() {
        let sides: Vec<_> = images.sides.iter().map(|&side| count(side)).collect();
        reading.summary = format!("Read as IDX images of {} pixels", sides.join(" × "));
        columns = images.columns(request.max_rows(), watch)?;
    }
    match labels.pop() {
        Some(labels) => {
            let numbers = labels.columns(request.max_rows(), &mut |_| {})?.remove(0);
            let texts: Vec<_> = (0..numbers.len()).map(|row| numbers.text(row)).collect();
            let is_whole = numbers.numbers().iter().all(|label| label.fract() == 0.0);
            let kind = if is_whole { ColumnType::Category } else { ColumnType::Number };
            columns.push(Column::from_texts("label", kind, texts.iter().map(Option::as_deref)));
        }
        None => {
            reading.notes.push("There are no labels. To have them, open the images and their labels together.".into())
        }
    }
    Table::new(columns.into_iter().map(|column| as_chosen(column, request)).collect::<Result<_>>()?)
}

impl<'a> Array<'a> {
    fn open(file: Box<dyn Read + 'a>) -> Result<Self> {
        let mut input = BufReader::with_capacity(1 << 18, file);
        let mut word = || {
            let mut bytes = [0; 4];
            input.read_exact(&mut bytes).map(|()| bytes).map_err(failure)
        };
        let magic @ [_, _, kind, dimensions] = word()?;
        if !recognises(&magic) {
            return Err(Error::unreadable("It is not an IDX file. Choose another format."));
        }
        let sizes = (0..dimensions).map(|_| Ok(u32::from_be_bytes(word()?) as usize));
        let mut sides = sizes.collect::<Result<Vec<_>>>()?;
        ensure!(!sides.contains(&0), "It holds no values.");
        Ok(Self { input, kind, rows: sides.remove(0), sides })
    }

    fn columns(mut self, most_rows: usize, watch: Watcher) -> Result<Vec<Column>> {
        let (rows, width) =
            (self.rows.min(most_rows), self.sides.iter().fold(1, |width, &side| side.saturating_mul(width)));
        check_shape(rows, width)?;
        let size = match self.kind {
            0x08 | 0x09 => 1,
            0x0b => 2,
            0x0c | 0x0d => 4,
            _ => 8,
        };
        check_bytes(rows as u64 * (width * size) as u64)?;
        let (mut columns, mut item) = (vec![Numbers::with_capacity(rows); width], vec![0; width * size]);
        for row in 0..rows {
            self.input.read_exact(&mut item).map_err(failure)?;
            for (column, bytes) in columns.iter_mut().zip(item.chunks_exact(size)) {
                column.push(value(self.kind, bytes), rows);
            }
            watch(Progress::Share(row as f64 / rows as f64));
        }
        Ok((1..).zip(columns).map(|(place, cells)| cells.into_column(format!("pixel_{place}"))).collect())
    }
}

#[inline]
fn value(kind: u8, bytes: &[u8]) -> Option<Number> {
    let whole = |digits: i64| Some(Number::Decimal { digits, places: 0, plus: false });
    let float = |value: f64| value.is_finite().then_some(Number::Float(value));
    match kind {
        0x08 => whole(bytes[0].into()),
        0x09 => whole((bytes[0] as i8).into()),
        0x0b => whole(i16::from_be_bytes(*bytes.first_chunk()?).into()),
        0x0c => whole(i32::from_be_bytes(*bytes.first_chunk()?).into()),
        0x0d => float(f32::from_be_bytes(*bytes.first_chunk()?).into()),
        _ => float(f64::from_be_bytes(*bytes.first_chunk()?)),
    }
}
