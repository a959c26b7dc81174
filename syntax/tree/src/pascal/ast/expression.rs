//! Expressions, constants and initial values.

use smol_str::SmolStr;

use super::TypeArgList;
use crate::SyntaxKind::*;
use crate::SyntaxToken;
use crate::ast::{
    Number, NumberError, accessors, alternatives, child, child_after, child_before, children,
    children_between, first, nodes, operations, part, token_text, tokens,
};
use crate::pascal::name_key;

nodes! {
    /// What [`parse_expression`](crate::parse_expression) returns.
    ExpressionRoot = EXPRESSION_ROOT;
    /// An identifier, or a numeric label, where it is used. `true` and `false` are names too.
    NameRef = NAME_REF;
    /// A number, a string or `nil`.
    Literal = LITERAL;
    /// As an initial value, it may be an array of one element.
    ParenExpr = PAREN_EXPR;
    PrefixExpr = PREFIX_EXPR;
    /// A run of operators of one precedence, which associate to the left.
    BinaryExpr = BINARY_EXPR;
    /// `f(a, b)`, or a cast.
    CallExpr = CALL_EXPR;
    ArgList = ARG_LIST;
    /// `a[i, j]`
    IndexExpr = INDEX_EXPR;
    /// `r.f`
    FieldExpr = FIELD_EXPR;
    /// `p^`
    DerefExpr = DEREF_EXPR;
    /// `[1, 3..5]`
    SetExpr = SET_EXPR;
    /// `3..5`, in a set, among case constants or as a slice. A subscript may also be `segment:offset`.
    RangeExpr = RANGE_EXPR;
    /// `x:8:2`, as an argument.
    FormatExpr = FORMAT_EXPR;
    /// `(1, 2)` or `()`, as an initial value.
    ListExpr = LIST_EXPR;
    /// `(x: 1; y: 2)`, as an initial value.
    RecordExpr = RECORD_EXPR;
    FieldValue = FIELD_VALUE;
    /// `inherited`, or `inherited Create`.
    InheritedExpr = INHERITED_EXPR;
    /// `specialize TList<integer>`, or Delphi's `TList<integer>`.
    GenericExpr = GENERIC_EXPR;
}

