//! Labels and `goto` (ISO 7185 §6.8.1), and `exit`, `break` and `continue`.

use std::sync::Arc;

use blockscope_ir::{BodyId, Declaration, DeclarationKind, Restriction, SmolStr, Span, Type};
use blockscope_tree::pascal::ast;
use blockscope_tree::{AstNode, SyntaxKind, SyntaxNode};
use rustc_hash::FxHashMap;
use smol_str::format_smolstr;

use crate::binder::{Name, NewDeclaration, span};
use crate::pascal::builtin::meaning::JumpKind;
use crate::pascal::check::Checker;
use crate::pascal::check::names::name_of;
use crate::pascal::typed::{Stmt, StmtKind};
use crate::{Anchor, Binding, Role, codes};

const LAST_LABEL: u32 = 9999;

#[derive(Default)]
pub(in crate::pascal::check) struct Jumps {
    /// The labels that mark statements of the block.
    placed: FxHashMap<SmolStr, Placed>,
    /// Whether the parser skipped text, which may have held a label or looked like one.
    has_syntax_errors: bool,
    /// How many loops are around the current statement.
    pub(super) loop_depth: u32,
    /// The innermost `finally` part around the current statement, and how many loops are around it.
    pub(super) finally: Option<(Span, u32)>,
}

#[derive(Clone, Copy)]
struct Placed {
    at: Span,
    /// The span from which a `goto` may jump to it.
    reach: Span,
    is_outermost: bool,
}

impl Jumps {
    pub(in crate::pascal::check) fn has_labels(&self) -> bool {
        !self.placed.is_empty()
    }
}

impl Checker<'_, '_> {
    /// Finds the statements that have labels, before the labels are declared.
    pub(in crate::pascal::check) fn find_labels(&mut self, block: Option<ast::Block>) {
        let Some(block) = block else { return };
        self.jumps.has_syntax_errors =
            block.syntax().descendants().any(|it| it.kind() == SyntaxKind::ERROR);
        for labeled in block.syntax().descendants().filter_map(ast::LabeledStmt::cast) {
            let Some(label) = labeled.label() else { continue };
            let mut around = labeled
                .syntax()
                .ancestors()
                .skip(1)
                .filter(|it| it.kind() != SyntaxKind::LABELED_STMT);
            // Free Pascal lets a jump enter any statement that needs no set-up code.
            let region = match self.is_iso {
                true => around
                    .next()
                    .filter(|it| matches!(it.kind(), SyntaxKind::BLOCK | SyntaxKind::REPEAT_STMT)),
                false => around.find(|it| needs_setup(it.kind())).or(Some(block.syntax().clone())),
            };
            let reach = region.map_or(span(&labeled), |it| reach_in(&it));
            let placed = Placed { at: span(&label), reach, is_outermost: reach == span(&block) };
            self.jumps.placed.entry(label.key()).or_insert(placed);
        }
    }

    /// A unit declares the labels of its initialization part. They become labels of that part, since
    /// it runs as a procedure.
    pub(in crate::pascal::check) fn adopt_unit_labels(&mut self, block: Option<ast::Block>) {
        let nodes = block.iter().flat_map(|it| it.syntax().descendants());
        for label in nodes.filter_map(|it| ast::LabeledStmt::cast(it)?.label()) {
            if let Some(Binding::Declared(it)) = self.builder.find(&label.key())
                && it.kind == DeclarationKind::Label
                && it.block != self.builder.block()
            {
                self.declare_label(name_of(&label));
            }
        }
    }

    pub(in crate::pascal::check) fn declare_label(&mut self, name: Name) {
        let (key, at, placed) =
            (name.key.clone(), name.span, self.jumps.placed.get(&name.key).copied());
        let is_number = key.bytes().all(|it| it.is_ascii_digit());
        if self.is_iso && is_number && !key.parse().is_ok_and(|number: u32| number <= LAST_LABEL) {
            self.builder.error(
                codes::INVALID_CONSTANT,
                at,
                format!("a label must be between 0 and {LAST_LABEL}"),
            );
        } else if self.is_iso && placed.is_none() && !self.jumps.has_syntax_errors {
            let message =
                format!("the label {} does not mark any statement of this block", name.text);
            self.builder.error(codes::INVALID_DECLARATION, at, message);
        }
        let description = format_smolstr!("label {}", name.text);
        let restriction = match placed {
            None => Some(Restriction::UnplacedLabel),
            Some(placed) => (!placed.is_outermost).then_some(Restriction::InnerLabel),
        };
        let new = NewDeclaration::new(name, DeclarationKind::Label, Type::Label, description, at);
        self.declare_new(NewDeclaration { restriction, ..new });
    }

