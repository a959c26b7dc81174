//! Taking a snapshot: which frames are kept, and what their values point at.

use std::collections::{BTreeSet, VecDeque};

use blockscope_ir::Type;
use rustc_hash::{FxHashMap, FxHashSet};

use super::snapshot::{
    Fold, Frame, FrameNumber, Object, ObjectId, ObjectKind, Snapshot, Target, Variable, View,
};
use super::value::{Contents, Form};
use super::{Detail, Entry, Inspector, Level, Selector, Value};
use crate::machine::decode;

const MOST_OBJECTS: usize = 24;
/// How many elements of an array are searched for pointers and closures.
const SEARCHED_ELEMENTS: u64 = 32;
const NAMES_IN_FOLD: usize = 3;

/// What a snapshot is taken of.
#[derive(Clone, Copy, Debug)]
pub struct Framing {
    /// The newest frame, if none is given.
    pub selected: Option<FrameNumber>,
    /// A deeper stack is folded. The selected frame's static chain is kept even beyond this.
    pub most_frames: u32,
    pub view: View,
}

impl Framing {
    /// The newest frame and its static chain.
    pub fn new(most_frames: u32) -> Framing {
        Framing { selected: None, most_frames, view: View::Chain }
    }
}

/// The objects that have been pointed at, and wait to be described.
#[derive(Default)]
pub(super) struct Reached {
    seen: FxHashSet<ObjectId>,
    waiting: VecDeque<(Object, Vec<Entry>)>,
}

impl Reached {
    fn add(&mut self, id: ObjectId, kind: ObjectKind, title: String, parts: Vec<Entry>) -> Target {
        if self.seen.insert(id) {
            self.waiting.push_back((Object { id, kind, title, variables: Vec::new() }, parts));
        }
        Target::Object(id)
    }
}

