//! All that the person has chosen: the settings of the task `stream`, and the screen's own.

use kindling_features::cells::name_words;
use kindling_recipe::read::ColumnType;
use kindling_recipe::settings::{ColumnName, Kind, Setting, Settings, Values};
use kindling_recipe::tasks::stream::{Stream, WindowKind};
use kindling_recipe::words::quoted;
use kindling_recipe::{Error, Result, ensure};
use kindling_stream::online::Policy;
use kindling_stream::{Millis, millis};
use kindling_table::{Column, Table};
use kindling_task_stream::suggest::{names_a_time, suggest};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::lines::ARRIVED;

const USER_WORDS: &[&str] = &["user", "userid", "uid", "visitor", "customer", "client", "card", "author", "session"];
const ITEM_WORDS: &[&str] = &["page", "item", "itemid", "product", "movie", "movieid", "url", "action", "event"];
const EXPIRY_WINDOWS: f64 = 12.0;
const REPLAYED_WINDOWS_A_SECOND: f64 = 4.0;

kindling_recipe::choices! {
    Scope {
        SoFar = "so_far" "The path so far",
        Window = "window" "The path within the window",
    }
}

kindling_recipe::settings! {
    /// A table or a saved model is named by its id in the project.
    Controls {
        /// Where the events come from.
        "Source" source: String = "clicks".into();
        /// A WebSocket (ws:// or wss://) or server-sent events (http:// or https://), with JSON or text lines.
        "Address" address: String = String::new();
        /// How fast the stream's own time passes.
        "Speed" speed: f64 = 1.0, 0.001 to 1e10;
        /// The share of events that are held up, by four seconds on average.
        "Held up, in %" late_percent: f64 = 1.0, 0 to 100;
        /// A table of sequences, whose moves the simulated visitors then copy.
        "Visitors behave like" chain: String = String::new();
        /// The same seed gives the same events.
        "Seed" seed: u32 = 0;
        /// Whose event it is. Each has a state of their own.
        "User" user: Option<ColumnName> = None;
        /// What a user visits or takes: the steps of a path.
        "Item" item: Option<ColumnName> = None;
        /// Where hashtags and topics are looked for.
        "Text" text: Option<ColumnName> = None;
        /// How long a silent user is remembered. Unless set, twelve windows.
        "Expiry, in seconds" expiry_seconds: Option<f64> = None, 0.001 to 1e10;
        /// What is checked against the frequent sequences.
        "Match" scope: Scope = Scope::SoFar;
        /// What scores each event.
        "Model" model: String = "none".into();
        /// The right answer, which arrives with the event and is looked at only after the guess.
        "Label" target: Option<ColumnName> = None;
        /// What is done when the stream changes.
        "Keeping up" policy: Policy = Policy::Always;
        /// How many groups k-means keeps.
        "Groups" groups: u32 = 5, 1 to 8;
        /// After this many events, an old one counts half.
        "Half-life, in events" half_life: f64 = 2_000.0, 10 to 1e9;
        /// An event is odd from this many times the usual distance to its group.
        "Odd from" odd_from: f64 = 4.0, 1 to 1_000;
        /// How many events Collect keeps.
        "Events to collect" collect: u32 = 10_000, 1 to 200_000;
    }
}

/// What has to start again after a setting has changed.
pub(super) enum Change {
    Source,
    Counting,
    Model,
    Nothing,
}

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Setup {
    #[serde(rename = "stream")]
    pub stream: Stream,
    #[serde(rename = "controls")]
    pub controls: Controls,
    /// Whether the columns have been given their roles.
    #[serde(rename = "guessed")]
    pub guessed: bool,
}

impl Default for Setup {
    fn default() -> Self {
        let (window_seconds, slide_seconds, lateness_seconds) = (Some(5.0), Some(1.0), Some(2.0));
        let stream = Stream { window_seconds, slide_seconds, lateness_seconds, ..Stream::default() };
        Self { stream, controls: Controls::default(), guessed: false }
    }
}

impl Setup {
    pub fn declared() -> Vec<Setting> {
        [Stream::declared(), Controls::declared()].concat()
    }

    pub fn values(&self) -> Values {
        values_of(&self.stream).into_iter().chain(values_of(&self.controls)).collect()
    }

    /// `text` is as a form holds it. The key `window` takes "session" or a slide, a slash, and a length.
    pub fn set(&mut self, key: &str, text: &str) -> Result<Change> {
        if let Some((slide, length)) = text.split_once('/').filter(|_| key == "window") {
            self.set("windows", if slide == "session" { slide } else { "fixed" })?;
            self.set("slide_seconds", if slide == "session" { "" } else { slide })?;
            return self.set("window_seconds", length);
        }
        match Stream::declared().iter().any(|setting| setting.key == key) {
            true => self.stream = changed(&self.stream, key, text)?,
            false => self.controls = changed(&self.controls, key, text)?,
        }
        match key {
            "source" | "address" => {
                let Controls { source, address, .. } = self.controls.clone();
                *self = Self { controls: Controls { source, address, ..Controls::default() }, ..Self::default() };
            }
            // A saved model is not put aside without being asked.
            "model" if self.saved_model().is_some() => self.controls.policy = Policy::ByButton,
            _ => {}
        }
        Ok(match key {
            "source" | "address" | "chain" | "seed" => Change::Source,
            "model" | "target" | "groups" | "half_life" => Change::Model,
            "rate" if self.is_simulated() => Change::Nothing,
            "speed" | "late_percent" | "scope" | "policy" | "odd_from" | "collect" => Change::Nothing,
            _ => Change::Counting,
        })
    }

