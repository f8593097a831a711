//! The global names that a module can use: its own, and those that it imports.

use std::collections::BTreeSet;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::globals::{ConstructorId, DataId, FunctionId, Globals};
use super::messages::ScopeError;
use super::surface::{ANY_MODULE, STANDARD};
use super::{Failure, Result};
use crate::source::Span;
use crate::syntax::cst::{Associativity, Import, Path};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Meaning {
    Function(FunctionId),
    Data(DataId),
    Constructor(ConstructorId),
    /// A declaration whose error has been reported, and whose type is not known.
    Broken,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fixity {
    pub associativity: Associativity,
    pub level: u8,
}

/// One meaning of a name. An operator has a fixity.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Entry {
    meaning: Meaning,
    fixity: Option<Fixity>,
}

#[derive(Clone, Default)]
struct Names {
    entries: FxHashMap<Rc<str>, Vec<Entry>>,
    /// The names that have had a fixity, which every printing of a type asks for.
    operators: BTreeSet<Rc<str>>,
}

/// What a module offers to its importers.
#[derive(Clone, Default)]
pub struct Interface {
    names: Rc<Names>,
    qualified: Vec<(Rc<str>, Rc<Names>)>,
}

#[derive(Clone, Default)]
pub struct Scope {
    module: Rc<str>,
    own: Names,
    /// The entries of `own` in order, and whether each is private.
    declared: Vec<(Rc<str>, Entry, bool)>,
    /// The entries that have been taken out of `own`, each with the mark at which that happened.
    hidden: Vec<(usize, Rc<str>, Entry)>,
    imported: Names,
    qualified: FxHashMap<Rc<str>, Vec<Rc<Names>>>,
    passed_on: Interface,
    pub is_private: bool,
}

impl Meaning {
    pub fn as_constructor(self) -> Option<ConstructorId> {
        if let Meaning::Constructor(id) = self { Some(id) } else { None }
    }

    /// Its name, and where it is declared.
    pub fn declaration(self, globals: &Globals) -> Option<(&Rc<str>, Span)> {
        Some(match self {
            Meaning::Function(id) => (&globals.functions[id].name, globals.functions[id].span),
            Meaning::Data(id) => (&globals.data_types[id].name, globals.data_types[id].span),
            Meaning::Constructor(id) => {
                (&globals.constructors[id].name, globals.constructors[id].span)
            }
            Meaning::Broken => return None,
        })
    }
}

impl Names {
    fn get(&self, name: &str) -> &[Entry] {
        self.entries.get(name).map_or(&[], Vec::as_slice)
    }

    /// A declaration that is reached by two routes is one declaration.
    fn add(&mut self, name: &Rc<str>, entry: Entry) {
        self.operators.extend(entry.fixity.map(|_| name.clone()));
        let entries = self.entries.entry(name.clone()).or_default();
        if !entries.contains(&entry) {
            entries.push(entry);
        }
    }

    fn iter(&self) -> impl Iterator<Item = (&Rc<str>, Entry)> {
        self.entries
            .iter()
            .flat_map(|(name, entries)| entries.iter().map(move |entry| (name, *entry)))
    }

    fn operators(&self) -> impl Iterator<Item = (&Rc<str>, Entry)> {
        self.operators
            .iter()
            .flat_map(|name| self.get(name).iter().map(move |entry| (name, *entry)))
    }

    fn remove(&mut self, name: &str, entry: Entry) {
        let Some(entries) = self.entries.get_mut(name) else { return };
        if let Some(position) = entries.iter().rposition(|it| *it == entry) {
            entries.remove(position);
        }
        if entries.is_empty() {
            self.entries.remove(name);
            self.operators.remove(name);
        }
    }
}

impl Interface {
    /// The names in an import's list. A type brings its constructors.
    fn select(&self, import: &Import, globals: &Globals) -> Result<Rc<Names>> {
        let Some(only) = &import.only else { return Ok(self.names.clone()) };
        let mut chosen = Names::default();
        for name in only {
            let entries = self.names.get(&name.text);
            if entries.is_empty() {
                let missing =
                    ScopeError::NotExported { name: &name.text, module: &import.module.text };
                return Err(missing.at(name.span).into());
            }
            for entry in entries {
                chosen.add(&name.text, *entry);
                let Meaning::Data(data) = entry.meaning else { continue };
                for &id in &globals.data_types[data].constructors {
                    let entry = Entry { meaning: Meaning::Constructor(id), fixity: None };
                    let name = &globals.constructors[id].name;
                    if self.offers(name, entry.meaning) {
                        chosen.add(name, entry);
                    }
                }
            }
        }
        Ok(Rc::new(chosen))
    }

