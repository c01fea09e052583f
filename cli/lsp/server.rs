//! The server's state, and which message goes to which feature.

use std::collections::BTreeMap;
use std::io;
use std::sync::atomic::AtomicBool;

use lrmend::Options;
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{self as notify, Notification as _};
use lsp_types::request::{self, Request as _};
use lsp_types::{
    DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams,
    MessageType, PublishDiagnosticsParams, ShowMessageParams, TextDocumentIdentifier, Uri,
};
use serde_json::{Value, json};

use super::capabilities::Client;
use super::features::{self, Legend, Served, View};
use super::open_file::OpenFile;
use crate::args::LARGEST_INPUT;

pub struct Server<L: Served> {
    language: L,
    options: Options,
    max_errors: usize,
    legend: Legend,
    phase: Phase,
    files: BTreeMap<Uri, OpenFile<L>>,
}

#[derive(Clone, Copy)]
enum Phase {
    Starting,
    Serving(Client),
    ShutDown,
}

type Answer = Result<Value, (ErrorCode, String)>;

impl<L: Served> Server<L> {
    pub fn new(language: L, options: Options, max_errors: usize) -> Server<L> {
        let (legend, files) = (Legend::new(language.table()), BTreeMap::new());
        Server { language, options, max_errors, legend, phase: Phase::Starting, files }
    }

    pub fn is_shut_down(&self) -> bool {
        matches!(self.phase, Phase::ShutDown)
    }

    pub fn handle(&mut self, message: Message) -> io::Result<()> {
        match (message, self.phase) {
            (Message::Request(Request { id, method, params }), _) => {
                send(match self.answer(&method, params) {
                    Ok(result) => Response::new_ok(id, result),
                    Err((code, message)) => Response::new_err(id, code as i32, message),
                })
            }
            (Message::Notification(Notification { method, params }), Phase::Serving(client)) => {
                let outcome = match &*method {
                    notify::DidOpenTextDocument::METHOD => self.open(params, client).map(|()| None),
                    notify::DidChangeTextDocument::METHOD => self.change(params).map(|()| None),
                    notify::DidCloseTextDocument::METHOD => self.close(params).map(Some),
                    _ => Ok(None),
                };
                match outcome {
                    Ok(None) => Ok(()),
                    Ok(Some(cleared)) => tell::<notify::PublishDiagnostics>(cleared),
                    // A notification has no response that could carry the error.
                    Err(reason) => tell::<notify::ShowMessage>(ShowMessageParams {
                        typ: MessageType::ERROR,
                        message: format!("lrmend ignored {method}: {reason}"),
                    }),
                }
            }
            _ => Ok(()),
        }
    }

    /// Works on the diagnostics of one changed file. Returns whether there was one.
    pub fn publish_next(&mut self, cancel: &AtomicBool) -> io::Result<bool> {
        let Phase::Serving(client) = self.phase else { return Ok(false) };
        let Some((uri, file)) = self.files.iter_mut().find(|(_, it)| it.is_unpublished) else {
            return Ok(false);
        };
        let version = Some(file.version);
        if let Some((document, positions)) = file.parsed(&self.language, &self.options, cancel) {
            let (table, legend) = (self.language.table(), &self.legend);
            let view = View { uri, document, positions, table, legend, client };
            let diagnostics = features::diagnostics(&view, self.max_errors);
            file.is_unpublished = false;
            let params = PublishDiagnosticsParams { uri: uri.clone(), diagnostics, version };
            tell::<notify::PublishDiagnostics>(params)?;
        }
        Ok(true)
    }

    fn answer(&mut self, method: &str, params: Value) -> Answer {
        let refuse = |code, message: &str| Err((code, message.to_owned()));
        let client = match (self.phase, method) {
            (Phase::Starting, request::Initialize::METHOD) => {
                let client = Client::new(&params);
                self.phase = Phase::Serving(client);
                return Ok(json!(client.greeting(self.legend.to_protocol())));
            }
            (Phase::Starting, _) => {
                return refuse(ErrorCode::ServerNotInitialized, "`initialize` must come first");
            }
            (Phase::ShutDown, _) => return refuse(ErrorCode::InvalidRequest, "already shut down"),
            (_, request::Initialize::METHOD) => {
                return refuse(ErrorCode::InvalidRequest, "already initialized");
            }
            (_, request::Shutdown::METHOD) => {
                self.phase = Phase::ShutDown;
                return Ok(Value::Null);
            }
            (Phase::Serving(client), _) => client,
        };
        let Some(feature) = features::for_method(method) else {
            return refuse(ErrorCode::MethodNotFound, &format!("no method `{method}`"));
        };
        self.run(feature, params, client).map_err(|reason| (ErrorCode::InvalidParams, reason))
    }

    fn run(
        &mut self,
        feature: features::Feature<L>,
        params: Value,
        client: Client,
    ) -> Result<Value, String> {
        let TextDocumentIdentifier { uri } = &features::decode(params["textDocument"].clone())?;
        let file = self.files.get_mut(uri).ok_or_else(|| not_open(uri))?;
        let parsed = file.parsed(&self.language, &self.options, &AtomicBool::new(false));
        let (document, positions) = parsed.ok_or("the file cannot be parsed")?;
        let (table, legend) = (self.language.table(), &self.legend);
        feature(&View { uri, document, positions, table, legend, client }, params)
    }

    fn open(&mut self, params: Value, client: Client) -> Result<(), String> {
        let DidOpenTextDocumentParams { text_document: it } = features::decode(params)?;
        if it.text.len() > LARGEST_INPUT {
            return Err(format!("the text is larger than {LARGEST_INPUT} bytes"));
        }
        self.files.insert(it.uri, OpenFile::new(it.text, it.version, client.unit));
        Ok(())
    }

    fn change(&mut self, params: Value) -> Result<(), String> {
        let params: DidChangeTextDocumentParams = features::decode(params)?;
        let uri = &params.text_document.uri;
        let file = self.files.get_mut(uri).ok_or_else(|| not_open(uri))?;
        file.version = params.text_document.version;
        params.content_changes.into_iter().try_for_each(|change| file.change(change))
    }

    /// Gives the message that clears the file's diagnostics.
    fn close(&mut self, params: Value) -> Result<PublishDiagnosticsParams, String> {
        let DidCloseTextDocumentParams { text_document: it } = features::decode(params)?;
        self.files.remove(&it.uri);
        Ok(PublishDiagnosticsParams::new(it.uri, Vec::new(), None))
    }
}

fn not_open(uri: &Uri) -> String {
    format!("{} is not open", uri.as_str())
}

fn tell<N: notify::Notification>(params: N::Params) -> io::Result<()> {
    send(Notification::new(N::METHOD.to_owned(), params))
}

fn send(message: impl Into<Message>) -> io::Result<()> {
    message.into().write(&mut io::stdout().lock())
}
