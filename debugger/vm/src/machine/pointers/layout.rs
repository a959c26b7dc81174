//! Where the parts of a value lie, both in cells and in Free Pascal's bytes.

use std::cell::RefCell;
use std::mem::{Discriminant, discriminant};
use std::ops::Range;
use std::sync::Arc;

use blockscope_ir::layout::{field_offsets, has_overlap, size};
use blockscope_ir::native::Precision;
use blockscope_ir::{SET_CELLS, Type, union};
use rustc_hash::FxHashMap;

use crate::machine::event::ExecResult;

pub(super) struct Layout {
    /// An index in [`Layouts`].
    pub(super) id: u64,
    pub(super) ty: Type,
    /// In bytes.
    pub(super) size: u64,
    pub(super) cells: u64,
    pub(super) shape: Shape,
    /// Whether all of it can be turned into bytes and back.
    pub(super) has_bytes: bool,
    /// Whether it holds strings or dynamic arrays.
    pub(super) has_handles: bool,
}

pub(super) enum Shape {
    /// Any ordinal, or one cell of a set.
    Integer {
        is_signed: bool,
    },
    Pointer,
    Real,
    ShortString,
    /// What Free Pascal stores in another way: a long string, a routine or a file, for example.
    Opaque,
    Array {
        element: Arc<Layout>,
        count: u64,
    },
    /// A record or a set.
    Parts {
        parts: Vec<Part>,
        has_variants: bool,
        overlaps: bool,
    },
}

pub(super) struct Part {
    offset: u64,
    cell: u64,
    layout: Arc<Layout>,
}

/// A part of a value, and its distance from the value's start in cells and in bytes.
#[derive(Clone, Copy)]
pub(super) struct Located<'a> {
    pub(super) layout: &'a Arc<Layout>,
    pub(super) cell: u64,
    pub(super) offset: u64,
}

/// A kind of type, and what tells the types of that kind apart.
type TypeKey = (Discriminant<Type>, usize);

/// The layouts that have been needed. It only grows, so an id stays valid when the run goes back.
#[derive(Default)]
pub(in crate::machine) struct Layouts {
    by_id: RefCell<Vec<Arc<Layout>>>,
    by_type: RefCell<FxHashMap<TypeKey, Arc<Layout>>>,
}

impl Layouts {
    pub(super) fn with_id(&self, id: u64) -> Option<Arc<Layout>> {
        self.by_id.borrow().get(usize::try_from(id).ok()?).cloned()
    }

    pub(super) fn of(&self, ty: &Type) -> Arc<Layout> {
        // A layout keeps its type alive, so no other type can have the same address.
        let identity = match ty {
            Type::Array(it) => Arc::as_ptr(it).addr(),
            Type::Record(it) => Arc::as_ptr(it).addr(),
            Type::Subrange(it) => Arc::as_ptr(it).addr(),
            Type::Enumeration(it) => Arc::as_ptr(it).addr(),
            Type::Pointer(it) => Arc::as_ptr(it).addr(),
            Type::Routine(it) => Arc::as_ptr(it).addr(),
            Type::Set { base: it, .. } | Type::Dynamic(it) => Arc::as_ptr(it).addr(),
            Type::String { capacity } => capacity.unwrap_or(0) as usize,
            Type::SizedReal(precision) => *precision as usize,
            _ => 0,
        };
        let key = (discriminant(ty), identity);
        if let Some(known) = self.by_type.borrow().get(&key) {
            return known.clone();
        }
        let layout = self.add(ty, size(ty), ty.cells(), self.shape(ty));
        self.by_type.borrow_mut().insert(key, layout.clone());
        layout
    }

