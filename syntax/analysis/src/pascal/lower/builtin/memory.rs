//! Standard routines on pointers, and on the bytes of variables.

use blockscope_ir::native::{FileAction, PointerOp, StringOp, VarRecKind};
use blockscope_ir::{
    BinaryOp, Expr, ExprKind, Field, Place, PlaceKind, Span, Stmt, StmtKind, Type,
};

use crate::pascal::builtin::meaning::Memory::{self, *};
use crate::pascal::lower::expression::pointer::address_of;
use crate::pascal::lower::{Lowering, code};
use crate::pascal::typed::{self, ExprKind as Typed};
use crate::pascal::types::{self, layout, pointer};

impl Lowering<'_, '_> {
    pub(super) fn memory_routine(
        &mut self,
        op: Memory,
        arguments: &[typed::Expr],
        call: &typed::Expr,
        code: &mut Vec<Stmt>,
    ) -> Option<Expr> {
        let (ty, at) = (call.ty.clone(), call.span);
        match (op, arguments) {
            (GetMem, [size]) => return Some(self.new_block(&ty, size, at)),
            (GetMem, [variable, size]) => {
                let block = self.new_block(&variable.ty, size, at);
                self.assign(variable, block, code);
            }
            (ReallocMem, [variable, size]) => {
                return Some(self.resize_block(variable, size, at, code));
            }
            (FreeMem, [block, ..]) => {
                let block = self.saved_values(std::slice::from_ref(block), code).remove(0);
                code.push(free(block, at));
            }
            (Move, _) => {
                let operands = self.values(arguments);
                code.push(code::evaluate(code::pointer_op(PointerOp::Move, operands, ty, at)));
            }
            (Fill(width), [target, count, value]) => {
                code.push(self.fill(width, [target, count, value], at))
            }
            (CompareByte | CompareMem, _) => {
                let operands = self.values(arguments);
                let order = code::pointer_op(PointerOp::Compare, operands, Type::Integer, at);
                return Some(match op {
                    CompareMem => code::compare_with(BinaryOp::Equal, &order, 0),
                    _ => order,
                });
            }
            (BlockRead | BlockWrite, _) => self.transfer_block(op, arguments, at, code),
            (SetString, [variable, given @ ..]) => {
                let given = self.saved_values(given, code);
                let is_nil = code::compare_with(BinaryOp::Equal, &given[0], 0);
                let zeros = vec![Expr::string(b"", at), given[1].clone()];
                let zeros = code::string_op(StringOp::Resize, zeros, Type::STRING, at);
                let text = code::pointer_op(PointerOp::Read, given, Type::STRING, at);
                self.assign(variable, Expr::conditional(is_nil, zeros, text, at), code);
            }
            (UniqueString, [variable]) if variable.ty == Type::STRING => {
                let (text, old) = self.load_for_update(variable, code);
                let (array, index) = (Box::new(text), Box::new(Expr::integer(1, at)));
                let first = Place::new(PlaceKind::Element { array, index }, Type::Char, at);
                let has_any = code::compare_with(BinaryOp::Greater, &code::text_length(old), 0);
                code.push(code::if_then(has_any, vec![code::evaluate(address_of(first))]));
            }
            (UniqueString, _) => {}
            (StrLen, [text]) => return Some(code::text_length(code::as_text(self.value(text)))),
            (StrPas, [text]) => return Some(code::as_text(self.value(text))),
            (Offset(sign), [start, count]) => {
                let (start, count) = (self.value(start), self.signed(sign, count));
                return Some(self.offset(start, count, at));
            }
            (Step(sign), [written, count]) => {
                let variable = self.casts_pointer(written).unwrap_or(written);
                let (place, old) = self.load_for_update(variable, code);
                let start = Expr { ty: written.ty.clone(), ..old };
                let count = self.signed(sign, count);
                self.store(place, self.offset(start, count, at), code);
            }
            (Distance, [end, start]) => {
                let stride = self.stride(&end.ty).max(1);
                let [end, start] = [end, start].map(|it| {
                    let value = self.value(it);
                    self.pointer_cast(value, &Type::Integer)
                });
                let bytes = code::integer_op(BinaryOp::Subtract, end, start);
                return Some(code::with_constant(BinaryOp::Quotient, bytes, stride));
            }
            (VarRec(kind), [value]) => return Some(self.var_rec(kind, value, at)),
            (FormatArray, [pattern, values]) => {
                let list = Type::descriptor(pointer::var_rec(), Some(1));
                let operands = vec![self.value(pattern), self.descriptor(values, &list, false)];
                return Some(code::pointer_op(PointerOp::Format, operands, ty, at));
            }
            _ => unreachable!("{op:?} does not take {} arguments", arguments.len()),
        }
        None
    }

