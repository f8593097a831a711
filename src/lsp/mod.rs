//! `--lsp`: the language server.
//!
//! This thread reads messages, keeps the open texts and answers requests, on a small budget. Another
//! finds the `diagnostics` on the full one, so that no answer waits for a long check. A third writes,
//! so that a client that is slow to read holds up neither.

mod answers;
mod diagnostics;
mod library;
mod references;
mod text;
mod transport;
mod workspace;

use std::io::BufReader;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::process::ExitCode;
use std::sync::Arc;

use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{self as notices, Notification as _};
use lsp_types::request::{self as requests, Request as _};
use lsp_types::*;
use serde_json::{Value, json};

use crate::cli::Arguments;
use crate::failure::Failure;
use answers::Answers;
use diagnostics::Diagnostics;
use transport::Outbox;
use workspace::{Workspace, path_of};

/// Why a request has no answer.
struct Refusal(ErrorCode, String);

impl Refusal {
    fn new(reason: impl Into<String>) -> Refusal {
        Refusal(ErrorCode::RequestFailed, reason.into())
    }
}

enum Phase {
    Starting,
    Serving(Server),
    ShutDown,
}

struct Server {
    workspace: Arc<Workspace>,
    answers: Answers,
    diagnostics: Diagnostics,
    outbox: Outbox,
    can_watch_files: bool,
}

/// Serves until `exit` or the end of the input. The status is 0 if `shutdown` came before.
pub fn run(arguments: &Arguments) -> Result<ExitCode, Failure> {
    let no_thread = |error| Failure::io("cannot start a thread", &error);
    let (outbox, writer) = Outbox::open().map_err(no_thread)?;
    let (mut input, mut phase) = (BufReader::new(crate::stdio::input()), Phase::Starting);
    while let Some(message) = transport::receive(&mut input) {
        match (message, &mut phase) {
            (Err(malformed), _) => outbox.complain(malformed),
            (Ok(Message::Notification(it)), _) if it.method == notices::Exit::METHOD => break,
            (Ok(Message::Notification(it)), Phase::Serving(server)) => server.notice(it),
            (Ok(Message::Request(it)), Phase::Starting)
                if it.method == requests::Initialize::METHOD =>
            {
                phase = Phase::Serving(
                    Server::new(arguments, &it.params, outbox.clone()).map_err(no_thread)?,
                );
                outbox.send(Response::new_ok(it.id, introduction()));
            }
            (Ok(Message::Request(it)), _) => outbox.send(respond(&mut phase, it)),
            (Ok(Message::Notification(_) | Message::Response(_)), _) => {}
        }
    }
    if let Phase::Serving(server) = &phase {
        server.diagnostics.wait_briefly();
    }
    writer.finish(outbox);
    Ok(ExitCode::from(u8::from(!matches!(phase, Phase::ShutDown))))
}

fn respond(phase: &mut Phase, Request { id, method, params }: Request) -> Response {
    let outcome = match phase {
        Phase::Starting => {
            Err(Refusal(ErrorCode::ServerNotInitialized, "`initialize` comes first".into()))
        }
        Phase::ShutDown => {
            Err(Refusal(ErrorCode::InvalidRequest, "the server has shut down".into()))
        }
        Phase::Serving(server) => server.answer(&method, params),
    };
    if outcome.is_ok() && method == requests::Shutdown::METHOD {
        *phase = Phase::ShutDown;
    }
    match outcome {
        Ok(result) => Response { id, response_result: Ok(result) },
        Err(Refusal(code, reason)) => Response::new_err(id, code as i32, reason),
    }
}

fn introduction() -> InitializeResult {
    let synchronization = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::INCREMENTAL),
        save: Some(true.into()),
        ..Default::default()
    };
    let completion =
        CompletionOptions { trigger_characters: Some(vec![".".into()]), ..Default::default() };
    let rename = RenameOptions {
        prepare_provider: Some(true),
        work_done_progress_options: Default::default(),
    };
    let capabilities = ServerCapabilities {
        position_encoding: Some(PositionEncodingKind::UTF16),
        text_document_sync: Some(synchronization.into()),
        hover_provider: Some(true.into()),
        definition_provider: Some(OneOf::Left(true)),
        references_provider: Some(OneOf::Left(true)),
        rename_provider: Some(OneOf::Right(rename)),
        document_symbol_provider: Some(OneOf::Left(true)),
        completion_provider: Some(completion),
        document_formatting_provider: Some(OneOf::Left(true)),
        code_action_provider: Some(true.into()),
        ..Default::default()
    };
    let version = Some(env!("CARGO_PKG_VERSION").into());
    InitializeResult {
        capabilities,
        server_info: Some(ServerInfo { name: "miniagdac".into(), version }),
    }
}