    pub fn offers(&self, name: &str, meaning: Meaning) -> bool {
        self.names.get(name).iter().any(|entry| entry.meaning == meaning)
    }
}

impl Scope {
    pub fn new(module: Rc<str>) -> Scope {
        Scope { module, ..Scope::default() }
    }

    pub fn import(&mut self, import: &Import, from: &Interface, globals: &Globals) -> Result<()> {
        let names = from.select(import, globals)?;
        let operators = from.names.operators();
        for (name, entry) in operators.chain(names.iter().filter(|_| import.alias.is_none())) {
            self.imported.add(name, entry);
            if import.is_public {
                Rc::make_mut(&mut self.passed_on.names).add(name, entry);
            }
        }
        let qualifier = import.alias.as_ref().unwrap_or(&import.module).text.clone();
        // What `Std` calls `Map.size` is also `Std.Map.size`.
        for (inner, names) in from.qualified.iter().filter(|_| import.only.is_none()) {
            self.qualified
                .entry(format!("{qualifier}.{inner}").into())
                .or_default()
                .push(names.clone());
        }
        let is_whole = import.alias.is_none() && import.only.is_none();
        let inherited = from.qualified.iter().filter(|_| is_whole).cloned();
        for (qualifier, names) in inherited.chain([(qualifier, names)]) {
            let known = self.qualified.entry(qualifier.clone()).or_default();
            if !known.iter().any(|it| Rc::ptr_eq(it, &names)) {
                known.push(names.clone());
                self.passed_on.qualified.extend(import.is_public.then_some((qualifier, names)));
            }
        }
        Ok(())
    }

    pub fn into_interface(mut self) -> Interface {
        let names = Rc::make_mut(&mut self.passed_on.names);
        for (name, entry, _) in self.declared.iter().filter(|(.., is_private)| !is_private) {
            names
                .entries
                .entry(name.clone())
                .or_default()
                .retain(|other| entry.overloads(other) || self.own.get(name).contains(other));
            names.add(name, *entry);
        }
        self.passed_on
    }

    /// The declaration of this module that a new one of this name would clash with.
    pub fn rival(&self, name: &str, is_constructor: bool) -> Option<Meaning> {
        let mut meanings = self.own.get(name).iter().map(|entry| entry.meaning);
        meanings
            .find(|it| *it != Meaning::Broken && !(is_constructor && it.as_constructor().is_some()))
    }

    pub fn module(&self) -> &str {
        &self.module
    }

    pub fn is_own(&self, name: &str, meaning: Meaning) -> bool {
        self.own.get(name).iter().any(|it| it.meaning == meaning)
    }

    pub fn own_fixity(&self, operator: &str) -> Option<Fixity> {
        self.own.get(operator).first()?.fixity
    }

    pub fn declare(&mut self, name: &Rc<str>, meaning: Meaning, fixity: Option<Fixity>) {
        let entry = Entry { meaning, fixity };
        if !self.own.get(name).contains(&entry) {
            self.own.add(name, entry);
            self.declared.push((name.clone(), entry, self.is_private));
        }
    }

    pub fn mark(&self) -> usize {
        self.declared.len()
    }

    pub fn forget_since(&mut self, mark: usize) {
        for (index, (name, entry, _)) in self.declared.drain(mark..).enumerate().rev() {
            self.own.remove(&name, entry);
            while let Some((_, name, entry)) = self.hidden.pop_if(|it| it.0 >= mark + index) {
                self.own.add(&name, entry);
            }
        }
    }

    /// Takes a meaning from an own name. It returns when the next declaration is forgotten.
    pub fn hide(&mut self, name: &str, meaning: Meaning) {
        if let Some(&entry) = self.own.get(name).iter().find(|it| it.meaning == meaning) {
            self.own.remove(name, entry);
            self.hidden.push((self.mark(), name.into(), entry));
        }
    }

    pub fn was_hidden(&self, meaning: Meaning) -> bool {
        self.hidden.iter().any(|(.., entry)| entry.meaning == meaning && entry.fixity.is_none())
    }

