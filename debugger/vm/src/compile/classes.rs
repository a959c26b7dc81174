//! Operations on classes, and the table that describes them at run time.

use blockscope_ir::{ClassOp, Constant, DeclId, Expr};

use super::Compiler;
use super::units::global_frame;
use crate::bytecode::cell::pair;
use crate::bytecode::{ClassInfo, ClassQuery, Instruction, Link, Slot};

impl<'a> Compiler<'a> {
    pub(super) fn class_op(
        &mut self,
        op: ClassOp,
        operands: &'a [Expr],
        hint: Option<Slot>,
    ) -> Slot {
        let mark = self.function.next_slot;
        if let ClassOp::CurrentException { .. } = op {
            self.make_error_object();
        }
        let (left, right) = match operands {
            [] => (mark, mark),
            [only] => (self.operand(only), mark),
            [left, right, ..] => self.operands(left, right),
        };
        let to = self.result_slot(mark, hint, 1);
        let query = |query| Instruction::Class { to, left, right, query };
        let instruction = match op {
            ClassOp::Reference(class) => {
                Instruction::Constant { to, value: self.class_value(class) }
            }
            ClassOp::Method(slot) => Instruction::LoadMethod { to, class: left, slot },
            ClassOp::InterfaceMethod(slot) => query(ClassQuery::InterfaceMethod(slot)),
            ClassOp::NewInstance => query(ClassQuery::NewInstance),
            ClassOp::Inherits => query(ClassQuery::Inherits),
            ClassOp::IsInstance => query(ClassQuery::IsInstance),
            ClassOp::CheckInstance => query(ClassQuery::CheckInstance),
            ClassOp::Name => query(ClassQuery::Name),
            ClassOp::Parent => query(ClassQuery::Parent),
            ClassOp::CurrentException { acquires } => {
                Instruction::CurrentException { to, acquires }
            }
        };
        self.emit(instruction);
        to
    }

    /// A class's position in the table, counted from 1 because 0 is `nil`.
    pub(super) fn class_value(&mut self, id: DeclId) -> u64 {
        if let Some(&value) = self.out.table_indices.get(&id) {
            return value.into();
        }
        let declaration = self.declaration(id);
        let class = declaration.class().expect("a class is referred to");
        let parent = class.parent.as_ref().map_or(0, |parent| self.class_value(parent.id));
        let virtuals: Box<[_]> = class.virtuals.iter().map(|&it| self.method_value(it)).collect();
        let interfaces = class.interfaces.iter().map(|implementation| {
            let methods = implementation.methods.iter().map(|&(method, slot)| match slot {
                Some(slot) => virtuals[slot as usize],
                None => self.method_value(method),
            });
            let methods = methods.collect();
            (self.class_value(implementation.interface), methods)
        });
        let interfaces = interfaces.collect();
        let name = self.constant_cell(&Constant::String(class.name.as_bytes().into()));
        let cells = declaration.ty.cells();
        let references = self.references_in(&declaration.ty);
        self.out.classes.push(ClassInfo {
            declaration: id,
            name,
            parent,
            cells,
            references,
            virtuals,
            interfaces,
        });
        self.out.table_indices.insert(id, self.out.classes.len() as u32);
        self.out.classes.len() as u64
    }

    /// The closure of a method, or 0 if it is abstract or not linked. Its frame has a fixed address.
    fn method_value(&mut self, method: DeclId) -> u64 {
        if !self.declaration(method).body().is_some_and(|body| self.program.contains(body)) {
            return 0;
        }
        let link = self.environment(method);
        // From the statements of the program or the unit itself, the link is relative.
        let base = match link.hops {
            Link::ABSOLUTE => 0,
            _ => global_frame(self.out.scope(self.scope).function),
        };
        pair(self.closure_high_half(method), base + link.offset as u32)
    }
}