    pub(super) fn place_label(&mut self, label: &ast::NameRef) -> Option<Stmt> {
        let name = name_of(label);
        let declaration = self.label(&name, Role::Specification)?;
        let first = self.jumps.placed.get(&name.key)?.at;
        if declaration.block != self.builder.block() {
            let message = format!(
                "the label {} belongs to an outer block, so it cannot mark a statement here",
                name.text
            );
            self.builder.error(codes::INVALID_JUMP, name.span, message).declared(declaration.id);
        } else if first != name.span {
            self.builder
                .error(
                    codes::DUPLICATE_DECLARATION,
                    name.span,
                    format!("the label {} marks two statements", name.text),
                )
                .related(Anchor::Span(first), "first here");
        }
        Some(Stmt { kind: StmtKind::Label(declaration.id), span: name.span })
    }

    pub(super) fn goto(&mut self, jump: &ast::GotoStmt) -> Option<StmtKind> {
        let (name, at) = (name_of(&jump.label()?), span(jump));
        let label = self.label(&name, Role::Mention)?;
        let (is_reachable, place) = if label.block == self.builder.block() {
            let placed = self.jumps.placed.get(&name.key);
            (placed.map(|it| it.reach.contains_range(at)), placed.map(|it| Anchor::Span(it.at)))
        } else {
            let is_placed = label.restriction != Some(Restriction::UnplacedLabel);
            (is_placed.then_some(label.restriction.is_none()), None)
        };
        let message = match is_reachable {
            Some(false) => format!(
                "the label {} is inside another statement, and a jump cannot enter that",
                name.text
            ),
            None if !self.is_iso => {
                format!("the label {} does not mark any statement of its block", name.text)
            }
            _ => {
                let inner = self.jumps.placed.get(&name.key).filter(|_| place.is_some());
                let is_outside =
                    |it: (Span, u32)| inner.is_none_or(|to| !it.0.contains_range(to.at));
                if self.jumps.finally.is_some_and(is_outside) {
                    self.report_leaving_finally("goto", at);
                    return None;
                }
                return Some(StmtKind::Goto(label, name.span));
            }
        };
        let diagnostic = self.builder.error(codes::INVALID_JUMP, at, message);
        match place {
            Some(place) => diagnostic.related(place, "the label is here"),
            None => diagnostic.declared(label.id),
        };
        None
    }

    fn label(&mut self, name: &Name, role: Role) -> Option<Arc<Declaration>> {
        if self.builder.find(&name.key).is_none()
            && self.builder.declared_later(&name.key).is_none()
        {
            if !self.jumps.has_syntax_errors && self.reported.insert(name.key.clone()) {
                self.builder
                    .error(
                        codes::UNDECLARED_NAME,
                        name.span,
                        format!("the label {} is not declared", name.text),
                    )
                    .help(format!("write `label {};` among the declarations", name.text));
            }
            return None;
        }
        match self.resolve(name, role)? {
            Binding::Declared(it) if it.kind == DeclarationKind::Label => Some(it),
            other => {
                self.misused(name, &other, "not a label");
                None
            }
        }
    }

    /// Whether `break`, `continue` or `exit` has a target. Reports an error if not.
    pub(in crate::pascal::check) fn expect_jump_target(
        &mut self,
        kind: JumpKind,
        name: &Name,
    ) -> bool {
        let has_target = match kind {
            JumpKind::Break | JumpKind::Continue => self.jumps.loop_depth > 0,
            JumpKind::Exit => self.builder.block().body != BodyId::WATCH,
        };
        if !has_target {
            self.builder.error(
                codes::INVALID_JUMP,
                name.span,
                format!("`{}` is not inside a loop", name.text),
            );
        }
        let leaves = |it: (Span, u32)| kind == JumpKind::Exit || it.1 == self.jumps.loop_depth;
        if has_target && self.jumps.finally.is_some_and(leaves) {
            self.report_leaving_finally(&name.text, name.span);
            return false;
        }
        has_target
    }

    fn report_leaving_finally(&mut self, word: &str, at: Span) {
        self.builder
            .error(codes::INVALID_JUMP, at, format!("`{word}` cannot leave a `finally` part"))
            .help("an exception may be waiting to continue at the end of that part");
    }
}

/// Whether a statement, or a part of one, can be entered only from its start.
fn needs_setup(kind: SyntaxKind) -> bool {
    use SyntaxKind::*;
    matches!(kind, FOR_STMT | FOR_IN_STMT | WITH_STMT)
        || matches!(kind, TRY_STMT | EXCEPT_PART | EXCEPTION_HANDLER | FINALLY_PART)
}

/// The span from which a jump may reach a label inside a node.
fn reach_in(region: &SyntaxNode) -> Span {
    use SyntaxKind::*;
    let whole = region.text_range();
    match region.children().find(|it| matches!(it.kind(), EXCEPT_PART | FINALLY_PART | CASE_ELSE)) {
        Some(part) if part.kind() == CASE_ELSE => part.text_range(),
        Some(part) => Span::new(whole.start(), part.text_range().start()),
        None => whole,
    }
}
