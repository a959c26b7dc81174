//! What the values of a snapshot point at, and the objects that are reached in that way.

use std::collections::VecDeque;

use blockscope_ir::{SmolStr, Type};
use rustc_hash::{FxHashMap, FxHashSet};

use super::snapshot::{Object, ObjectId, ObjectKind, Target, Variable};
use super::value::Contents;
use super::{Entry, Inspector, Level, Selector, Value};
use crate::machine::decode;

const MOST_OBJECTS: usize = 24;
/// How many elements of an array are searched for pointers and closures.
const SEARCHED_ELEMENTS: u64 = 32;

/// The objects that have been pointed at, nearest first.
#[derive(Default)]
pub(super) struct Reached {
    objects: Vec<Object>,
    positions: FxHashMap<ObjectId, usize>,
    /// Each closure brings the part of an object that it keeps, so objects grow part by part.
    seen: FxHashSet<(ObjectId, SmolStr)>,
    /// The parts that have yet to be described, each with the position of its object.
    waiting: VecDeque<(usize, Entry)>,
}

impl Reached {
    fn add(&mut self, id: ObjectId, kind: ObjectKind, title: String, parts: &[Entry]) -> ObjectId {
        let position = *self.positions.entry(id).or_insert_with(|| {
            self.objects.push(Object { id, kind, title, variables: Vec::new() });
            self.objects.len() - 1
        });
        let new = parts.iter().filter(|part| self.seen.insert((id, part.name.clone())));
        self.waiting.extend(new.map(|part| (position, part.clone())));
        id
    }
}

impl Inspector<'_> {
    /// The nearest of the objects that can be reached, and whether there are more.
    pub(super) fn objects(&self, mut reached: Reached) -> (Vec<Object>, bool) {
        while let Some((position, part)) = reached.waiting.pop_front() {
            if position < MOST_OBJECTS {
                let variables = self.capture(&[part], &mut reached);
                reached.objects[position].variables.extend(variables);
            }
        }
        let has_more = reached.objects.len() > MOST_OBJECTS;
        reached.objects.truncate(MOST_OBJECTS);
        (reached.objects, has_more)
    }

    pub(super) fn capture(&self, entries: &[Entry], reached: &mut Reached) -> Vec<Variable> {
        let capture = |entry: &Entry| {
            let mut variable = self.variable(entry);
            self.find_targets(&entry.value, reached, &mut variable.targets);
            variable
        };
        entries.iter().map(capture).collect()
    }

    fn find_targets(&self, value: &Value, reached: &mut Reached, targets: &mut Vec<Target>) {
        let mut found = Vec::new();
        match (self.shared_with(value), self.contents(value)) {
            (Some(owner), _) => found.extend(match (owner.frame, owner.object) {
                (Some(frame), _) => Some(Target::Variable { frame, name: owner.name }),
                (None, None) => None,
                (None, Some((object, ty))) => {
                    let object = self.reach(object, ty, reached);
                    let field = |name| Target::Field { object, name };
                    Some(owner.path.first.map_or(Target::Object(object), field))
                }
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
                    let (gone, _) = self.retained(&closure.captures);
                    let objects = gone.iter().filter_map(|level| self.retain(level, reached));
                    found.extend(objects.map(Target::Object));
                }
            },
            (_, Contents::Plain { address, ty }) if !matches!(ty, Type::Record(_)) => {
                let object = self.target(address, &ty).map(|(it, ty)| self.reach(it, ty, reached));
                found.extend(object.map(Target::Object));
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

    fn reach(&self, object: decode::Object, ty: Type, reached: &mut Reached) -> ObjectId {
        let title = format!("@{} {ty}", object.serial);
        let parts = match ty {
            Type::Record(record) => self.fields(object.address, &record, ""),
            _ => vec![Entry::part("^", Value::stored(object.address, ty), Selector::None)],
        };
        reached.add(ObjectId(object.serial.into()), ObjectKind::Heap, title, &parts)
    }

    /// The object for the variables that have outlived a frame, if there are any.
    pub(super) fn retain(&self, level: &Level, reached: &mut Reached) -> Option<ObjectId> {
        let id = ObjectId(level.identity.filter(|_| !level.entries.is_empty())?);
        let title = format!("{} (ended)", self.block_name(level.block));
        Some(reached.add(id, ObjectKind::Retained, title, &level.entries))
    }
}

fn may_point(ty: &Type) -> bool {
    match ty {
        Type::Pointer(_) | Type::Routine(_) => true,
        Type::Record(record) => record.fields.iter().any(|field| may_point(&field.ty)),
        _ => ty.element().is_some_and(may_point),
    }
}
