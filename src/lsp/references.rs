//! References and renaming, across the workspace.
//!
//! A new name is tried out on a copy of the workspace. It is refused unless every name still means
//! what it did and no error is new, which covers captures, clashes and keywords alike.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use lsp_types::{
    Location, PrepareRenameResponse, Range, ReferenceParams, RenameParams,
    TextDocumentPositionParams, TextEdit, WorkspaceEdit,
};
use miniagdac_frontend::diagnostic::Coded;
use miniagdac_frontend::editor::{Kind, Reference};
use miniagdac_frontend::source::{Sources, Span};

use super::answers::{Answer, Answers};
use super::workspace::{identity, path_of, path_of_source};
use super::{Refusal, library};

/// The identity of a file, and an offset in it.
type Place = (PathBuf, u32);

/// What the cursor is on.
struct Subject {
    name: String,
    range: Range,
    kind: Kind,
    /// Its binder or declaration, or the several that it may mean.
    targets: Vec<Place>,
    /// The file of the cursor, and the folder that its imports come from.
    path: PathBuf,
    root: Option<PathBuf>,
}

/// The names of one file.
struct Survey {
    path: PathBuf,
    identity: PathBuf,
    text: String,
    names: Vec<Name>,
    errors: Vec<Coded>,
}

struct Name {
    start: u32,
    end: u32,
    range: Range,
    targets: Vec<Place>,
}

impl Survey {
    fn mentions<'a>(&'a self, subject: &'a Subject) -> impl Iterator<Item = &'a Name> {
        self.names.iter().filter(|it| {
            self.spelling(it) == subject.name
                && it.targets.iter().any(|it| subject.targets.contains(it))
        })
    }

    fn spelling(&self, name: &Name) -> &str {
        &self.text[name.start as usize..name.end as usize]
    }

    fn point_at(&self, name: &Name) -> String {
        let file = self.path.file_name().unwrap_or_default().display();
        format!(
            "`{}` at {file}:{}:{}",
            self.spelling(name),
            name.range.start.line + 1,
            name.range.start.character + 1
        )
    }
}

impl Answers {
    pub fn references(&mut self, params: ReferenceParams) -> Answer<Vec<Location>> {
        let Some(subject) = self.subject(&params.text_document_position) else { return Ok(None) };
        let mut locations = Vec::new();
        for survey in self.surveys(&subject, &[&subject.name]) {
            let uri = self.workspace.uri_of(&survey.path);
            let is_wanted = |it: &&Name| {
                params.context.include_declaration
                    || !subject.targets.contains(&(survey.identity.clone(), it.start))
            };
            locations.extend(
                survey
                    .mentions(&subject)
                    .filter(is_wanted)
                    .map(|it| Location::new(uri.clone(), it.range)),
            );
        }
        Ok(Some(locations))
    }

    pub fn prepare_rename(
        &mut self,
        place: TextDocumentPositionParams,
    ) -> Answer<PrepareRenameResponse> {
        let subject = self.subject(&place).map(renamable).transpose()?;
        Ok(subject.map(|it| PrepareRenameResponse::Range(it.range)))
    }

    pub fn rename(&mut self, params: RenameParams) -> Answer<WorkspaceEdit> {
        let subject = self.subject(&params.text_document_position);
        let subject = renamable(subject.ok_or_else(|| Refusal::new("there is no name here"))?)?;
        let new = params.new_name.trim();
        let fits = self
            .with_document(&subject.path, |it, _, _| Some(it.is_spelt_alike(&subject.name, new)));
        if fits != Some(true) {
            return Err(Refusal::new(format!(
                "`{new}` cannot stand where `{}` does",
                subject.name
            )));
        }
        let surveys = self.surveys(&subject, &[&subject.name, new]);
        let mut changes = Vec::new();
        for survey in &surveys {
            if let Some(unclear) = survey.mentions(&subject).find(|it| it.targets.len() > 1) {
                return Err(unclear_meaning(&survey.point_at(unclear)));
            }
            let edits: Vec<_> = survey
                .mentions(&subject)
                .map(|it| TextEdit::new(it.range, new.to_owned()))
                .collect();
            changes
                .extend((!edits.is_empty()).then(|| (self.workspace.uri_of(&survey.path), edits)));
        }
        self.try_out(&subject, new, &surveys)?;
        Ok(Some(WorkspaceEdit::new(changes.into_iter().collect())))
    }

