//! The requests that concern one file. The front end's `editor` answers, and this translates.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use lsp_types::*;
use miniagdac_frontend::editor::{Description, Document, Kind, Symbol};

use super::Refusal;
use super::text::Lines;
use super::workspace::{Locator, Workspace, path_of};

pub type Answer<T> = Result<Option<T>, Refusal>;

pub struct Answers {
    pub(super) workspace: Arc<Workspace>,
    /// For the open files that have been asked about.
    documents: BTreeMap<PathBuf, Document>,
    nests_symbols: bool,
}

impl Answers {
    pub fn new(workspace: Arc<Workspace>, nests_symbols: bool) -> Answers {
        Answers { workspace, documents: BTreeMap::new(), nests_symbols }
    }

    pub fn forget(&mut self, uri: &Uri) {
        self.documents.remove(&path_of(uri));
    }

    pub fn forget_all(&mut self) {
        self.documents.clear();
    }

    /// Runs `work` on the present state of a file, unless that cannot be read.
    pub(super) fn with_document<T>(
        &mut self,
        path: &Path,
        work: impl FnOnce(&mut Document, &Lines, &Workspace) -> Option<T>,
    ) -> Option<T> {
        let text = self.workspace.read(path).ok()?;
        let fresh = || Document::new(self.workspace.request(path).0);
        let mut document = self.documents.remove(path).unwrap_or_else(fresh);
        document.update(self.workspace.sources(path, text.clone()));
        let answer = work(&mut document, &Lines::new(&text), &self.workspace);
        if self.workspace.buffer(path).is_some() {
            self.documents.insert(path.to_owned(), document);
        }
        answer
    }

    /// The same, with the offset of a position.
    pub(super) fn at<T>(
        &mut self,
        place: &TextDocumentPositionParams,
        work: impl FnOnce(&mut Document, u32, &Lines, &Workspace) -> Option<T>,
    ) -> Option<T> {
        self.with_document(&path_of(&place.text_document.uri), |document, lines, workspace| {
            work(document, lines.offset(place.position), lines, workspace)
        })
    }

    pub fn hover(&mut self, params: HoverParams) -> Answer<Hover> {
        Ok(self.at(&params.text_document_position_params, |document, offset, lines, _| {
            let hover = document.hover(offset)?;
            let parts: Vec<String> = hover.meanings.iter().map(explain).collect();
            let contents = HoverContents::Markup(markdown(parts.join("\n\n---\n\n")));
            Some(Hover { contents, range: Some(lines.range(hover.span)) })
        }))
    }

    pub fn definition(&mut self, params: GotoDefinitionParams) -> Answer<GotoDefinitionResponse> {
        Ok(self.at(&params.text_document_position_params, |document, offset, _, workspace| {
            let targets = document.reference_at(offset)?.targets;
            let mut locator = Locator::new(workspace, document.sources());
            Some(match targets[..] {
                [only] => locator.locate(only).into(),
                _ => targets.iter().map(|it| locator.locate(*it)).collect::<Vec<_>>().into(),
            })
        }))
    }

    pub fn completion(&mut self, params: CompletionParams) -> Answer<CompletionResponse> {
        Ok(self.at(&params.text_document_position, |document, offset, _, _| {
            let completions = document.completions(offset);
            let item = |(rank, it): (usize, Description)| CompletionItem {
                kind: Some(kinds(it.kind).0),
                detail: it.ty.or_else(|| (it.kind == Kind::Module).then(|| "module".into())),
                documentation: it.comment.map(|it| Documentation::MarkupContent(markdown(it))),
                sort_text: Some(format!("{rank:06}")),
                label: it.name,
                ..CompletionItem::default()
            };
            let items: Vec<_> = completions.items.into_iter().enumerate().map(item).collect();
            Some(match completions.is_filtered {
                true => CompletionList { is_incomplete: true, items }.into(),
                false => items.into(),
            })
        }))
    }

    pub fn symbols(&mut self, params: DocumentSymbolParams) -> Answer<DocumentSymbolResponse> {
        let (uri, nests) = (params.text_document.uri, self.nests_symbols);
        Ok(self.with_document(&path_of(&uri), |document, lines, _| {
            let symbols: Vec<_> =
                document.symbols().iter().map(|it| nested(it, document, lines)).collect();
            Some(if nests { symbols.into() } else { flat(symbols, None, &uri).into() })
        }))
    }

    /// A text that does not parse is left alone.
    pub fn formatting(&mut self, params: DocumentFormattingParams) -> Answer<Vec<TextEdit>> {
        let path = path_of(&params.text_document.uri);
        let Ok(text) = self.workspace.read(&path) else { return Ok(None) };
        let source = text.trim_start_matches('\u{FEFF}');
        let Ok(formatted) = miniagdac_frontend::format(source) else { return Ok(None) };
        let whole = Range::new(Position::default(), Lines::new(&text).position(text.len() as u32));
        let mark = &text[..text.len() - source.len()];
        let edit = self.edit(&path, whole, &format!("{mark}{formatted}"));
        Ok(Some(Vec::from_iter((formatted != source).then_some(edit))))
    }

