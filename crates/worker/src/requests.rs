//! The answer to each request.

use kindling_engine::{
    Model, Outcome, Plan, Sources, Study, Workbench, advise, columns_before, export, preview, suggest,
};
use kindling_recipe::messages::{Content, FileEntry, Handle, PlanStep, Reply, Request, RunSummary, StepPreview};
use kindling_recipe::progress::{Progress, Watcher};
use kindling_recipe::read::{ReadOptions, Reading};
use kindling_recipe::{Error, Result, ensure};
use kindling_table::{CsvStyle, Source, Table};
use web_sys::Blob;

use crate::blobs::{self, BlobFile};
use crate::holdings::Holdings;
use crate::tables::HeldTable;

type Answer = (Reply, Vec<Blob>);

pub fn answer(held: &mut Holdings, request: Request, blob: Option<Blob>, watch: Watcher) -> Result<Answer> {
    let blob = || blob.ok_or_else(|| Error::new("The request came without its file."));
    let reply = |reply| (reply, Vec::new());
    let file = |blob| (Reply::Done, vec![blob]);
    Ok(match request {
        Request::Hold(handle, content) => reply(hold(held, handle, content, blob(), watch)?),
        Request::Forget(handle) => {
            held.forget(handle);
            reply(Reply::Done)
        }
        Request::Group(names) => reply(Reply::Groups(kindling_table::group_files(&names))),
        Request::Window { table, view, rows, columns } => {
            reply(Reply::Window(held.tables.get(table)?.window(view, rows, columns)?))
        }
        Request::Ask { table, question } => {
            reply(Reply::Blocks(kindling_table::answer(&held.tables.get(table)?.table, &question)?))
        }
        Request::Advise { table, target, task } => {
            reply(Reply::Advice(advise(&held.tables.get(table)?.table, target.as_deref(), task)?))
        }
        Request::Suggest(table) => reply(Reply::Suggestions(suggest(&held.tables.get(table)?.table))),
        Request::Check(study) => Plan::new(held.studies.get(study)?).map(|_| reply(Reply::Done))?,
        Request::Beside { table, added } => {
            let first = held.tables.get(table)?.table.clone();
            file(HeldTable::new(beside(&first, &held.tables.get(added)?.table)?, Reading::default()).snapshot()?)
        }
        Request::Preview { table, recipe, step } => {
            let table = &held.tables.get(table)?.table;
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
            let mut get = |table| held.tables.get(table).map(|held| held.table.clone());
            let (table, mut report) = (table.map(&mut get).transpose()?, blobs::from_json(blob()?)?);
            let outputs: Vec<_> =
                outputs.iter().map(|(name, table)| Ok((name, get(*table)?))).collect::<Result<_>>()?;
            let output = |file: &str| Some(outputs.iter().find(|(name, _)| *name == file)?.1.clone());
            if let Some(model) = model {
                held.models.get(model)?.add_answers(&mut report, table.as_ref(), &output);
            }
            file(blobs::from_bytes(kindling_report::html(&report, &recipe, table.as_ref()).as_bytes())?)
        }
        Request::Render { as_csv } => {
            let block = blobs::from_json(blob()?)?;
            let made = if as_csv { kindling_report::csv(&block)? } else { kindling_report::svg(&block)?.into_bytes() };
            file(blobs::from_bytes(&made)?)
        }
        Request::Query { sql, tables } => file(query(held, &sql, &tables, watch)?),
        Request::Plan(study) => advance(held.plans.put(study, Plan::new(held.studies.get(study)?)?))?,
        Request::Accept { study, job, failure } => {
            let plan = held.plans.get(study)?;
            plan.accept(job, failure.map_or_else(|| blobs::to_bytes(blob()?), Err))?;
            advance(plan)?
        }
        Request::Work(study) => {
            if !held.workbenches.has(study) {
                held.workbenches.put(study, Workbench::new(held.studies.get(study)?.clone()));
            }
            file(blobs::from_bytes(&held.workbenches.get(study)?.run(&blobs::to_bytes(blob()?)?, watch)?)?)
        }
        Request::Try { model, row } => reply(Reply::Trial(held.models.get(model)?.try_row(&row)?)),
        Request::Use { model, tool, form, table, output } => {
            let mut get = |handle: Option<Handle>| {
                handle.map(|at| held.tables.get(at).map(|held| held.table.clone())).transpose()
            };
            let (table, output) = (get(table)?, get(output)?);
            let sources = Sources { table: table.as_ref(), output: output.as_ref() };
            reply(Reply::Answer(Box::new(held.models.get(model)?.ask(&tool, &form, sources)?)))
        }
        Request::Stream { command, table, model } => {
            crate::stream::answer(held, &command, [table, model], blob().ok())?
        }
        Request::Find { model, field, typed } => reply(Reply::Picks(held.models.get(model)?.find(&field, &typed))),
        Request::SetThreshold { model, threshold } => {
            file(blobs::from_bytes(&held.models.get(model)?.with_threshold(threshold)?.to_bytes()?)?)
        }
        Request::Export { from, format } => file(blobs::from_bytes(&match held.models.has(from) {
            true => export::model(held.models.get(from)?, format)?,
            false => export::study(held.studies.get(from)?, format)?,
        })?),
        Request::Score { model, files, options } => score(held.models.get(model)?, files, blob()?, options, watch)?,
    })
}

