//! `lrmend lsp`: a language server for C or any grammar.
//!
//! One thread reads messages. The other answers them in order, and parses whenever none is waiting.
//! A change that arrives meanwhile cancels the parse, so a burst of keys costs one reparse.

mod capabilities;
mod features;
mod open_file;
mod server;
mod transport;

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, TryRecvError};
use std::thread;

use clap::ColorChoice;

use crate::args::LspArgs;
use crate::language::{AnyLanguage, Setup};
use crate::status::{Failure, Status};
use features::Served;
use server::Server;
use transport::Incoming;

pub fn run(args: LspArgs, color: ColorChoice) -> Result<Status, Failure> {
    let setup = Setup::new(&args.language, color)?;
    let (options, max_errors) = (setup.options.clone(), args.shown.limit());
    setup.with_stack(|| match &setup.language {
        AnyLanguage::C(c) => serve(Server::new(c.clone(), options, max_errors)),
        AnyLanguage::Grammar(table) => serve(Server::new(table.clone(), options, max_errors)),
    })
}

fn serve<L: Served>(mut server: Server<L>) -> Result<Status, Failure> {
    let interrupted = Arc::new(AtomicBool::new(false));
    let inbox = start_reader(Arc::clone(&interrupted));
    loop {
        interrupted.store(false, Ordering::SeqCst);
        let incoming = match inbox.try_recv() {
            Err(TryRecvError::Empty) if server.publish_next(&interrupted)? => continue,
            Err(_) => inbox.recv().ok(),
            Ok(incoming) => Some(incoming),
        };
        match incoming {
            Some(Ok(lsp_server::Message::Notification(it))) if it.method == "exit" => break,
            Some(Ok(message)) => server.handle(message)?,
            Some(Err(malformed)) => malformed.answer(&mut io::stdout().lock())?,
            None => break,
        }
    }
    // The protocol asks for status 1 if no `shutdown` came first.
    Ok(if server.is_shut_down() { Status::Clean } else { Status::Errors })
}

fn start_reader(interrupted: Arc<AtomicBool>) -> Receiver<Incoming> {
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || {
        let mut input = io::stdin().lock();
        while let Ok(Some(incoming)) = transport::read(&mut input) {
            // A request needs the parse that is running, so it must not cancel it.
            let is_change = matches!(&incoming, Ok(lsp_server::Message::Notification(it))
                if it.method == "textDocument/didChange");
            if sender.send(incoming).is_err() {
                break;
            }
            interrupted.fetch_or(is_change, Ordering::SeqCst);
        }
    });
    receiver
}
