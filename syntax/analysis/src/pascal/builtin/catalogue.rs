//! Finds the standard names in their table, and says which of them a program can use.

use std::sync::LazyLock;

use blockscope_ir::{SmolStr, Type};
use blockscope_tree::Dialect;
use rustc_hash::FxHashMap;

use super::meaning::Meaning;
use super::table::{Row, TABLE};
use super::{follows_format_settings, standard_unit};
use crate::bodies::LanguageOptions;
use crate::{Builtin, BuiltinKind};

/// A row of the table, with its signature parsed.
pub(in crate::pascal) struct Definition {
    pub(in crate::pascal) builtin: Builtin,
    pub(in crate::pascal) meaning: Meaning,
    pub(in crate::pascal) parameters: Vec<Parameter>,
}

pub(in crate::pascal) struct Parameter {
    pub(in crate::pascal) name: &'static str,
    pub(in crate::pascal) is_variable: bool,
    pub(in crate::pascal) ty: &'static str,
    pub(in crate::pascal) default: Option<&'static str>,
}

static DEFINITIONS: LazyLock<Vec<Definition>> = LazyLock::new(|| {
    let groups = TABLE.iter().map(|&(origin, units, rows)| {
        rows.iter().map(move |&row| Definition::parse(origin, units, row))
    });
    groups.flatten().collect()
});

static BY_KEY: LazyLock<FxHashMap<SmolStr, &Definition>> = LazyLock::new(|| {
    DEFINITIONS.iter().map(|it| (it.builtin.name.to_ascii_lowercase().into(), it)).collect()
});

impl Definition {
    fn parse(
        origin: &'static str,
        units: &'static [&'static str],
        (signature, meaning, help): Row,
    ) -> Definition {
        let (word, rest) = signature.split_once(' ').unwrap_or_default();
        let kind = match word {
            "procedure" => BuiltinKind::Procedure,
            "function" => BuiltinKind::Function,
            "const" => BuiltinKind::Constant,
            "var" => BuiltinKind::Variable,
            _ => BuiltinKind::Type,
        };
        let name = rest.split([' ', '(', ':']).next().unwrap_or_default();
        let builtin = Builtin { name, kind, signature, help, origin, units };
        let parameters = builtin.parameters().map(|text| {
            let (text, default) =
                text.split_once(" = ").map_or((text, None), |(text, value)| (text, Some(value)));
            let (name, ty) = text.split_once(": ").unwrap_or_default();
            Parameter {
                name: name.trim_start_matches("var "),
                is_variable: name.starts_with("var "),
                ty,
                default,
            }
        });
        Definition { parameters: parameters.collect(), builtin, meaning }
    }

    /// The minimum and maximum number of actuals.
    pub(in crate::pascal) fn arity(&self) -> (usize, usize) {
        let is_variadic = |it: &Parameter| it.ty.ends_with('…');
        let required =
            self.parameters.iter().filter(|it| it.default.is_none() && !is_variadic(it)).count();
        (
            required,
            if self.parameters.iter().any(is_variadic) {
                usize::MAX
            } else {
                self.parameters.len()
            },
        )
    }

    pub(in crate::pascal) fn result(&self) -> Type {
        let is_function = self.builtin.kind == BuiltinKind::Function;
        self.builtin
            .signature
            .rsplit_once(": ")
            .filter(|_| is_function)
            .map_or(Type::Void, |it| plain_type(it.1))
    }
}

/// The type that a word in a signature names, if its arguments need only the usual conversion.
pub(in crate::pascal) fn plain_type(word: &str) -> Type {
    match word {
        "integer" => Type::Integer,
        "real" => Type::Real,
        "boolean" => Type::Boolean,
        "char" => Type::Char,
        "string" => Type::STRING,
        _ => Type::Error,
    }
}

/// Only the library's own units can use a name that starts with this. Before a standard name, it
/// means the built-in one, even where Pascal text has declared that name.
const INTERNAL_PREFIX: &str = "__";

/// A key may have the name of a unit and a dot before it.
pub(in crate::pascal) fn definition(key: &str) -> Option<&'static Definition> {
    let key = key.rsplit('.').next()?;
    BY_KEY.get(key).or_else(|| BY_KEY.get(key.strip_prefix(INTERNAL_PREFIX)?)).copied()
}

pub(crate) fn builtins(dialect: Dialect) -> impl Iterator<Item = &'static Builtin> {
    DEFINITIONS
        .iter()
        .map(|it| &it.builtin)
        .filter(|it| !it.name.starts_with(INTERNAL_PREFIX))
        .filter(move |it| dialect == Dialect::Default || it.units.is_empty())
}

pub(crate) fn find_builtin(options: LanguageOptions, key: &str) -> Option<&'static Builtin> {
    let is_standard = key.rsplit_once('.').is_none_or(|(unit, _)| standard_unit(unit).is_some());
    if options.is_builtin && key.starts_with(INTERNAL_PREFIX) {
        return definition(key).map(|it| &it.builtin);
    }
    let is_replaced = options.may_change_format_settings && follows_format_settings(key);
    in_any_unit(key).filter(|it| is_standard && !is_replaced && is_available(options, it))
}

/// Whether a program can use a standard name, by its dialect and its `uses` clause.
pub(crate) fn is_available(options: LanguageOptions, name: &Builtin) -> bool {
    name.units.is_empty()
        || options.dialect == Dialect::Default && options.standard_units.provide(name)
}

pub(in crate::pascal) fn in_any_unit(key: &str) -> Option<&'static Builtin> {
    definition(key).filter(|_| !key.contains(INTERNAL_PREFIX)).map(|it| &it.builtin)
}

/// Why a name of Free Pascal's is missing, and what to use instead.
pub(in crate::pascal) fn unsupported_reason(key: &str) -> Option<&'static str> {
    Some(match key {
        "ptr" | "seg" | "ofs" | "mem" | "memw" | "port" => {
            "every pointer is checked, so there are no fixed addresses"
        }
        "pwidechar" | "punicodechar" => "use a `UnicodeString` and a position in it",
        "textattr" => "use `TextColor` and `TextBackground`",
        _ => return None,
    })
}