impl Inspector<'_> {
    pub fn snapshot(&self, framing: Framing) -> Snapshot {
        let Framing { selected, most_frames, view } = framing;
        let output_length = self.machine.world().output_length();
        let scope = self.machine.bytecode().options().scope;
        let mut snapshot = Snapshot { output_length, scope, view, ..Snapshot::default() };
        if self.depth() == 0 {
            return snapshot;
        }
        snapshot.selected = selected.unwrap_or(self.depth()).clamp(1, self.depth());
        let levels = self.levels(snapshot.selected);
        let reached = &mut Reached::default();
        let mut next = 1;
        for number in self.frames_to_keep(snapshot.selected, &levels, most_frames) {
            snapshot.folds.extend((next < number).then(|| self.fold(next, number - 1)));
            snapshot.frames.push(self.capture_frame(number, &levels, view, reached));
            next = number + 1;
        }
        snapshot.tables = self.tables(view, snapshot.selected);
        while snapshot.objects.len() < MOST_OBJECTS
            && let Some((object, parts)) = reached.waiting.pop_front()
        {
            snapshot.objects.push(Object { variables: self.capture(&parts, reached), ..object });
        }
        snapshot.has_more_objects = !reached.waiting.is_empty();
        snapshot
    }

    /// Both ends of the stack and the static chain, then what explains the selected frame, and
    /// then the frames nearest to the ends.
    fn frames_to_keep(
        &self,
        selected: FrameNumber,
        levels: &[Level],
        most: u32,
    ) -> BTreeSet<FrameNumber> {
        let depth = self.depth();
        let chain = levels.iter().filter_map(|level| level.frame);
        let longest = if self.is_dynamic() { most / 2 } else { u32::MAX };
        let mut kept: BTreeSet<_> =
            chain.take(longest as usize).chain([1, selected, depth]).collect();
        let own = self.capture(&self.variables(selected), &mut Reached::default());
        let targets = own.into_iter().flat_map(|it| it.targets).filter_map(|target| match target {
            Target::Frame(frame) | Target::Variable { frame, .. } => Some(frame),
            Target::Object(_) => None,
        });
        let ends = (1..depth).flat_map(|step| [depth - step, 1 + step / 2]);
        let mut wanted = self
            .passes_over(selected)
            .into_iter()
            .chain(self.dynamic_link(selected))
            .chain(targets)
            .chain(ends);
        while kept.len() < most as usize
            && let Some(frame) = wanted.next()
        {
            kept.insert(frame);
        }
        // A fold of one frame would take as much room as the frame.
        let alone = kept.iter().filter(|&it| kept.contains(&(it + 2))).map(|it| it + 1);
        alone.chain(kept.iter().copied()).collect()
    }

    fn fold(&self, first: FrameNumber, last: FrameNumber) -> Fold {
        let bytecode = self.machine.bytecode();
        let mut counts = vec![0; bytecode.scopes.len()];
        for record in &self.records()[first as usize - 1..last as usize] {
            counts[record.scope.0 as usize] += 1;
        }
        let mut by_name = FxHashMap::default();
        for (scope, count) in bytecode.scopes.iter().zip(counts).filter(|(_, count)| *count > 0) {
            *by_name.entry(self.block_name(scope.block)).or_default() += count;
        }
        let mut names: Vec<(_, u32)> = by_name.into_iter().collect();
        names.sort_by(|left, right| right.1.cmp(&left.1).then_with(|| left.0.cmp(&right.0)));
        names.truncate(NAMES_IN_FOLD);
        Fold { first, last, names }
    }

    fn capture_frame(
        &self,
        number: FrameNumber,
        levels: &[Level],
        view: View,
        reached: &mut Reached,
    ) -> Frame {
        let variables = match levels.iter().find(|level| level.frame == Some(number)) {
            Some(level) => self.capture(&level.entries, reached),
            None => self.capture(&self.variables(number), reached),
        };
        let (gone, _) = self.retained(&self.machine.captures(self.raw(number)));
        let retained = gone.iter().flat_map(|level| &level.entries).map(|entry| Variable {
            targets: self.retain(entry, reached).into_iter().collect(),
            ..self.variable(entry)
        });
        Frame {
            number,
            name: self.name(number).name,
            kind: self.kind(number),
            block_number: self.block_number(number),
            static_link: self.static_link(number).map(|link| self.name(link)),
            dynamic_link: self.dynamic_link(number).map(|link| self.name(link)),
            passes_over: self.passes_over(number),
            location: self.location(number),
            block: self.block_location(self.block(number)),
            variables,
            retained: retained.collect(),
            extra: self.frame_table(view, number, reached),
        }
    }

    fn capture(&self, entries: &[Entry], reached: &mut Reached) -> Vec<Variable> {
        let capture = |entry: &Entry| {
            let mut variable = self.variable(entry);
            self.find_targets(&entry.value, reached, &mut variable.targets);
            variable
        };
        entries.iter().map(capture).collect()
    }

    /// An entry without its targets.
    pub(super) fn variable(&self, entry: &Entry) -> Variable {
        Variable {
            name: entry.name.clone(),
            kind: entry.kind,
            value: self.show(&entry.value, Detail::Brief),
            targets: Vec::new(),
            is_hidden: entry.is_hidden,
        }
    }

    fn find_targets(&self, value: &Value, reached: &mut Reached, targets: &mut Vec<Target>) {
        let mut found = Vec::new();
        match (self.shared_with(value), self.contents(value)) {
            (Some(owner), _) => found.extend(match (owner.frame, owner.object) {
                (Some(frame), _) => Some(Target::Variable { frame, name: owner.name }),
                (None, object) => object.map(|(object, ty)| self.reach(object, ty, reached)),
            }),
            (_, Contents::Actual { frame, variable, .. }) => {
                let owner = variable.and_then(|(address, ty)| self.owner(address, &ty));
                found.extend(frame.map(|frame| match owner {
                    Some(owner) => Target::Variable { frame, name: owner.name },
                    None => Target::Frame(frame),
                }));
            }
            (_, Contents::Closure(closure)) => match self.environment(&closure) {
                Ok(frame) => found.push(Target::Frame(frame)),
                Err(_) => {
                    let kept = self.retained_by(&closure);
                    found.extend(kept.iter().filter_map(|entry| self.retain(entry, reached)));
                }
            },
            (_, Contents::Plain { address, ty }) if !matches!(ty, Type::Record(_)) => {
                found.extend(
                    self.target(address, &ty).map(|(object, ty)| self.reach(object, ty, reached)),
                );
            }
            (_, Contents::Array(elements)) if !may_point(&elements.ty) => {}
            _ => {
                for part in
                    self.parts(value).iter().chain(&self.elements(value, 0..SEARCHED_ELEMENTS))
                {
                    if targets.len() < MOST_OBJECTS {
                        self.find_targets(&part.value, reached, targets);
                    }
                }
            }
        }
        for target in found {
            if !targets.contains(&target) {
                targets.push(target);
            }
        }
    }

    fn reach(&self, object: decode::Object, ty: Type, reached: &mut Reached) -> Target {
        let title = format!("@{} {ty}", object.serial);
        let parts = match ty {
            Type::Record(record) => self.fields(object.address, &record, ""),
            _ => vec![Entry::part("^", Value::stored(object.address, ty), Selector::None)],
        };
        reached.add(ObjectId(object.serial.into()), ObjectKind::Heap, title, parts)
    }

    /// The object for a variable that has outlived its frame.
    pub(super) fn retain(&self, entry: &Entry, reached: &mut Reached) -> Option<Target> {
        let (Form::Stored { address, .. } | Form::Shared { address, .. } | Form::Name(address)) =
            entry.value.0
        else {
            return None;
        };
        let title = format!("retained {}", entry.name);
        Some(reached.add(ObjectId(address), ObjectKind::Retained, title, vec![entry.clone()]))
    }
}

fn may_point(ty: &Type) -> bool {
    match ty {
        Type::Pointer(_) | Type::Routine(_) => true,
        Type::Record(record) => record.fields.iter().any(|field| may_point(&field.ty)),
        _ => ty.element().is_some_and(may_point),
    }
}
