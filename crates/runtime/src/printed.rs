//! Some of a result's charts are a tool's answers, such as the map of the rows. A report on paper needs them too.

use kindling_recipe::report::{Block, Report, Section};
use kindling_recipe::tools::{Answer, Control, Field, Form, Tool};
use kindling_table::Table;

use crate::{SavedModel, ToolInputs};

impl SavedModel {
    /// Puts at the top of each tab what its tools answer as they open. `output` gives a result table by its file's name.
    pub fn add_answers(&self, report: &mut Report, table: Option<&Table>, output: &dyn Fn(&str) -> Option<Table>) {
        let (mut tools, mut new_tabs) = (self.card().tools, 0);
        // The first frame of a film says little.
        let plays = |field: &Field| matches!(field.control, Control::Slider { plays: true, .. });
        tools.retain(|tool| !tool.fields.iter().any(plays));
        for tool in tools.iter().rev() {
            let Some(tab) = &tool.tab else { continue };
            let blocks = self.opening_blocks(tool, table, output).unwrap_or_default();
            match report.sections.iter_mut().find(|section| section.title == *tab) {
                Some(section) => drop(section.blocks.splice(..0, blocks)),
                None => {
                    report.sections.insert(report.sections.len() - new_tabs, Section { title: tab.clone(), blocks });
                    new_tabs += 1;
                }
            }
        }
    }

    /// `None` if the tool lacks its tables, or has nothing to draw.
    fn opening_blocks(
        &self,
        tool: &Tool,
        table: Option<&Table>,
        output: &dyn Fn(&str) -> Option<Table>,
    ) -> Option<Vec<Block>> {
        let output = if let Some(file) = &tool.needs_output { Some(output(file)?) } else { None };
        let sources = ToolInputs { table: if tool.needs_table { Some(table?) } else { None }, output: output.as_ref() };
        let Answer { headline, detail, mut blocks, .. } = self.ask(&tool.key, &Form::of(tool), sources).ok()?;
        let first = blocks.first_mut()?;
        if first.title.is_empty() {
            first.title.clone_from(&tool.title);
        }
        let sentences = tool.fields.iter().filter_map(setting).chain([headline, detail, first.caption.clone()]);
        let sentences =
            sentences.filter(|text| !text.is_empty()).map(|text| format!("{}.", text.trim_end_matches('.')));
        first.caption = sentences.collect::<Vec<_>>().join(" ");
        Some(blocks)
    }
}

/// What a field holds at first: "Colour by: species".
fn setting(Field { label, control, start, .. }: &Field) -> Option<String> {
    let value = match control {
        Control::Choice(choices) => &choices.iter().find(|(key, _)| key == start)?.1,
        Control::Picks(picks) => &picks.start.first()?.label,
        _ => start,
    };
    (!value.is_empty()).then(|| format!("{label}: {value}"))
}