    /// Gives a new source's columns their roles, and chooses a model that suits them.
    pub fn guess(&mut self, sample: &Table) {
        if std::mem::replace(&mut self.guessed, true) {
            return;
        }
        let first = |suits: &dyn Fn(&Column) -> bool| sample.columns().iter().find(|column| suits(column)).map(name);
        let named = |words: &[&str]| {
            let has_word = |column: &Column| name_words(column.name()).iter().any(|word| words.contains(&&**word));
            first(&|column| column.kind() != ColumnType::Text && has_word(column))
        };
        let (user, text) = (named(USER_WORDS), first(&|column| column.kind() == ColumnType::Text));
        let item = named(ITEM_WORDS).filter(|item| user.as_ref().is_some_and(|user| user != item));
        let has_few_levels = |column: &&Column| {
            column.categories().is_some_and(|own| own.levels().len() <= 50) && Some(name(column)) != user
        };
        let mut labels = sample.columns().iter().filter(has_few_levels).map(name);
        let (key, target) = (labels.clone().next(), labels.next_back());
        let is_measured = |column: &Column| column.kind() == ColumnType::Number && !names_a_time(column.name());
        let value = first(&|column| is_measured(column) && ![&user, &item].contains(&&Some(name(column))));
        let model = match () {
            () if item.is_some() => "next",
            () if text.is_some() && target.is_some() => "predict",
            () if value.is_some() => "groups",
            () => "none",
        };
        let policy = if self.is_simulated() && model != "groups" { Policy::OnDrift } else { Policy::Always };
        (self.stream.key, self.stream.value) = (item.clone().or(key), value);
        self.controls = Controls { user, item, text, target, model: model.into(), policy, ..self.controls.clone() };
        self.stream.time = first(&|column| column.kind() == ColumnType::Date && column.name() != ARRIVED)
            .or_else(|| first(&|column| column.name() == ARRIVED));
        if self.replayed_table().is_some() {
            self.guess_replay(sample);
        }
    }

    fn guess_replay(&mut self, table: &Table) {
        match Stream::from_values(&suggest(table).values) {
            Ok(Stream { time: time @ Some(_), window_seconds: Some(window), sort, .. }) => {
                let (key, value) = (self.stream.key.take(), self.stream.value.take());
                self.stream = Stream { time, key, value, sort, window_seconds: Some(window), ..Stream::default() };
                self.controls.speed = window * REPLAYED_WINDOWS_A_SECOND;
            }
            // At a rate that makes it last about a minute.
            _ => {
                let rate = libm::exp10(libm::log10(table.rows().max(1) as f64 / 60.0).round()).clamp(1.0, 10_000.0);
                (self.stream.time, self.stream.rate) = (None, rate);
            }
        }
    }

    /// The settings to count by. Sessions are the users', if there are any.
    pub fn counting(&self) -> Stream {
        let user = self.controls.user.clone().filter(|_| self.stream.windows == WindowKind::Session);
        let window_seconds = Some(self.window_seconds());
        Stream { key: user.or(self.stream.key.clone()), window_seconds, ..self.stream.clone() }
    }

    pub fn window_seconds(&self) -> f64 {
        self.stream.window_seconds.unwrap_or(5.0)
    }

    pub fn window(&self) -> Millis {
        millis(self.window_seconds())
    }

    pub fn expiry(&self) -> Millis {
        millis(self.controls.expiry_seconds.unwrap_or(EXPIRY_WINDOWS * self.window_seconds()))
    }

    pub fn is_simulated(&self) -> bool {
        ["clicks", "posts", "payments"].contains(&&*self.controls.source)
    }

    pub fn is_feed(&self) -> bool {
        self.controls.source == "feed"
    }

    pub fn is_timed_by_arrival(&self) -> bool {
        !self.is_simulated()
            && self.table().is_none()
            && self.stream.time.as_ref().is_some_and(|time| time.0 == ARRIVED)
    }

    pub fn replayed_table(&self) -> Option<u32> {
        self.controls.source.parse().ok()
    }

    pub fn table(&self) -> Option<u32> {
        self.replayed_table().or(self.controls.chain.parse().ok())
    }

    pub fn saved_model(&self) -> Option<u32> {
        self.controls.model.parse().ok()
    }

    pub fn check_address(&self) -> Result<()> {
        let scheme = self.controls.address.split_once("://").map(|(scheme, _)| scheme);
        ensure!(
            !self.is_feed() || matches!(scheme, Some("ws" | "wss" | "http" | "https")),
            "Type the feed's address first. It starts with ws:// or wss:// for a WebSocket, or with http:// or https:// \
             for server-sent events."
        );
        Ok(())
    }
}

fn name(column: &Column) -> ColumnName {
    ColumnName(column.name().into())
}

fn values_of(settings: &impl Serialize) -> Values {
    serde_json::to_value(settings).and_then(serde_json::from_value).unwrap_or_default()
}

fn changed<S: Settings + Serialize>(settings: &S, key: &str, text: &str) -> Result<S> {
    let kind = S::declared().iter().find(|setting| setting.key == key).map(|setting| setting.kind);
    let not_a_number = |_| Error::new(format!("{} is not a number. Write it like 1500 or 2.5.", quoted(text)));
    let value = match kind {
        _ if text.trim().is_empty() => Value::Null,
        Some(Kind::Integer | Kind::Number | Kind::Switch) => serde_json::from_str(text).map_err(not_a_number)?,
        Some(Kind::Text) => text.trim().into(),
        _ => text.into(),
    };
    S::from_values(&values_of(settings).into_iter().chain([(key.into(), value)]).collect())
}
