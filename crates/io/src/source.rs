use std::io::{self, Cursor};

use kindling_io_binary::ReadSeek;

/// A file that can be read more than once: a path in the command, a `Blob` in a worker.
pub trait ByteSource {
    /// With the folders that it was dropped in: "reviews/pos/1.txt".
    fn name(&self) -> &str;
    fn size(&self) -> u64;
    fn open(&self) -> io::Result<Box<dyn ReadSeek + '_>>;
}

/// A file in memory.
pub struct Bytes {
    name: String,
    content: Vec<u8>,
}

impl Bytes {
    pub fn new(name: impl Into<String>, content: impl Into<Vec<u8>>) -> Self {
        Self { name: name.into(), content: content.into() }
    }
}

impl ByteSource for Bytes {
    fn name(&self) -> &str {
        &self.name
    }

    fn size(&self) -> u64 {
        self.content.len() as u64
    }

    fn open(&self) -> io::Result<Box<dyn ReadSeek + '_>> {
        Ok(Box::new(Cursor::new(&self.content)))
    }
}
