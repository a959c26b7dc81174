//! Completion by scope and context.

pub(crate) mod context;
pub(crate) mod keywords;
mod members;

use blockscope_analysis::{Binding, BuiltinKind, Db, File, block, name_key, names_at};
use blockscope_ir::{BlockKind, Declaration, DeclarationKind, TextRange, TextSize, Type};
use blockscope_tree::SyntaxKind;
use rustc_hash::FxHashSet;

use self::context::{CompletionContext, Expected};
use crate::languages::{self, LanguageSupport};
use crate::names::binding_declaration;
use crate::names::symbols::match_rank;
use crate::names::units::{exporting_unit, unit_name};
use crate::spelling::{respell, spell};
use crate::syntax::child;
use crate::{Edit, NameKind};

/// With more names than this in scope, only the nearest that match what is typed are offered.
pub(crate) const NAME_LIMIT: usize = 200;

#[derive(Default)]
pub struct Completions {
    /// The nearest block's names first, then keywords, then standard names, then those of units
    /// that are not listed.
    pub items: Vec<Completion>,
    /// Whether the list was truncated, so that the editor must ask again as the user types.
    pub is_incomplete: bool,
    /// Whether the items continue a name after its dot.
    pub follows_dot: bool,
}

pub struct Completion {
    pub label: String,
    pub kind: CompletionKind,
    /// What it replaces.
    pub range: TextRange,
    /// What is inserted instead of the label, in the snippet syntax of editors.
    pub snippet: Option<String>,
    /// What the typed text is compared with, if that is not the label.
    pub filter: Option<String>,
    /// How it is declared.
    pub detail: Option<String>,
    /// Where it is declared.
    pub origin: Option<String>,
    pub help: Option<&'static str>,
    /// Whether it is a standard name.
    pub is_standard: bool,
    /// What else must change when it is chosen.
    pub additional_edits: Vec<Edit>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CompletionKind {
    Name(NameKind),
    Keyword,
    Snippet,
}

impl Completion {
    pub(crate) fn new(label: &str, kind: CompletionKind, range: TextRange) -> Completion {
        let (snippet, filter, detail, origin, help, is_standard, additional_edits) =
            Default::default();
        let label = label.to_owned();
        Completion {
            label,
            kind,
            range,
            snippet,
            filter,
            detail,
            origin,
            help,
            is_standard,
            additional_edits,
        }
    }
}

/// `units` are those that the file could list after `uses`.
pub fn completions(db: &dyn Db, file: File, offset: TextSize, units: &[File]) -> Completions {
    let Some(context) = CompletionContext::at(db, file, offset) else {
        return Completions::default();
    };
    let mut bindings = visible_names(db, file, &context);
    let is_incomplete = bindings.len() > NAME_LIMIT;
    if is_incomplete {
        let typed = file.text(db)[context.name].replace(' ', "").to_lowercase();
        bindings.retain(|it| match_rank(it.name(), &typed).is_some());
        if bindings.len() > NAME_LIMIT {
            bindings.sort_by_cached_key(|it| match_rank(it.name(), &typed));
            bindings.truncate(NAME_LIMIT);
        }
    }
    let names = bindings.iter().map(|binding| name_item(db, file, binding, context.name));
    let (standard, mut items): (Vec<_>, Vec<_>) = names.partition(|it| it.is_standard);
    items.extend(members(db, file, &context));
    items.extend(keywords(db, file, &context));
    items.extend(standard);
    let follows_dot = context.previous == Some(SyntaxKind::DOT);
    let mut found = Completions { items, is_incomplete, follows_dot };
    (languages::of(file.parse(db)).add_completions)(db, file, &context, units, &mut found);
    found
}

/// The names in scope that fit the context, without the shadowed ones.
fn visible_names(db: &dyn Db, file: File, context: &CompletionContext) -> Vec<Binding> {
    if matches!(
        context.expected,
        Expected::NewName
            | Expected::Parameter
            | Expected::Unit
            | Expected::Formals(_)
            | Expected::Field(_)
    ) {
        return Vec::new();
    }
    let language = file.parse(db).language();
    let typed_key = name_key(language, &file.text(db)[context.name]);
    let mut seen = FxHashSet::default();
    let mut bindings = names_at(db, file, context.scope);
    if context.is_past_end && matches!(context.expected, Expected::Statement { .. }) {
        // The last token may also be the last of an inner block.
        bindings.retain(|it| !matches!(it, Binding::Declared(it) if it.block_number > 0));
    }
    bindings.retain(|binding| {
        let key = match binding {
            Binding::Declared(it) | Binding::Member { member: it, .. } => it.key.clone(),
            _ => name_key(language, binding.name()),
        };
        let is_applicable = match context.expected {
            // In ALGOL the word may continue a name with a space in it.
            Expected::AfterOperand { .. } => {
                context.name != context.word && key.starts_with(&*typed_key)
            }
            _ => is_binding_applicable(binding, &context.expected, languages::of(file.parse(db))),
        };
        !key.is_empty() && seen.insert(key) && is_applicable
    });
    bindings
}

pub(crate) fn is_binding_applicable(
    binding: &Binding,
    expected: &Expected,
    language: &LanguageSupport,
) -> bool {
    match binding {
        Binding::Declared(it) | Binding::Member { member: it, .. } => {
            is_declaration_applicable(it, expected, language)
        }
        Binding::Field { .. } => {
            matches!(expected, Expected::Statement { .. } | Expected::Expression | Expected::Actual)
        }
        Binding::Builtin(it) => match expected {
            Expected::Statement { .. } => {
                !matches!(it.kind, BuiltinKind::Constant | BuiltinKind::Type)
            }
            Expected::Expression => !matches!(it.kind, BuiltinKind::Procedure | BuiltinKind::Type),
            Expected::Actual => it.kind != BuiltinKind::Type,
            Expected::Type => it.kind == BuiltinKind::Type,
            _ => false,
        },
    }
}

fn is_declaration_applicable(
    declaration: &Declaration,
    expected: &Expected,
    language: &LanguageSupport,
) -> bool {
    let is_label = matches!(declaration.ty, Type::Label | Type::Switch);
    let is_type = declaration.kind == DeclarationKind::Type;
    // A class is named to call its constructor, for example.
    let is_only_type = is_type && declaration.ty.class().is_none();
    let is_constant = matches!(declaration.kind, DeclarationKind::Constant(_));
    let has_no_value = !language.has_procedure_values
        && declaration.signature().is_some_and(|it| it.result == Type::Void);
    match expected {
        Expected::Label => is_label || declaration.ty == Type::Any,
        Expected::Type => is_type || is_constant,
        Expected::Statement { .. } => !is_label && !is_only_type && !is_constant,
        Expected::Expression => !is_label && !is_only_type && !has_no_value,
        Expected::Actual => !is_only_type && (language.has_label_parameters || !is_label),
        _ => false,
    }
}

pub(crate) fn name_item(
    db: &dyn Db,
    file: File,
    binding: &Binding,
    range: TextRange,
) -> Completion {
    let item = |kind| Completion::new(binding.name(), CompletionKind::Name(kind), range);
    let declaration = match binding {
        Binding::Builtin(it) => {
            return Completion {
                detail: Some(it.signature.to_owned()),
                origin: Some(it.origin.to_owned()),
                help: Some(it.help),
                is_standard: true,
                ..item(NameKind::of_builtin(it))
            };
        }
        Binding::Declared(it) | Binding::Member { member: it, .. } => Some(&**it),
        Binding::Field { .. } => binding_declaration(db, file, binding),
    };
    let origin = |it: &Declaration| match exporting_unit(db, file, it) {
        Some(unit) => Some(format!("unit {}", unit_name(db, unit))),
        None => {
            let owner = block(db, file, it.block).filter(|owner| owner.kind != BlockKind::File);
            owner.map(|_| format!("block {}", it.block_number))
        }
    };
    Completion {
        detail: declaration.map(|it| it.description.to_string()),
        origin: declaration.filter(|it| it.kind != DeclarationKind::Field).and_then(origin),
        is_standard: declaration
            .and_then(|it| exporting_unit(db, file, it))
            .is_some_and(|unit| unit.is_builtin(db)),
        ..item(declaration.map_or(NameKind::Field, NameKind::of))
    }
}

/// The names that come from a record or a heading rather than from a scope.
fn members(db: &dyn Db, file: File, context: &CompletionContext) -> Vec<Completion> {
    let item = |name: &str, kind| Completion::new(name, CompletionKind::Name(kind), context.name);
    match &context.expected {
        Expected::Field(dot) => members::after_dot(db, file, dot, context.name),
        Expected::Formals(procedure) => {
            let list = child(procedure, SyntaxKind::PARAM_LIST);
            let names = list.iter().flat_map(|list| list.children());
            let names = names.filter(|it| it.kind() == SyntaxKind::NAME);
            names.map(|name| item(&name.to_string(), NameKind::Parameter)).collect()
        }
        _ => Vec::new(),
    }
}

fn keywords(db: &dyn Db, file: File, context: &CompletionContext) -> Vec<Completion> {
    let parse = file.parse(db);
    // What is typed may be the bare word, or may start with the mark of a keyword.
    let is_stropped = file.text(db)[context.word].contains(|it: char| !it.is_alphanumeric());
    let item = |plain: &str, kind| {
        let spelt = spell(parse, plain);
        let filter = (!is_stropped && spelt != plain).then(|| plain.to_owned());
        Completion { filter, ..Completion::new(&spelt, kind, context.word) }
    };
    let mut items = Vec::new();
    for group in (languages::of(parse).keywords)(context) {
        items.extend(group.keywords.iter().map(|word| item(word, CompletionKind::Keyword)));
        for (word, outline, template) in group.snippets {
            let keyword = item(word, CompletionKind::Snippet);
            items.push(Completion {
                label: respell(parse, outline),
                snippet: Some(respell(parse, template)),
                filter: keyword.filter.clone().or_else(|| Some(keyword.label.clone())),
                ..keyword
            });
        }
    }
    items
}
