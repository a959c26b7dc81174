//! What a name means, by the rule that its scope is the whole of its block.

use std::ops::ControlFlow;
use std::sync::Arc;

use blockscope_ir::{Declaration, DeclarationKind, SmolStr, Span, Type};
use blockscope_tree::pascal::{ast, name_key};
use blockscope_tree::{AstNode, SyntaxKind, Tree};
use rowan::{GreenNodeData, NodeOrToken};

use super::Checker;
use crate::binder::{Name, NewDeclaration, span};
use crate::pascal::builtin;
use crate::pascal::typed::Expr;
use crate::{Anchor, Binding, BodyDiagnostic, BuiltinKind, Resolution, Role, codes};

/// The longest piece of source that a description quotes.
const LONGEST_QUOTE: usize = 400;

impl Checker<'_, '_> {
    /// What a name means, recorded as a use; or else it is reported.
    pub(super) fn resolve(&mut self, name: &Name, role: Role) -> Option<Binding> {
        let found = self.builder.find(&name.key);
        self.note_qualifier(name);
        // Free Pascal programs use `length` or `max`, and then declare their own.
        let may_be_redeclared = match &found {
            Some(Binding::Builtin(_)) => !self.is_iso,
            Some(Binding::Declared(it)) => {
                it.is_member || self.builder.environment().is_imported(it)
            }
            _ => false,
        };
        if found.is_none() && !self.builder.knows_all_names() {
            self.builder.is_incomplete = true;
            return None;
        }
        if !may_be_redeclared && self.is_used_too_early(name, found.as_ref()) {
            return None;
        }
        if found.is_none() && (!self.knows_all_names || self.explain_unavailable(name, role)) {
            return None;
        }
        self.builder.resolve(name, role)
    }

    fn is_used_too_early(&mut self, name: &Name, outer: Option<&Binding>) -> bool {
        let here = self.pending_names.iter().rev().find_map(|region| region.get(&name.key));
        let later = match (here, self.builder.declared_later(&name.key)) {
            (Some(&at), _) => Anchor::Span(at),
            (None, Some(declaration)) => Anchor::Declaration(declaration.id),
            (None, None) => return false,
        };
        let is_routine = self.builder.declared_later(&name.key).map(|it| it.body().is_some());
        if let Anchor::Declaration(id) = later {
            self.builder.note_use(name.span, Resolution::Declared(id), Role::Mention);
        }
        if self.reported.insert(name.key.clone()) {
            let message = format!("`{}` is used before its declaration", name.text);
            let diagnostic = self.builder.error(codes::USE_BEFORE_DECLARATION, name.span, message);
            diagnostic.related(later, "declared here");
            if let Some(Resolution::Declared(hidden)) = outer.and_then(Binding::target) {
                diagnostic.related(Anchor::Declaration(hidden), "this outer one is hidden");
            }
            diagnostic.help(match (outer, is_routine) {
                (Some(_), _) => {
                    "a name's scope is its whole block, so the outer one cannot be reached here; \
                     rename one of the two"
                }
                (None, Some(true)) => "move that routine up, or declare it first with `forward`",
                (None, _) => "a name can be used only after the end of its declaration",
            });
        }
        true
    }

    /// Reports a name that Free Pascal or another language has, but that this program cannot use.
    fn explain_unavailable(&mut self, name: &Name, role: Role) -> bool {
        if self.report_arity(name) {
            return true;
        }
        let listed = self.builder.options().standard_units;
        let unit = name.key.rsplit_once('.').map(|it| it.0);
        if let Some(unit) = unit.filter(|it| builtin::standard_unit(it).is_none()) {
            if let Some(diagnostic) = self.builder.report_unknown(name) {
                diagnostic.message = format!("`{}` is not declared in `{unit}`", name.text);
            }
        } else if let Some(builtin) = builtin::in_any_unit(&name.key) {
            let help = match self.is_iso {
                true => "this name is not in ISO 7185 Pascal; use the default dialect to get it"
                    .to_owned(),
                false => format!(
                    "declare it, or list {} after `uses` to get the standard one",
                    builtin.origin
                ),
            };
            self.builder.report_unknown(name).map(|diagnostic| diagnostic.help(help));
        } else if let Some(help) = builtin::unsupported_reason(&name.key).filter(|_| !self.is_iso) {
            if self.reported.insert(name.key.clone()) {
                self.unsupported(name.span, &format!("`{}`", name.text)).help(help);
            }
        } else if let Some(meant) = in_pascal(&name.key, role) {
            // Before Free Pascal's own names: `null` is far more often meant as `nil`.
            if let Some(diagnostic) = self.builder.report_unknown(name) {
                diagnostic.suggest(meant);
            }
        } else if let Some(unit) = self.declaring_units(name).find(|it| listed.has(it)) {
            if self.reported.insert(name.key.clone()) {
                self.unsupported(name.span, &format!("`{}`", name.text)).help(format!(
                    "Free Pascal has it in the unit {unit}, but blockscope does not"
                ));
            }
        } else if let Some(unit) = self.declaring_units(name).next() {
            let help = format!("declare it, or list {unit} after `uses` to get the standard one");
            self.builder.report_unknown(name).map(|diagnostic| diagnostic.help(help));
        } else {
            return false;
        }
        true
    }

