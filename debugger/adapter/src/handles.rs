//! The numbers by which the editor refers to things during one stop.

use std::collections::HashMap;
use std::hash::Hash;

/// Gives the same number for the same key until it is cleared, and never gives that number again,
/// so that a late request cannot be taken for one about something else.
pub(crate) struct Handles<K, V> {
    first: i64,
    values: Vec<V>,
    numbers: HashMap<K, i64>,
}

impl<K: Eq + Hash, V> Handles<K, V> {
    pub(crate) fn new() -> Self {
        Handles { first: 1, values: Vec::new(), numbers: HashMap::new() }
    }

    pub(crate) fn insert(&mut self, key: K, value: V) -> i64 {
        *self.numbers.entry(key).or_insert_with(|| {
            self.values.push(value);
            self.first + self.values.len() as i64 - 1
        })
    }

    pub(crate) fn get(&self, number: i64) -> Option<&V> {
        self.values.get(usize::try_from(number.checked_sub(self.first)?).ok()?)
    }

    pub(crate) fn find(&self, key: &K) -> Option<&V> {
        self.get(*self.numbers.get(key)?)
    }

    pub(crate) fn clear(&mut self) {
        self.first += self.values.len() as i64;
        // The protocol's numbers have 31 bits. No request is a billion numbers late.
        if self.first > 1 << 30 {
            self.first = 1;
        }
        self.values.clear();
        self.numbers.clear();
    }
}
