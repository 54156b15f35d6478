//! Which bins a split sends left.

use super::binning::MISSING;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum SplitRule {
    /// Numbers up to this bin, and missing cells if `missing`.
    AtMost {
        bin: u8,
        missing: bool,
    },
    OneOf(Box<BinSet>),
}

/// The best leading part of a list of bins to send left.
pub(super) struct Prefix {
    pub len: usize,
    /// Whether it holds most of the node. What training never saw at a node goes with the most.
    pub is_larger: bool,
}

impl SplitRule {
    #[inline]
    pub fn sends_left(&self, bin: u8) -> bool {
        match self {
            Self::AtMost { missing, .. } if bin == MISSING => *missing,
            Self::AtMost { bin: last, .. } => bin <= *last,
            Self::OneOf(set) => set.contains(bin),
        }
    }

    /// Tries every threshold between two or more rising `occupied` bins, with missing cells on either side.
    /// `improve` gives a prefix of its bins only if that beats everything before it.
    pub fn for_numbers(occupied: &[u8], mut improve: impl FnMut(&[u8]) -> Option<Prefix>) -> Option<Self> {
        let has_missing = occupied[0] == MISSING;
        let mut best = None;
        for skipped in 0..=usize::from(has_missing) {
            let order = &occupied[skipped..];
            if let Some(prefix) = improve(&order[..order.len() - 1]) {
                let (low, high) = (order[prefix.len - 1], order[prefix.len]);
                let bin = if low == MISSING { MISSING } else { low.midpoint(high - 1) };
                best = Some(Self::AtMost { bin, missing: if has_missing { skipped == 0 } else { prefix.is_larger } });
            }
        }
        best
    }

    /// Parts the `occupied` levels into the prefix of `order` and the rest, and names the smaller side.
    pub fn for_levels(occupied: &[u8], order: &[u8], prefix: &Prefix) -> Self {
        let leading: BinSet = order[..prefix.len].iter().copied().collect();
        let smaller = occupied.iter().copied().filter(|&bin| leading.contains(bin) != prefix.is_larger);
        Self::OneOf(Box::new(smaller.collect()))
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct BinSet([u64; 4]);

impl BinSet {
    #[inline]
    pub fn insert(&mut self, bin: u8) {
        self.0[usize::from(bin / 64)] |= 1 << (bin % 64);
    }

    #[inline]
    pub fn contains(&self, bin: u8) -> bool {
        self.0[usize::from(bin / 64)] >> (bin % 64) & 1 == 1
    }

    /// Adds the bins to a list, rising.
    #[inline]
    pub fn list_into(&self, bins: &mut Vec<u8>) {
        for (mut word, first) in self.0.into_iter().zip([0, 64, 128, 192]) {
            bins.extend((0..word.count_ones()).map(|_| {
                let bin = first + word.trailing_zeros() as u8;
                word &= word - 1;
                bin
            }));
        }
    }

    pub fn to_vec(&self) -> Vec<u8> {
        let mut bins = Vec::new();
        self.list_into(&mut bins);
        bins
    }
}

impl FromIterator<u8> for BinSet {
    fn from_iter<I: IntoIterator<Item = u8>>(bins: I) -> Self {
        let mut set = Self::default();
        bins.into_iter().for_each(|bin| set.insert(bin));
        set
    }
}