    /// The standard units that have a name in Free Pascal.
    fn declaring_units<'n>(&self, name: &'n Name) -> impl Iterator<Item = &'static str> + use<'n> {
        let (only, key) = name.key.rsplit_once('.').unwrap_or(("", &name.key));
        let is_iso = self.is_iso;
        builtin::standard_units().filter(move |&unit| {
            !is_iso
                && (only.is_empty() || builtin::standard_unit(only) == Some(unit))
                && builtin::free_pascal_declares(unit, key)
        })
    }

    /// Declares a name of the block, which can be used from the end of `whole`.
    pub(super) fn declare(
        &mut self,
        name: Name,
        kind: DeclarationKind,
        ty: Type,
        description: SmolStr,
        whole: Span,
    ) -> Arc<Declaration> {
        self.declare_new(NewDeclaration::new(name, kind, ty, description, whole))
    }

    pub(super) fn declare_new(&mut self, new: NewDeclaration) -> Arc<Declaration> {
        if let Some(block) = self.pending_names.first_mut() {
            block.remove(&new.name.key);
        }
        self.builder.declare(NewDeclaration { visible_from: new.name.span.start(), ..new })
    }

    /// Checks a record or a parameter list. Under ISO 7185 its names hide outer ones throughout.
    pub(super) fn in_region<T>(
        &mut self,
        names: impl Iterator<Item = ast::Name>,
        check: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let names = self
            .is_iso
            .then_some(names)
            .into_iter()
            .flatten()
            .map(|name| (name.key(), span(&name)));
        self.pending_names.push(names.collect());
        let checked = check(self);
        self.pending_names.pop();
        checked
    }

    /// The result variable of a function, if the current body is inside that function.
    pub(super) fn result_named(&self, routine: &Arc<Declaration>) -> Option<Arc<Declaration>> {
        // Most names are of other routines, whose overloads need not be looked up.
        self.builder.result_named(&routine.key)?;
        self.builder
            .overloads(routine, &routine.key)
            .iter()
            .find_map(|it| self.builder.result_of(it))
    }

    /// Reports a name of the wrong kind. `problem` completes "`x` is a type, …".
    pub(super) fn misused(&mut self, name: &Name, binding: &Binding, problem: &str) -> Expr {
        let what = match binding {
            Binding::Declared(it) if it.ty.is_error() => return Expr::error(name.span),
            Binding::Declared(it) => noun_for(it),
            Binding::Field { .. } => "a field",
            Binding::Member { member, .. } => noun_for(member),
            Binding::Builtin(it) => match it.kind {
                BuiltinKind::Procedure => "a standard procedure",
                BuiltinKind::Function => "a standard function",
                BuiltinKind::Constant => "a standard constant",
                BuiltinKind::Variable => "a standard variable",
                BuiltinKind::Type => "a standard type",
            },
        };
        let message = format!("`{}` is {what}, {problem}", name.text);
        let diagnostic = self.builder.error(codes::MISUSED_NAME, name.span, message);
        if let Some(Resolution::Declared(id)) = binding.target() {
            diagnostic.declared(id);
        }
        Expr::error(name.span)
    }

    pub(super) fn unsupported(&mut self, at: Span, what: &str) -> &mut BodyDiagnostic {
        self.builder.error(codes::UNSUPPORTED_FEATURE, at, format!("{what} is not supported"))
    }
}

/// Pascal's word for a name from another language.
fn in_pascal(key: &str, role: Role) -> Option<&'static str> {
    Some(match (key, role) {
        ("null" | "nullptr" | "none", Role::Read | Role::Passed) => "nil",
        ("bool", Role::Mention) => "boolean",
        ("len", Role::Call) => "length",
        ("println", Role::Call) => "writeln",
        _ => return None,
    })
}

fn noun_for(declaration: &Declaration) -> &'static str {
    match (&declaration.kind, declaration.signature()) {
        (DeclarationKind::Constant(_), _) => "a constant",
        (DeclarationKind::Type, _) => "a type",
        (DeclarationKind::Label, _) => "a label",
        (DeclarationKind::Field, _) => "a field",
        (DeclarationKind::Property, _) => "a property",
        (_, Some(signature)) if signature.result == Type::Void => "a procedure",
        (_, Some(_)) => "a function",
        (DeclarationKind::Parameter(_), _) => "a parameter",
        _ if declaration.read_only => "a constant",
        _ => "a variable",
    }
}

/// The identifier or the label that a node consists of.
pub(super) fn name_of(node: &impl AstNode<Language = Tree>) -> Name {
    let token = node.syntax().green().children().find_map(|child| child.into_token());
    let text = token.map_or("", |token| token.text());
    Name { text: text.into(), key: name_key(text), span: span(node) }
}

/// A piece of source on one line and without its comments, for a description.
pub(super) fn quote(node: Option<&impl AstNode<Language = Tree>>) -> String {
    let mut text = String::new();
    if node.is_some_and(|node| push_quoted(node.syntax().green(), &mut text, &mut false).is_break())
    {
        text.push_str(" …");
    }
    text
}

/// Breaks off when the text is long enough. `needs_space` says whether a space is due.
fn push_quoted(node: &GreenNodeData, text: &mut String, needs_space: &mut bool) -> ControlFlow<()> {
    for child in node.children() {
        match (child, SyntaxKind::from(child.kind())) {
            (NodeOrToken::Node(child), _) => push_quoted(child, text, needs_space)?,
            (_, kind) if kind.is_trivia() => *needs_space = true,
            _ if text.len() > LONGEST_QUOTE => return ControlFlow::Break(()),
            (NodeOrToken::Token(token), kind) => {
                let is_separator =
                    matches!(kind, SyntaxKind::COLON | SyntaxKind::SEMICOLON | SyntaxKind::COMMA);
                if *needs_space && !is_separator {
                    text.push(' ');
                }
                text.push_str(token.text());
                *needs_space = is_separator;
            }
        }
    }
    ControlFlow::Continue(())
}
