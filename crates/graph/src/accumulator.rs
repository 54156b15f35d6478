/// Sums of positive amounts for a few of many keys. Emptying it costs only as much as it holds.
pub struct SparseAccumulator {
    sums: Vec<f64>,
    keys: Vec<u32>,
}

impl SparseAccumulator {
    pub fn new(keys: usize) -> Self {
        Self { sums: vec![0.0; keys], keys: Vec::new() }
    }

    #[inline]
    pub fn add(&mut self, key: u32, amount: f64) {
        let sum = &mut self.sums[key as usize];
        if *sum == 0.0 {
            self.keys.push(key);
        }
        *sum += amount;
    }

    #[inline]
    pub fn get(&self, key: u32) -> f64 {
        self.sums[key as usize]
    }

    /// Empties it, visiting the keys in the order in which they came.
    #[inline]
    pub fn drain(&mut self, mut visit: impl FnMut(u32, f64)) {
        for key in self.keys.drain(..) {
            visit(key, std::mem::take(&mut self.sums[key as usize]));
        }
    }
}
