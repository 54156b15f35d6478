use std::iter::repeat;
use std::ops::Range;

/// Lists of codes, end to end. There are fewer than 2³¹ codes in all.
#[derive(Clone, Debug, PartialEq)]
pub struct Lists {
    /// Where each list starts, and then where the open one does.
    starts: Vec<u32>,
    codes: Vec<u32>,
}

impl Default for Lists {
    fn default() -> Self {
        Self { starts: vec![0], codes: Vec::new() }
    }
}

impl Lists {
    /// The values of each key below `keys`, in the order given.
    pub fn grouped(keys: usize, pairs: impl Iterator<Item = (u32, u32)> + Clone) -> Self {
        let mut starts = vec![0; keys + 2];
        pairs.clone().for_each(|(key, _)| starts[key as usize + 2] += 1);
        (1..starts.len()).for_each(|key| starts[key] += starts[key - 1]);
        let mut codes = vec![0; starts[keys + 1] as usize];
        for (key, value) in pairs {
            let place = &mut starts[key as usize + 1];
            codes[*place as usize] = value;
            *place += 1;
        }
        starts.pop();
        Self { starts, codes }
    }

    /// Adds to the open list.
    #[inline]
    pub fn add(&mut self, code: u32) {
        self.codes.push(code);
    }

    #[inline]
    pub fn close(&mut self) {
        self.starts.push(self.codes.len() as u32);
    }

    /// Opens the last list again.
    #[inline]
    pub fn reopen(&mut self) {
        self.starts.pop();
    }

    pub fn push(&mut self, list: impl IntoIterator<Item = u32>) {
        self.codes.extend(list);
        self.close();
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    #[inline]
    pub fn get(&self, list: usize) -> &[u32] {
        self.joined(list..list + 1)
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[u32]> + Clone {
        (0..self.len()).map(|list| self.get(list))
    }

    /// Of all the lists.
    pub fn codes(&self) -> &[u32] {
        &self.codes
    }

    /// For each code up to the highest, how many lists hold it.
    pub fn holders(&self) -> Vec<u32> {
        count_holders(self.iter().zip(repeat(1)), self.kinds())
    }

    /// One more than the highest code.
    pub fn kinds(&self) -> usize {
        self.codes.iter().max().map_or(0, |&highest| highest as usize + 1)
    }

    #[inline]
    pub fn joined(&self, lists: Range<usize>) -> &[u32] {
        &self.codes[self.starts[lists.start] as usize..self.starts[lists.end] as usize]
    }

    /// Closes the open list, in rising order and without repeats, and gives its length.
    #[inline]
    pub fn close_as_set(&mut self) -> usize {
        let start = self.starts[self.len()] as usize;
        let open = &mut self.codes[start..];
        let mut kept = open.len().min(1);
        open.sort_unstable();
        for place in 1..open.len() {
            open[kept] = open[place];
            kept += usize::from(open[kept] != open[kept - 1]);
        }
        self.codes.truncate(start + kept);
        self.close();
        kept
    }
}

impl<L: IntoIterator<Item = u32>> FromIterator<L> for Lists {
    fn from_iter<I: IntoIterator<Item = L>>(all: I) -> Self {
        let mut lists = Self::default();
        all.into_iter().for_each(|list| lists.push(list));
        lists
    }
}

/// For each code below `kinds`, the weight of the lists that hold it.
pub fn count_holders<'a>(lists: impl Iterator<Item = (&'a [u32], u32)>, kinds: usize) -> Vec<u32> {
    let mut tallies = vec![(0, 0); kinds];
    for ((list, weight), number) in lists.zip(1u32..) {
        for &code in list {
            let (count, last_seen) = &mut tallies[code as usize];
            *count += weight * u32::from(*last_seen != number);
            *last_seen = number;
        }
    }
    tallies.into_iter().map(|(count, _)| count).collect()
}
