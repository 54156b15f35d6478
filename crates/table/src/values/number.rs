/// All are exact as far as 1e22, so digits below 2^53 divided by one of them give the nearest float (Clinger, 1990).
pub(crate) const POWERS_OF_TEN: [f64; 23] = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20,
    1e21, 1e22,
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Number {
    Decimal { digits: i64, places: u8, plus: bool },
    Float(f64),
}

impl Number {
    pub fn value(self) -> f64 {
        match self {
            Self::Decimal { digits, places, .. } => digits as f64 / POWERS_OF_TEN[usize::from(places)],
            Self::Float(value) => value,
        }
    }
}
