//! Blobs as Rust's readers and writers, a chunk at a time, so that no file lies whole in wasm memory.

use std::io::{self, Read, Seek, SeekFrom, Write};
use std::sync::{Arc, Mutex, PoisonError};

use js_sys::{Array, Uint8Array};
use kindling_io::{ByteSource, ReadSeek};
use kindling_recipe::messages::FileEntry;
use kindling_recipe::{Error, Result};
use web_sys::{Blob, FileReaderSync};

/// Reading straight on fetches ever larger chunks, up to the largest; a jump starts again from the smallest.
const SMALLEST_CHUNK: u64 = 1 << 20;
const LARGEST_CHUNK: u64 = 16 << 20;

/// A blob and the chunk of it that was fetched last. The files of a folder share one, since each fetch is slow.
struct Chunks {
    blob: Blob,
    start: u64,
    chunk: Uint8Array,
}

impl Chunks {
    fn read_at(&mut self, position: u64, into: &mut [u8]) -> io::Result<usize> {
        let held = u64::from(self.chunk.length());
        if !(self.start..self.start + held).contains(&position) {
            let size = (if position == self.start + held { held * 4 } else { 0 }).clamp(SMALLEST_CHUNK, LARGEST_CHUNK);
            let fetched = self
                .blob
                .slice_with_f64_and_f64(position as f64, (position + size) as f64)
                .and_then(|slice| FileReaderSync::new()?.read_as_array_buffer(&slice))
                .map_err(|_| {
                    io::Error::other("the browser cannot reach it, perhaps because it was moved or changed")
                })?;
            (self.start, self.chunk) = (position, Uint8Array::new(&fetched));
        }
        let from = (position - self.start) as u32;
        let length = into.len().min((self.chunk.length() - from) as usize);
        self.chunk.subarray(from, from + length as u32).copy_to(&mut into[..length]);
        Ok(length)
    }
}

/// A stretch of a blob.
#[derive(Clone)]
pub struct BlobFile {
    chunks: Arc<Mutex<Chunks>>,
    name: String,
    start: u64,
    size: u64,
    position: u64,
}

impl BlobFile {
    pub fn whole(blob: Blob) -> Self {
        let size = blob.size() as u64;
        let chunks = Arc::new(Mutex::new(Chunks { blob, start: 0, chunk: Uint8Array::new_with_length(0) }));
        Self { chunks, name: String::new(), start: 0, size, position: 0 }
    }

    /// The files that lie end to end in the blob.
    pub fn split(blob: Blob, files: Vec<FileEntry>) -> Vec<Self> {
        let (whole, mut end) = (Self::whole(blob), 0);
        let file = |FileEntry { name, size }| {
            end += size;
            Self { name, start: end - size, size, ..whole.clone() }
        };
        files.into_iter().map(file).collect()
    }
}

impl ByteSource for BlobFile {
    fn name(&self) -> &str {
        &self.name
    }

    fn size(&self) -> u64 {
        self.size
    }

    fn open(&self) -> io::Result<Box<dyn ReadSeek + '_>> {
        Ok(Box::new(self.clone()))
    }
}

impl Read for BlobFile {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        let wanted = self.size.saturating_sub(self.position).min(into.len() as u64) as usize;
        if wanted == 0 {
            return Ok(0);
        }
        let read = self
            .chunks
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .read_at(self.start + self.position, &mut into[..wanted])?;
        self.position += read as u64;
        Ok(read)
    }
}

impl Seek for BlobFile {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let position = match to {
            SeekFrom::Start(position) => Some(position),
            SeekFrom::End(offset) => self.size.checked_add_signed(offset),
            SeekFrom::Current(offset) => self.position.checked_add_signed(offset),
        };
        self.position = position.ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.position)
    }
}

struct Parts(Array);

impl Write for Parts {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let part = Blob::new_with_u8_array_sequence(&Array::of1(&Uint8Array::from(bytes)));
        self.0.push(&part.map_err(|_| io::ErrorKind::OutOfMemory)?.into());
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// A blob of whatever is written.
pub fn written<E: std::fmt::Display>(write: impl FnOnce(&mut dyn Write) -> std::result::Result<(), E>) -> Result<Blob> {
    let failed = |cause: &dyn std::fmt::Display| Error::new(format!("The browser could not keep the result: {cause}."));
    let mut writer = io::BufWriter::with_capacity(SMALLEST_CHUNK as usize, Parts(Array::new()));
    write(&mut writer).map_err(|error| failed(&error))?;
    writer.flush().map_err(|error| failed(&error))?;
    Blob::new_with_blob_sequence(&writer.get_ref().0).map_err(|_| failed(&"out of memory"))
}

pub fn from_bytes(bytes: &[u8]) -> Result<Blob> {
    written(|out| out.write_all(bytes))
}

pub fn to_bytes(blob: Blob) -> Result<Vec<u8>> {
    let size = blob.size() as u64;
    let mut bytes = Vec::new();
    if usize::try_from(size).ok().and_then(|size| bytes.try_reserve_exact(size).ok()).is_none() {
        kindling_recipe::bail!("At {}, the file is too large for this tab.", kindling_recipe::words::bytes(size));
    }
    let read = BlobFile::whole(blob).read_to_end(&mut bytes);
    read.map(|_| bytes).map_err(|error| Error::new(format!("The file cannot be read: {error}.")))
}

pub fn from_json<T: serde::de::DeserializeOwned>(blob: Blob) -> Result<T> {
    serde_json::from_slice(&to_bytes(blob)?).map_err(|error| Error::new(format!("It is damaged ({error}).")))
}
