//! The thread that checks the open files and publishes their diagnostics.
//!
//! Any change interrupts the check in hand. The changed file is checked first, then those that
//! import it and whatever was interrupted.

use std::collections::{BTreeMap, VecDeque};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use lsp_types::notification::PublishDiagnostics;
use lsp_types::{
    Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, NumberOrString,
    PublishDiagnosticsParams, Uri,
};
use miniagdac_frontend::diagnostic::Coded;
use miniagdac_frontend::editor::Checker;
use miniagdac_frontend::source::Span;

use super::transport::Outbox;
use super::workspace::{Buffer, Locator, Reader, Workspace, identity, path_of};

/// For so long after a change, an answer waits for the diagnostics, so that they come in order.
const PATIENCE: Duration = Duration::from_millis(200);

/// The handle on that thread.
pub struct Diagnostics {
    shared: Arc<Shared>,
    last_change: Instant,
}

#[derive(Default)]
struct Shared {
    queue: Mutex<Queue>,
    has_moved: Condvar,
    interrupt: Arc<AtomicBool>,
}

#[derive(Default)]
struct Queue {
    changed: Vec<PathBuf>,
    is_busy: bool,
}

impl Shared {
    fn queue(&self) -> MutexGuard<'_, Queue> {
        self.queue.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Diagnostics {
    pub fn start(workspace: Arc<Workspace>, outbox: Outbox) -> std::io::Result<Diagnostics> {
        let handle = Diagnostics { shared: Arc::default(), last_change: Instant::now() };
        let shared = handle.shared.clone();
        std::thread::Builder::new().spawn(move || {
            let (open, due) = Default::default();
            let worker = Worker { shared, workspace, outbox, open, due };
            miniagdac_frontend::with_deep_stack(|| worker.run())
        })?;
        Ok(handle)
    }

    /// Says that the file at `path` has been opened, changed, closed or deleted.
    pub fn touch(&mut self, path: PathBuf) {
        let mut queue = self.shared.queue();
        queue.changed.retain(|it| *it != path);
        queue.changed.push(path);
        queue.is_busy = true;
        self.shared.interrupt.store(true, Ordering::Relaxed);
        self.shared.has_moved.notify_all();
        self.last_change = Instant::now();
    }

    pub fn wait_briefly(&self) {
        let left = PATIENCE.saturating_sub(self.last_change.elapsed());
        drop(self.shared.has_moved.wait_timeout_while(self.shared.queue(), left, |it| it.is_busy));
    }
}

struct Worker {
    shared: Arc<Shared>,
    workspace: Arc<Workspace>,
    outbox: Outbox,
    open: BTreeMap<PathBuf, OpenFile>,
    due: VecDeque<PathBuf>,
}

struct OpenFile {
    checker: Checker,
    reader: Rc<Reader>,
    /// What was last published, and for which text.
    published: Option<(Arc<Buffer>, Vec<Diagnostic>)>,
    in_imports: ByFile,
}

type ByFile = Vec<(Uri, Vec<Diagnostic>)>;

impl Worker {
    fn run(mut self) {
        loop {
            self.next_changes().into_iter().rev().for_each(|path| self.schedule(path));
            if let Some(path) = self.due.pop_front()
                && self.check(&path).is_none()
            {
                self.due.push_back(path);
            }
        }
    }

    /// Waits for some, if nothing else is due.
    fn next_changes(&self) -> Vec<PathBuf> {
        let mut queue = self.shared.queue();
        while self.due.is_empty() && queue.changed.is_empty() {
            queue.is_busy = false;
            self.shared.has_moved.notify_all();
            queue = self.shared.has_moved.wait(queue).unwrap_or_else(PoisonError::into_inner);
        }
        self.shared.interrupt.store(false, Ordering::Relaxed);
        std::mem::take(&mut queue.changed).into_iter().rev().collect()
    }

    fn schedule(&mut self, changed: PathBuf) {
        let identity = identity(&changed);
        for (path, file) in &self.open {
            if file.reader.tried.borrow().contains(&identity) && !self.due.contains(path) {
                self.due.push_back(path.clone());
            }
        }
        self.due.retain(|it| *it != changed);
        self.due.push_front(changed);
    }