alternatives! {
    Expr {
        Name(NameRef),
        Literal(Literal),
        Binary(BinaryExpr),
        Index(IndexExpr),
        Field(FieldExpr),
        Deref(DerefExpr),
        Call(CallExpr),
        Paren(ParenExpr),
        Prefix(PrefixExpr),
        Set(SetExpr),
        Range(RangeExpr),
        Format(FormatExpr),
        List(ListExpr),
        Record(RecordExpr),
        Inherited(InheritedExpr),
        Generic(GenericExpr),
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum LiteralValue {
    Number(Result<Number, NumberError>),
    String(Vec<StringPart>),
    Nil,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum StringPart {
    /// What stands between quotes, with doubled ones made single.
    Text(String),
    /// `#10`, `#$0A` or `^J`; `u32::MAX` if it is larger than that.
    Code(u32),
}

accessors! { node;
    impl ExpressionRoot {
        expr -> Option<Expr> = child(node);
    }
    impl NameRef {
        /// See [`name_key`].
        key -> SmolStr = name_key(token_text(node));
        text -> &str = token_text(node);
    }
    impl ParenExpr {
        inner -> Option<Expr> = child(node);
    }
    impl PrefixExpr {
        /// `PLUS`, `MINUS`, `NOT` or `AT`.
        operator -> Option<SyntaxToken> = tokens(node).next();
        operand -> Option<Expr> = child(node);
    }
    impl BinaryExpr {
        first -> Option<Expr> = first(node);
        /// Each operator with the operand on its right. The operators are the relations,
        /// `IN_KW` and `IS`; `PLUS`, `MINUS`, `OR`, `XOR` and `SYMMETRIC_DIFFERENCE`; `TIMES`, `SLASH`,
        /// `DIV`, `MOD`, `AND`, `SHIFT_LEFT`, `SHIFT_RIGHT` and `AS`; or `POWER`.
        rest -> impl Iterator<Item = (SyntaxToken, Option<Expr>)> + use<> = operations(node);
    }
    impl CallExpr {
        callee -> Option<Expr> = first(node);
        arg_list -> Option<ArgList> = child(node);
    }
    impl ArgList {
        args -> impl Iterator<Item = Expr> + use<> = children(node);
    }
    impl IndexExpr {
        base -> Option<Expr> = first(node);
        subscripts -> impl Iterator<Item = Expr> + use<> = children_between(node, Some(L_BRACKET), &[]);
    }
    impl FieldExpr {
        base -> Option<Expr> = first(node);
        field -> Option<NameRef> = child_after(node, DOT);
    }
    impl DerefExpr {
        base -> Option<Expr> = first(node);
    }
    impl SetExpr {
        members -> impl Iterator<Item = Expr> + use<> = children(node);
    }
    impl RangeExpr {
        lower -> Option<Expr> = child_before(node, &[DOT_DOT]);
        upper -> Option<Expr> = child_after(node, DOT_DOT);
    }
    impl FormatExpr {
        value -> Option<Expr> = first(node);
        width -> Option<Expr> = part(node, COLON, 1);
        decimals -> Option<Expr> = part(node, COLON, 2);
    }
    impl ListExpr {
        elements -> impl Iterator<Item = Expr> + use<> = children(node);
    }
    impl RecordExpr {
        fields -> impl Iterator<Item = FieldValue> + use<> = children(node);
    }
    impl InheritedExpr {
        name -> Option<NameRef> = child(node);
    }
    impl GenericExpr {
        base -> Option<Expr> = child(node);
        type_args -> Option<TypeArgList> = child(node);
    }
    impl FieldValue {
        name -> Option<NameRef> = first(node);
        value -> Option<Expr> = child_after(node, COLON);
    }
}

impl Literal {
    pub fn value(&self) -> LiteralValue {
        let text = token_text(&self.0);
        match self.0.green().children().next().map(|token| token.kind().into()) {
            Some(INT_NUMBER) => {
                let (radix, digits) = split_radix(text);
                // In a base other than ten, any 64-bit pattern is allowed.
                let pattern = u64::from_str_radix(digits, radix).ok().filter(|_| radix != 10);
                LiteralValue::Number(pattern.map_or_else(
                    || Number::integer(digits, radix),
                    |bits| Ok(Number::Integer(bits.cast_signed())),
                ))
            }
            Some(REAL_NUMBER) => LiteralValue::Number(Number::real(text)),
            Some(STRING) => LiteralValue::String(string_parts(text)),
            _ => LiteralValue::Nil,
        }
    }
}

/// The radix that the text's first character asks for, and the text without that mark.
pub(in crate::pascal) fn split_radix(text: &str) -> (u32, &str) {
    let marked = [('$', 16), ('&', 8), ('%', 2)].into_iter();
    marked
        .filter_map(|(mark, radix)| Some((radix, text.strip_prefix(mark)?)))
        .next()
        .unwrap_or((10, text))
}

pub(in crate::pascal) fn string_parts(mut rest: &str) -> Vec<StringPart> {
    let mut parts = Vec::new();
    loop {
        if let Some(inside) = rest.strip_prefix('\'') {
            let (text, after) = inside.split_once('\'').unwrap_or((inside, ""));
            match parts.last_mut() {
                Some(StringPart::Text(before)) => before.extend(["'", text]),
                _ => parts.push(StringPart::Text(text.into())),
            }
            rest = after;
        } else if let Some(code) = rest.strip_prefix('#') {
            let (radix, digits) = split_radix(code);
            rest = digits.trim_start_matches(|c: char| c.is_digit(radix));
            let code = u32::from_str_radix(&digits[..digits.len() - rest.len()], radix);
            parts.push(StringPart::Code(code.unwrap_or(u32::MAX)));
        } else if let [b'^', letter @ b'@'..=b'z', ..] = rest.as_bytes() {
            parts.push(StringPart::Code((letter.to_ascii_uppercase() - b'@').into()));
            rest = &rest[2..];
        } else if parts.is_empty() {
            // A string in the wrong quotes, which the lexer has reported.
            let text = rest.trim_matches(['"', '“', '”', '‘', '’']);
            return vec![StringPart::Text(text.into())];
        } else {
            return parts;
        }
    }
}
