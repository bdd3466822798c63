//! Hands out ids for things that are new, of which none is given twice.

use rustc_hash::FxHashMap;

/// Each id that is taken, with the last number that was put after it.
#[derive(Default)]
pub struct UniqueIds(FxHashMap<String, usize>);

impl UniqueIds {
    pub fn avoiding<'a>(taken: impl IntoIterator<Item = &'a str>) -> Self {
        Self(taken.into_iter().map(|id| (id.to_string(), 1)).collect())
    }

    /// With a number after it, if it is taken.
    pub fn claim(&mut self, wanted: &str) -> String {
        let mut id = wanted.to_string();
        while self.0.contains_key(&id) {
            let count = self.0.entry(wanted.to_string()).or_default();
            *count += 1;
            id = format!("{wanted}-{count}");
        }
        self.0.insert(id.clone(), 1);
        id
    }
}

#[test]
fn a_taken_id_gets_the_first_free_number() {
    let mut ids = UniqueIds::avoiding(["a", "a-3"]);
    assert_eq!(["a", "a", "b", "b", "a-2"].map(|id| ids.claim(id)), ["a-2", "a-4", "b", "b-2", "a-2-2"]);
}
