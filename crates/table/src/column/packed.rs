/// Integers in the narrowest type that holds them all.
#[derive(Clone, Debug)]
pub(crate) enum Packed {
    /// All alike so far. `room` is how many to allocate for once they differ.
    Same {
        value: i64,
        len: usize,
        room: usize,
    },
    U8(Vec<u8>),
    I16(Vec<i16>),
    I32(Vec<i32>),
    I64(Vec<i64>),
}

impl Packed {
    pub fn with_capacity(room: usize) -> Self {
        Self::Same { value: 0, len: 0, room }
    }

    pub fn len(&self) -> usize {
        match self {
            Self::Same { len, .. } => *len,
            Self::U8(values) => values.len(),
            Self::I16(values) => values.len(),
            Self::I32(values) => values.len(),
            Self::I64(values) => values.len(),
        }
    }

    #[inline]
    pub fn get(&self, index: usize) -> i64 {
        match self {
            Self::Same { value, .. } => *value,
            Self::U8(values) => values[index].into(),
            Self::I16(values) => values[index].into(),
            Self::I32(values) => values[index].into(),
            Self::I64(values) => values[index],
        }
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = i64> + '_ {
        (0..self.len()).map(|index| self.get(index))
    }

    /// Those at these places, converted. The type is matched once, not for each.
    #[inline]
    pub fn gather<T: Clone>(&self, places: &[u32], convert: impl Fn(i64) -> T) -> Vec<T> {
        fn among<V: Copy + Into<i64>, T>(values: &[V], places: &[u32], convert: impl Fn(i64) -> T) -> Vec<T> {
            places.iter().map(|&place| convert(values[place as usize].into())).collect()
        }
        match self {
            Self::Same { value, .. } => vec![convert(*value); places.len()],
            Self::U8(values) => among(values, places, convert),
            Self::I16(values) => among(values, places, convert),
            Self::I32(values) => among(values, places, convert),
            Self::I64(values) => among(values, places, convert),
        }
    }

    pub fn take(&self, places: &[u32]) -> Self {
        match *self {
            Self::Same { value, .. } => Self::Same { value, len: places.len(), room: 0 },
            Self::U8(_) => Self::U8(self.gather(places, |value| value as u8)),
            Self::I16(_) => Self::I16(self.gather(places, |value| value as i16)),
            Self::I32(_) => Self::I32(self.gather(places, |value| value as i32)),
            Self::I64(_) => Self::I64(self.gather(places, |value| value)),
        }
    }

    /// How many equal this. The type is matched once, so that the loop vectorises.
    pub fn count(&self, wanted: i64) -> usize {
        fn among<T: Copy + PartialEq + TryFrom<i64>>(values: &[T], wanted: i64) -> usize {
            T::try_from(wanted).map_or(0, |wanted| values.iter().filter(|&&value| value == wanted).count())
        }
        match self {
            Self::Same { value, len, .. } => len * usize::from(*value == wanted),
            Self::U8(values) => among(values, wanted),
            Self::I16(values) => among(values, wanted),
            Self::I32(values) => among(values, wanted),
            Self::I64(values) => among(values, wanted),
        }
    }

    #[inline(always)]
    pub fn push(&mut self, new: i64) {
        match self {
            Self::Same { value, len, .. } if *value == new => *len += 1,
            Self::U8(values) if u8::try_from(new).is_ok() => values.push(new as u8),
            Self::I16(values) if i16::try_from(new).is_ok() => values.push(new as i16),
            Self::I32(values) if i32::try_from(new).is_ok() => values.push(new as i32),
            Self::I64(values) => values.push(new),
            _ => self.widen_and_push(new),
        }
    }

    #[cold]
    fn widen_and_push(&mut self, new: i64) {
        let room = match self {
            Self::Same { value, len: len @ 0, .. } => return (*value, *len) = (new, 1),
            Self::Same { room, .. } => *room,
            Self::U8(values) => values.capacity(),
            Self::I16(values) => values.capacity(),
            Self::I32(values) => values.capacity(),
            Self::I64(values) => values.capacity(),
        };
        let (low, high) = self.iter().fold((new, new), |(low, high), value| (low.min(value), high.max(value)));
        let within = |least: i64, most: i64| least <= low && high <= most;
        let mut wider = if within(0, u8::MAX.into()) {
            Self::U8(Vec::with_capacity(room))
        } else if within(i16::MIN.into(), i16::MAX.into()) {
            Self::I16(Vec::with_capacity(room))
        } else if within(i32::MIN.into(), i32::MAX.into()) {
            Self::I32(Vec::with_capacity(room))
        } else {
            Self::I64(Vec::with_capacity(room))
        };
        self.iter().chain([new]).for_each(|value| wider.push(value));
        *self = wider;
    }
}

impl FromIterator<i64> for Packed {
    fn from_iter<I: IntoIterator<Item = i64>>(values: I) -> Self {
        let values = values.into_iter();
        let mut packed = Self::with_capacity(values.size_hint().0);
        values.for_each(|value| packed.push(value));
        packed
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn widens_only_as_far_as_needed() {
        let values = [7, 7, 255, -1, 40_000, i64::MIN];
        let first = |count: usize| values[..count].iter().copied().collect::<Packed>();
        assert!(matches!(
            [2, 3, 4, 5, 6].map(first),
            [Packed::Same { .. }, Packed::U8(_), Packed::I16(_), Packed::I32(_), Packed::I64(_)]
        ));
        assert!(first(6).iter().eq(values));
        assert_eq!(
            [2, 3, 4, 5, 6].map(|size| [7, -1].map(|value| first(size).count(value))),
            [[2, 0], [2, 0], [2, 1], [2, 1], [2, 1]]
        );
    }
}