    fn signed(&mut self, sign: i64, count: &typed::Expr) -> Expr {
        let count = self.value(count);
        if sign > 0 { count } else { code::with_constant(BinaryOp::Multiply, count, sign) }
    }

    /// A block with room for exactly one record is an ordinary object, which is faster to use.
    fn new_block(&mut self, ty: &Type, size: &typed::Expr, at: Span) -> Expr {
        let size = self.value(size);
        match self.relations().pointee(ty) {
            Some(record @ Type::Record(_)) if self.fold_ordinal(&size) == Some(self.stride(ty)) => {
                Expr::new(ExprKind::New(record), ty.clone(), at)
            }
            _ => code::pointer_op(
                PointerOp::Reallocate,
                vec![code::zero(ty, at), size],
                ty.clone(),
                at,
            ),
        }
    }

    fn resize_block(
        &mut self,
        variable: &typed::Expr,
        size: &typed::Expr,
        at: Span,
        code: &mut Vec<Stmt>,
    ) -> Expr {
        let (place, _) =
            self.load_for_update(self.casts_pointer(variable).unwrap_or(variable), code);
        let size = self.saved_values(std::slice::from_ref(size), code).remove(0);
        let (old, ty) = (code::load(place.clone()), place.ty.clone());
        let then = vec![free(old.clone(), at), code::assign(&place, code::zero(&ty, at))];
        let condition = code::compare_with(BinaryOp::Equal, &size, 0);
        let new = code::pointer_op(PointerOp::Reallocate, vec![old.clone(), size], ty, at);
        let otherwise = vec![code::assign(&place, new)];
        code.push(Stmt::new(StmtKind::If { condition, then, otherwise }, at));
        old.convert(pointer::any())
    }

    fn fill(&mut self, width: u8, [target, count, value]: [&typed::Expr; 3], at: Span) -> Stmt {
        let (count, mut value) = (self.value(count), self.value(value));
        if let Typed::Address(variable) = &target.kind {
            let size = self.fold_ordinal(&count).and_then(|it| it.checked_mul(width.into()));
            let is_whole = size.is_some_and(|it| it > 0 && it as u64 == layout::size(&variable.ty));
            let has_cells = !matches!(variable.ty, Type::Descriptor(_));
            if is_whole && has_cells && self.fold_ordinal(&value) == Some(0) {
                return Stmt::assign(self.place(variable), code::zero(&variable.ty, at), at);
            }
            // Free Pascal takes any byte but 0 as true.
            let element = std::iter::successors(Some(&variable.ty), |it| it.element()).last();
            if width == 1 && element == Some(&Type::Boolean) {
                value =
                    code::compare_with(BinaryOp::NotEqual, &self.wrapped(value, &Type::Char), 0);
            }
        }
        let operands = vec![self.value(target), count, value];
        code::evaluate(code::pointer_op(PointerOp::Fill(width), operands, Type::Void, at))
    }

