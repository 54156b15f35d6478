//! The Stream screen. Its worker decides every word and figure; this lays them out.

mod driver;
mod feed;
mod guide;
mod panels;
mod settings;

use std::cell::Cell;

use futures::channel::mpsc::{self, UnboundedSender};
use js_sys::Date;
use kindling_recipe::live::{Command, CommandButton, FormField, ProjectItems};
use kindling_recipe::report::Stat;
use leptos::prelude::*;
use leptos::task::spawn_local;

use self::driver::Driver;
use crate::components::{Busy, Problem};
use crate::figures::Drawing;
use crate::project::Project;
use crate::route::Place;
use crate::session::{OpenProject, session};

type Frame = kindling_recipe::live::Frame<Drawing>;

thread_local!(static LINKED_FEED: Cell<Option<String>> = const { Cell::new(None) });

/// Starts a project for a stream: the sample's, or that of a feed to which the person has agreed.
pub fn open_stream(name: &str, feed: Option<String>) {
    LINKED_FEED.set(feed);
    session().create_project(Project::new(name)).go(Place::Stream);
}

/// What the driver shows, and the way back to it.
#[derive(Clone, Copy)]
struct StreamSignals {
    frame: RwSignal<Option<Frame>>,
    form: RwSignal<Vec<FormField>>,
    /// It stays until the person's next command.
    note: RwSignal<Option<String>>,
    connection: RwSignal<Option<String>>,
    checkpoint: RwSignal<String>,
    /// It is dropped with the screen, which ends the driver.
    commands: StoredValue<UnboundedSender<Command>>,
}

impl StreamSignals {
    fn send(self, command: Command) {
        self.commands.try_with_value(|commands| commands.unbounded_send(command));
    }

    /// A part of the frame, which wakes its readers only when it changes.
    fn part<T: Default + PartialEq + Send + Sync + 'static>(
        self,
        read: impl Fn(&Frame) -> T + Send + Sync + 'static,
    ) -> Memo<T> {
        Memo::new(move |_| self.frame.read().as_ref().map(&read).unwrap_or_default())
    }
}

#[component]
pub fn StreamPage(project: OpenProject) -> impl IntoView {
    let (sender, commands) = mpsc::unbounded();
    let (frame, form, note, connection, checkpoint) = Default::default();
    let stream = StreamSignals { frame, form, note, connection, checkpoint, commands: StoredValue::new(sender) };
    spawn_local(Driver::new(project, stream, preset(project)).run(commands));
    let items = Memo::new(move |_| project.with(items_of));
    Effect::new(move |before: Option<()>| {
        stream.send(if before.is_none() { Command::Open(items.get()) } else { Command::Update(items.get()) })
    });
    let has_frame = stream.part(|_| true);
    let content = move || match has_frame.get() {
        true => view! { <Dashboard stream /> }.into_any(),
        false => match note.get() {
            Some(message) => view! { <Problem message /> }.into_any(),
            None => view! { <Busy label="Starting the stream…" /> }.into_any(),
        },
    };
    view! { <div class="stream stack">{content}</div> }
}

/// What a stream that has never run is told. A project with nothing in it was made for its stream, which plays at once.
fn preset(project: OpenProject) -> Vec<Command> {
    if !project.peek(|project| project.tables.is_empty() && project.runs.is_empty()) {
        return Vec::new();
    }
    let settings = LINKED_FEED.take().into_iter().flat_map(|address| [("source", "feed".into()), ("address", address)]);
    settings.map(|(key, value)| Command::Set { key: key.into(), value }).chain([Command::Play]).collect()
}

fn items_of(project: &Project) -> ProjectItems {
    let runs = project.runs.iter().filter(|run| run.model.is_some());
    ProjectItems {
        tables: project.tables.iter().map(|table| (table.id, table.name.clone())).collect(),
        models: runs.map(|run| (run.id, run.title.clone())).collect(),
    }
}

#[component]
fn Dashboard(stream: StreamSignals) -> impl IntoView {
    let text = |read: fn(&Frame) -> String| stream.part(read);
    let (playing, stats) = (stream.part(|frame| frame.playing), stream.part(|frame| frame.stats.clone()));
    let stat = |Stat { label, value, help }| {
        view! {
            <div class="card">
                <dt>{label}</dt>
                <dd class="figure">{value}</dd>
                <dd>{help}</dd>
            </div>
        }
    };
    let buttons = stream.part(|frame| frame.buttons.clone());
    view! {
        <div class="heading">
            <div class="row wrap">
                <h1>{text(|frame| frame.title.clone())}</h1>
                <span class="tag">{text(|frame| frame.origin.clone())}</span>
                <span class="tag" class:good=playing role="status">
                    {text(|frame| frame.status.clone())}
                </span>
            </div>
            <Buttons stream buttons />
        </div>
        <guide::Guide lead=text(|frame| frame.lead.clone()) buttons />
        <settings::Settings stream />
        {banner("banner problem", "alert", stream.part(|frame| frame.problem.clone()).into())}
        {banner("banner warning", "alert", stream.note.into())}
        {banner("banner note", "status", stream.connection.into())}
        <dl class="figures">{move || stats.get().into_iter().map(stat).collect_view()}</dl>
        <div class="board">
            <div class="stack">
                <panels::Panels stream area=panels::Area::Charts />
            </div>
            <div class="card beside">
                <div class="logs">
                    <panels::Panels stream area=panels::Area::Beside />
                </div>
                <EventBox stream example=text(|frame| frame.example.clone()) />
            </div>
        </div>
        <div class="others">
            <panels::Panels stream area=panels::Area::Below />
        </div>
        <small>{stream.checkpoint}</small>
    }
}

fn banner(class: &'static str, role: &'static str, text: Signal<Option<String>>) -> impl IntoView {
    view! {
        <p class=class role=role hidden=move || text.read().is_none()>
            {text}
        </p>
    }
}

/// A button keeps its element, and so the focus, when its label changes.
#[component]
fn Buttons(stream: StreamSignals, buttons: Memo<Vec<CommandButton>>) -> impl IntoView {
    let button = move |CommandButton { label, help, command, primary }| {
        view! {
            <button class:primary=primary title=help on:click=move |_| stream.send(command.clone())>
                {label}
            </button>
        }
    };
    view! { <div class="actions">{move || buttons.get().into_iter().map(button).collect_view()}</div> }
}

#[component]
fn EventBox(stream: StreamSignals, example: Memo<String>) -> impl IntoView {
    let text = RwSignal::new(String::new());
    let send = move |event: web_sys::SubmitEvent| {
        event.prevent_default();
        stream.send(Command::Send { text: std::mem::take(&mut text.write()), now: Date::now() as i64 });
    };
    view! {
        <form class="row" on:submit=send>
            <input aria-label="Send an event" placeholder=example required bind:value=text />
            <button>"Send"</button>
        </form>
    }
}

/// A view for each key, which stays for as long as its key does. It is not generic, to keep the page small.
fn keyed(keys: Memo<Vec<String>>, child: Callback<String, AnyView>) -> impl IntoView {
    view! { <For each=move || keys.get() key=String::clone children=move |key| child.run(key) /> }
}
