//! The server's state, and which message goes to which feature.

use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::sync::atomic::AtomicBool;

use lsp_server::{ErrorCode, Notification, Request};
use lsp_types::MessageType;
use serde::Deserialize;
use serde_json::{Value, json};

use super::features::{self, Feature};
use super::inbox::Inbox;
use super::open_file::OpenFile;
use super::protocol::transport::{self, Answer};
use super::protocol::{APPLY_COMMAND, Client, address, decode, name_in, path_of, surrogates};
use super::workspace::Workspace;
use crate::input::LARGEST_INPUT;
use crate::setup::Setup;

pub struct Server<'s> {
    setup: &'s Setup,
    name: &'static str,
    version: &'s str,
    /// `None` before `initialize`.
    client: Option<Client>,
    is_shut_down: bool,
    files: BTreeMap<String, OpenFile<'s>>,
    /// The open documents of no known language. They get no diagnostics, and empty answers.
    left_alone: BTreeSet<String>,
    workspace: Workspace<'s>,
    /// The requests that the server has made, which number them.
    requests_sent: u32,
}

impl<'s> Server<'s> {
    pub fn new(setup: &'s Setup, name: &'static str, version: &'s str) -> Server<'s> {
        Server {
            setup,
            name,
            version,
            client: None,
            is_shut_down: false,
            files: BTreeMap::new(),
            left_alone: BTreeSet::new(),
            workspace: Workspace::new(setup),
            requests_sent: 0,
        }
    }

    pub fn is_shut_down(&self) -> bool {
        self.is_shut_down
    }

    /// Works on the diagnostics of one changed file that no waiting message changes again. Returns
    /// whether there was one.
    pub fn publish_next(&mut self, inbox: &Inbox) -> io::Result<bool> {
        let (Some(client), false) = (&self.client, self.is_shut_down) else { return Ok(false) };
        let is_due =
            |(uri, file): (&String, &OpenFile)| file.is_unpublished && !inbox.has_change_of(uri);
        if !self.files.iter().any(is_due) && !inbox.is_empty() {
            return Ok(false);
        }
        self.workspace.catch_up(&mut self.files);
        let Some((uri, file)) = self.files.iter_mut().find(|it| is_due((it.0, it.1))) else {
            // The files that a change may reach come after the one that was changed.
            return Ok(self
                .files
                .values_mut()
                .find(|it| it.is_unadapted)
                .map(OpenFile::adapt)
                .is_some());
        };
        if let Some(view) = file.view(uri, client, inbox.interruption()) {
            let diagnostics = features::diagnostics(&view, self.setup.max_errors);
            let params = json!({"uri": uri, "diagnostics": diagnostics, "version": view.version});
            file.is_unpublished = false;
            transport::notify("textDocument/publishDiagnostics", params)?;
        }
        Ok(true)
    }

    pub fn notice(&mut self, Notification { method, params }: Notification) -> io::Result<()> {
        let (Some(client), false) = (&self.client, self.is_shut_down) else { return Ok(()) };
        let outcome = match &*method {
            "textDocument/didOpen" => open(self.setup, client, params).map(|(uri, file)| {
                self.left_alone.remove(&uri);
                self.files.remove(&uri).into_iter().for_each(OpenFile::close);
                match file {
                    Some(file) => drop(self.files.insert(uri, file)),
                    None => drop(self.left_alone.insert(uri)),
                }
            }),
            "textDocument/didChange" if self.is_left_alone(&params) => Ok(()),
            "textDocument/didChange" => self.change(params),
            "textDocument/didClose" if let Ok(uri) = address(&params) => {
                self.files.remove(uri).into_iter().for_each(OpenFile::close);
                self.workspace.notice(&method, &params);
                if self.left_alone.remove(uri) {
                    return Ok(());
                }
                let cleared = json!({"uri": uri, "diagnostics": []});
                return transport::notify("textDocument/publishDiagnostics", cleared);
            }
            "initialized"
                if client.watches_files && self.setup.languages.projects().next().is_some() =>
            {
                self.requests_sent += 1;
                let watching = Workspace::watching();
                return transport::request(
                    self.requests_sent,
                    "client/registerCapability",
                    watching,
                );
            }
            _ => {
                self.workspace.notice(&method, &params);
                Ok(())
            }
        };
        // A notification has no response that could carry the error.
        outcome.or_else(|reason| {
            let message = format!("{} ignored {method}: {reason}", self.name);
            transport::notify(
                "window/showMessage",
                json!({"type": MessageType::ERROR, "message": message}),
            )
        })
    }

    /// `None` if `interruption` was set before the answer was ready.
    pub fn answer(
        &mut self,
        request: &Request,
        interruption: &AtomicBool,
    ) -> io::Result<Option<Answer>> {
        let refuse = |code, message: &str| Err((code, message.to_owned()));
        let Request { method, params, .. } = request;
        Ok(Some(match (&self.client, &**method) {
            _ if self.is_shut_down => refuse(ErrorCode::InvalidRequest, "already shut down"),
            (None, "initialize") => {
                self.workspace.start(params);
                let client = self.client.insert(Client::new(params, self.name));
                Ok(client.greeting(self.version).to_string())
            }
            (None, _) => refuse(ErrorCode::ServerNotInitialized, "`initialize` must come first"),
            (_, "initialize") => refuse(ErrorCode::InvalidRequest, "already initialized"),
            (_, "shutdown") => {
                self.is_shut_down = true;
                Ok(Value::Null.to_string())
            }
            (_, "workspace/executeCommand") => self.execute(params)?,
            (Some(client), _) => {
                let Some(feature) = features::for_method(method) else {
                    return Ok(Some(refuse(
                        ErrorCode::MethodNotFound,
                        &format!("no method `{method}`"),
                    )));
                };
                if self.is_left_alone(params) {
                    return Ok(Some(Ok(Value::Null.to_string())));
                }
                self.workspace.catch_up(&mut self.files);
                let result = run(feature, &mut self.files, client, params, interruption);
                return Ok(result.map_err(|reason| (ErrorCode::InvalidParams, reason)).transpose());
            }
        }))
    }

    fn is_left_alone(&self, params: &Value) -> bool {
        address(params).is_ok_and(|uri| self.left_alone.contains(uri))
    }

    /// Asks the client to make the edit of a code action that was sent as a command.
    fn execute(&mut self, params: &Value) -> io::Result<Answer> {
        let repair = &params["arguments"][0];
        let file = repair["uri"].as_str().and_then(|uri| self.files.get(uri));
        let (true, Some(file)) = (params["command"] == APPLY_COMMAND, file) else {
            return Ok(Err((
                ErrorCode::InvalidParams,
                "this is no repair of an open file".to_owned(),
            )));
        };
        if repair["version"] != file.version {
            return Ok(Err((ErrorCode::ContentModified, "the text has changed".to_owned())));
        }
        self.requests_sent += 1;
        transport::request(
            self.requests_sent,
            "workspace/applyEdit",
            json!({"edit": repair["edit"]}),
        )?;
        Ok(Ok(Value::Null.to_string()))
    }

    fn change(&mut self, mut params: Value) -> Result<(), String> {
        let file = file(&mut self.files, address(&params)?)?;
        file.version = decode(params["textDocument"]["version"].take())?;
        // The client waits for the diagnostics of this version, whatever becomes of its changes.
        file.is_unpublished = true;
        let changes: Vec<_> = decode(params["contentChanges"].take())?;
        changes.into_iter().try_for_each(|change| file.change(change))
    }
}

fn run(
    feature: Feature,
    files: &mut BTreeMap<String, OpenFile>,
    client: &Client,
    params: &Value,
    interruption: &AtomicBool,
) -> Result<Option<String>, String> {
    let uri = address(params)?;
    match file(files, uri)?.view(uri, client, interruption) {
        Some(view) => feature(&view, params.clone()),
        None => Ok(None),
    }
}

/// Gives no file for a document of no known language.
fn open<'s>(
    setup: &'s Setup,
    client: &Client,
    mut params: Value,
) -> Result<(String, Option<OpenFile<'s>>), String> {
    #[derive(Deserialize)]
    #[serde(rename_all = "camelCase")]
    struct Item {
        uri: String,
        #[serde(default)]
        language_id: String,
        version: i32,
        text: String,
    }
    address(&params)?;
    let Item { uri, language_id, version, text } = decode(params["textDocument"].take())?;
    let text = surrogates::restore(None, text, None);
    if text.len() > LARGEST_INPUT {
        return Err(format!("the text is larger than {LARGEST_INPUT} bytes"));
    }
    let path = name_in(&uri);
    let Some(language) = setup.languages.of_document(&language_id, &path, text.as_bytes()) else {
        return Ok((uri, None));
    };
    let mut options = setup.options_for(language);
    options.start.take_if(|_| setup.check_start(language).is_err());
    let file = OpenFile::new(language, path_of(&uri), options, text, version, client.unit);
    Ok((uri, Some(file)))
}

fn file<'f, 's>(
    files: &'f mut BTreeMap<String, OpenFile<'s>>,
    uri: &str,
) -> Result<&'f mut OpenFile<'s>, String> {
    files.get_mut(uri).ok_or_else(|| format!("{uri} is not open"))
}
