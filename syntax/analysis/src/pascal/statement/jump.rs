//! Labels and `goto` (ISO 7185 §6.8.1), and `exit`, `break` and `continue`.

use std::sync::Arc;

use blockscope_ir::{
    Constant, DeclId, Declaration, DeclarationKind, Expr, SmolStr, Span, Stmt, StmtKind, Type,
    UnitId,
};
use blockscope_tree::pascal::ast;
use blockscope_tree::{AstNode, SyntaxKind};
use rustc_hash::FxHashMap;
use smol_str::format_smolstr;

use crate::binder::{Name, span};
use crate::pascal::names::name_of;
use crate::pascal::{Lowering, hidden};
use crate::{Anchor, Binding, Role, codes};

const LAST_LABEL: u32 = 9999;

/// A label that the lowering makes when a jump first needs it.
type Exit = Option<Arc<Declaration>>;

#[derive(Default)]
pub(in crate::pascal) struct Jumps {
    /// The labels that stand before the block's statements.
    placed: FxHashMap<SmolStr, Placed>,
    is_shared: bool,
    /// Whether the parser skipped text, which may have held a label or looked like one.
    is_doubtful: bool,
    end: Exit,
    loops: Vec<[Exit; 2]>,
    /// The aliases of `with` statements, which must not outlast a jump out of them.
    pub(super) aliases: Vec<(DeclId, Span)>,
}

#[derive(Clone, Copy)]
struct Placed {
    at: Span,
    /// The text from which it can be reached.
    reach: Span,
    is_outermost: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(in crate::pascal) enum Leap {
    Break,
    Continue,
    Exit,
}

impl Lowering<'_, '_> {
    /// Finds where the labels stand, before they are declared. `is_shared` says that nested
    /// routines need to know too.
    pub(in crate::pascal) fn survey_labels(&mut self, block: Option<ast::Block>, is_shared: bool) {
        self.jumps.is_shared = is_shared;
        let Some(block) = block else { return };
        self.jumps.is_doubtful =
            block.syntax().descendants().any(|it| it.kind() == SyntaxKind::ERROR);
        for labeled in block.syntax().descendants().filter_map(ast::LabeledStmt::cast) {
            let Some(label) = labeled.label() else { continue };
            let mut around = labeled
                .syntax()
                .ancestors()
                .skip(1)
                .filter(|it| it.kind() != SyntaxKind::LABELED_STMT);
            // Free Pascal lets a jump enter any statement that needs no preparation.
            let region = match self.is_iso {
                true => around
                    .next()
                    .filter(|it| matches!(it.kind(), SyntaxKind::BLOCK | SyntaxKind::REPEAT_STMT)),
                false => around
                    .find(|it| {
                        matches!(
                            it.kind(),
                            SyntaxKind::FOR_STMT | SyntaxKind::FOR_IN_STMT | SyntaxKind::WITH_STMT
                        )
                    })
                    .or(Some(block.syntax().clone())),
            };
            let reach = region.map_or(span(&labeled), |it| it.text_range());
            let placed = Placed { at: span(&label), reach, is_outermost: reach == span(&block) };
            self.jumps.placed.entry(label.key()).or_insert(placed);
        }
    }

    pub(in crate::pascal) fn declare_label(&mut self, label: &ast::Name) {
        let name = name_of(label);
        let (key, at, placed) =
            (name.key.clone(), name.span, self.jumps.placed.get(&name.key).copied());
        let is_number = key.bytes().all(|it| it.is_ascii_digit());
        if self.is_iso && is_number && !key.parse().is_ok_and(|number: u32| number <= LAST_LABEL) {
            self.builder.error(
                codes::INVALID_CONSTANT,
                at,
                format!("a label lies between 0 and {LAST_LABEL}"),
            );
        } else if self.is_iso && placed.is_none() && !self.jumps.is_doubtful {
            let message =
                format!("the label {} stands before no statement of this block", name.text);
            self.builder.error(codes::INVALID_DECLARATION, at, message);
        }
        let description = format_smolstr!("label {}", name.text);
        self.declare(name, DeclarationKind::Label, Type::Label, description, at);
        if let Some(placed) = placed.filter(|_| self.jumps.is_shared) {
            let kind = DeclarationKind::Constant(Constant::Integer(placed.is_outermost.into()));
            self.builder.declare_hidden(hidden::label(&key), kind, Type::Boolean);
        }
    }

    /// Lowers the statements of a routine or the program.
    pub(in crate::pascal) fn block_statements(&mut self, block: &ast::Block, code: &mut Vec<Stmt>) {
        block.statements().for_each(|it| self.statement(Some(it), code));
        code.extend(mark(self.jumps.end.take(), span(block)));
        if !self.jumps.placed.is_empty() && !self.jumps.aliases.is_empty() {
            release_aliases(code, &self.jumps.aliases);
        }
    }

