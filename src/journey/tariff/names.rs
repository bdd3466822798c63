//! Dense ids for the names that fares use.

use rustc_hash::FxHashMap;

use crate::model::Id;

pub struct Names<'a, I>(FxHashMap<&'a str, I>);

impl<'a, I: Id> Names<'a, I> {
    pub fn new() -> Self {
        Self(FxHashMap::default())
    }

    /// A name that is new gets the next id.
    pub fn id(&mut self, name: &'a str) -> I {
        let next = I::new(self.0.len());
        *self.0.entry(name).or_insert(next)
    }

    pub fn id_of(&mut self, name: &'a Option<String>) -> Option<I> {
        name.as_deref().map(|name| self.id(name))
    }
}