    fn try_out(&self, subject: &Subject, new: &str, surveys: &[Survey]) -> Result<(), Refusal> {
        let (workspace, mut renamed) = (self.workspace.fork(), BTreeMap::new());
        for survey in surveys {
            let mut text = survey.text.clone();
            let starts: Vec<u32> = survey.mentions(subject).map(|it| it.start).collect();
            for &start in starts.iter().rev() {
                text.replace_range(start as usize..start as usize + subject.name.len(), new);
            }
            workspace.open(&workspace.uri_of(&survey.path), 0, &text);
            renamed.insert(&survey.identity, starts);
        }
        let moved = |file: &PathBuf, offset: u32| {
            let before =
                renamed.get(file).map_or(0, |it| it.partition_point(|start| *start < offset));
            (offset as usize + before * new.len() - before * subject.name.len()) as u32
        };
        let mut trial = Answers::new(Arc::new(workspace), false);
        for old in surveys {
            let Some(new_survey) = trial.survey(&old.path, &[]) else { continue };
            let count = |errors: &[Coded], code| errors.iter().filter(|it| it.code == code).count();
            let is_new = |it: &&Coded| {
                it.is_error() && count(&new_survey.errors, it.code) > count(&old.errors, it.code)
            };
            let is_kept = |name: &&Name| {
                let targets = name.targets.iter().map(|it| (it.0.clone(), moved(&it.0, it.1)));
                let found = new_survey
                    .names
                    .binary_search_by_key(&moved(&old.identity, name.start), |it| it.start);
                found.is_ok_and(|it| new_survey.names[it].targets.iter().cloned().eq(targets))
            };
            let clash = new_survey.errors.iter().find(is_new).map(|it| it.message.clone());
            let capture = || {
                Some(format!(
                    "{} would mean something else",
                    old.point_at(old.names.iter().find(|it| !is_kept(it))?)
                ))
            };
            if let Some(reason) = clash.or_else(capture) {
                return Err(Refusal::new(format!(
                    "cannot rename `{}` to `{new}`: {reason}",
                    subject.name
                )));
            }
        }
        Ok(())
    }

    fn subject(&mut self, cursor: &TextDocumentPositionParams) -> Option<Subject> {
        self.at(cursor, |document, offset, lines, _| {
            let reference = document.reference_at(offset)?;
            let kind = document.hover(reference.span.start)?.meanings.first()?.kind;
            let sources = document.sources();
            let place = |it: &Span| (identity(&path_of_source(sources.file(it.file))), it.start);
            Some(Subject {
                name: sources.text(reference.span).to_owned(),
                range: lines.range(reference.span),
                kind,
                targets: reference.targets.iter().map(place).collect(),
                path: path_of(&cursor.text_document.uri),
                root: document.root(),
            })
        })
    }

    /// The files that can see the subject, and have one of the `words`.
    fn surveys(&mut self, subject: &Subject, words: &[&str]) -> Vec<Survey> {
        let mut paths = vec![subject.path.clone()];
        if subject.kind != Kind::Variable {
            paths.extend(self.workspace.source_files(subject.root.clone()));
            paths.extend(subject.targets.iter().map(|it| it.0.clone()));
        }
        let (mut seen, workspace) = (BTreeSet::new(), self.workspace.clone());
        let has_word = |it: &Path| {
            workspace.read(it).is_ok_and(|text| words.iter().any(|it| text.contains(it)))
        };
        paths.retain(|it| seen.insert(identity(it)) && has_word(it));
        paths.iter().filter_map(|it| self.survey(it, &subject.targets)).collect()
    }

    /// It gives nothing for a file that neither has nor imports the `needed`, if there are any.
    fn survey(&mut self, path: &Path, needed: &[Place]) -> Option<Survey> {
        self.with_document(path, |document, lines, _| {
            let files = identities(document.sources());
            if !needed.is_empty() && !needed.iter().any(|it| files.contains(&it.0)) {
                return None;
            }
            let name = |it: Reference| Name {
                start: it.span.start,
                end: it.span.end,
                range: lines.range(it.span),
                targets: it
                    .targets
                    .iter()
                    .map(|it| (files[it.file.0 as usize].clone(), it.start))
                    .collect(),
            };
            let names = document.references().into_iter().map(name).collect();
            Some(Survey {
                path: path.to_owned(),
                identity: identity(path),
                text: lines.text.to_owned(),
                names,
                errors: document.errors(),
            })
        })
    }
}

fn identities(sources: &Sources) -> Vec<PathBuf> {
    sources.files().map(|(_, file)| identity(&path_of_source(file))).collect()
}

fn renamable(subject: Subject) -> Result<Subject, Refusal> {
    let name = &subject.name;
    if subject.targets.iter().all(|it| library::is_copy(&it.0)) {
        Err(Refusal::new(format!("`{name}` belongs to the built-in library")))
    } else if subject.kind == Kind::Module {
        Err(Refusal::new(format!("the module `{name}` has the name of its file")))
    } else if subject.targets.len() > 1 {
        Err(unclear_meaning(&format!("`{name}`")))
    } else {
        Ok(subject)
    }
}

fn unclear_meaning(name: &str) -> Refusal {
    Refusal::new(format!("cannot tell which {name} is meant: mend the error there first"))
}
