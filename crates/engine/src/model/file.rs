//! The model file: magic number, format version, length, checksum, and the model and its origin as CBOR.
//! See docs/model-file.md.

use kindling_recipe::words::bytes;
use kindling_recipe::{Error, Result, bail, ensure};

use super::Model;
use super::origin::Origin;
use crate::plan::{decode, encode};
use crate::predictor::Predictor;

/// The first byte is not text, and the line break shows a transfer that changed line ends.
const MAGIC: &[u8; 16] = b"\x89KINDLING MODEL\n";
const VERSION: u32 = 2;
const HEADER: usize = MAGIC.len() + 4 + 8 + 4;
const REMEDY: &str = "Download or copy it again, or train it again.";

impl Model {
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        let mut file = vec![0; HEADER];
        ciborium::into_writer(&self.0, &mut file)
            .map_err(|error| Error::new(format!("The model cannot be saved: {error}.")))?;
        match self.origin() {
            Some(origin) => origin.add_to(&mut file),
            None => seal(&mut file),
        }
        Ok(file)
    }

    pub fn from_bytes(file: &[u8]) -> Result<Self> {
        let model = match body_of(file)? {
            // Version 1 knew one kind of model, and so did not name it.
            (1, body) => ciborium::from_reader::<Predictor, _>(body).map(Self::from),
            // A model works without its origin, so one that cannot be read is passed over.
            (_, mut body) => ciborium::from_reader(&mut body).map(|kind| Self(kind, decode(body).ok())),
        }
        .map_err(|_| Error::new(format!("The model file is damaged: what it holds is not a model. {REMEDY}")))?;
        model.usable().validate()?;
        Ok(model)
    }
}

impl Origin {
    /// It follows the model in its file, so the model need not be decoded, and older versions do not see it.
    pub(crate) fn add_to(&self, file: &mut Vec<u8>) {
        let encoded = encode(self).unwrap_or_default();
        file.reserve_exact(encoded.len());
        file.extend(encoded);
        seal(file);
    }
}

fn seal(file: &mut [u8]) {
    let (header, body) = file.split_at_mut(HEADER);
    header.copy_from_slice(&header_for(body));
}

pub(crate) fn header_for(body: &[u8]) -> Vec<u8> {
    let (length, checksum) = (body.len() as u64, crc32fast::hash(body));
    [&MAGIC[..], &VERSION.to_le_bytes(), &length.to_le_bytes(), &checksum.to_le_bytes()].concat()
}

/// With the version of its format.
pub(crate) fn body_of(file: &[u8]) -> Result<(u32, &[u8])> {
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
        version > 0 && length == rest.len() as u64 && checksum == crc32fast::hash(rest),
        "The model file is damaged: it has changed since it was saved. {REMEDY}"
    );
    Ok((version, rest))
}

fn take<const N: usize>(rest: &mut &[u8]) -> Result<[u8; N]> {
    let Some((field, after)) = rest.split_first_chunk() else { bail!("The model file is cut short. {REMEDY}") };
    *rest = after;
    Ok(*field)
}