    /// Own names win over imported ones, unless they overload them.
    fn bare(&self, name: &str) -> impl Iterator<Item = Entry> {
        let own = self.own.get(name);
        let is_visible = |it: &&Entry| own.iter().all(|own| own.overloads(it) && own != *it);
        own.iter().chain(self.imported.get(name).iter().filter(is_visible)).copied()
    }

    /// All that `qualifier.name` may mean. The qualifier is a module, or else a type.
    pub fn meanings(&self, qualifier: Option<&str>, name: &str, globals: &Globals) -> Vec<Meaning> {
        let Some(qualifier) = qualifier else {
            return self.bare(name).map(|it| it.meaning).collect();
        };
        if qualifier == STANDARD {
            return Vec::from_iter(globals.standard.named(name));
        }
        if qualifier == ANY_MODULE {
            let all = [&self.own, &self.imported]
                .into_iter()
                .chain(self.qualified.values().flatten().map(|it| &**it));
            let mut found: Vec<_> = all
                .flat_map(|names| names.get(name))
                .filter_map(|it| it.meaning.as_constructor())
                .collect();
            found.sort();
            found.dedup();
            if found.is_empty() {
                return self.meanings(None, name, globals);
            }
            return found.into_iter().map(Meaning::Constructor).collect();
        }
        if let [Entry { meaning: Meaning::Data(data), .. }] = self.own.get(qualifier)
            && let Some(own) = self.constructor_of(*data, name, globals)
        {
            return vec![own];
        }
        let own =
            Some(&self.own).filter(|it| qualifier == &*self.module && !it.get(name).is_empty());
        let imported = self.qualified.get(qualifier).filter(|_| own.is_none());
        let imported = imported.into_iter().flatten().map(|it| &**it);
        let mut meanings = Vec::new();
        for entry in own.into_iter().chain(imported).flat_map(|names| names.get(name)) {
            meanings.extend((!meanings.contains(&entry.meaning)).then_some(entry.meaning));
        }
        if meanings.is_empty() {
            let (outer, ty) =
                qualifier.rsplit_once('.').map_or((None, qualifier), |it| (Some(it.0), it.1));
            if let [Meaning::Data(data)] = self.meanings(outer, ty, globals)[..] {
                meanings.extend(self.constructor_of(data, name, globals));
            }
        }
        meanings
    }

    fn constructor_of(&self, data: DataId, name: &str, globals: &Globals) -> Option<Meaning> {
        let mut all = globals.data_types[data].constructors.iter().copied();
        let id = all.find(|id| &*globals.constructors[*id].name == name)?;
        let meaning = Meaning::Constructor(id);
        (!globals.constructors[id].is_private || self.is_own(name, meaning)).then_some(meaning)
    }

    /// One meaning, or the several of a constructor or an operator.
    pub fn resolve(&self, path: &Path, globals: &Globals) -> Result<Vec<Meaning>> {
        self.resolve_among(path, globals, std::iter::empty())
    }