    fn shape(&self, ty: &Type) -> Shape {
        match ty {
            Type::Real | Type::SizedReal(Precision::Single | Precision::Double) => Shape::Real,
            Type::String { capacity: Some(_) } => Shape::ShortString,
            Type::Pointer(_) => Shape::Pointer,
            Type::Array(array) => {
                Shape::Array { element: self.of(&array.element), count: array.length() }
            }
            Type::Set { .. } => {
                let part = |cell| {
                    let offset = size(ty).min(8 * cell);
                    let shape = Shape::Integer { is_signed: false };
                    Part {
                        offset,
                        cell,
                        layout: self.add(ty, (size(ty) - offset).min(8), 1, shape),
                    }
                };
                let parts = (0..SET_CELLS).map(part).collect();
                Shape::Parts { parts, has_variants: false, overlaps: false }
            }
            Type::Record(record) if !record.is_file => {
                let fields = record.fields.iter().zip(field_offsets(record));
                let stored = (0..).zip(fields).filter(|(at, _)| union::member(ty, *at).is_none());
                let parts = stored.map(|(_, (it, offset))| Part {
                    offset,
                    cell: it.offset,
                    layout: self.of(&it.ty),
                });
                let overlaps = has_overlap(record);
                let has_variants = overlaps || record.fields.iter().any(|it| it.variant.is_some());
                let parts: Vec<_> = parts.collect();
                // Of the variants of a union, only the carrier is stored.
                let overlaps = overlaps && parts.len() == record.fields.len();
                Shape::Parts { parts, has_variants, overlaps }
            }
            _ if let Some((low, _)) = ty.bounds() => Shape::Integer { is_signed: low < 0 },
            _ => Shape::Opaque,
        }
    }

    fn add(&self, ty: &Type, size: u64, cells: u64, shape: Shape) -> Arc<Layout> {
        let (has_bytes, has_handles) = match &shape {
            Shape::Array { element, .. } => (element.has_bytes, element.has_handles),
            Shape::Parts { parts, has_variants, .. } => (
                !has_variants && parts.iter().all(|it| it.layout.has_bytes),
                parts.iter().any(|it| it.layout.has_handles),
            ),
            _ => (
                !matches!(shape, Shape::Opaque),
                matches!(ty, Type::String { .. } | Type::Dynamic(_)),
            ),
        };
        let mut all = self.by_id.borrow_mut();
        let (id, ty) = (all.len() as u64, ty.clone());
        all.push(Arc::new(Layout { id, ty, size, cells, shape, has_bytes, has_handles }));
        all[id as usize].clone()
    }
}

impl Layout {
    /// Whether the cells of one can be used as those of the other.
    pub(super) fn is_same(&self, other: &Layout) -> bool {
        if self.id == other.id {
            return true;
        }
        let is_alike = match (&self.shape, &other.shape) {
            (Shape::Integer { is_signed }, Shape::Integer { is_signed: other }) => {
                is_signed == other
            }
            (Shape::Array { element, .. }, Shape::Array { element: other, .. }) => {
                element.is_same(other)
            }
            (Shape::Parts { .. } | Shape::Opaque, _) => match (&self.ty, &other.ty) {
                (Type::Record(one), Type::Record(other)) => one.id == other.id,
                (Type::Dynamic(one), Type::Dynamic(other)) => {
                    one == other || one.is_ordinal() && one.bounds() == other.bounds()
                }
                (Type::Set { .. }, Type::Set { .. }) | (Type::Routine(_), Type::Routine(_)) => true,
                (one, other) => one == other,
            },
            (one, other) => discriminant(one) == discriminant(other),
        };
        is_alike && self.size == other.size && self.cells == other.cells
    }

    /// The layout of the innermost elements of an array, or else this one.
    pub(super) fn innermost(self: &Arc<Layout>) -> &Arc<Layout> {
        if let Shape::Array { element, .. } = &self.shape { element.innermost() } else { self }
    }

    pub(super) fn is_leaf(&self) -> bool {
        !matches!(self.shape, Shape::Array { .. } | Shape::Parts { .. })
    }

    pub(super) fn is_byte(&self) -> bool {
        matches!(self.shape, Shape::Integer { .. }) && self.size == 1
    }

