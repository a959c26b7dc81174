//! A value on one line, as its language would write it.

use blockscope_ir::{ColumnUnit, Location, SET_CELLS, Type, TypeId};

use super::value::{Decoded, Elements, Repr};
use super::{Inspector, Value};
use crate::bytecode::cell::Address;
use crate::machine::decode::{Closure, Pointer};

pub(super) const UNSET: &str = "?";

/// The most characters that are shown of a string that is not part of a structure.
const MAX_STRING_CHARS: usize = 10_000;

/// About how many characters are shown of other values, briefly and in full.
const BRIEF_WIDTH: usize = 30;
const FULL_WIDTH: usize = 72;

/// How much of a value is shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Detail {
    /// For a box in a diagram, where arrows tell what pointers point to.
    Brief,
    Full,
    /// For JSON output, which must stay the same across releases. Like `Brief`, but a file is only
    /// `file`.
    Stable,
}

impl Inspector<'_> {
    pub fn show(&self, value: &Value, detail: Detail) -> String {
        let max_width = match (detail, self.contents(value)) {
            (Detail::Brief | Detail::Stable, _) => BRIEF_WIDTH,
            (_, Decoded::Plain { ty: Type::String { .. }, .. }) => MAX_STRING_CHARS,
            _ => FULL_WIDTH,
        };
        let mut text = self.show_within(value, detail, max_width);
        if let (Detail::Full, Decoded::Plain { address, ty }) = (detail, self.contents(value))
            && !text.ends_with('\'')
            && let Some((address, ty)) = self.pointee(address, &ty)
        {
            let is_variable = text.starts_with('@') && text.contains(" in ");
            text = format!(
                "{text} {}{}",
                if is_variable { "= " } else { "" },
                self.show_within(&Value::stored(address, ty), detail, max_width)
            );
        }
        match self.shared_with(value) {
            Some(owner) => format!("{text} → {}", self.describe_owner(&owner)),
            None => text,
        }
    }

    /// A structure ends in `…` once it has taken about `max_width` characters.
    fn show_within(&self, value: &Value, detail: Detail, max_width: usize) -> String {
        match self.contents(value) {
            Decoded::Unset => UNSET.to_owned(),
            Decoded::Plain { address, ty: Type::Record(record) } if record.is_file => {
                self.show_file(address, &record, detail, max_width)
            }
            Decoded::Plain { address, ty: Type::Record(record) }
                if record.id == TypeId::WIDE_STRING =>
            {
                let bytes = self.cell(address).and_then(|it| self.machine.string_in(it));
                let units = bytes.unwrap_or_default().as_chunks().0.iter().take(2 * max_width + 2);
                let units = Vec::from_iter(units.map(|&it| u16::from_le_bytes(it)));
                self.string_literal(&String::from_utf16_lossy(&units), max_width)
            }
            Decoded::Plain { address, ty: Type::Record(record) } => {
                let fields = self.fields(address, &record, "");
                list(["(", "; ", ")"], fields, max_width, |field, max_width| {
                    format!("{}: {}", field.name, self.show_within(&field.value, detail, max_width))
                })
            }
            Decoded::Plain { address, ty } => {
                self.show_scalar(address, &ty, max_width).unwrap_or_else(|| UNSET.to_owned())
            }
            Decoded::Array(elements) => self.show_array(&elements, detail, max_width),
            Decoded::Closure(closure) => self.show_closure(&closure),
            Decoded::Actual { text, frame: None, .. } => self.quote(text),
            Decoded::Actual { text, frame: Some(frame), .. } => {
                format!("{} in {}", self.quote(text), self.name(frame))
            }
            Decoded::Frame(frame) => self.name(frame).to_string(),
            Decoded::Display(frame) => {
                list(["[", ", ", "]"], self.display(frame), max_width, |frame, _| {
                    format!("#{frame}")
                })
            }
            Decoded::Note(text) => text,
        }
    }

    fn show_scalar(&self, address: Address, ty: &Type, max_width: usize) -> Option<String> {
        let cell = self.cell(address)?;
        Some(match ty.base() {
            Type::Real => format!("{:?}", f64::from_bits(cell)),
            Type::String { .. } => self.show_string(self.machine.string_in(cell)?, max_width),
            Type::Set { base, .. } => {
                self.show_set(|at| self.machine.cell(address + at), base, max_width)
            }
            Type::ClassReference(_) if cell == 0 => "nil".to_owned(),
            Type::ClassReference(_) => {
                let class = self.machine.bytecode().class(cell)?;
                self.program().declaration(class.declaration).ty.to_string()
            }
            Type::Pointer(_) => match self.machine.pointer(cell) {
                Pointer::Nil => "nil".to_owned(),
                Pointer::Live(object) => format!("@{}", object.serial),
                Pointer::Dangling { disposed_at: Some(place) } => {
                    format!("dangling (disposed of on line {})", self.line(place))
                }
                Pointer::Dangling { .. } => "dangling".to_owned(),
                Pointer::Invalid => self.show_interior(cell, ty, max_width)?,
            },
            _ => self.show_ordinal(cell as i64, ty),
        })
    }

    pub(super) fn show_ordinal(&self, value: i64, ty: &Type) -> String {
        match ty.base() {
            Type::Char if (128..256).contains(&value) && self.program().code_page.is_some() => {
                self.show_string(&[value as u8], 1)
            }
            _ => ty.show_ordinal(value),
        }
    }

    pub(super) fn show_string(&self, bytes: &[u8], max_width: usize) -> String {
        let text = self.decode(&bytes[..bytes.len().min(4 * max_width + 4)]);
        self.string_literal(&text, max_width)
    }

    /// A string in quotes, cut off after `max_width` characters.
    pub(super) fn string_literal(&self, text: &str, max_width: usize) -> String {
        self.program().rules.notation.string_literal(&shorten(text, max_width))
    }

    /// Decodes a string from the program's encoding.
    pub(super) fn decode(&self, bytes: &[u8]) -> String {
        let Some(upper) = &self.program().code_page else {
            return String::from_utf8_lossy(bytes).into_owned();
        };
        let decode =
            |&byte: &u8| byte.checked_sub(128).map_or(byte.into(), |it| upper[usize::from(it)]);
        bytes.iter().map(decode).collect()
    }

    /// `cell` gives each of the set's cells, from 0.
    pub(super) fn show_set(
        &self,
        cell: impl Fn(u64) -> Option<u64>,
        base: &Type,
        max_width: usize,
    ) -> String {
        let has = |member: i64| cell(member as u64 / 64).unwrap_or(0) >> (member % 64) & 1 == 1;
        let members: Vec<i64> = (0..64 * SET_CELLS as i64).filter(|&member| has(member)).collect();
        let runs = members.chunk_by(|left, right| left + 1 == *right);
        list(["[", ", ", "]"], runs, max_width, |run, _| {
            let [first, last] = [run[0], run[run.len() - 1]].map(|it| base.show_ordinal(it));
            match run.len() {
                1 => first,
                2 => format!("{first}, {last}"),
                _ => format!("{first}..{last}"),
            }
        })
    }

    fn show_array(&self, elements: &Elements, detail: Detail, max_width: usize) -> String {
        if let Some(bytes) = self.characters(elements, max_width) {
            return self.show_string(&bytes, max_width);
        }
        let punctuation = self.program().rules.notation.array_punctuation();
        list(punctuation, 0..elements.length(), max_width, |position, max_width| {
            self.show_within(&elements.entry(position).value, detail, max_width)
        })
    }

    /// The start of an array of characters, if they all have values.
    fn characters(&self, elements: &Elements, max_width: usize) -> Option<Vec<u8>> {
        let is_text = elements.dimensions.len() == 1 && *elements.ty.base() == Type::Char;
        let positions = 0..elements.length().min(max_width as u64 + 1);
        is_text
            .then(|| positions.map(|at| Some(self.cell(elements.first + at)? as u8)).collect())?
    }

    fn show_closure(&self, closure: &Closure) -> String {
        let declaration = self.declaration_of(closure);
        let body = declaration.and_then(|it| match it.kind {
            blockscope_ir::DeclarationKind::Routine(body) if it.is_internal() => body,
            _ => None,
        });
        let name = match (declaration, body) {
            (_, Some(body)) => self.block_name(body),
            (Some(declaration), _) => declaration.name.clone(),
            _ => "procedure".into(),
        };
        match self.environment(closure) {
            Ok(frame) => format!("{name} in {}", self.name(frame)),
            Err(Some(block)) => format!("{name} in {} (ended)", self.block_name(block)),
            Err(None) => name.to_string(),
        }
    }

    pub(super) fn line(&self, location: Location) -> u32 {
        self.program().position(location, ColumnUnit::Bytes).line + 1
    }

    /// The variable that a reference parameter or an alias refers to.
    pub(super) fn shared_with(&self, value: &Value) -> Option<super::owner::Owner> {
        let Repr::Shared { address, ty } = &value.0 else { return None };
        match self.contents(value) {
            Decoded::Array(elements) if matches!(ty, Type::Descriptor(_)) => {
                self.owner(elements.first, ty)
            }
            _ => self.owner(*address, ty),
        }
    }
}

/// Items between brackets, for as long as there is room.
pub(super) fn list<T>(
    [open, separator, close]: [&str; 3],
    items: impl IntoIterator<Item = T>,
    max_width: usize,
    show: impl Fn(T, usize) -> String,
) -> String {
    let mut text = open.to_owned();
    for (index, item) in items.into_iter().enumerate() {
        text.push_str(if index > 0 { separator } else { "" });
        match max_width.checked_sub(text.chars().count() + 1) {
            Some(left) => text.push_str(&show(item, left)),
            None => return format!("{text}…{close}"),
        }
    }
    text + close
}

pub(super) fn shorten(text: &str, max_chars: usize) -> String {
    match text.char_indices().nth(max_chars) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}
