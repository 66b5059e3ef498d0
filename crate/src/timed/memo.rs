//! A table of results that are costly to work out and likely to be wanted again.

use std::cell::RefCell;
use std::hash::Hash;

use rustc_hash::FxHashMap;

/// A table starts afresh when it has so many entries.
const CAPACITY: usize = 1 << 12;

pub struct Memo<K, V>(RefCell<FxHashMap<K, V>>);

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self(RefCell::default())
    }
}

impl<K: Hash + Eq, V: Clone> Memo<K, V> {
    pub fn get(&self, key: &K) -> Option<V> {
        self.0.borrow().get(key).cloned()
    }

    pub fn keep(&self, key: K, value: V) {
        let mut table = self.0.borrow_mut();
        if table.len() == CAPACITY {
            table.clear();
        }
        table.insert(key, value);
    }

    pub fn recall<E>(&self, key: &K, work_out: impl FnOnce() -> Result<V, E>) -> Result<V, E>
    where
        K: Clone,
    {
        self.get(key).map_or_else(|| work_out().inspect(|value| self.keep(key.clone(), value.clone())), Ok)
    }
}
