use kindling_features::cells::mean;
use kindling_recipe::model::Trial;
use kindling_recipe::read::DecimalMark;
use kindling_testing::data::example;

use super::*;

/// The form as it starts, with these fields changed.
fn try_with(model: &Predictor, changes: &[(&str, &str)]) -> Result<Trial> {
    let changed = |name: &str| changes.iter().find(|change| change.0 == name).map(|change| change.1.to_owned());
    let fields =
        model.card().inputs.into_iter().map(|input| (changed(&input.name).unwrap_or(input.typical), input.name));
    model.try_row(&fields.map(|(text, name)| (name, text)).collect::<Vec<_>>())
}

#[test]
fn the_card_starts_a_form_that_raises_no_note() {
    let mut model = classifier();
    model.rank_inputs(&["pay".into(), "city".into()]);
    let inputs = model.card().inputs;
    assert_eq!(inputs.iter().map(|i| &*i.name).collect::<Vec<_>>(), ["pay", "city", "age", "visits", "joined", "seat"]);
    assert_eq!((inputs[1].choices.len(), inputs[2].range.as_deref()), (3, Some("18 to 67")));
    let plain = try_with(&model, &[]).unwrap();
    assert_eq!(plain.notes, [""; 0]);

    model.expected.decimal = Some(DecimalMark::Comma);
    assert!(model.card().inputs[0].typical.ends_with(",5"));
    assert_eq!(try_with(&model, &[]).unwrap().probabilities, plain.probabilities);
}

#[test]
fn a_typed_row_gets_what_a_scored_one_does() {
    let (model, rows) = (classifier(), people(12, 2));
    let scored = model.predict(&rows).unwrap();
    for row in 0..rows.rows() {
        let field = |column: &Column| (column.name().to_owned(), column.text(row).unwrap_or_default().into_owned());
        let trial = model.try_row(&rows.columns().iter().map(field).collect::<Vec<_>>()).unwrap();
        let (class, probability) = &trial.probabilities[0];
        assert_eq!(*probability, scored.column(&format!("probability_{class}")).unwrap().number(row));
        assert!(trial.answer.starts_with(&format!("{}, ", scored.columns()[0].text(row).unwrap())));
    }
}

#[test]
fn odd_values_are_noted_and_unreadable_ones_refused() {
    let trial = try_with(&classifier(), &[("city", "Lima"), ("age", "140"), ("visits", " ")]).unwrap();
    assert_eq!(trial.notes.len(), 2);
    assert!(trial.notes[0].starts_with("“Lima” was not among the values of “city”"));
    assert!(trial.notes[1].starts_with("“age” is outside what the model met in training (18 to 67)"));
    let message = try_with(&classifier(), &[("pay", "lots")]).unwrap_err().message;
    assert!(message.starts_with("“pay” must be a number, but it is “lots”."));
}

#[test]
fn reasons_are_in_the_units_of_the_answer() {
    let rows = people(400, 1);
    let polynomial = train(&rows, Task::Regress, &example("polynomial"), &Part::new("linear"));
    let (average, typical) = (mean(rows.column("pay").unwrap()), polynomial.card().inputs[1].typical.parse().unwrap());
    for (model, from, against) in
        [(regressor(), average, "an average row"), (polynomial, typical, "the column's typical value")]
    {
        let trial = try_with(&model, &[("pay", "8500")]).unwrap();
        // Every 10 of pay adds 1 to spend.
        let expected = (8500.0 - from) / 10.0;
        assert!(trial.reasons[0].0 == "pay is 8500" && (trial.reasons[0].1 - expected).abs() < 25.0, "{trial:?}");
        assert_eq!(trial.reasons_unit, format!("Change in “spend”, compared with {against}"));
    }
}

#[test]
fn reasons_add_up_to_the_change_in_probability() {
    let model = classifier();
    let base = |pay| {
        let trial = try_with(&model, &[("pay", pay), ("city", "Bern")]).unwrap();
        assert!(trial.reasons_unit.contains("“high”"));
        100.0 * trial.probabilities[0].1 - trial.reasons.iter().map(|reason| reason.1).sum::<f64>()
    };
    assert!((base("5000") - base("8900")).abs() < 0.01 && (30.0..70.0).contains(&base("5000")));
}

#[test]
fn a_stack_shows_its_members() {
    let members = [Part::new("linear"), Part::new("decision_tree")].map(|part| part.to_value());
    let model = train(&people(100, 1), Task::Regress, &[], &Part::new("stack").with("members", members.to_vec()));
    let notes = try_with(&model, &[]).unwrap().notes;
    assert!(notes[0].starts_with("Linear regression alone says "), "{notes:?}");
}