    pub fn actions(&mut self, params: CodeActionParams) -> Answer<CodeActionResponse> {
        let CodeActionParams {
            text_document: TextDocumentIdentifier { uri }, range, context, ..
        } = params;
        let path = path_of(&uri);
        let found = self.with_document(&path, |document, lines, _| {
            let [start, end] = [range.start, range.end].map(|it| lines.offset(it));
            let actions = document.actions(start.min(end), start.max(end)).into_iter();
            let placed = actions.map(|it| {
                (lines.range(it.edit.span), it.mends.map(|it| lines.position(it.start)), it)
            });
            Some(placed.collect::<Vec<_>>())
        });
        let mut actions = Vec::new();
        for (range, mends, action) in found.into_iter().flatten() {
            let kind = if mends.is_some() {
                CodeActionKind::QUICKFIX
            } else {
                CodeActionKind::REFACTOR_REWRITE
            };
            let is_asked_for = |only: &Vec<CodeActionKind>| {
                only.iter().any(|it| kind.as_str().starts_with(it.as_str()))
            };
            if !context.only.as_ref().is_none_or(is_asked_for) {
                continue;
            }
            let mended = context.diagnostics.iter().filter(|it| Some(it.range.start) == mends);
            let edit = self.edit(&path, range, &action.edit.text);
            actions.push(CodeActionOrCommand::CodeAction(CodeAction {
                title: action.title,
                kind: Some(kind),
                diagnostics: Some(mended.cloned().collect::<Vec<_>>()).filter(|it| !it.is_empty()),
                edit: Some(WorkspaceEdit::new([(uri.clone(), vec![edit])].into())),
                ..CodeAction::default()
            }));
        }
        Ok(Some(actions))
    }

    /// An edit in the line ends that the client has.
    fn edit(&self, path: &Path, range: Range, text: &str) -> TextEdit {
        let line_end = self.workspace.buffer(path).map_or("\n", |it| it.line_end);
        TextEdit::new(range, text.replace('\n', line_end))
    }
}

fn markdown(value: String) -> MarkupContent {
    MarkupContent { kind: MarkupKind::Markdown, value }
}

fn explain(it: &Description) -> String {
    let code = |text: String| format!("```miniagda\n{text}\n```");
    let name = &it.name;
    let mut paragraphs = vec![code(match (&it.ty, it.kind) {
        (Some(ty), _) => format!("{name} : {ty}"),
        (None, Kind::Module) => format!("module {name}"),
        (None, Kind::Pattern) => format!("pattern {name}"),
        (None, _) => name.clone(),
    })];
    paragraphs.extend(it.comment.clone());
    if let Some(sized) = &it.sized {
        paragraphs.extend(["With its sizes:".to_owned(), code(format!("{name} : {sized}"))]);
    }
    if it.kind == Kind::Variable && (it.is_erased || it.ty.is_some()) {
        paragraphs.push(
            if it.is_erased {
                "This variable is erased: it does not exist at run time."
            } else {
                "This variable is kept at run time."
            }
            .to_owned(),
        );
    }
    if !it.context.is_empty() {
        paragraphs.extend(["In the context:".to_owned(), code(it.context.join("\n"))]);
    }
    paragraphs.join("\n\n")
}

fn kinds(kind: Kind) -> (CompletionItemKind, SymbolKind) {
    match kind {
        Kind::Module => (CompletionItemKind::MODULE, SymbolKind::MODULE),
        Kind::Type => (CompletionItemKind::ENUM, SymbolKind::ENUM),
        Kind::Constructor | Kind::Pattern => {
            (CompletionItemKind::CONSTRUCTOR, SymbolKind::CONSTRUCTOR)
        }
        Kind::Field => (CompletionItemKind::FIELD, SymbolKind::FIELD),
        Kind::Function => (CompletionItemKind::FUNCTION, SymbolKind::FUNCTION),
        Kind::Constant => (CompletionItemKind::CONSTANT, SymbolKind::CONSTANT),
        Kind::Operator => (CompletionItemKind::OPERATOR, SymbolKind::OPERATOR),
        _ => (CompletionItemKind::VARIABLE, SymbolKind::VARIABLE),
    }
}

#[expect(deprecated, reason = "the field cannot be left out")]
fn nested(symbol: &Symbol, document: &Document, lines: &Lines) -> DocumentSymbol {
    let children = symbol.children.iter().map(|it| nested(it, document, lines));
    DocumentSymbol {
        name: document.sources().text(symbol.name).to_owned(),
        detail: symbol.signature.clone(),
        kind: kinds(symbol.kind).1,
        tags: None,
        deprecated: None,
        range: lines.range(symbol.whole),
        selection_range: lines.range(symbol.name),
        children: (children.len() > 0).then(|| children.collect()),
    }
}

#[expect(deprecated, reason = "the field cannot be left out")]
fn flat(
    symbols: Vec<DocumentSymbol>,
    container: Option<&str>,
    uri: &Uri,
) -> Vec<SymbolInformation> {
    let with_children = |DocumentSymbol { name, kind, range, children, .. }| {
        let inner = flat(children.unwrap_or_default(), Some(&name), uri);
        let (location, container_name) =
            (Location::new(uri.clone(), range), container.map(String::from));
        let symbol = SymbolInformation {
            name,
            kind,
            tags: None,
            deprecated: None,
            location,
            container_name,
        };
        [symbol].into_iter().chain(inner)
    };
    symbols.into_iter().flat_map(with_children).collect()
}
