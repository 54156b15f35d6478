//! The little of Protocol Buffers' wire format that writing needs.

const VARINT: u64 = 0;
const DELIMITED: u64 = 2;
const FOUR_BYTES: u64 = 5;

/// Each method adds a field, given its number.
#[derive(Default)]
pub(super) struct Message(Vec<u8>);

impl Message {
    pub(super) fn number(&mut self, field: u64, value: u64) -> &mut Self {
        self.varint(field << 3 | VARINT).varint(value)
    }

    pub(super) fn float(&mut self, field: u64, value: f32) -> &mut Self {
        self.varint(field << 3 | FOUR_BYTES).0.extend(value.to_le_bytes());
        self
    }

    /// Also text, another message, or packed floats.
    pub(super) fn bytes(&mut self, field: u64, value: impl AsRef<[u8]>) -> &mut Self {
        let value = value.as_ref();
        self.varint(field << 3 | DELIMITED).varint(value.len() as u64).0.extend_from_slice(value);
        self
    }

    pub(super) fn packed(&mut self, field: u64, values: &[u32]) -> &mut Self {
        let mut packed = Self::default();
        for &value in values {
            packed.varint(value.into());
        }
        self.bytes(field, packed)
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    pub(super) fn into_bytes(self) -> Vec<u8> {
        self.0
    }

    fn varint(&mut self, mut value: u64) -> &mut Self {
        while value >= 0x80 {
            self.0.push(value as u8 | 0x80);
            value >>= 7;
        }
        self.0.push(value as u8);
        self
    }
}

impl AsRef<[u8]> for Message {
    fn as_ref(&self) -> &[u8] {
        &self.0
    }
}
