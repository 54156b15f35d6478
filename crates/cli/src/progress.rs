use indicatif::{ProgressBar, ProgressStyle};

const STEPS: u64 = 1000;

/// A bar on standard error, if that is a terminal. It is wiped when dropped.
pub struct Bar(ProgressBar);

impl Bar {
    pub fn new(label: &'static str) -> Self {
        let style = ProgressStyle::with_template("{msg} {wide_bar} {percent}%").unwrap_or(ProgressStyle::default_bar());
        Self(ProgressBar::new(STEPS).with_style(style).with_message(label))
    }

    pub fn show(&self, share: f64) {
        self.0.set_position((share * STEPS as f64) as u64);
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}