impl Server {
    /// Of the client's `introduction`, what does not fit the protocol is ignored.
    fn new(arguments: &Arguments, introduction: &Value, outbox: Outbox) -> std::io::Result<Server> {
        let supports =
            |path| introduction["capabilities"].pointer(path) == Some(&Value::Bool(true));
        let workspace = Arc::new(Workspace::new(arguments, introduction));
        let nests_symbols =
            supports("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport");
        Ok(Server {
            answers: Answers::new(workspace.clone(), nests_symbols),
            diagnostics: Diagnostics::start(workspace.clone(), outbox.clone())?,
            can_watch_files: supports("/workspace/didChangeWatchedFiles/dynamicRegistration"),
            workspace,
            outbox,
        })
    }

    fn answer(&mut self, method: &str, params: Value) -> Result<Value, Refusal> {
        let outcome = catch_unwind(AssertUnwindSafe(|| self.dispatch(method, params)));
        self.diagnostics.wait_briefly();
        outcome.unwrap_or_else(|_| {
            self.answers.forget_all();
            Err(Refusal(
                ErrorCode::InternalError,
                "a bug in miniagdac: see the server's log".into(),
            ))
        })
    }

    fn dispatch(&mut self, method: &str, params: Value) -> Result<Value, Refusal> {
        use requests::*;
        macro_rules! route {
            ($($request:ident => $handler:ident,)*) => {
                match method {
                    $($request::METHOD => call::<$request>(params, |it| self.answers.$handler(it)),)*
                    Shutdown::METHOD => Ok(Value::Null),
                    Initialize::METHOD => Err(Refusal(ErrorCode::InvalidRequest, "the server has been initialized".into())),
                    _ => Err(Refusal(ErrorCode::MethodNotFound, format!("unknown method `{method}`"))),
                }
            };
        }
        route! {
            HoverRequest => hover,
            GotoDefinition => definition,
            References => references,
            PrepareRenameRequest => prepare_rename,
            Rename => rename,
            DocumentSymbolRequest => symbols,
            Completion => completion,
            Formatting => formatting,
            CodeActionRequest => actions,
        }
    }

    /// A notification has no answer, so one that is malformed is only logged.
    fn notice(&mut self, Notification { method, params }: Notification) {
        if let Err(error) = self.take_notice(&method, params) {
            let message = format!("ignored a malformed `{method}`: {error}");
            self.outbox.notify::<notices::LogMessage>(LogMessageParams {
                typ: MessageType::WARNING,
                message,
            });
        }
    }

    fn take_notice(&mut self, method: &str, params: Value) -> serde_json::Result<()> {
        use notices::*;
        use serde_json::from_value;
        let changed = match method {
            DidOpenTextDocument::METHOD => {
                let DidOpenTextDocumentParams { text_document: opened } = from_value(params)?;
                self.workspace.open(&opened.uri, opened.version, &opened.text);
                vec![opened.uri]
            }
            DidChangeTextDocument::METHOD => {
                let DidChangeTextDocumentParams { text_document, content_changes } =
                    from_value(params)?;
                self.workspace.change(&text_document.uri, text_document.version, content_changes);
                vec![text_document.uri]
            }
            DidSaveTextDocument::METHOD => {
                vec![from_value::<DidSaveTextDocumentParams>(params)?.text_document.uri]
            }
            DidCloseTextDocument::METHOD => {
                let DidCloseTextDocumentParams { text_document: closed } = from_value(params)?;
                self.workspace.close(&closed.uri);
                self.answers.forget(&closed.uri);
                vec![closed.uri]
            }
            DidChangeWatchedFiles::METHOD => {
                let DidChangeWatchedFilesParams { changes } = from_value(params)?;
                changes.into_iter().map(|it| it.uri).collect()
            }
            Initialized::METHOD if std::mem::take(&mut self.can_watch_files) => {
                let options = json!({ "watchers": [{ "globPattern": "**/*.ma" }] });
                let watch = json!({ "id": "sources", "method": DidChangeWatchedFiles::METHOD, "registerOptions": options });
                let method = requests::RegisterCapability::METHOD.into();
                self.outbox.send(Request::new(
                    0.into(),
                    method,
                    json!({ "registrations": [watch] }),
                ));
                Vec::new()
            }
            _ => Vec::new(),
        };
        changed.iter().for_each(|uri| self.diagnostics.touch(path_of(uri)));
        Ok(())
    }
}

fn call<R: requests::Request>(
    params: Value,
    handler: impl FnOnce(R::Params) -> Result<R::Result, Refusal>,
) -> Result<Value, Refusal> {
    let params = serde_json::from_value(params)
        .map_err(|it| Refusal(ErrorCode::InvalidParams, it.to_string()))?;
    Ok(json!(handler(params)?))
}
