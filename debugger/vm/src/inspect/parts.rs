//! The children of a value: fields, elements, pointees and environments.

use std::sync::Arc;

use blockscope_ir::{ColumnUnit, Field, RecordType, Type, TypeId};

use super::snapshot::FrameNumber;
use super::value::{Decoded, Repr};
use super::{Inspector, NamedValue, Selector, Value};
use crate::bytecode::cell::Address;
use crate::machine::decode::{Closure, HeapObject, Pointer};

impl Inspector<'_> {
    /// Whether [`Inspector::parts`] or [`Inspector::elements`] may give anything.
    pub fn has_parts(&self, value: &Value) -> bool {
        match self.contents(value) {
            Decoded::Unset | Decoded::Note(_) => false,
            Decoded::Plain { ty: Type::Record(it), .. } => it.id != TypeId::WIDE_STRING,
            Decoded::Plain { address, ty } => self.pointee(address, &ty).is_some(),
            Decoded::Array(elements) => elements.length() > 0,
            Decoded::Closure(_) | Decoded::Actual { .. } => true,
            Decoded::Frame(_) | Decoded::Display(_) => true,
        }
    }

    /// A record's fields, what a pointer points to, or the frame that a link or a procedure leads
    /// to. An array has [`Inspector::elements`] instead.
    pub fn parts(&self, value: &Value) -> Vec<NamedValue> {
        match self.contents(value) {
            Decoded::Plain { address, ty: Type::Record(record) } => {
                self.fields(address, &record, ".")
            }
            Decoded::Plain { address, ty } => match self.pointee(address, &ty) {
                Some((address, Type::Record(record))) => {
                    self.fields(address, &record, if ty.class().is_some() { "." } else { "^." })
                }
                Some((address, ty)) => {
                    let value = Value::stored(address, ty);
                    vec![NamedValue::part("^", value, Selector::Suffix("^".to_owned()))]
                }
                None => Vec::new(),
            },
            Decoded::Closure(closure) => self.closure_parts(&closure),
            Decoded::Actual { frame, .. } => {
                frame.map(|it| link("frame", it)).into_iter().collect()
            }
            Decoded::Frame(frame) => self.frame_parts(frame),
            Decoded::Display(frame) => {
                let entry = |frame| link(&format!("[{}]", self.block_number(frame)), frame);
                self.display(frame).into_iter().map(entry).collect()
            }
            Decoded::Unset | Decoded::Note(_) | Decoded::Array(_) => Vec::new(),
        }
    }

    /// How many values an array's first subscript has. For anything else it is 0.
    pub fn length(&self, value: &Value) -> u64 {
        match self.contents(value) {
            Decoded::Array(elements) => elements.length(),
            _ => 0,
        }
    }

    /// An array's elements or rows at some positions, which count from 0.
    pub fn elements(
        &self,
        value: &Value,
        positions: impl IntoIterator<Item = u64>,
    ) -> Vec<NamedValue> {
        let Decoded::Array(elements) = self.contents(value) else { return Vec::new() };
        let positions = positions.into_iter().take_while(|&position| position < elements.length());
        positions.map(|position| elements.entry(position)).collect()
    }

    /// The subscripts from one position to another: `[1..100]`.
    pub fn range_name(&self, value: &Value, first: u64, last: u64) -> String {
        let Decoded::Array(elements) = self.contents(value) else { return String::new() };
        format!("[{}{}..{}]", elements.fixed, elements.subscript(first), elements.subscript(last))
    }

    /// The static chain, outermost first.
    pub(super) fn display(&self, frame: FrameNumber) -> Vec<FrameNumber> {
        let max_length = self.block_number(frame) as usize + 1;
        let mut display: Vec<_> = self.static_chain(frame).take(max_length).collect();
        display.reverse();
        display
    }

    /// The live object that a pointer points to, with its type.
    pub(super) fn pointee_object(&self, address: Address, ty: &Type) -> Option<(HeapObject, Type)> {
        let Type::Pointer(pointee) = ty else { return None };
        let Pointer::Live(object) = self.machine.pointer(self.cell(address)?) else { return None };
        let made_as = || Some(self.machine.contents_of_object(object.pointer)?.1);
        let declared = self.program().pointee(pointee).cloned().or_else(made_as)?;
        Some((object, self.instance_type(object.address, &declared).cloned().unwrap_or(declared)))
    }

    /// The type of the instance at an address, which may descend from the declared one.
    fn instance_type(&self, address: Address, declared: &Type) -> Option<&Type> {
        let Type::Record(record) = declared else { return None };
        let first = record.fields.first().filter(|it| it.name.is_empty())?;
        let Type::ClassReference(_) = first.ty else { return None };
        let class = self.machine.bytecode().class(self.cell(address)?)?;
        Some(&self.program().declaration(class.declaration).ty)
    }

    /// A record's active, named fields, or the state of a file.
    pub(super) fn fields(
        &self,
        address: Address,
        record: &Arc<RecordType>,
        separator: &str,
    ) -> Vec<NamedValue> {
        if record.is_file {
            return self.file_parts(address, record);
        }
        let exists =
            |field: &&Field| !field.name.is_empty() && self.is_active(address, record, field);
        let entry = |field: &Field| {
            let value = Value::stored(address + field.offset, field.ty_in(record));
            NamedValue::part(
                field.name.clone(),
                value,
                Selector::Suffix(format!("{separator}{}", field.name)),
            )
        };
        record.fields.iter().filter(exists).map(entry).collect()
    }

    /// If the tag is uninitialised, a variant's field counts as active when it is initialised.
    fn is_active(&self, address: Address, record: &RecordType, field: &Field) -> bool {
        let Some(variant) = &field.variant else { return true };
        let selector = &record.fields[variant.selector as usize];
        match self.cell(address + selector.offset) {
            Some(tag) => {
                variant.values.iter().any(|&(low, high)| (low..=high).contains(&(tag as i64)))
                    && self.is_active(address, record, selector)
            }
            None => self.cell(address + field.offset).is_some(),
        }
    }

    fn frame_parts(&self, frame: FrameNumber) -> Vec<NamedValue> {
        let mut parts = self.variables(frame);
        parts.extend(self.links(frame).into_iter().take(2));
        parts
    }

    /// Its code, and then its environment.
    fn closure_parts(&self, closure: &Closure) -> Vec<NamedValue> {
        let code = self.declaration_of(closure).map(|declaration| {
            let body = declaration.body().filter(|&body| self.program().contains(body));
            let line = body.map(|body| {
                let start = self.block_location(body.outer_block());
                format!(", line {}", self.program().position(start, ColumnUnit::Bytes).line + 1)
            });
            let heading = match body.filter(|_| declaration.description.is_empty()) {
                Some(body) => self.block_name(body.outer_block()),
                None => declaration.description.clone(),
            };
            let text = format!("{heading}{}", line.unwrap_or_default());
            NamedValue::part("(code)", Value::note(text), Selector::None)
        });
        let environment = match self.environment(closure) {
            Ok(frame) => self.frame_parts(frame),
            Err(_) => {
                let (ended, _) = self.retained_levels(&closure.captures);
                ended.into_iter().flat_map(|level| level.entries).collect()
            }
        };
        code.into_iter().chain(environment).collect()
    }
}

fn link(name: &str, frame: FrameNumber) -> NamedValue {
    NamedValue::part(name, Value(Repr::Frame(frame)), Selector::None)
}
