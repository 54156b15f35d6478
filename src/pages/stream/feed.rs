//! Listens to a WebSocket or to server-sent events, and keeps the lines until the worker can take them.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::future::poll_fn;
use std::num::NonZeroUsize;
use std::rc::Rc;

use futures::{FutureExt, SinkExt, StreamExt};
use gloo::timers::future::TimeoutFuture;
use gloo::utils::window;
use gloo_net::websocket::futures::WebSocket;
use gloo_net::websocket::{Message, State, WebSocketError};
use js_sys::Uint8Array;
use kindling_recipe::live::Tick;
use leptos::prelude::*;
use sse_core::{SseDecoder, SseEvent};
use wasm_streams::ReadableStream;
use web_sys::{AbortController, ReferrerPolicy, RequestCredentials, RequestInit, Response};

use crate::background::AbortOnDrop;
use crate::browser::{object, parse_json, settled};

/// Past either of these, the oldest lines are dropped.
const MAX_LINES: usize = 100_000;
const MAX_BYTES: NonZeroUsize = NonZeroUsize::new(50_000_000).unwrap();
const MIN_DELAY_MS: u32 = 500;
const MAX_DELAY_MS: u32 = 30_000;
const EVENT_STREAM: &str = "text/event-stream";
const CLOSED: &str = "The feed closed the connection.";

/// Dropping it closes the connection.
pub struct Feed {
    pub address: String,
    backlog: Rc<RefCell<Backlog>>,
    _listening: AbortOnDrop,
}

impl Feed {
    pub fn connect(address: String, status: RwSignal<Option<String>>) -> Self {
        let backlog = Rc::<RefCell<Backlog>>::default();
        let listener = Listener { address: address.clone(), backlog: backlog.clone(), status, delay: MIN_DELAY_MS };
        Self { address, backlog, _listening: AbortOnDrop::spawn(listener.run().boxed_local()) }
    }

    /// A tick that carries the next lines.
    pub fn take(&self, most: usize) -> Tick {
        let mut backlog = self.backlog.borrow_mut();
        let (lines, dropped) = (backlog.remove(most), std::mem::take(&mut backlog.dropped));
        Tick { lines, waiting: backlog.lines.len(), dropped, ..Tick::default() }
    }
}

#[derive(Default)]
struct Backlog {
    lines: VecDeque<String>,
    bytes: usize,
    dropped: u64,
}

impl Backlog {
    fn add(&mut self, message: &str) {
        let is_whole = !message.contains('\n') || parse_json(message).is_ok();
        for line in message.splitn(if is_whole { 1 } else { usize::MAX }, '\n').filter(|line| !line.trim().is_empty()) {
            self.bytes += line.len();
            self.lines.push_back(line.into());
        }
        while self.lines.len() > MAX_LINES || self.bytes > MAX_BYTES.get() {
            self.dropped += self.remove(self.lines.len().div_ceil(10)).len() as u64;
        }
    }

    fn remove(&mut self, count: usize) -> Vec<String> {
        let lines: Vec<_> = self.lines.drain(..count.min(self.lines.len())).collect();
        self.bytes -= lines.iter().map(String::len).sum::<usize>();
        lines
    }
}

struct Listener {
    address: String,
    backlog: Rc<RefCell<Backlog>>,
    status: RwSignal<Option<String>>,
    /// Before the next try.
    delay: u32,
}

impl Listener {
    async fn run(mut self) {
        self.tell("Connecting…".into());
        loop {
            let ending = if self.is_socket() { self.read_socket().await } else { self.read_events().await };
            let cause = ending.unwrap_or_else(|| self.unreachable().into());
            self.tell(format!("{cause} Trying again in {} s.", f64::from(self.delay) / 1000.0));
            TimeoutFuture::new(self.delay).await;
            self.delay = MAX_DELAY_MS.min(2 * self.delay);
        }
    }

    fn is_socket(&self) -> bool {
        self.address.starts_with("ws")
    }

    fn tell(&self, status: String) {
        self.status.try_set(Some(status));
    }

    fn receive(&mut self, message: &str) {
        // Only a message shows that the feed works: a server may accept each connection and close it at once.
        self.delay = MIN_DELAY_MS;
        self.backlog.borrow_mut().add(message);
    }

    fn unreachable(&self) -> &'static str {
        let is_plain = self.address.starts_with("ws:") || self.address.starts_with("http:");
        if is_plain && window().location().protocol().is_ok_and(|protocol| protocol == "https:") {
            "The feed cannot be reached. From a secure page, a browser may insist on wss:// or https://."
        } else if self.is_socket() {
            "The feed cannot be reached."
        } else {
            "The feed cannot be reached, or it does not allow other sites to read it."
        }
    }

    /// Gives why it ended, or `None` if the browser does not tell.
    async fn read_socket(&mut self) -> Option<String> {
        let mut socket = WebSocket::open(&self.address).ok()?;
        poll_fn(|context| socket.poll_ready_unpin(context)).await.ok()?;
        if matches!(socket.state(), State::Open) {
            self.tell("Connected.".into());
        }
        loop {
            match socket.next().await? {
                Ok(Message::Text(text)) => self.receive(&text),
                Ok(Message::Bytes(bytes)) => self.receive(&String::from_utf8_lossy(&bytes)),
                Err(WebSocketError::ConnectionClose(_)) => return Some(CLOSED.into()),
                Err(_) => return None,
            }
        }
    }

    /// The same for server-sent events. `EventSource` would hear only unnamed ones, and reconnect without backing off.
    async fn read_events(&mut self) -> Option<String> {
        let (request, abort) = (RequestInit::new(), AbortFetchOnDrop(AbortController::new().ok()?));
        request.set_headers(&object(&[("Accept", EVENT_STREAM.into())]));
        request.set_signal(Some(&abort.0.signal()));
        request.set_credentials(RequestCredentials::Omit);
        request.set_referrer_policy(ReferrerPolicy::NoReferrer);
        let response: Response = settled(window().fetch_with_str_and_init(&self.address, &request)).await.ok()?;
        if !response.ok() {
            return Some(format!("The feed answered {}.", response.status()));
        }
        let gives_events =
            response.headers().get("Content-Type").ok()?.is_some_and(|kind| kind.starts_with(EVENT_STREAM));
        let Some(body) = response.body().filter(|_| gives_events) else {
            return Some("The address does not give server-sent events.".into());
        };
        self.tell("Connected.".into());
        let (mut chunks, mut decoder) =
            (ReadableStream::from_raw(body).into_stream(), SseDecoder::with_limit(MAX_BYTES));
        while let Some(chunk) = chunks.next().await {
            let mut bytes = &Uint8Array::from(chunk.ok()?).to_vec()[..];
            while let Some(event) = decoder.next(&mut bytes) {
                match event {
                    Ok(SseEvent::Message(event)) => self.receive(&event.data),
                    Ok(SseEvent::Retry(_)) => {}
                    Err(_too_large) => self.backlog.borrow_mut().dropped += 1,
                }
            }
        }
        Some(CLOSED.into())
    }
}

struct AbortFetchOnDrop(AbortController);

impl Drop for AbortFetchOnDrop {
    fn drop(&mut self) {
        self.0.abort();
    }
}
