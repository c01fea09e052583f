//! The messages that wait to be handled, and what they say about each other.

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver};
use std::{io, thread};

use lsp_server::{Message, Notification, Request};
use serde_json::json;

use super::features::is_about_whole_text;
use super::protocol::address;
use super::protocol::transport::{self, Incoming};

/// Each message looks at those behind it, so this keeps the work for a flood of them linear.
const MOST_WAITING: usize = 1024;

pub struct Inbox {
    reader: Receiver<Incoming>,
    waiting: VecDeque<Incoming>,
    /// Set by a change that has arrived since the last [`Inbox::collect`].
    interrupted: Arc<AtomicBool>,
}

impl Inbox {
    /// Starts the thread that reads standard input.
    pub fn start() -> Inbox {
        let (sender, reader) = mpsc::channel();
        let interrupted = Arc::new(AtomicBool::new(false));
        let flag = Arc::clone(&interrupted);
        thread::spawn(move || {
            let mut input = io::stdin().lock();
            while let Ok(Some(incoming)) = transport::read(&mut input) {
                // A request needs the parse that is running, so it must not interrupt it.
                let interrupts =
                    matches!(&incoming, Ok(Message::Notification(it)) if is_change(it));
                if sender.send(incoming).is_err() {
                    break;
                }
                flag.fetch_or(interrupts, Ordering::SeqCst);
            }
        });
        Inbox { reader, waiting: VecDeque::new(), interrupted }
    }

    /// Takes in what has arrived, without waiting.
    pub fn collect(&mut self) {
        self.interrupted.store(false, Ordering::SeqCst);
        let room = MOST_WAITING.saturating_sub(self.waiting.len());
        self.waiting.extend(self.reader.try_iter().take(room));
    }

    pub fn interruption(&self) -> &AtomicBool {
        &self.interrupted
    }

    /// Waits for a message if there is none. `None` means the end of the input.
    pub fn next(&mut self) -> Option<Incoming> {
        let next = self.waiting.pop_front().or_else(|| self.reader.recv().ok());
        self.collect();
        next
    }

    /// Makes an interrupted request the next message again.
    pub fn put_back(&mut self, request: Request) {
        self.waiting.push_front(Ok(request.into()));
    }

    pub fn is_empty(&self) -> bool {
        self.waiting.is_empty()
    }

    pub fn has_change_of(&self, uri: &str) -> bool {
        self.notifications().any(|it| is_change(it) && address(&it.params) == Ok(uri))
    }

    pub fn is_cancelled(&self, request: &Request) -> bool {
        let id = json!(request.id);
        self.notifications().any(|it| it.method == "$/cancelRequest" && it.params["id"] == id)
    }

    /// Whether a waiting change makes the answer useless. An editor can still use the answer about
    /// a cursor, such as completions that it filters as the word grows, unless it has asked again.
    pub fn is_outdated(&self, request: &Request) -> bool {
        let Ok(uri) = address(&request.params) else { return false };
        let asks_again = |incoming: &Incoming| {
            matches!(incoming, Ok(Message::Request(it))
                if it.method == request.method && address(&it.params) == Ok(uri))
        };
        self.has_change_of(uri)
            && (is_about_whole_text(&request.method) || self.waiting.iter().any(asks_again))
    }

    fn notifications(&self) -> impl Iterator<Item = &Notification> {
        self.waiting.iter().filter_map(|incoming| match incoming {
            Ok(Message::Notification(it)) => Some(it),
            _ => None,
        })
    }
}

fn is_change(notification: &Notification) -> bool {
    notification.method == "textDocument/didChange"
}