    pub(super) fn place_label(&mut self, label: &ast::NameRef) -> Option<Stmt> {
        let name = name_of(label);
        let declaration = self.label(&name, Role::Specification)?;
        let first = self.jumps.placed.get(&name.key)?.at;
        if declaration.block != self.builder.block() {
            let message = format!(
                "the label {} belongs to an outer block, so it cannot stand here",
                name.text
            );
            self.builder.error(codes::INVALID_JUMP, name.span, message).declared(declaration.id);
        } else if first != name.span {
            self.builder
                .error(
                    codes::DUPLICATE_DECLARATION,
                    name.span,
                    format!("the label {} stands before two statements", name.text),
                )
                .related(Anchor::Span(first), "first here");
        }
        Some(Stmt::new(StmtKind::Label(declaration.id), name.span))
    }

    pub(super) fn goto(&mut self, jump: &ast::GotoStmt) -> Option<Stmt> {
        let (name, at) = (name_of(&jump.label()?), span(jump));
        let label = self.label(&name, Role::Mention)?;
        let (is_reachable, place) = if label.block == self.builder.block() {
            let placed = self.jumps.placed.get(&name.key);
            (placed.map(|it| it.reach.contains_range(at)), placed.map(|it| Anchor::Span(it.at)))
        } else {
            let is_outermost = self.hidden_beside(&label, &hidden::label(&name.key));
            (
                is_outermost.map(|it| it.kind == DeclarationKind::Constant(Constant::Integer(1))),
                None,
            )
        };
        let message = match is_reachable {
            Some(false) => format!(
                "the label {} is inside a statement that this jump is outside of",
                name.text
            ),
            None if !self.is_iso => {
                format!("the label {} stands before no statement of its block", name.text)
            }
            _ => return Some(Stmt::new(StmtKind::Goto(Expr::closure(&label, name.span)), at)),
        };
        let finding = self.builder.error(codes::INVALID_JUMP, at, message);
        match place {
            Some(place) => finding.related(place, "it stands here"),
            None => finding.declared(label.id),
        };
        None
    }

    fn label(&mut self, name: &Name, role: Role) -> Option<Arc<Declaration>> {
        if self.builder.find(&name.key).is_none()
            && self.builder.declared_later(&name.key).is_none()
        {
            if !self.jumps.is_doubtful && self.reported.insert(name.key.clone()) {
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

    /// Lowers a loop's body. Gives it with the label for `break`, which goes after the loop.
    pub(super) fn loop_body(
        &mut self,
        statements: impl IntoIterator<Item = ast::Stmt>,
        at: Span,
    ) -> (Vec<Stmt>, Option<Stmt>) {
        self.jumps.loops.push([None, None]);
        let mut body = self.statements(statements);
        let [after, next] = self.jumps.loops.pop().unwrap_or_default();
        body.extend(mark(next, at));
        (body, mark(after, at))
    }

    pub(in crate::pascal) fn leap(&mut self, leap: Leap, name: &Name) -> Option<Stmt> {
        let exit = match (leap, self.jumps.loops.last_mut()) {
            (Leap::Break, Some([after, _])) => after,
            (Leap::Continue, Some([_, next])) => next,
            (Leap::Exit, _) if self.builder.block().unit != UnitId::WATCH => &mut self.jumps.end,
            _ => {
                self.builder.error(
                    codes::INVALID_JUMP,
                    name.span,
                    format!("`{}` stands in no loop", name.text),
                );
                return None;
            }
        };
        let label =
            exit.get_or_insert_with(|| self.builder.internal(DeclarationKind::Label, Type::Label));
        Some(Stmt::new(StmtKind::Goto(Expr::closure(label, name.span)), name.span))
    }
}

fn mark(exit: Exit, statement: Span) -> Option<Stmt> {
    exit.map(|label| Stmt::new(StmtKind::Label(label.id), Span::empty(statement.end())))
}

/// After each label, ends the references of the `with` statements that it is not in.
fn release_aliases(code: &mut Vec<Stmt>, aliases: &[(DeclId, Span)]) {
    for mut statement in std::mem::take(code) {
        let mut released = Vec::new();
        match &mut statement.kind {
            StmtKind::Label(_) => {
                let left = aliases.iter().filter(|(_, with)| !with.contains_range(statement.span));
                released.extend(left.map(|&(alias, _)| {
                    Stmt::new(StmtKind::Bind { alias, place: None }, statement.span)
                }));
            }
            StmtKind::If { then, otherwise, .. } => {
                [then, otherwise].into_iter().for_each(|it| release_aliases(it, aliases))
            }
            StmtKind::Case { arms, .. } => {
                arms.iter_mut().for_each(|arm| release_aliases(&mut arm.body, aliases))
            }
            StmtKind::Loop(repeated) => release_aliases(&mut repeated.body, aliases),
            StmtKind::Count { body, .. } => release_aliases(body, aliases),
            _ => {}
        }
        code.push(statement);
        code.extend(released);
    }
}
