//! A shadow stack that indexes the live frames, for queries that would otherwise walk the links.
//!
//! Only frame entry updates it. Frames that have ended are popped lazily, the next time that it is
//! used, so returns and jumps cost nothing.

use blockscope_ir::DeclId;

use super::event::ExecResult;
use super::system_vec::{self, SystemVec};
use crate::bytecode::ScopeId;

/// An index in the shadow stack. Older frames come first.
pub(super) type ActivationIndex = u32;

pub(super) struct Activation {
    pub(super) address: u32,
    pub(super) scope: ScopeId,
    /// Its frame number, which does not count hidden frames.
    pub(super) number: u32,
    pub(super) static_link: Option<ActivationIndex>,
    /// How many links lead from here to the end of the chain.
    pub(super) chain_length: u32,
    /// The previous activation of the same block.
    previous: Option<ActivationIndex>,
}

pub(super) struct Activations {
    live: SystemVec<Activation>,
    /// The most recent activation of each scope.
    most_recent: Vec<Option<ActivationIndex>>,
    lookups: LookupCache,
}

/// The results of dynamic lookups, so that deep recursion does not repeat long searches.
///
/// Frames are grouped by position, and a result is recorded only where a search leaves a group. The
/// groups are enlarged if the cache would take more memory than the frames themselves.
struct LookupCache {
    /// A group has two to the power of this many frames.
    group_bits: u32,
    groups: Vec<Vec<Lookup>>,
    count: usize,
}

struct Lookup {
    name: DeclId,
    from: ActivationIndex,
    found: ActivationIndex,
}

impl Default for Activations {
    fn default() -> Activations {
        Activations {
            live: system_vec::new(),
            most_recent: Vec::new(),
            lookups: LookupCache::new(4),
        }
    }
}

impl LookupCache {
    fn new(group_bits: u32) -> LookupCache {
        LookupCache { group_bits, groups: Vec::new(), count: 0 }
    }

    fn group(&self, position: ActivationIndex) -> usize {
        (position >> self.group_bits) as usize
    }

    fn get(&self, name: DeclId, from: ActivationIndex) -> Option<ActivationIndex> {
        let lookups = self.groups.get(self.group(from))?;
        lookups.iter().find(|it| it.from == from && it.name == name).map(|it| it.found)
    }

    fn insert(&mut self, lookup: Lookup) {
        let group = self.group(lookup.from);
        if self.groups.len() <= group {
            self.groups.resize_with(group + 1, Vec::new);
        }
        self.groups[group].push(lookup);
        self.count += 1;
    }

    /// Forgets the searches from the frames at `end` and above.
    fn truncate(&mut self, end: ActivationIndex) {
        let group = self.group(end);
        for lookups in self.groups.iter_mut().skip(group) {
            self.count -= lookups.extract_if(.., |it| it.from >= end).count();
        }
        self.groups.truncate(group + 1);
    }
}

impl Activations {
    /// The cells that the shadow stack would take with one more frame.
    pub(super) fn cells_after_push(&self) -> usize {
        (self.live.len() + 1) * size_of::<Activation>().div_ceil(size_of::<u64>())
    }

    /// Makes sure that the system has memory for one more frame.
    pub(super) fn reserve(&mut self) -> ExecResult {
        system_vec::reserve(&mut self.live, 1)
    }

    /// Pops the frames above the address `newest`, and returns the index of the remaining top.
    pub(super) fn pop_above(&mut self, newest: u32) -> Option<ActivationIndex> {
        let old_length = self.live.len();
        while let Some(ended) = self.live.last().filter(|last| last.address > newest) {
            self.most_recent[ended.scope.0 as usize] = ended.previous;
            self.live.pop();
        }
        if self.live.len() < old_length && self.lookups.count > 0 {
            self.lookups.truncate(self.live.len() as ActivationIndex);
        }
        (self.live.len() as ActivationIndex).checked_sub(1)
    }

    pub(super) fn push(
        &mut self,
        address: u32,
        scope: ScopeId,
        link: u32,
        is_visible: bool,
    ) -> ActivationIndex {
        let (position, index) = (self.live.len() as ActivationIndex, scope.0 as usize);
        if self.most_recent.len() <= index {
            self.most_recent.resize(index + 1, None);
        }
        debug_assert!(self.live.last().is_none_or(|it| it.address < address), "the stack grows up");
        let static_link = self.at_address(link);
        self.live.push(Activation {
            address,
            scope,
            number: self.live.last().map_or(0, |last| last.number) + u32::from(is_visible),
            static_link,
            chain_length: static_link.map_or(0, |link| self.get(link).chain_length + 1),
            previous: self.most_recent[index].replace(position),
        });
        position
    }

    pub(super) fn most_recent(&self, scope: ScopeId) -> Option<ActivationIndex> {
        *self.most_recent.get(scope.0 as usize)?
    }

    pub(super) fn at_address(&self, address: u32) -> Option<ActivationIndex> {
        let position = self.live.binary_search_by_key(&address, |frame| frame.address).ok()?;
        Some(position as ActivationIndex)
    }

    pub(super) fn get(&self, position: ActivationIndex) -> &Activation {
        &self.live[position as usize]
    }

    /// The first frame along the static links from `start` that `declares` a name.
    pub(super) fn find(
        &mut self,
        start: ActivationIndex,
        name: DeclId,
        mut declares: impl FnMut(&Activation) -> bool,
    ) -> Option<ActivationIndex> {
        const MIN_CACHE_SIZE: usize = 1 << 14;
        if self.lookups.count > MIN_CACHE_SIZE.max(self.live.len() / 4) {
            self.lookups = LookupCache::new((self.lookups.group_bits + 1).min(31));
        }
        let (mut position, mut exits) = (start, Vec::new());
        let found = loop {
            let frame = self.get(position);
            if declares(frame) {
                break position;
            }
            let next = frame.static_link?;
            if self.lookups.group(next) != self.lookups.group(position) {
                if let Some(found) = self.lookups.get(name, position) {
                    break found;
                }
                exits.push(position);
            }
            position = next;
        };
        exits.into_iter().for_each(|from| self.lookups.insert(Lookup { name, from, found }));
        Some(found)
    }

    /// A frame, and those that its static links lead to.
    pub(super) fn chain(
        &self,
        start: Option<ActivationIndex>,
    ) -> impl Iterator<Item = ActivationIndex> {
        std::iter::successors(start, |&position| self.get(position).static_link)
    }
}