    /// The same, where an unknown name may also be a misspelling of one of the `locals`.
    pub fn resolve_among<'a>(
        &'a self,
        path: &'a Path,
        globals: &Globals,
        locals: impl Iterator<Item = &'a str>,
    ) -> Result<Vec<Meaning>> {
        let meanings = self.meanings(path.qualifier.as_deref(), &path.text, globals);
        if meanings.contains(&Meaning::Broken) {
            return Err(Failure::Echo);
        }
        let name = &path.text;
        if meanings.is_empty() {
            let error = self.unknown(path, locals).at(path.span);
            if error.spelling.is_none() && self.lacks_standard(name) {
                return Err(error
                    .help("`Std` has one: add `import Std` before the declarations")
                    .into());
            }
            return Err(error.into());
        }
        let is_overloaded = || {
            meanings.iter().all(|it| it.as_constructor().is_some())
                || self.bare(name).all(|entry| entry.fixity.is_some())
        };
        if meanings.len() > 1 && !is_overloaded() {
            let spellings = meanings.iter().filter_map(|it| self.spelling(*it, globals, |_| false));
            return Err(ScopeError::Clash { name, spellings: spellings.collect() }
                .at(path.span)
                .into());
        }
        Ok(meanings)
    }

    fn lacks_standard(&self, name: &str) -> bool {
        !self.qualified.contains_key("Std") && super::standard::declares(name)
    }

    fn unknown<'a>(
        &'a self,
        path: &'a Path,
        locals: impl Iterator<Item = &'a str>,
    ) -> ScopeError<'a> {
        if path.qualifier.as_deref() == Some(STANDARD) {
            return ScopeError::NeedsStd;
        }
        let name = &*path.text;
        let offers = |names: &Vec<Rc<Names>>| names.iter().any(|it| !it.get(name).is_empty());
        let qualifier = self.qualified.iter().filter(|it| offers(it.1)).map(|it| it.0).min();
        let nearest = |known: &mut dyn Iterator<Item = &'a str>| {
            let near = known.map(|it| (strsim::osa_distance(name, it), it));
            near.filter(|it| it.0 * 3 <= name.len() && it.0 > 0).min().map(|it| it.1)
        };
        let in_its_module = || {
            let written = path.qualifier.as_deref()?;
            let near =
                nearest(&mut self.imported_names(Some(written)).into_iter().map(|it| &**it))?;
            Some(format!("{written}.{near}"))
        };
        let similar = || {
            let known = self.own.iter().chain(self.imported.iter()).map(|it| &**it.0);
            nearest(&mut known.chain(locals)).map(String::from)
        };
        let elsewhere = qualifier.map(|it| format!("{it}.{name}"));
        let suggestion = elsewhere.or_else(in_its_module).or_else(similar);
        ScopeError::Unknown {
            qualifier: path.qualifier.as_deref().filter(|it| *it != ANY_MODULE),
            name,
            suggestion,
        }
    }

    pub fn is_constructor(&self, name: &str) -> bool {
        self.bare(name).any(|entry| entry.meaning.as_constructor().is_some())
    }

    pub fn is_bound(&self, name: &str) -> bool {
        self.bare(name).next().is_some()
    }

    pub fn fixity(&self, operator: &str, span: Span) -> Result<Fixity> {
        let mut fixities = self.bare(operator).filter_map(|entry| entry.fixity);
        match fixities.next() {
            None => Err(ScopeError::UnknownOperator { operator }.at(span).into()),
            Some(first) if fixities.all(|it| it == first) => Ok(first),
            Some(_) => Err(ScopeError::FixityClash { operator }.at(span).into()),
        }
    }

    /// Each operator in scope, by what it means.
    pub fn operators(&self) -> FxHashMap<Meaning, (Rc<str>, Fixity)> {
        let all = self.imported.operators().chain(self.own.operators());
        all.filter_map(|(name, it)| Some((it.meaning, (name.clone(), it.fixity?)))).collect()
    }

    /// The names that imports bring, bare or after `qualifier`, some more than once.
    pub fn imported_names(&self, qualifier: Option<&str>) -> Vec<&Rc<str>> {
        let Some(qualifier) = qualifier else { return self.imported.entries.keys().collect() };
        self.qualified
            .get(qualifier)
            .into_iter()
            .flatten()
            .flat_map(|it| it.entries.keys())
            .collect()
    }

    pub fn qualifiers(&self) -> impl Iterator<Item = &Rc<str>> {
        self.qualified.keys()
    }

    /// The types that have a name here, some more than once.
    pub fn data_types(&self) -> impl Iterator<Item = DataId> {
        let qualified = self.qualified.values().flatten().flat_map(|names| names.iter());
        self.own.iter().chain(qualified).filter_map(|(_, entry)| match entry.meaning {
            Meaning::Data(id) => Some(id),
            _ => None,
        })
    }

    /// The shortest way to write `meaning` here, where `is_local` tells the names that are shadowed.
    pub fn spelling(
        &self,
        meaning: Meaning,
        globals: &Globals,
        is_local: impl Fn(&str) -> bool,
    ) -> Option<String> {
        let name = meaning.declaration(globals)?.0;
        let selects = |qualifier: Option<&str>| {
            let found = self.meanings(qualifier, name, globals);
            found == [meaning]
                || found.contains(&meaning) && found.iter().all(|it| it.as_constructor().is_some())
        };
        if !is_local(name) && selects(None) {
            return Some(name.to_string());
        }
        let qualifiers = self.qualified.keys().chain([&self.module]).filter(|it| selects(Some(it)));
        qualifiers.min_by_key(|it| (it.len(), *it)).map(|qualifier| format!("{qualifier}.{name}"))
    }
}

impl Entry {
    /// Constructors overload each other, and so do operators of one fixity.
    fn overloads(&self, other: &Entry) -> bool {
        let is_constructor = |it: &Entry| it.meaning.as_constructor().is_some();
        self.fixity == other.fixity
            && (self.fixity.is_some() || is_constructor(self) && is_constructor(other))
    }
}
