//! One file's content, out of whatever it was packed in.

use std::io::{self, BufReader, Cursor, Read, Seek, SeekFrom};
use std::rc::Rc;

use kindling_recipe::progress::{Progress, Watcher};
use kindling_recipe::words::bytes;
use kindling_recipe::{Error, Result};
use kindling_table::READING_SHARE;
use kindling_table::limits::{MAX_BYTES, MAX_NESTING, READ_A_SAMPLE, check_bytes};

use crate::{ByteSource, Bytes, ReadSeek};

/// How much of a file's start tells its format.
const HEAD: u64 = 8192;

#[derive(Clone)]
pub(crate) struct Input<'a> {
    name: String,
    file: File<'a>,
    /// Where in the file it is, if it is an entry of a zip.
    entry: Option<Entry>,
    layers: Vec<Compression>,
    /// How many archives it is within.
    depth: usize,
    head: Vec<u8>,
}

#[derive(Clone)]
enum File<'a> {
    Given(&'a dyn ByteSource),
    Unpacked(Rc<Bytes>),
}

#[derive(Clone, Copy)]
struct Entry {
    start: u64,
    packed: u64,
    size: u64,
    checksum: u32,
    /// The zip format's number for its compression; `None` if it is encrypted.
    method: Option<u16>,
}

#[derive(Clone, Copy)]
enum Compression {
    Gzip,
    Bzip2,
}

impl<'a> Input<'a> {
    pub fn new(source: &'a dyn ByteSource) -> Self {
        let name = source.name().replace('\\', "/");
        Self { name, file: File::Given(source), entry: None, layers: Vec::new(), depth: 0, head: Vec::new() }
    }

    /// With its folders; once unpacked, without ".gz".
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The first few kilobytes, once unpacked.
    pub fn head(&self) -> &[u8] {
        &self.head
    }

    /// The size of the content. Under gzip or bzip2, only the packed size is known.
    pub fn size(&self) -> u64 {
        self.entry.map_or(self.source().size(), |entry| entry.size)
    }

    /// Takes off every layer of gzip and bzip2.
    pub fn unpacked(mut self) -> Result<Self> {
        loop {
            let mut head = Vec::new();
            self.stream(&mut |_| {})?.take(HEAD).read_to_end(&mut head).map_err(failure)?;
            self.layers.push(match head[..] {
                [0x1f, 0x8b, ..] => Compression::Gzip,
                [b'B', b'Z', b'h', b'1'..=b'9', 0x31, 0x41, 0x59, 0x26, ..] => Compression::Bzip2,
                [b'B', b'Z', b'h', b'1'..=b'9', 0x17, 0x72, 0x45, 0x38, ..] => Compression::Bzip2,
                _ => return Ok(Self { head, ..self }),
            });
            self.depth = self.deeper()?;
            if ["gz", "gzip", "bz2"].contains(&extension(&self.name).as_str()) {
                self.name.truncate(self.name.rfind('.').unwrap_or_default());
            }
        }
    }

    fn deeper(&self) -> Result<usize> {
        if self.depth < MAX_NESTING {
            return Ok(self.depth + 1);
        }
        Err(Error::too_large(format!("It is packed more than {MAX_NESTING} archives deep. Unpack it first.")))
    }

    fn source(&self) -> &dyn ByteSource {
        match &self.file {
            File::Given(source) => *source,
            File::Unpacked(bytes) => bytes.as_ref(),
        }
    }

    /// The content from its start. It reports progress, and fails past the limit: give its errors to [`failure`].
    pub fn stream<'s>(&'s self, watch: Watcher<'s>) -> Result<Box<dyn Read + 's>> {
        Ok(Box::new(Counted::new(self.stream_of_any_size(watch)?, |done| match done {
            ..=MAX_BYTES => Ok(()),
            _ => Err(Error::too_large(format!("It holds more than {}, the limit. {READ_A_SAMPLE}", bytes(MAX_BYTES)))),
        })))
    }

