//! What this tab is doing: where it is, the projects it has open, files on their way in, and the run in training.

mod documents;
mod downloads;
mod imports;
mod open_project;
mod training;
mod upload;

use std::sync::OnceLock;

use gloo::events::{EventListener, EventListenerOptions};
use gloo::utils::window;
use kindling_recipe::{Error, Result};
use leptos::prelude::*;

pub use documents::take_documents;
use downloads::Download;
pub use imports::Incoming;
pub use open_project::{OpenProject, Saving};
pub use training::{Status, Training};
pub use upload::{NamedFile, Upload};

use crate::browser::is_embedded;
use crate::route::Route;

#[derive(Clone, Copy)]
pub struct Session {
    pub route: RwSignal<Route>,
    /// Every project that this tab has opened. One that could not be saved lives on here.
    pub projects: RwSignal<Vec<OpenProject>>,
    pub incoming: RwSignal<Vec<Incoming>>,
    pub downloads: RwSignal<Vec<Download>>,
    pub training: RwSignal<Option<Training>>,
    /// Messages that stay until they are dismissed.
    pub notices: RwSignal<Vec<String>>,
    root: StoredValue<Owner>,
}

static SESSION: OnceLock<Session> = OnceLock::new();

/// The first call must come from the root component, which then owns the signals.
pub fn session() -> Session {
    *SESSION.get_or_init(Session::start)
}

impl Session {
    fn start() -> Self {
        let this = Self {
            route: RwSignal::new(Route::current()),
            projects: RwSignal::default(),
            incoming: RwSignal::default(),
            downloads: RwSignal::default(),
            training: RwSignal::default(),
            notices: RwSignal::default(),
            root: StoredValue::new(Owner::current().unwrap_or_default()),
        };
        EventListener::new(&window(), "hashchange", move |_| this.follow_address()).forget();
        let options = EventListenerOptions::enable_prevent_default();
        let ask_first = move |event: &web_sys::Event| {
            if !is_embedded() && untrack(|| this.would_lose_work()) {
                event.prevent_default();
            }
        };
        EventListener::new_with_options(&window(), "beforeunload", options, ask_first).forget();
        this
    }

    pub fn go(self, route: Route) {
        // Back must not open a link once more, nor step through a frame.
        if is_embedded() || matches!(Route::current(), Route::Open(_)) {
            return self.redirect(route);
        }
        drop(window().location().set_hash(&route.href()));
        self.follow_address();
    }

    /// Goes there without leaving a step for Back.
    pub fn redirect(self, route: Route) {
        drop(window().location().replace(&route.href()));
        self.follow_address();
    }

    fn follow_address(self) {
        let route = Route::current();
        if self.route.with_untracked(|shown| *shown != route) {
            self.route.set(route);
        }
    }

    /// The project on screen, once it is open.
    pub fn project(self) -> Option<OpenProject> {
        self.route.with(|route| match route {
            Route::Project(id, _) => self.find_project(id),
            _ => None,
        })
    }

    pub fn notify(self, message: String) {
        self.notices.update(|notices| {
            notices.retain(|notice| *notice != message);
            notices.push(message);
        });
    }

    /// Does something in the background, and says so if it fails.
    pub fn attempt(self, work: impl Future<Output = Result<()>> + 'static) {
        leptos::task::spawn_local(async move {
            if let Err(Error { message, .. }) = work.await {
                self.notify(message);
            }
        });
    }

    fn would_lose_work(self) -> bool {
        self.is_training() || self.projects.get().iter().any(|project| project.saving.get() != Saving::Saved)
    }

    /// Makes signals that outlive the view in which it was asked for.
    fn lasting<T>(self, make: impl FnOnce() -> T) -> T {
        self.root.get_value().with(make)
    }
}
