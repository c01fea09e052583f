//! The command `lsp`: a language server.
//!
//! One thread reads messages. The other handles them in order, and publishes diagnostics as soon as
//! no change is waiting. A change that arrives meanwhile interrupts the work, so a burst of keys
//! costs one reparse.

mod features;
mod inbox;
mod open_file;
mod protocol;
mod state;
mod workspace;

use lsp_server::{ErrorCode, Message};

use crate::setup::Setup;
use crate::status::{Failure, Status};
use inbox::Inbox;
use protocol::transport;
use state::Server;

pub fn run(setup: &Setup, name: &'static str, version: &str) -> Result<Status, Failure> {
    setup.check_start(setup.languages.first())?;
    setup.with_stack(|| serve(Server::new(setup, name, version), Inbox::start()))
}

fn serve(mut server: Server, mut inbox: Inbox) -> Result<Status, Failure> {
    loop {
        inbox.collect();
        if server.publish_next(&inbox)? {
            continue;
        }
        match inbox.next() {
            Some(Ok(Message::Notification(it))) if it.method == "exit" => break,
            Some(Ok(Message::Notification(it))) => server.notice(it)?,
            Some(Ok(Message::Request(request))) => {
                let answer = if inbox.is_cancelled(&request) {
                    Some(Err((ErrorCode::RequestCanceled, "cancelled".to_owned())))
                } else if inbox.is_outdated(&request) {
                    Some(Err((ErrorCode::ContentModified, "the text has changed".to_owned())))
                } else {
                    server.answer(&request, inbox.interruption())?
                };
                match answer {
                    Some(answer) => transport::respond(&request.id, answer)?,
                    None => inbox.put_back(request),
                }
            }
            Some(Ok(Message::Response(_))) => {}
            Some(Err(malformed)) => malformed.answer()?,
            None => break,
        }
    }
    // The protocol asks for status 1 if no `shutdown` came first.
    Ok(if server.is_shut_down() { Status::Clean } else { Status::Errors })
}