    pub fn stream_of_any_size<'s>(&'s self, watch: Watcher<'s>) -> Result<Box<dyn Read + 's>> {
        let mut file = self.source().open().map_err(failure)?;
        let (start, size) = self.entry.map_or((0, self.source().size()), |entry| (entry.start, entry.packed));
        file.seek(SeekFrom::Start(start)).map_err(failure)?;
        let mut stream: Box<dyn Read + 's> = Box::new(Counted::new(file.take(size), move |done| {
            watch(Progress::Share(READING_SHARE * done as f64 / size.max(1) as f64));
            Ok(())
        }));
        // A read from a `Blob` is slow to start, so decoders are fed in large pieces.
        let buffered = |stream| BufReader::with_capacity(size.clamp(1, 1 << 18) as usize, stream);
        if let Some(entry) = self.entry {
            let content: Box<dyn Read + 's> = match entry.method {
                Some(0) => stream,
                Some(8) => Box::new(flate2::bufread::DeflateDecoder::new(buffered(stream))),
                Some(12) => Box::new(bzip2::bufread::BzDecoder::new(buffered(stream))),
                Some(_) => return Err(Error::new("The zip uses an unusual compression. Unpack it first.")),
                None => return Err(Error::new("The zip is protected by a password. Unpack it first.")),
            };
            stream = Box::new(Checked { content: flate2::CrcReader::new(content), checksum: entry.checksum });
        }
        for layer in &self.layers {
            stream = match layer {
                Compression::Gzip => Box::new(flate2::bufread::MultiGzDecoder::new(buffered(stream))),
                Compression::Bzip2 => Box::new(bzip2::bufread::MultiBzDecoder::new(buffered(stream))),
            };
        }
        Ok(stream)
    }

    /// The whole content.
    pub fn bytes(&self, watch: Watcher) -> Result<Vec<u8>> {
        check_bytes(self.size())?;
        // Measured first, so that nothing is allocated for what is past the limit.
        let size = if self.is_plain() {
            self.size()
        } else {
            io::copy(&mut self.stream(&mut |_| {})?, &mut io::sink()).map_err(failure)?
        };
        let mut content = Vec::with_capacity(size as usize);
        self.stream(watch)?.read_to_end(&mut content).map_err(failure)?;
        Ok(content)
    }

    /// For formats that keep their index at the end. What is packed is unpacked into memory.
    pub fn seekable(&self, watch: Watcher) -> Result<Box<dyn ReadSeek + '_>> {
        if self.is_plain() {
            self.source().open().map_err(failure)
        } else {
            Ok(Box::new(Cursor::new(self.bytes(watch)?)))
        }
    }

    fn is_plain(&self) -> bool {
        self.entry.is_none() && self.layers.is_empty()
    }

    /// The files in this zip.
    pub fn entries(&self) -> Result<Vec<Self>> {
        let depth = self.deeper()?;
        let file = match self.is_plain() {
            true => self.file.clone(),
            false => File::Unpacked(Rc::new(Bytes::new("", self.bytes(&mut |_| {})?))),
        };
        let whole = Self { name: String::new(), file, entry: None, layers: Vec::new(), depth, head: Vec::new() };
        let damaged = |error| Error::new(format!("The zip is damaged or cut short ({error}). Get it again."));
        let mut zip = zip::ZipArchive::new(BufReader::new(whole.source().open().map_err(failure)?)).map_err(damaged)?;
        let mut entries = Vec::new();
        for index in 0..zip.len() {
            let found = zip.by_index_raw(index).map_err(damaged)?;
            let method =
                [zip::CompressionMethod::STORE, zip::CompressionMethod::DEFLATE, zip::CompressionMethod::BZIP2]
                    .into_iter()
                    .zip([0, 8, 12])
                    .find_map(|(method, number)| (method == found.compression()).then_some(number));
            let entry = Entry {
                start: found.data_start().unwrap_or_default(),
                packed: found.compressed_size(),
                size: found.size(),
                checksum: found.crc32(),
                method: (!found.encrypted()).then_some(method.unwrap_or(u16::MAX)),
            };
            if !found.is_dir() {
                let name = found.name().map_err(damaged)?.replace('\\', "/");
                entries.push(Self { name, entry: Some(entry), ..whole.clone() });
            }
        }
        Ok(entries)
    }
}

/// In lower case, without the dot; empty if there is none.
pub(crate) fn extension(path: &str) -> String {
    file_name(path).rsplit_once('.').map_or(String::new(), |(_, extension)| extension.to_lowercase())
}

pub(crate) fn file_name(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or(path)
}

/// A failed read, in plain words.
pub(crate) fn failure(error: io::Error) -> Error {
    use io::ErrorKind::{InvalidData, InvalidInput, UnexpectedEof};
    error.downcast().unwrap_or_else(|error| match error.kind() {
        UnexpectedEof => Error::new("It is cut short: perhaps its download did not finish. Get it again."),
        InvalidData | InvalidInput => Error::new(format!("It is damaged ({error}). Get it again.")),
        _ => Error::new(format!("It could not be read: {error}.")),
    })
}

/// Tells how many bytes have passed.
struct Counted<R, F> {
    inner: R,
    done: u64,
    tell: F,
}

impl<R, F: FnMut(u64) -> Result<()>> Counted<R, F> {
    fn new(inner: R, tell: F) -> Self {
        Self { inner, done: 0, tell }
    }
}

impl<R: Read, F: FnMut(u64) -> Result<()>> Read for Counted<R, F> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.inner.read(buffer)?;
        self.done += count as u64;
        (self.tell)(self.done).map_err(io::Error::other)?;
        Ok(count)
    }
}

/// Compares a zip entry's checksum at its end.
struct Checked<R> {
    content: flate2::CrcReader<R>,
    checksum: u32,
}

impl<R: Read> Read for Checked<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.content.read(buffer)?;
        if count == 0 && !buffer.is_empty() && self.content.crc().sum() != self.checksum {
            return Err(io::Error::new(io::ErrorKind::InvalidData, "wrong checksum"));
        }
        Ok(count)
    }
}
