use indicatif::{ProgressBar, ProgressStyle};
use kindling_recipe::progress::Progress;

const STEPS: u64 = 1000;

/// A bar on standard error, if that is a terminal. It is wiped when dropped.
pub struct Bar(ProgressBar);

impl Bar {
    pub fn new(label: impl Into<String>) -> Self {
        let style = ProgressStyle::with_template("{msg} {wide_bar} {percent}%").unwrap_or(ProgressStyle::default_bar());
        Self(ProgressBar::new(STEPS).with_style(style).with_message(label.into()))
    }

    /// A `Watcher` is `&mut |progress| bar.show(progress)`.
    pub fn show(&self, progress: Progress) {
        if let Progress::Share(share) = progress {
            self.0.set_position((share * STEPS as f64) as u64);
        }
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}
