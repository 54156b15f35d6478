//! The cards of a frame.

use kindling_recipe::live::{LogEntry, Panel, PanelContent};
use kindling_recipe::report::{Axis, Bars, Block, Figure, Mark, Plot, Scale, Series};

/// A panel before it has its content.
pub(super) struct PanelText<'a> {
    pub key: &'a str,
    pub title: &'a str,
    pub caption: &'a str,
    /// Shown while there is no content.
    pub empty: &'a str,
}

impl PanelText<'_> {
    pub fn list(self, entries: Vec<LogEntry>) -> Panel {
        let (title, caption, empty) = (self.title.into(), self.caption.into(), self.empty.into());
        Panel { key: self.key.into(), content: PanelContent::List { title, caption, entries, empty }, button: None }
    }

    pub fn bars(self, bars: Vec<(String, f64)>, scale: Scale) -> Panel {
        if bars.is_empty() { self.list(Vec::new()) } else { self.figure(Figure::Bars(Bars { bars, scale })) }
    }

    /// Lines over time.
    pub fn plot(self, mut series: Vec<Series>, scale: Scale) -> Panel {
        let times = series.iter().flat_map(|series| &series.points).map(|[time, _]| *time);
        let Some((first, last)) = times.clone().reduce(f64::min).zip(times.reduce(f64::max)) else {
            return self.list(Vec::new());
        };
        // It keeps zero on the axis, without which a steady line's noise would fill the chart.
        series.push(Series::new("zero", Mark::Guide, [[first, 0.0], [last, 0.0]]));
        self.figure(Figure::Plot(Plot { x: Axis::new("", Scale::Time), y: Axis::new("", scale), series }))
    }

    fn figure(self, figure: Figure) -> Panel {
        let block = Block::new(self.title, self.caption, figure).wide();
        Panel { key: self.key.into(), content: PanelContent::Block(block), button: None }
    }
}
