//! Dense maps from variables, labels and functions.

use std::marker::PhantomData;
use std::ops::{Index, IndexMut};

use miniagdac_ir::{Function, FunctionId, Label, Program, Var};

pub trait Key: Copy {
    fn place(self) -> usize;
}

impl Key for Var {
    fn place(self) -> usize {
        self.0 as usize
    }
}

impl Key for Label {
    fn place(self) -> usize {
        self.0 as usize
    }
}

impl Key for FunctionId {
    fn place(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Debug)]
pub struct Table<K, V>(Vec<V>, PhantomData<K>);

impl<K: Key, V: Default> Table<K, V> {
    fn with_length(length: usize) -> Self {
        Table(std::iter::repeat_with(V::default).take(length).collect(), PhantomData)
    }
}

impl<K: Key, V> Table<K, V> {
    /// Adds the value for the next key.
    pub fn push(&mut self, value: V) {
        self.0.push(value);
    }

    /// `None` for a key that is newer than the table.
    pub fn get(&self, key: K) -> Option<&V> {
        self.0.get(key.place())
    }

    pub fn values(&self) -> impl Iterator<Item = &V> {
        self.0.iter()
    }
}

impl<K, V> Default for Table<K, V> {
    fn default() -> Self {
        Table(Vec::new(), PhantomData)
    }
}

impl<V: Default> Table<Var, V> {
    pub fn of_variables(function: &Function) -> Self {
        Table::with_length(function.variable_count as usize)
    }
}

impl<V: Default> Table<Label, V> {
    pub fn of_labels(function: &Function) -> Self {
        Table::with_length(function.label_count as usize)
    }
}

impl<V: Default> Table<FunctionId, V> {
    pub fn of_functions(program: &Program) -> Self {
        Table::with_length(program.functions.len())
    }
}

impl<K: Key, V> Index<K> for Table<K, V> {
    type Output = V;
    fn index(&self, key: K) -> &V {
        &self.0[key.place()]
    }
}

impl<K: Key, V> IndexMut<K> for Table<K, V> {
    fn index_mut(&mut self, key: K) -> &mut V {
        &mut self.0[key.place()]
    }
}
