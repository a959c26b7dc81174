//! What the values of a snapshot refer to, and a breadth-first search of the objects that they
//! reach.

use std::collections::VecDeque;

use blockscope_ir::{SmolStr, Type};
use rustc_hash::{FxHashMap, FxHashSet};

use super::snapshot::{Object, ObjectId, ObjectKind, Referent, Variable};
use super::value::Decoded;
use super::{Inspector, NamedValue, ScopeLevel, Selector, Value};
use crate::machine::decode;

const MAX_OBJECTS: usize = 24;
/// How many elements of an array are searched for pointers and closures.
const SEARCHED_ELEMENTS: u64 = 32;

/// The objects found so far, nearest first.
#[derive(Default)]
pub(super) struct ObjectGraph {
    objects: Vec<Object>,
    positions: FxHashMap<ObjectId, usize>,
    /// The parts already added. Closures capture different variables of one ended frame, so its
    /// object is built up part by part.
    added: FxHashSet<(ObjectId, SmolStr)>,
    /// The parts that have yet to be described, each with the position of its object.
    worklist: VecDeque<(usize, NamedValue)>,
}

impl ObjectGraph {
    fn add(
        &mut self,
        id: ObjectId,
        kind: ObjectKind,
        title: String,
        parts: &[NamedValue],
    ) -> ObjectId {
        let position = *self.positions.entry(id).or_insert_with(|| {
            self.objects.push(Object { id, kind, title, variables: Vec::new() });
            self.objects.len() - 1
        });
        let new = parts.iter().filter(|part| self.added.insert((id, part.name.clone())));
        self.worklist.extend(new.map(|part| (position, part.clone())));
        id
    }
}

impl Inspector<'_> {
    /// The nearest of the objects that can be reached, and whether there are more.
    pub(super) fn objects(&self, mut graph: ObjectGraph) -> (Vec<Object>, bool) {
        while let Some((position, part)) = graph.worklist.pop_front() {
            if position < MAX_OBJECTS {
                let variables = self.capture(&[part], &mut graph);
                graph.objects[position].variables.extend(variables);
            }
        }
        let has_more = graph.objects.len() > MAX_OBJECTS;
        graph.objects.truncate(MAX_OBJECTS);
        (graph.objects, has_more)
    }

    pub(super) fn capture(&self, entries: &[NamedValue], graph: &mut ObjectGraph) -> Vec<Variable> {
        let capture = |entry: &NamedValue| {
            let mut variable = self.variable(entry);
            self.find_referents(&entry.value, graph, &mut variable.referents);
            variable
        };
        entries.iter().map(capture).collect()
    }

    fn find_referents(
        &self,
        value: &Value,
        graph: &mut ObjectGraph,
        referents: &mut Vec<Referent>,
    ) {
        let mut found = Vec::new();
        let owner = self.shared_with(value).or_else(|| self.owner_of_pointee(value));
        match (owner, self.contents(value)) {
            (Some(owner), _) => found.extend(match (owner.frame, owner.object) {
                (Some(frame), _) => Some(Referent::Variable { frame, name: owner.name }),
                (None, None) => None,
                (None, Some((object, ty))) => {
                    let object = self.add_heap_object(object, ty, graph);
                    let field = |name| Referent::Field { object, name };
                    Some(owner.path.first.map_or(Referent::Object(object), field))
                }
            }),
            (_, Decoded::Actual { frame, variable, .. }) => {
                let owner = variable.and_then(|(address, ty)| self.owner(address, &ty));
                found.extend(frame.map(|frame| match owner {
                    Some(owner) => Referent::Variable { frame, name: owner.name },
                    None => Referent::Frame(frame),
                }));
            }
            (_, Decoded::Closure(closure)) => match self.environment(&closure) {
                Ok(frame) => found.push(Referent::Frame(frame)),
                Err(_) => {
                    let (ended, _) = self.retained_levels(&closure.captures);
                    let objects =
                        ended.iter().filter_map(|level| self.retained_object(level, graph));
                    found.extend(objects.map(Referent::Object));
                }
            },
            (_, Decoded::Plain { address, ty }) if !matches!(ty, Type::Record(_)) => {
                let object = self
                    .pointee_object(address, &ty)
                    .or_else(|| self.object_around_pointee(address))
                    .map(|(it, ty)| self.add_heap_object(it, ty, graph));
                found.extend(object.map(Referent::Object));
            }
            (_, Decoded::Array(elements)) if !may_have_referents(&elements.ty) => {}
            _ => {
                for part in
                    self.parts(value).iter().chain(&self.elements(value, 0..SEARCHED_ELEMENTS))
                {
                    if referents.len() < MAX_OBJECTS {
                        self.find_referents(&part.value, graph, referents);
                    }
                }
            }
        }
        for target in found {
            if !referents.contains(&target) {
                referents.push(target);
            }
        }
    }

    fn add_heap_object(
        &self,
        object: decode::HeapObject,
        ty: Type,
        graph: &mut ObjectGraph,
    ) -> ObjectId {
        let title = format!("@{} {ty}", object.serial);
        let parts = match ty {
            Type::Record(record) => self.fields(object.address, &record, ""),
            _ => vec![NamedValue::part("^", Value::stored(object.address, ty), Selector::None)],
        };
        graph.add(ObjectId(object.serial.into()), ObjectKind::Heap, title, &parts)
    }

    /// The object for the variables that have outlived a frame, if there are any.
    pub(super) fn retained_object(
        &self,
        level: &ScopeLevel,
        graph: &mut ObjectGraph,
    ) -> Option<ObjectId> {
        let id = ObjectId(level.identity.filter(|_| !level.entries.is_empty())?);
        let title = format!("{} (ended)", self.block_name(level.block));
        Some(graph.add(id, ObjectKind::Retained, title, &level.entries))
    }
}

fn may_have_referents(ty: &Type) -> bool {
    match ty {
        Type::Pointer(_) | Type::Routine(_) => true,
        Type::Record(record) => record.fields.iter().any(|field| may_have_referents(&field.ty)),
        _ => ty.element().is_some_and(may_have_referents),
    }
}
