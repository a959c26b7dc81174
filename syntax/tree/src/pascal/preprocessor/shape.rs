//! What a condition can ask about a type: its size and its bounds.

use super::Token;
use super::condition::Evaluator;
use super::declarations::{Declarations, Meaning, split_outside_brackets};
use crate::SyntaxKind::*;

/// How deep a type may be nested. Nothing is known about a deeper one.
const MAX_NESTING: usize = 50;

/// Each part is `None` if the type does not have it, or if it is not known.
#[derive(Clone, Copy, Default)]
pub(super) struct Shape {
    pub layout: Option<Layout>,
    /// Of an ordinal type, or of an array's first index.
    pub bounds: Option<(i128, i128)>,
}

#[derive(Clone, Copy)]
pub(super) struct Layout {
    pub size: u64,
    alignment: u64,
}

impl Shape {
    fn sized(size: u64, alignment: u64) -> Shape {
        Shape { layout: Some(Layout { size, alignment }), bounds: None }
    }

    fn ordinal(low: i128, high: i128) -> Shape {
        let holds_range = |size: &u64| {
            let half = 1 << (8 * size - 1);
            low >= 0 && high < 2 * half || low >= -half && high < half
        };
        let size = [1, 2, 4].into_iter().find(holds_range).unwrap_or(8);
        Shape { bounds: Some((low, high)), ..Shape::sized(size, size) }
    }

    fn short_string(capacity: u8) -> Shape {
        Shape { bounds: Some((0, capacity.into())), ..Shape::sized(u64::from(capacity) + 1, 1) }
    }

    /// A type of the `system` unit.
    pub(super) fn standard(key: &str) -> Option<Shape> {
        let signed = |bits: u32| Shape::ordinal(-(1 << (bits - 1)), (1 << (bits - 1)) - 1);
        let unsigned = |bits: u32| Shape::ordinal(0, (1 << bits) - 1);
        Some(match key {
            "shortint" | "int8" => signed(8),
            "smallint" | "int16" => signed(16),
            "integer" | "longint" | "int32" => signed(32),
            "int64" | "sizeint" | "ptrint" | "nativeint" | "intptr" => signed(64),
            "byte" | "uint8" | "char" | "ansichar" => unsigned(8),
            "word" | "uint16" | "widechar" | "unicodechar" => unsigned(16),
            "longword" | "cardinal" | "dword" | "uint32" => unsigned(32),
            "qword" | "uint64" | "sizeuint" | "ptruint" | "nativeuint" | "uintptr" => unsigned(64),
            "boolean" => unsigned(1),
            "bytebool" => Shape::sized(1, 1),
            "wordbool" => Shape::sized(2, 2),
            "single" | "longbool" => Shape::sized(4, 4),
            "real" | "double" | "comp" | "currency" | "pointer" | "codepointer" | "pchar"
            | "tobject" | "ansistring" | "rawbytestring" | "utf8string" | "widestring"
            | "unicodestring" => Shape::sized(8, 8),
            "extended" => Shape::sized(10, 16),
            "tmethod" => Shape::sized(16, 8),
            "shortstring" => Shape::short_string(u8::MAX),
            _ => return None,
        })
    }

    /// The type that some tokens denote.
    pub(super) fn of(tokens: &[Token], declarations: &Declarations) -> Shape {
        Reader { declarations, depth: 0 }.shape(tokens).unwrap_or_default()
    }
}

#[derive(Clone, Copy)]
struct Reader<'a> {
    declarations: &'a Declarations,
    depth: usize,
}

impl Reader<'_> {
    fn shape(mut self, tokens: &[Token]) -> Option<Shape> {
        self.depth += 1;
        let is_packed = tokens.first()?.kind == PACKED_KW;
        let tokens = &tokens[usize::from(is_packed || tokens[0].kind == TYPE_KW)..];
        let (first, rest) = tokens.split_first().filter(|_| self.depth <= MAX_NESTING)?;
        let has_usual_layout = !self.declarations.has_other_layout;
        if let [low, high] = split_outside_brackets(tokens, DOT_DOT)[..] {
            let shape = Shape::ordinal(self.ordinal(low)?, self.ordinal(high)?);
            // A name may be a value of an enumeration, whose ranges keep its size.
            return Some(Shape { layout: shape.layout.filter(|_| first.kind != IDENT), ..shape });
        }
        match (first.kind, rest) {
            (CARET, _) => Some(Shape::sized(8, 8)),
            (L_PAREN, [values @ .., _]) => {
                let values = self.declarations.enumeration(values)?;
                let bounds = values.first()?.1.zip(values.last()?.1);
                Some(Shape {
                    bounds,
                    layout: Shape::sized(4, 4).layout.filter(|_| has_usual_layout),
                })
            }
            (SET_KW, [_, base @ ..]) if has_usual_layout => {
                let is_small = self.shape(base)?.bounds?.1 < 32;
                Some(if is_small { Shape::sized(4, 4) } else { Shape::sized(32, 8) })
            }
            (ARRAY_KW, _) => self.array(rest),
            (RECORD_KW, [fields @ .., _]) if has_usual_layout || is_packed => {
                self.record(fields, is_packed)
            }
            (_, []) if first.is("string") => match self.declarations.has_long_strings {
                true => Shape::standard("ansistring"),
                false => Shape::standard("shortstring"),
            },
            (_, [_, capacity @ .., _]) if first.is("string") => {
                Some(Shape::short_string(self.ordinal(capacity)?.try_into().ok()?))
            }
            _ if first.is("class") || first.is("interface") => Some(Shape::sized(8, 8)),
            (_, []) => match self.declarations.meaning(&first.key()) {
                Ok(Some(Meaning::Type(shape))) => Some(shape),
                _ => None,
            },
            _ => None,
        }
    }

    fn ordinal(self, tokens: &[Token]) -> Option<i128> {
        Evaluator::constant(tokens, self.declarations)?.ordinal()
    }

    /// Takes what follows `array`.
    fn array(self, tokens: &[Token]) -> Option<Shape> {
        let of = tokens.iter().position(|it| it.kind == OF_KW)?;
        let [_, indexes @ .., _] = &tokens[..of] else { return Some(Shape::sized(8, 8)) };
        let indexes = split_outside_brackets(indexes, COMMA).into_iter();
        let bounds: Vec<_> = indexes.map(|it| self.shape(it)?.bounds).collect::<Option<_>>()?;
        let layout = self.shape(&tokens[of + 1..]).and_then(|element| {
            bounds.iter().try_fold(element.layout?, |inner, (low, high)| {
                let size = inner.size.checked_mul((high - low + 1).try_into().ok()?)?;
                Some(Layout { size, ..inner })
            })
        });
        Some(Shape { layout, bounds: bounds.first().copied() })
    }

    /// Knows only records that are plain lists of fields.
    fn record(self, fields: &[Token], is_packed: bool) -> Option<Shape> {
        let (mut end, mut widest) = (0u64, 1);
        for field in
            split_outside_brackets(fields, SEMICOLON).into_iter().filter(|it| !it.is_empty())
        {
            let [names, ty] = split_outside_brackets(field, COLON)[..] else { return None };
            let layout = self.shape(ty)?.layout?;
            let alignment = if is_packed { 1 } else { layout.alignment };
            widest = widest.max(alignment);
            for name in split_outside_brackets(names, COMMA) {
                let start = end.checked_next_multiple_of(alignment).filter(|_| name.len() == 1)?;
                end = start.checked_add(layout.size)?;
            }
        }
        Some(Shape::sized(end.checked_next_multiple_of(widest)?, widest))
    }
}