fn hold(held: &mut Holdings, handle: Handle, content: Content, blob: Result<Blob>, watch: Watcher) -> Result<Reply> {
    let table = match content {
        Content::Files { files, options } => {
            let (table, reading) = kindling_table::read(&sources(&BlobFile::split(blob?, files)), &options, watch)?;
            HeldTable::new(table, reading)
        }
        Content::Snapshot => HeldTable::from_snapshot(blob?)?,
        Content::Model => {
            let model = held.models.put(handle, Model::from_bytes(&blobs::to_bytes(blob?)?)?);
            return Ok(Reply::Model(Box::new(model.card())));
        }
        Content::Study { recipe, table, second } => {
            let second = second.map(|second| held.tables.get(second).map(|held| held.table.clone())).transpose()?;
            let HeldTable { table, reading, .. } = held.tables.get(table)?;
            held.studies.put(handle, Study { second, ..Study::new(*recipe, table.clone(), reading.clone()) });
            return Ok(Reply::Done);
        }
    };
    let HeldTable { table, reading, .. } = held.tables.put(handle, table);
    Ok(Reply::Table(Box::new(table.info(reading.clone()))))
}

fn sources(files: &[BlobFile]) -> Vec<&dyn Source> {
    files.iter().map(|file| file as _).collect()
}

fn query(held: &mut Holdings, sql: &str, named: &[(String, Handle)], watch: Watcher) -> Result<Blob> {
    let tables: Vec<Table> =
        named.iter().map(|(_, table)| Ok(held.tables.get(*table)?.table.clone())).collect::<Result<_>>()?;
    let tables: Vec<_> = named.iter().map(|(name, _)| name.as_str()).zip(&tables).collect();
    HeldTable::new(kindling_table::query(sql, &tables, watch)?, Reading::default()).snapshot()
}

/// The plan's next jobs, or its result.
fn advance(plan: &mut Plan) -> Result<Answer> {
    let (jobs, encoded): (Vec<_>, Vec<_>) = plan.next_jobs().into_iter().unzip();
    let Some(Outcome { report, model, outputs }) = plan.finish() else {
        let step = PlanStep::Working { jobs, done: plan.done(), interim: plan.interim().map(Box::new) };
        return Ok((Reply::Plan(step), encoded.iter().map(|job| blobs::from_bytes(job)).collect::<Result<_>>()?));
    };
    let summary = RunSummary {
        verdict: report.verdict.clone(),
        learner: model
            .as_deref()
            .map(Model::from_bytes)
            .transpose()?
            .map(|model| model.card().learner)
            .unwrap_or_default(),
        metrics: report.metrics.iter().filter_map(|(name, value)| Some((name.clone(), value.as_f64()?))).collect(),
        warnings: report.warnings.len(),
    };
    let (outputs, contents): (Vec<_>, Vec<_>) = outputs.into_iter().unzip();
    let report = blobs::written(|out| serde_json::to_writer(out, &report));
    let files = [report].into_iter().chain(contents.into_iter().chain(model).map(|file| blobs::from_bytes(&file)));
    Ok((Reply::Plan(PlanStep::Finished { summary, outputs }), files.collect::<Result<_>>()?))
}

fn score(model: &Model, files: Vec<FileEntry>, blob: Blob, options: ReadOptions, watch: Watcher) -> Result<Answer> {
    // Reading is counted as the first half of the work.
    let mut halved = |progress| {
        if let Progress::Share(share) = progress {
            watch(Progress::Share(share / 2.0));
        }
    };
    let (options, expected) = model.reading(options);
    let (table, reading) =
        kindling_table::read_like(&sources(&BlobFile::split(blob, files)), &options, &expected, &mut halved)?;
    let (predictions, report) = model.score(&table)?;
    let scored = HeldTable::new(beside(&predictions, &table)?, reading);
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
