//! What a block does on entry: initial values, array bounds, and the program's files.

use std::sync::Arc;

use blockscope_ir::native::FileAction;
use blockscope_ir::{
    Declaration, DeclarationKind, Expr, Place, Restriction, Span, Stmt, StmtKind, Type,
};

use super::{Lowering, code};
use crate::pascal::typed::{InitialValue, Initializer};
use crate::pascal::types;

impl Lowering<'_, '_> {
    /// `start` is the empty span at the start of the body, for code that stands for no text.
    pub(super) fn initializer(
        &mut self,
        initializer: &Initializer,
        start: Span,
        code: &mut Vec<Stmt>,
    ) {
        match initializer {
            Initializer::CodePage(characters) => {
                let characters = Expr::string(characters.as_bytes(), start);
                code.push(self.file_call(FileAction::UseCodePage, vec![characters], start));
            }
            Initializer::StandardFile(which, file) => {
                let handle = code::field(&Place::variable(file, start), types::HANDLE);
                code.push(code::assign(&handle, Expr::integer(*which as i64, start)));
            }
            &Initializer::ProgramFile(ref file, at) => {
                let handle = self.make_handle(&Place::variable(file, at), code);
                let path = Expr::string(file.name.as_bytes(), at);
                code.push(self.file_call(FileAction::Assign, vec![handle.clone(), path], at));
                if file.restriction == Some(Restriction::UndeclaredFile) {
                    let open =
                        if file.key == "prd" { FileAction::Reset } else { FileAction::Rewrite };
                    code.push(self.file_call(open, vec![handle], at));
                }
            }
            Initializer::ArrayBound { name, array, dimension, bound } => {
                let value = code::bound(
                    Place::variable(array, start).load(),
                    *dimension,
                    *bound,
                    name.ty.clone(),
                );
                code.push(code::assign(&Place::variable(name, start), value));
            }
            Initializer::Alias(alias, variable) => {
                let bind = StmtKind::Bind { alias: alias.id, place: Some(self.place(variable)) };
                code.push(Stmt::new(bind, variable.span));
            }
            Initializer::Value { variable, span, value } => {
                self.initialize_variable(variable, *span, value, code)
            }
        }
    }

    fn initialize_variable(
        &mut self,
        variable: &Arc<Declaration>,
        at: Span,
        value: &InitialValue,
        code: &mut Vec<Stmt>,
    ) {
        let place = Place::variable(variable, at);
        if variable.kind != DeclarationKind::Own {
            return self.initialize(&place, value, code);
        }
        let is_initialized =
            Place::variable(&self.internal(DeclarationKind::Own, Type::Boolean), at);
        let mut first_time = Vec::new();
        self.initialize(&place, value, &mut first_time);
        first_time.push(code::assign(&is_initialized, Expr::boolean(true, at)));
        code.push(code::if_then(code::not(is_initialized.load()), first_time));
    }

    fn initialize(&mut self, place: &Place, value: &InitialValue, code: &mut Vec<Stmt>) {
        match value {
            InitialValue::Single(value) => code.push(code::assign(place, self.value(value))),
            &InitialValue::Elements(ref elements, at) => {
                let first = if let Type::Array(array) = &place.ty {
                    array.bounds().0
                } else {
                    let length = Expr::integer(elements.len() as i64, at);
                    code.push(code::assign(place, code::new_array(&place.ty, length, None)));
                    0
                };
                for (offset, element) in (0..).zip(elements) {
                    let index = Expr::integer(first + offset, at);
                    self.initialize(&code::element(place.clone(), index), element, code);
                }
            }
            InitialValue::Fields(fields) => {
                code.push(code::assign(place, code::zero(&place.ty, place.span)));
                for (field, value) in fields {
                    self.initialize(&code::field(place, *field), value, code);
                }
            }
        }
    }
}
