//! Steps that multiply columns by each other.

use kindling_recipe::read::ColumnType;
use kindling_recipe::steps::{InteractionSettings, LabelOrder, PolynomialSettings};
use kindling_recipe::{Result, ensure};
use kindling_table::Column;

use super::StepBuilder;
use super::encode::{indicator_name, ordered_labels};
use crate::stage::{Operation, Stage};

const POWERS: [&str; 9] = ["", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"];

/// A column to multiply by.
#[derive(Clone, PartialEq)]
struct Factor {
    name: String,
    sparse: bool,
}

/// The terms of degree 1 are the columns themselves, which stay.
pub(super) fn polynomial(draft: &mut StepBuilder, settings: &PolynomialSettings) -> Result<()> {
    let columns = draft.chosen.len();
    let terms = (1..=settings.degree).map(f64::from).fold(1.0, |terms, step| terms * (columns as f64 + step) / step);
    if settings.degree > 1 {
        draft.allow((terms - 1.0 - columns as f64).round(), "Choose fewer columns, or a lower degree.")?;
    }
    let factor = |column: &Column| Factor { name: column.name().into(), sparse: column.nonzeros().is_some() };
    let factors: Vec<Factor> = draft.columns()?.iter().map(factor).collect();
    let mut terms: Vec<Vec<usize>> = (0..columns).map(|column| vec![column]).collect();
    for _ in 1..settings.degree {
        let grow = |term: Vec<usize>| (term[term.len() - 1]..columns).map(move |next| [&term[..], &[next]].concat());
        terms = terms.into_iter().flat_map(grow).collect();
        for term in &terms {
            add_product(draft, &term.iter().map(|&column| &factors[column]).collect::<Vec<_>>());
        }
    }
    Ok(())
}

pub(super) fn interaction(draft: &mut StepBuilder, settings: &InteractionSettings) -> Result<()> {
    ensure!(draft.chosen.len() >= 2, "It needs at least two columns to multiply.");
    let columns = draft.columns()?;
    let labels = |column: &Column| {
        (column.kind() != ColumnType::Number).then(|| ordered_labels(column, LabelOrder::CommonestFirst))
    };
    let labels: Vec<Option<Vec<String>>> = columns.iter().map(labels).collect();
    let products = labels.iter().flatten().map(|labels| labels.len().max(1) as f64).product();
    draft.allow(products, "Choose fewer columns, or categories with fewer values.")?;

    let mut choices: Vec<Vec<Factor>> = Vec::new();
    for (column, labels) in columns.into_iter().zip(labels) {
        let Some(labels) = labels else {
            choices.push(vec![Factor { name: column.name().into(), sparse: column.nonzeros().is_some() }]);
            continue;
        };
        let indicator = |label: &String| draft.add_hidden(&indicator_name(&column, label), ColumnType::Number);
        let indicators: Vec<_> = labels.iter().map(indicator).collect();
        choices.push(indicators.iter().map(|field| Factor { name: field.name.clone(), sparse: true }).collect());
        draft.push(&[column], Operation::OneHot(labels), indicators);
    }
    let mut terms: Vec<Vec<&Factor>> = vec![Vec::new()];
    for choice in &choices {
        terms = terms.iter().flat_map(|term| choice.iter().map(|factor| [&term[..], &[factor]].concat())).collect();
    }
    terms.iter().for_each(|term| add_product(draft, term));
    draft.retire_originals(settings.keep_originals);
    Ok(())
}

/// Named like "age² × (city = Oslo)". Equal factors must be neighbours.
fn add_product(draft: &mut StepBuilder, factors: &[&Factor]) {
    let power = |same: &[&Factor]| match &same[0].name {
        name if name.contains(' ') => format!("({name}){}", POWERS[same.len() - 1]),
        name => format!("{name}{}", POWERS[same.len() - 1]),
    };
    let name = factors.chunk_by(|a, b| a == b).map(power).collect::<Vec<_>>().join(" × ");
    let writes = vec![draft.add(&name, ColumnType::Number)];
    let reads = factors.iter().map(|factor| factor.name.clone()).collect();
    draft
        .push_stage(Stage { reads, operation: Operation::Product, writes }, factors.iter().any(|factor| factor.sparse));
}