    /// Gives nothing if it was interrupted.
    fn check(&mut self, path: &Path) -> Option<()> {
        let Some(buffer) = self.workspace.buffer(path) else {
            if let Some(OpenFile { published, in_imports, .. }) = self.open.remove(path) {
                let own = published.map(|it| it.0.uri.clone());
                self.publish_closed(own.into_iter().chain(in_imports.into_iter().map(|it| it.0)));
            }
            return Some(());
        };
        let fresh = || {
            let (mut request, reader) = self.workspace.request(path);
            request.interrupt = self.shared.interrupt.clone();
            (Checker::new(request), reader)
        };
        let file = self.open.entry(path.to_owned()).or_insert_with(|| {
            let (checker, reader) = fresh();
            OpenFile { checker, reader, published: None, in_imports: Vec::new() }
        });
        file.reader.tried.take();
        let outcome = catch_unwind(AssertUnwindSafe(|| {
            file.checker.update(self.workspace.sources(path, buffer.text.clone()));
            let found = file.checker.diagnostics()?;
            Some(sort_out(&self.workspace, &file.checker, &found))
        }));
        let (own, in_imports) = outcome.unwrap_or_else(|_| {
            (file.checker, file.reader) = fresh();
            let message = "a bug in miniagdac has stopped the check: see the server's log".into();
            Some((vec![Diagnostic { message, ..blank(DiagnosticSeverity::ERROR) }], Vec::new()))
        })?;
        if !file.published.as_ref().is_some_and(|it| Arc::ptr_eq(&it.0, &buffer) && it.1 == own) {
            let params = PublishDiagnosticsParams::new(
                buffer.uri.clone(),
                own.clone(),
                Some(buffer.version),
            );
            self.outbox.notify::<PublishDiagnostics>(params);
            file.published = Some((buffer, own));
        }
        let old = std::mem::replace(&mut file.in_imports, in_imports.clone());
        let gone = old.iter().filter(|old| in_imports.iter().all(|new| new.0 != old.0));
        let new = in_imports.iter().filter(|it| !old.contains(it));
        self.publish_closed(gone.chain(new).map(|it| it.0.clone()));
        Some(())
    }

    /// A file that is not open has the diagnostics that the check of some importer has found.
    fn publish_closed(&self, uris: impl Iterator<Item = Uri>) {
        for uri in uris.filter(|it| self.workspace.buffer_like(&path_of(it)).is_none()) {
            let found = self.open.values().flat_map(|it| &it.in_imports).find(|it| it.0 == uri);
            let diagnostics = found.map(|it| it.1.clone()).unwrap_or_default();
            self.outbox.notify::<PublishDiagnostics>(PublishDiagnosticsParams::new(
                uri,
                diagnostics,
                None,
            ));
        }
    }
}

/// The file's own diagnostics, and those of its imports. An import with an error is marked too.
fn sort_out(
    workspace: &Workspace,
    checker: &Checker,
    found: &[Coded],
) -> (Vec<Diagnostic>, ByFile) {
    let mut locator = Locator::new(workspace, checker.sources());
    let (mut own, mut in_imports) = (Vec::new(), ByFile::new());
    for coded in found {
        let (span, diagnostic) = (coded.primary.span, translate(coded, &mut locator));
        if span.file == checker.main() {
            own.push(diagnostic);
            continue;
        }
        let location = locator.locate(span);
        match in_imports.iter_mut().find(|it| it.0 == location.uri) {
            Some((_, earlier)) => earlier.push(diagnostic),
            None => in_imports.push((location.uri.clone(), vec![diagnostic])),
        }
        let start = Span { file: checker.main(), start: 0, end: 0 };
        let range = locator.locate(checker.import_of(span.file).unwrap_or(start)).range;
        if coded.is_error() && own.iter().all(|it| it.range != range) {
            let related = DiagnosticRelatedInformation { location, message: coded.message.clone() };
            own.push(Diagnostic {
                range,
                message: format!(
                    "this import has an error: {}\nat {}",
                    coded.message,
                    checker.sources().position(span)
                ),
                related_information: Some(vec![related]),
                ..blank(DiagnosticSeverity::ERROR)
            });
        }
    }
    (own, in_imports)
}

fn translate(coded: &Coded, locator: &mut Locator) -> Diagnostic {
    let help = coded.help.iter().map(|it| format!("help: {it}"));
    let parts = [&coded.message, &coded.primary.message].into_iter().chain(&coded.notes).cloned();
    let lines: Vec<String> = parts.chain(help).filter(|it| !it.is_empty()).collect();
    let related = coded.secondary.iter().map(|it| DiagnosticRelatedInformation {
        location: locator.locate(it.span),
        message: it.message.clone(),
    });
    let related: Vec<_> = related.collect();
    Diagnostic {
        range: locator.locate(coded.primary.span).range,
        code: Some(NumberOrString::String(coded.code.to_owned())),
        message: lines.join("\n"),
        related_information: (!related.is_empty()).then_some(related),
        ..blank(if coded.is_error() {
            DiagnosticSeverity::ERROR
        } else {
            DiagnosticSeverity::WARNING
        })
    }
}

fn blank(severity: DiagnosticSeverity) -> Diagnostic {
    Diagnostic {
        severity: Some(severity),
        source: Some("miniagdac".into()),
        ..Diagnostic::default()
    }
}
