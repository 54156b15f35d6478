//! A table's memory as it is, for another worker of the same build. It is not a file format: it has no version.

use std::io::{self, Read, Write};

use bytemuck::Pod;
use kindling_recipe::{Error, Result};
use kindling_time::DateStyle;

use crate::column::{Cells, Dates, Numbers, Packed, Strings, Unit, Values};
use crate::{Categories, Column, Table};

impl Table {
    pub fn write_snapshot(&self, out: impl Write) -> Result<()> {
        let mut writer = Writer(io::BufWriter::new(out));
        writer.table(self).map_err(|error| Error::new(format!("The table could not be copied: {error}.")))
    }

    pub fn read_snapshot(input: impl Read) -> Result<Self> {
        let columns = Reader(io::BufReader::new(input)).columns();
        Self::new(columns.map_err(|error| Error::new(format!("The copy of the table could not be read: {error}.")))?)
    }
}

struct Writer<W>(W);

impl<W: Write> Writer<W> {
    fn table(&mut self, table: &Table) -> io::Result<()> {
        self.count(table.columns().len())?;
        for column in table.columns() {
            self.slice(column.name().as_bytes())?;
            self.cells(&column.cells)?;
        }
        self.0.flush()
    }

    fn cells(&mut self, cells: &Cells) -> io::Result<()> {
        match cells {
            Cells::Numbers(Numbers { values, spellings, unit }) => {
                match values {
                    Values::Digits(digits) => self.tag(b'n')?.packed(digits)?,
                    Values::Floats(floats) => self.tag(b'f')?.slice(floats)?,
                };
                self.packed(spellings)?.tag(unit.map_or(u8::MAX, |unit| unit as u8))?
            }
            Cells::Sparse { len, rows, values } => self.tag(b's')?.count(*len)?.slice(rows)?.slice(values)?,
            Cells::Dates(Dates { seconds, offsets, style }) => {
                self.tag(b'd')?.slice(seconds)?.slice(offsets)?.tag(*style as u8)?
            }
            Cells::Categories(Categories { levels, codes }) => {
                self.tag(b'c')?.count(levels.len())?;
                levels.iter().try_for_each(|level| self.slice(level.as_bytes()).map(drop))?;
                self.packed(codes)?
            }
            Cells::Texts(Strings { text, ends }) => self.tag(b't')?.slice(text.as_bytes())?.packed(ends)?,
            Cells::Ids(Strings { text, ends }) => self.tag(b'i')?.slice(text.as_bytes())?.packed(ends)?,
        };
        Ok(())
    }

    fn packed(&mut self, packed: &Packed) -> io::Result<&mut Self> {
        match packed {
            Packed::Same { value, len, .. } => self.tag(0)?.bytes(&value.to_ne_bytes())?.count(*len),
            Packed::U8(values) => self.tag(1)?.slice(values),
            Packed::I16(values) => self.tag(2)?.slice(values),
            Packed::I32(values) => self.tag(4)?.slice(values),
            Packed::I64(values) => self.tag(8)?.slice(values),
        }
    }

    fn slice<T: Pod>(&mut self, values: &[T]) -> io::Result<&mut Self> {
        self.count(values.len())?.bytes(bytemuck::cast_slice(values))
    }

    fn count(&mut self, count: usize) -> io::Result<&mut Self> {
        self.bytes(&(count as u64).to_ne_bytes())
    }

    fn tag(&mut self, tag: u8) -> io::Result<&mut Self> {
        self.bytes(&[tag])
    }

    fn bytes(&mut self, bytes: &[u8]) -> io::Result<&mut Self> {
        self.0.write_all(bytes).map(|()| self)
    }
}

struct Reader<R>(R);

impl<R: Read> Reader<R> {
    fn columns(&mut self) -> io::Result<Vec<Column>> {
        (0..self.count()?).map(|_| Ok(Column::new(self.string()?, self.cells()?))).collect()
    }

    fn cells(&mut self) -> io::Result<Cells> {
        Ok(match self.value()? {
            tag @ (b'n' | b'f') => Cells::Numbers(Numbers {
                values: if tag == b'n' { Values::Digits(self.packed()?) } else { Values::Floats(self.vec()?) },
                spellings: self.packed()?,
                unit: Unit::ALL.get(usize::from(self.value::<u8>()?)).copied(),
            }),
            b's' => Cells::Sparse { len: self.count()?, rows: self.vec()?, values: self.vec()? },
            b'd' => Cells::Dates(Dates {
                seconds: self.vec()?,
                offsets: self.vec()?,
                style: *DateStyle::ALL.get(usize::from(self.value::<u8>()?)).ok_or(io::ErrorKind::InvalidData)?,
            }),
            b'c' => Cells::Categories(Categories {
                levels: (0..self.count()?).map(|_| self.string()).collect::<io::Result<_>>()?,
                codes: self.packed()?,
            }),
            b't' => Cells::Texts(Strings { text: self.string()?, ends: self.packed()? }),
            b'i' => Cells::Ids(Strings { text: self.string()?, ends: self.packed()? }),
            _ => return Err(io::ErrorKind::InvalidData.into()),
        })
    }

    fn packed(&mut self) -> io::Result<Packed> {
        Ok(match self.value::<u8>()? {
            0 => Packed::Same { value: self.value()?, len: self.count()?, room: 0 },
            1 => Packed::U8(self.vec()?),
            2 => Packed::I16(self.vec()?),
            4 => Packed::I32(self.vec()?),
            8 => Packed::I64(self.vec()?),
            _ => return Err(io::ErrorKind::InvalidData.into()),
        })
    }

    fn string(&mut self) -> io::Result<String> {
        String::from_utf8(self.vec()?).map_err(io::Error::other)
    }

    fn vec<T: Pod>(&mut self) -> io::Result<Vec<T>> {
        let len = self.count()?;
        let mut values = Vec::new();
        values.try_reserve_exact(len)?;
        values.resize(len, T::zeroed());
        self.0.read_exact(bytemuck::cast_slice_mut(&mut values))?;
        Ok(values)
    }

    fn count(&mut self) -> io::Result<usize> {
        self.value::<u64>()?.try_into().map_err(io::Error::other)
    }

    fn value<T: Pod>(&mut self) -> io::Result<T> {
        let mut value = T::zeroed();
        self.0.read_exact(bytemuck::bytes_of_mut(&mut value))?;
        Ok(value)
    }
}
