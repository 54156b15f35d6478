//! The model file: magic number, format version, length, checksum, and the model and its origin as CBOR.
//! See docs/model-file.md.

use std::any::Any;
use std::ops::Deref;

use kindling_recipe::words::bytes;
use kindling_recipe::{Error, Result, bail, ensure};

use crate::{ModelKind, Origin, TaskModel, decode, encode};

/// The first byte is not text, and the line break shows a transfer that changed line ends.
const MAGIC: &[u8; 16] = b"\x89KINDLING MODEL\n";
const VERSION: u32 = 2;
const HEADER: usize = MAGIC.len() + 4 + 8 + 4;
const REMEDY: &str = "Download or copy it again, or train it again.";
/// CBOR's mark of a map with one entry, which here is the model under the name of its kind.
const ONE_ENTRY: u8 = 0xa1;

/// What a model file holds.
#[derive(Debug)]
pub struct SavedModel {
    model: Box<dyn TaskModel>,
    origin: Option<Origin>,
}

impl SavedModel {
    pub fn new(model: impl TaskModel) -> Self {
        Self { model: Box::new(model), origin: None }
    }

    pub fn from_bytes(file: &[u8], kinds: impl IntoIterator<Item = ModelKind>) -> Result<Self> {
        let read = |body: &[u8]| {
            let mut body = body.strip_prefix(&[ONE_ENTRY])?;
            let name: String = ciborium::from_reader(&mut body).ok()?;
            let model = (kinds.into_iter().find(|kind| kind.name == name)?.decode)(&mut body)?;
            // A model works without its origin, so one that cannot be read is passed over.
            Some(Self { model, origin: decode(body).ok() })
        };
        let damaged = || Error::new(format!("The model file is damaged: what it holds is not a model. {REMEDY}"));
        let saved = read(body_of(file)?).ok_or_else(damaged)?;
        saved.validate()?;
        Ok(saved)
    }

    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        let mut file = [&[0; HEADER][..], &[ONE_ENTRY], &encode(&self.model.kind())?].concat();
        self.model.encode(&mut file)?;
        match &self.origin {
            Some(origin) => origin.add_to(&mut file)?,
            None => seal(&mut file),
        }
        Ok(file)
    }

    /// Some files of the first release have none.
    pub fn origin(&self) -> Option<&Origin> {
        self.origin.as_ref()
    }

    pub fn with_threshold(&self, threshold: f64) -> Result<Self> {
        Ok(Self { model: self.model.with_threshold(threshold)?, origin: self.origin.clone() })
    }

    pub fn downcast<M: TaskModel>(&self) -> Option<&M> {
        (&*self.model as &dyn Any).downcast_ref()
    }
}

impl Deref for SavedModel {
    type Target = dyn TaskModel;

    fn deref(&self) -> &Self::Target {
        &*self.model
    }
}

impl Origin {
    /// It follows the model in its file, so the model need not be decoded.
    pub(crate) fn add_to(&self, file: &mut Vec<u8>) -> Result<()> {
        let encoded = encode(self)?;
        file.reserve_exact(encoded.len());
        file.extend(encoded);
        seal(file);
        Ok(())
    }
}

fn seal(file: &mut [u8]) {
    let (header, body) = file.split_at_mut(HEADER);
    header.copy_from_slice(&header_for(body));
}

pub fn header_for(body: &[u8]) -> Vec<u8> {
    let (length, checksum) = (body.len() as u64, crc32fast::hash(body));
    [&MAGIC[..], &VERSION.to_le_bytes(), &length.to_le_bytes(), &checksum.to_le_bytes()].concat()
}

pub fn body_of(file: &[u8]) -> Result<&[u8]> {
    ensure!(!file.is_empty(), "The model file is empty. {REMEDY}");
    ensure!(
        file.starts_with(MAGIC) || MAGIC.starts_with(file),
        "This is not a Kindling model. A model is the file ending in .kindling that training gives."
    );
    let mut rest = file.get(MAGIC.len()..).unwrap_or_default();
    let version = u32::from_le_bytes(take(&mut rest)?);
    if version > VERSION {
        bail!(
            "This model is from a newer Kindling: its format is version {version}, and this one reads up to version \
             {VERSION}. Update Kindling to open it."
        );
    }
    let length = u64::from_le_bytes(take(&mut rest)?);
    let checksum = u32::from_le_bytes(take(&mut rest)?);
    let lost = length.saturating_sub(rest.len() as u64);
    ensure!(lost == 0, "The model file is cut short: its last {} did not arrive. {REMEDY}", bytes(lost));
    ensure!(
        version == VERSION && length == rest.len() as u64 && checksum == crc32fast::hash(rest),
        "The model file is damaged: it has changed since it was saved. {REMEDY}"
    );
    Ok(rest)
}

fn take<const N: usize>(rest: &mut &[u8]) -> Result<[u8; N]> {
    let Some((field, after)) = rest.split_first_chunk() else { bail!("The model file is cut short. {REMEDY}") };
    *rest = after;
    Ok(*field)
}