    /// The offset in bytes of the part that starts at a cell. `wanted` chooses among variants.
    pub(super) fn offset_of_cell(self: &Arc<Layout>, cell: u64, wanted: &Layout) -> u64 {
        let whole = Located::whole(self);
        let found = whole.find_by_cell(cell, &|it| it.is_same(wanted));
        found.or_else(|| whole.find_by_cell(cell, &|_| true)).map_or(0, |it| it.offset)
    }
}

impl<'a> Located<'a> {
    pub(super) fn whole(layout: &'a Arc<Layout>) -> Located<'a> {
        Located { layout, cell: 0, offset: 0 }
    }

    pub(super) fn end(self) -> u64 {
        self.offset.saturating_add(self.layout.size)
    }

    /// A value of the same layout that lies `count` values further on.
    pub(super) fn step(self, count: u64) -> Located<'a> {
        let Located { layout, cell, offset } = self;
        Located { layout, cell: cell + count * layout.cells, offset: offset + count * layout.size }
    }

    fn part(self, Part { offset, cell, layout }: &'a Part) -> Located<'a> {
        Located { layout, cell: self.cell + cell, offset: self.offset + offset }
    }

    /// The outermost part that starts at a cell and passes a test.
    pub(super) fn find_by_cell(
        self,
        cell: u64,
        is_wanted: &impl Fn(&Layout) -> bool,
    ) -> Option<Located<'a>> {
        let within = cell.checked_sub(self.cell).filter(|&it| it < self.layout.cells)?;
        match &self.layout.shape {
            _ if within == 0 && is_wanted(self.layout) => Some(self),
            Shape::Array { element, .. } => Located { layout: element, ..self }
                .step(within / element.cells)
                .find_by_cell(cell, is_wanted),
            Shape::Parts { parts, .. } => {
                parts.iter().find_map(|it| self.part(it).find_by_cell(cell, is_wanted))
            }
            _ => None,
        }
    }

    /// Searches `count` values like this one, and the parts of them, around an offset. `pick` gets
    /// each from the outside in, with how many such values there are in a row from that one on.
    pub(super) fn find_by_offset<T>(
        self,
        count: u64,
        offset: u64,
        pick: &mut impl FnMut(Located<'a>, u64) -> Option<T>,
    ) -> Option<T> {
        if let Shape::Array { element, count: inner } = &self.layout.shape {
            let first = Located { layout: element, ..self };
            return first.find_by_offset(count.saturating_mul(*inner), offset, pick);
        }
        let position = offset.checked_sub(self.offset)?.checked_div(self.layout.size)?;
        let left = count.checked_sub(position).filter(|&it| it > 0)?;
        let value = self.step(position);
        pick(value, left).or_else(|| match &value.layout.shape {
            Shape::Parts { parts, .. } => {
                parts.iter().find_map(|it| value.part(it).find_by_offset(1, offset, pick))
            }
            _ => None,
        })
    }

    /// Visits the smallest parts that have some of these bytes, in `count` values like this one. A
    /// record with variants is not divided, unless all the bytes lie in one field.
    pub(super) fn for_each_leaf(
        self,
        count: u64,
        bytes: &Range<u64>,
        visit: &mut impl FnMut(Located<'a>) -> ExecResult,
    ) -> ExecResult {
        if self.layout.size == 0 {
            return Ok(());
        }
        let first = bytes.start.saturating_sub(self.offset) / self.layout.size;
        let end = bytes.end.saturating_sub(self.offset).div_ceil(self.layout.size).min(count);
        for value in (first..end).map(|position| self.step(position)) {
            let has_all = |it: &Part| {
                let part = value.part(it);
                part.offset <= bytes.start && bytes.end <= part.end()
            };
            match &value.layout.shape {
                Shape::Array { element, count } => {
                    Located { layout: element, ..value }.for_each_leaf(*count, bytes, visit)?
                }
                Shape::Parts { parts, has_variants, overlaps }
                    if !has_variants || !overlaps && parts.iter().any(has_all) =>
                {
                    parts.iter().try_for_each(|it| value.part(it).for_each_leaf(1, bytes, visit))?
                }
                _ => visit(value)?,
            }
        }
        Ok(())
    }
}
