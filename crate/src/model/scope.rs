//! Nested bindings, with look-up in constant time however many there are.

use rustc_hash::FxHashMap;

use crate::syntax::Name;

pub(crate) struct Scope<T> {
    /// In the order of binding, each with the place of the binding that it hides.
    bindings: Vec<(Name, T, Option<usize>)>,
    innermost: FxHashMap<Name, usize>,
}

impl<T> Default for Scope<T> {
    fn default() -> Self {
        Self { bindings: Vec::new(), innermost: FxHashMap::default() }
    }
}

impl<T> Scope<T> {
    pub fn get(&self, name: &str) -> Option<&T> {
        self.innermost.get(name).map(|&place| &self.bindings[place].1)
    }

    pub fn contains(&self, name: &str) -> bool {
        self.innermost.contains_key(name)
    }

    pub fn bind(&mut self, name: &Name, value: T) {
        let hidden = self.innermost.insert(name.clone(), self.bindings.len());
        self.bindings.push((name.clone(), value, hidden));
    }

    /// The number of bindings, to [`Scope::leave`] to.
    pub fn depth(&self) -> usize {
        self.bindings.len()
    }

    /// Undoes all bindings but the first `depth`.
    pub fn leave(&mut self, depth: usize) {
        for (name, _, hidden) in self.bindings.drain(depth..).rev() {
            match hidden {
                Some(place) => self.innermost.insert(name, place),
                None => self.innermost.remove(&name),
            };
        }
    }
}