    fn transfer_block(
        &mut self,
        op: Memory,
        arguments: &[typed::Expr],
        at: Span,
        code: &mut Vec<Stmt>,
    ) {
        let handle = self.file(&arguments[0], code).handle;
        let [buffer, count] = <[_; 2]>::try_from(self.saved_values(&arguments[1..3], code))
            .expect("there are two values");
        let size =
            self.file_function(FileAction::ComponentSize, vec![handle.clone()], Type::Integer, at);
        let (size, done) = (self.save(size, code), arguments.get(3));
        let transferred = if op == BlockRead {
            let operands = vec![handle, count, Expr::integer(done.is_none().into(), at)];
            let bytes = self.file_function(FileAction::ReadBlock, operands, Type::STRING, at);
            let bytes = self.save(bytes, code);
            let write =
                code::pointer_op(PointerOp::Write, vec![buffer, bytes.clone()], Type::Void, at);
            code.push(code::evaluate(write));
            // After an error under `{$I-}`, the size is 0.
            let size = code::min_or_max(BinaryOp::Greater, size, Expr::integer(1, at));
            code::integer_op(BinaryOp::Quotient, code::text_length(bytes), size)
        } else {
            let operands = vec![buffer, code::integer_op(BinaryOp::Multiply, count, size)];
            let bytes = code::pointer_op(PointerOp::Read, operands, Type::STRING, at);
            let written =
                self.file_function(FileAction::WriteBlock, vec![handle, bytes], Type::Integer, at);
            self.save(written, code)
        };
        if let Some(variable) = done {
            self.assign(variable, transferred, code);
        }
    }

    /// An element of an `array of const`.
    fn var_rec(&mut self, kind: VarRecKind, value: &typed::Expr, at: Span) -> Expr {
        let (record, mut before) = (self.temporary(pointer::var_rec(), at), Vec::new());
        let mut value = self.value(value);
        // The checker does not know the size of every standard function's result.
        let (low, high) = (i32::MIN.into(), i32::MAX.into());
        if kind == VarRecKind::Integer
            && value.ty == Type::Integer
            && !self.is_within(&value, (low, high))
        {
            value = self.save(value, &mut before);
            let condition = code::is_in_ranges(&value, &[(low, high)]);
            let [then, otherwise] =
                [kind, VarRecKind::Int64].map(|it| self.set_var_rec(&record, it, value.clone()));
            before.push(Stmt::new(StmtKind::If { condition, then, otherwise }, at));
        } else {
            before = self.set_var_rec(&record, kind, value);
        }
        code::place_after(before, record).load()
    }

    fn set_var_rec(&mut self, record: &Place, kind: VarRecKind, value: Expr) -> Vec<Stmt> {
        use VarRecKind::*;
        let (at, number) = (value.span, kind as i64);
        let is_field = |it: &Field| it.variant.as_ref().is_some_and(|it| it.values[0].0 == number);
        let index =
            types::fields(&record.ty).iter().position(is_field).expect("each kind has a field");
        let field = code::field(record, index as u32);
        let mut code = vec![code::assign(&code::field(record, 0), Expr::integer(number, at))];
        let value = match (kind, self.relations().pointee(&field.ty)) {
            (Extended | ShortString | Int64 | QWord, Some(ty)) => {
                let copy = self.temporary(ty, at);
                self.store(copy.clone(), value, &mut code);
                address_of(copy)
            }
            // The element shares the string, which must not change in place meanwhile.
            (AnsiString, _) => {
                let copy = self.temporary(Type::STRING, at);
                self.store(copy.clone(), value, &mut code);
                copy.load()
            }
            _ => value,
        };
        self.store(field, value, &mut code);
        code
    }
}

/// Free Pascal lets `nil` be freed.
fn free(block: Expr, at: Span) -> Stmt {
    let is_not_nil = code::compare_with(BinaryOp::NotEqual, &block, 0);
    code::if_then(is_not_nil, vec![Stmt::new(StmtKind::Dispose(block), at)])
}
