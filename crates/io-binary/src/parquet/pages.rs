//! The pages of one column chunk, unpacked here so that no stated size is trusted and every decoder is pure Rust.

use std::io::{self, Read};
use std::sync::Arc;

use bytes::Bytes;
use parquet::basic::CompressionCodec as Codec;
use parquet::column::page::{Page, PageMetadata, PageReader};
use parquet::errors::{ParquetError, Result};
use parquet::file::metadata::ColumnChunkMetaData;
use parquet::file::serialized_reader::SerializedPageReader;
use parquet::schema::types::ColumnDescPtr;

use super::checks::check;

pub(super) struct Pages {
    packed: SerializedPageReader<Bytes>,
    codec: Codec,
    /// The most bytes that a page may unpack to.
    room: usize,
    column: ColumnDescPtr,
    has_dictionary: bool,
}

impl Pages {
    /// `bytes` are those of the chunk alone.
    pub fn new(chunk: &ColumnChunkMetaData, bytes: Vec<u8>, room: usize) -> Result<Self> {
        let as_stored = chunk
            .clone()
            .into_builder()
            .set_compression_codec(Codec::UNCOMPRESSED)
            .set_data_page_offset(0)
            .set_dictionary_page_offset(chunk.dictionary_page_offset().map(|_| 0))
            .build()?;
        let packed = SerializedPageReader::new(Arc::new(bytes.into()), &as_stored, 0, None)?;
        Ok(Self {
            packed,
            codec: chunk.compression_codec(),
            room,
            column: chunk.column_descr_ptr(),
            has_dictionary: false,
        })
    }

    fn unpack(&self, packed: &Bytes) -> io::Result<Bytes> {
        let read = |decoder: &mut dyn Read| {
            let mut bytes = Vec::new();
            decoder.take(self.room as u64).read_to_end(&mut bytes).map(|_| bytes)
        };
        let bytes = match self.codec {
            _ if packed.is_empty() => return Ok(Bytes::new()),
            Codec::UNCOMPRESSED => return Ok(packed.clone()),
            Codec::SNAPPY if snap::raw::decompress_len(packed)? <= self.room => {
                snap::raw::Decoder::new().decompress_vec(packed)?
            }
            Codec::GZIP => read(&mut flate2::read::MultiGzDecoder::new(&packed[..]))?,
            Codec::BROTLI => read(&mut brotli_decompressor::Decompressor::new(&packed[..], 4096))?,
            Codec::ZSTD => read(&mut ruzstd::decoding::StreamingDecoder::new(&packed[..]).map_err(io::Error::other)?)?,
            Codec::LZ4_RAW => {
                // A block does not say how long it unpacks to, so ever larger room is tried.
                let sizes = [4, 32, 256].map(|ratio: usize| packed.len().saturating_mul(ratio).min(self.room));
                let unpacked = sizes.into_iter().find_map(|size| lz4_flex::block::decompress(packed, size).ok());
                unpacked.ok_or(io::ErrorKind::InvalidData)?
            }
            _ => return Err(io::ErrorKind::InvalidData.into()),
        };
        Ok(bytes.into())
    }
}

impl PageReader for Pages {
    fn get_next_page(&mut self) -> Result<Option<Page>> {
        let Some(mut page) = self.packed.get_next_page()? else { return Ok(None) };
        let damaged = || ParquetError::General("a page does not hold what it says".into());
        match &mut page {
            Page::DataPage { buf, .. } | Page::DictionaryPage { buf, .. } => *buf = self.unpack(buf)?,
            Page::DataPageV2 { buf, def_levels_byte_len, rep_levels_byte_len, is_compressed, .. } => {
                let levels = def_levels_byte_len.saturating_add(*rep_levels_byte_len) as usize;
                let values = buf.get(levels..).map(|values| buf.slice_ref(values)).ok_or_else(damaged)?;
                if *is_compressed {
                    *buf = [&buf[..levels], &self.unpack(&values)?].concat().into();
                }
            }
        }
        check(&page, &self.column, self.has_dictionary).ok_or_else(damaged)?;
        self.has_dictionary |= page.is_dictionary_page();
        Ok(Some(page))
    }

    fn peek_next_page(&mut self) -> Result<Option<PageMetadata>> {
        self.packed.peek_next_page()
    }

    fn skip_next_page(&mut self) -> Result<()> {
        self.packed.skip_next_page()
    }
}

impl Iterator for Pages {
    type Item = Result<Page>;

    fn next(&mut self) -> Option<Self::Item> {
        self.get_next_page().transpose()
    }
}
