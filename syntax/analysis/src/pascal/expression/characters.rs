//! The characters of strings.
//!
//! A short string has room beyond its length, and its length is its character 0. Programs write
//! there and set the length afterwards. The machine's texts have no such room, so a short string
//! that is a variable of its own has a hidden companion, which holds what lies beyond its end.

use blockscope_ir::native::TextOp;
use blockscope_ir::{
    BinaryOp, DeclId, Declaration, DeclarationKind, Expr, Mode, Place, Span, Stmt, StmtKind, Type,
};

use crate::Binding;
use crate::pascal::{Lowering, code, hidden};

impl Lowering<'_, '_> {
    /// Gives a variable of this block its companion, if it is a short string.
    pub(in crate::pascal) fn make_room_in(&mut self, variable: &Declaration) {
        let is_shared = variable.kind == DeclarationKind::Parameter(Mode::Reference);
        if matches!(variable.ty, Type::Text { capacity: Some(_) })
            && !is_shared
            && !variable.read_only
        {
            self.builder.declare_hidden(
                hidden::room(variable.id),
                DeclarationKind::Variable,
                Type::TEXT,
            );
        }
    }

    fn room_of(&self, variable: Option<DeclId>, at: Span) -> Option<Place> {
        match self.builder.find(&hidden::room(variable?))? {
            Binding::Declared(room) => Some(Place::variable(&room, at)),
            _ => None,
        }
    }

    pub(super) fn char_at(&mut self, text: Expr, position: Expr, at: Span) -> Expr {
        let char_at = |text, position| Expr {
            span: at,
            ..Expr::binary(BinaryOp::CharAt, text, position, Type::Char)
        };
        let Type::Text { capacity: Some(capacity) } = text.ty else {
            return char_at(text, position);
        };
        let mut before = Vec::new();
        let beyond = self.room_of(text.as_variable(), at).map(|room| whole_room(&room, capacity));
        let (text, position) = (self.reuse(text, &mut before), self.reuse(position, &mut before));
        let beyond =
            beyond.map_or(Expr::ordinal(0, Type::Char, at), |room| char_at(room, position.clone()));
        let is_beyond = is_beyond(&text, &position, capacity);
        let (is_length, length) =
            (code::test_against(BinaryOp::Equal, &position, 0), code::text_length(text.clone()));
        let within =
            Expr::conditional(is_length, length.convert(Type::Char), char_at(text, position), at);
        Expr::conditional(is_beyond, beyond, within, at).after(before)
    }

    /// Changes one character. The place, the position and the character can be evaluated again.
    pub(in crate::pascal) fn set_char(
        &mut self,
        text: &Place,
        position: Expr,
        character: Expr,
    ) -> Stmt {
        let at = text.span;
        let changed = |old| {
            code::text_op(
                TextOp::SetChar,
                vec![old, position.clone(), character.clone()],
                Type::TEXT,
                at,
            )
        };
        let within = code::set(text, changed(code::load_or_zero(text)));
        let Type::Text { capacity: Some(capacity) } = text.ty else { return within };
        if self.fold_ordinal(&position) == Some(0) {
            let resized = self.resized(text, character);
            return code::set(text, self.converted(resized, &text.ty));
        }
        let Some(room) = self.room_of(text.as_variable(), at) else { return within };
        let condition = is_beyond(&code::load_or_zero(text), &position, capacity);
        let then = vec![code::set(&room, changed(whole_room(&room, capacity)))];
        Stmt::new(StmtKind::If { condition, then, otherwise: vec![within] }, at)
    }

    /// A string cut to some length, or made longer by what lies beyond its end.
    pub(in crate::pascal) fn resized(&self, text: &Place, length: Expr) -> Expr {
        let (at, mut whole) = (text.span, code::load_or_zero(text));
        if let Some(room) = self.room_of(text.as_variable(), at) {
            let used = vec![
                code::load_or_zero(&room),
                Expr::integer(1, at),
                code::text_length(whole.clone()),
            ];
            whole = Expr::binary(
                BinaryOp::Add,
                whole,
                code::text_op(TextOp::Delete, used, Type::TEXT, at),
                Type::TEXT,
            );
        }
        code::text_op(TextOp::Resize, vec![whole, length], Type::TEXT, at)
    }
}

fn is_beyond(text: &Expr, position: &Expr, capacity: u32) -> Expr {
    let is_past_end =
        code::test(BinaryOp::Greater, position.clone(), code::text_length(text.clone()));
    code::test(
        BinaryOp::AndThen,
        is_past_end,
        code::test_against(BinaryOp::LessEqual, position, capacity.into()),
    )
}

fn whole_room(room: &Place, capacity: u32) -> Expr {
    let arguments = vec![code::load_or_zero(room), Expr::integer(capacity.into(), room.span)];
    code::text_op(TextOp::Resize, arguments, Type::TEXT, room.span)
}
