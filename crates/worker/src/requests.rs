//! The answer to each request.

use std::ops::ControlFlow;

use kindling::bindings::{self, Outcome, Plan, ToolInputs, advise, columns_before, preview, suggest};
use kindling::{Input, Model, Run};
use kindling_io::CsvStyle;
use kindling_recipe::messages::{Content, FileEntry, Handle, PlanStep, Reply, Request, RunSummary, StepPreview};
use kindling_recipe::progress::{Progress, Watcher};
use kindling_recipe::read::ReadOptions;
use kindling_recipe::{Error, Result, ensure};
use kindling_table::Table;
use web_sys::Blob;

use crate::blobs::{self, BlobFile};
use crate::resources::Resources;
use crate::tables::HeldTable;

type Answer = (Reply, Vec<Blob>);

pub fn answer(held: &mut Resources, request: Request, blob: Option<Blob>, watch: Watcher) -> Result<Answer> {
    let blob = || blob.ok_or_else(|| Error::new("The request came without its file."));
    let reply = |reply| (reply, Vec::new());
    let file = |blob| (Reply::Done, vec![blob]);
    Ok(match request {
        Request::Hold(handle, content) => reply(hold(held, handle, content, blob(), watch)?),
        Request::Forget(handle) => {
            held.forget(handle);
            reply(Reply::Done)
        }
        Request::Group(names) => reply(Reply::Groups(kindling_io::group_files(&names))),
        Request::Window { table, view, rows, columns } => {
            reply(Reply::Window(held.tables.get(table)?.window(view, rows, columns)?))
        }
        Request::Ask { table, question } => {
            reply(Reply::Blocks(kindling_table::answer(&held.columns(table)?, &question)?))
        }
        Request::Advise { table, target, task } => {
            reply(Reply::Advice(advise(&held.columns(table)?, target.as_deref(), task)?))
        }
        Request::Suggest(table) => reply(Reply::Suggestions(suggest(&held.columns(table)?))),
        Request::Check(study) => held.studies.get(study)?.plan().map(|_| reply(Reply::Done))?,
        Request::Beside { table, added } => {
            file(HeldTable::new(beside(&held.columns(table)?, &held.columns(added)?)?).snapshot()?)
        }
        Request::Preview { table, recipe, step } => {
            let table = &held.columns(table)?;
            reply(Reply::Preview(StepPreview {
                columns: columns_before(&recipe, table, step)?,
                blocks: preview(&recipe, table, step),
            }))
        }
        Request::Snapshot(table) => file(held.tables.get(table)?.snapshot()?),
        Request::Csv { table, view, for_spreadsheet } => file(
            held.tables.get(table)?.csv(view, if for_spreadsheet { CsvStyle::Spreadsheet } else { CsvStyle::Exact })?,
        ),
        Request::Report { recipe, table, model, outputs } => {
            let table = table.map(|table| held.columns(table)).transpose()?;
            let outputs: Vec<_> =
                outputs.iter().map(|(name, table)| Ok((name, held.columns(*table)?))).collect::<Result<_>>()?;
            let output = |file: &str| Some(outputs.iter().find(|(name, _)| *name == file)?.1.clone());
            let model = model.map(|model| held.models.get(model)).transpose()?;
            let page = bindings::html(blobs::from_json(blob()?)?, &recipe, table.as_ref(), model.as_deref(), &output);
            file(blobs::from_bytes(page.as_bytes())?)
        }
        Request::Render { as_csv } => {
            let block = blobs::from_json(blob()?)?;
            let made = if as_csv { kindling_report::csv(&block)? } else { kindling_report::svg(&block)?.into_bytes() };
            file(blobs::from_bytes(&made)?)
        }
        Request::Query { sql, tables } => file(query(held, &sql, &tables, watch)?),
        Request::Plan(study) => advance(held.plans.put(study, held.studies.get(study)?.plan()?))?,
        Request::Accept { study, job, failure } => {
            let plan = held.plans.get(study)?;
            plan.accept(job, failure.map_or_else(|| blobs::to_bytes(blob()?), Err))?;
            advance(plan)?
        }
        Request::Work { study, is_stopped } => {
            let mut control = |progress| {
                watch(progress);
                if is_stopped { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            };
            if !held.job_runners.has(study) {
                held.job_runners.put(study, held.studies.get(study)?.job_runner());
            }
            file(blobs::from_bytes(&held.job_runners.get(study)?.run(&blobs::to_bytes(blob()?)?, &mut control)?)?)
        }
        Request::Try { model, row } => reply(Reply::Trial(held.models.get(model)?.0.try_row(&row)?)),
        Request::Use { model, tool, form, table, output } => {
            let mut get = |handle: Option<Handle>| handle.map(|table| held.columns(table)).transpose();
            let (table, output) = (get(table)?, get(output)?);
            let inputs = ToolInputs { table: table.as_ref(), output: output.as_ref() };
            reply(Reply::Answer(Box::new(held.models.get(model)?.0.ask(&tool, &form, inputs)?)))
        }
        Request::Stream { command, table, model } => crate::stream::answer(held, command, [table, model], blob().ok())?,
        Request::Find { model, field, typed } => reply(Reply::Picks(held.models.get(model)?.0.find(&field, &typed))),
        Request::SetThreshold { model, threshold } => {
            file(blobs::from_bytes(&held.models.get(model)?.0.with_threshold(threshold)?.to_bytes()?)?)
        }
        Request::Export { from, format } => file(blobs::from_bytes(&match held.models.has(from) {
            true => held.models.get(from)?.export(format)?,
            false => held.studies.get(from)?.export_without_model(format)?,
        })?),
        Request::Score { model, files, options } => score(held.models.get(model)?, files, blob()?, options, watch)?,
    })
}

fn hold(held: &mut Resources, handle: Handle, content: Content, blob: Result<Blob>, watch: Watcher) -> Result<Reply> {
    let table = match content {
        Content::Files { files, options } => {
            let table = input(blob?, files, options).read_in_pieces(None, watch)?;
            // Without its file, so that a run takes it as the person saw it, on every worker alike.
            HeldTable::new((table.columns, table.reading))
        }
        Content::Snapshot => HeldTable::from_snapshot(blob?)?,
        Content::Model => {
            let model = held.models.put(handle, Model::from_bytes(&blobs::to_bytes(blob?)?)?);
            return Ok(Reply::Model(Box::new(model.0.card())));
        }
        Content::Study { recipe, table, second } => {
            let mut run = Run::new(&recipe, &held.tables.get(table)?.table)?;
            if let Some(second) = second {
                run = run.with_second_table(&held.tables.get(second)?.table)?;
            }
            held.studies.put(handle, run);
            return Ok(Reply::Done);
        }
    };
    let table = &held.tables.put(handle, table).table;
    Ok(Reply::Table(Box::new(table.columns.info(table.reading.clone()))))
}

fn input(blob: Blob, files: Vec<FileEntry>, options: ReadOptions) -> Input {
    Input::from_sources(BlobFile::split(blob, files)).with_options(options)
}

fn query(held: &mut Resources, sql: &str, named: &[(String, Handle)], watch: Watcher) -> Result<Blob> {
    let tables: Vec<_> =
        named.iter().map(|(_, table)| Ok(held.tables.get(*table)?.table.clone())).collect::<Result<_>>()?;
    let tables: Vec<_> = named.iter().map(|(name, _)| name.as_str()).zip(&tables).collect();
    HeldTable::new(bindings::sql(sql, &tables, watch)?).snapshot()
}

/// The plan's next jobs, or its result.
fn advance(plan: &mut Plan) -> Result<Answer> {
    let (jobs, encoded): (Vec<_>, Vec<_>) = plan.next_jobs().into_iter().unzip();
    let Some(Outcome { report, model, outputs }) = plan.finish()? else {
        let step = PlanStep::Working { jobs, done: plan.done(), interim: plan.interim().map(Box::new) };
        return Ok((Reply::Plan(step), encoded.iter().map(|job| blobs::from_bytes(job)).collect::<Result<_>>()?));
    };
    let summary = RunSummary {
        verdict: report.verdict.clone(),
        learner: model
            .as_deref()
            .map(Model::from_bytes)
            .transpose()?
            .map(|model| model.0.card().learner)
            .unwrap_or_default(),
        metrics: report.metrics.iter().filter_map(|(name, value)| Some((name.clone(), value.as_f64()?))).collect(),
        warnings: report.warnings.len(),
    };
    let (outputs, contents): (Vec<_>, Vec<_>) = outputs.into_iter().unzip();
    let report = blobs::written(|out| serde_json::to_writer(out, &report));
    let contents = contents.into_iter().map(|data| blobs::written(|out| bindings::write_output(&data, out)));
    let files = [report].into_iter().chain(contents).chain(model.map(|file| blobs::from_bytes(&file)));
    Ok((Reply::Plan(PlanStep::Finished { summary, outputs }), files.collect::<Result<_>>()?))
}

fn score(model: &Model, files: Vec<FileEntry>, blob: Blob, options: ReadOptions, watch: Watcher) -> Result<Answer> {
    // Reading is counted as the first half of the work.
    let halved = |share| watch(Progress::Share(share / 2.0));
    let table = input(blob, files, options).for_model(model).read_with_progress(halved)?;
    let kindling::Predictions { table: answers, report, .. } = model.predict(&table)?;
    let scored = HeldTable::new((beside(&answers.columns, &table.columns)?, table.reading));
    Ok((Reply::Scored(Box::new(report)), vec![scored.snapshot()?]))
}

/// Results, and then the rows that they are about. Those may already have such columns, from an earlier time.
fn beside(results: &Table, rows: &Table) -> Result<Table> {
    ensure!(results.rows() == rows.rows(), "The table no longer has the rows that these results are about.");
    let own = rows.columns().iter().map(|column| {
        let mut name = column.name().to_string();
        while results.position(&name).is_some() || (name != column.name() && rows.position(&name).is_some()) {
            name.push_str(" (before)");
        }
        column.renamed(name)
    });
    Table::new(results.columns().iter().cloned().chain(own).collect())
}
