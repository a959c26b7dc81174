//! The result of analysing one body.

use std::sync::Arc;

use blockscope_ir::{self as ir, BlockId, BodyId, DeclId, Mode, SmolStr, Span, TextSize};
use blockscope_tree::GreenNode;
use rustc_hash::FxHashMap;

use crate::binder::{BodyContext, Scope, ScopeView};
use crate::generics::Generics;
use crate::{BodyDiagnostic, Builtin};

/// A body's code, and what each name in its text means.
///
/// A procedure's heading is text of the body around it, so that is where its formals occur.
#[derive(Clone, Debug, PartialEq)]
pub struct BodyAnalysis {
    /// The body's own tree, if that takes long to build again.
    pub(crate) syntax: Option<GreenNode>,
    pub ir: Arc<ir::Body>,
    /// In the order of the text.
    pub occurrences: Vec<Occurrence>,
    pub calls: Vec<CallSite>,
    /// The type of each expression that has one. An expression comes after its operands.
    pub expression_types: Box<[(Span, ir::Type)]>,
    pub diagnostics: Vec<BodyDiagnostic>,
    /// Whether its IR is incomplete. That may be so without a diagnostic, as after a missing unit.
    pub has_errors: bool,
    /// Whether it is the text of a generic's routine. Only the routine's specializations run.
    pub is_template: bool,
    pub(crate) generics: Generics,
    pub(crate) sites: FxHashMap<DeclId, DeclarationSpans>,
    pub(crate) scopes: Vec<PlacedScope>,
    /// The innermost scope around each nested body, and how it is declared.
    pub(crate) contexts: FxHashMap<BodyId, (ScopeView, BodyContext)>,
    /// False if it also depends on outer declarations that its free names do not refer to.
    pub(crate) needs_only_imports: bool,
}

/// A name in the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Occurrence {
    pub span: Span,
    pub target: Resolution,
    pub role: Role,
    /// The innermost block around it, which may be a thunk. For a formal in a heading it is the
    /// procedure's own block.
    pub block: BlockId,
}

/// What a name means.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Resolution {
    /// An assignment to a function's result has the function as its target.
    Declared(DeclId),
    Builtin(&'static Builtin),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Declaration,
    /// Says more about a declaration made elsewhere: a value part, a specification, the second
    /// heading of a `forward` procedure, or the label on a statement in Pascal.
    Specification,
    Read,
    Write,
    Call,
    /// Passed by name or by reference, so the callee may read, assign or call it.
    Passed,
    /// Any other use: a type, or a label jumped to.
    Mention,
}

/// Where a declaration is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct DeclarationSpans {
    pub(crate) name: Span,
    pub(crate) whole: Span,
}

/// A call that has a list of arguments.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CallSite {
    pub span: Span,
    pub callee: Option<Resolution>,
    pub arguments: Vec<ArgumentSite>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ArgumentSite {
    pub span: Span,
    /// The formal's name and mode, unless they are known only at run time.
    pub formal: Option<(SmolStr, Mode)>,
    pub thunk: Option<BlockId>,
}

/// A scope with the text that it covers.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct PlacedScope {
    pub(crate) scope: Scope,
    pub(crate) span: Span,
    /// For each of the scope's names, the offset from which it can be used. Never decreasing.
    pub(crate) visible_from: Vec<TextSize>,
}

impl BodyAnalysis {
    /// The name at an offset of the body, or else the one that ends there.
    pub fn occurrence_at(&self, offset: TextSize) -> Option<&Occurrence> {
        let after = self.occurrences.partition_point(|it| it.span.start() <= offset);
        self.occurrences[..after].last().filter(|it| it.span.contains_inclusive(offset))
    }

    /// The innermost expression that holds the byte at an offset, with its type.
    pub fn expression_at(&self, offset: TextSize) -> Option<&(Span, ir::Type)> {
        self.expression_types.iter().filter(|it| it.0.contains(offset)).min_by_key(|it| it.0.len())
    }

    pub fn type_of(&self, expression: Span) -> Option<&ir::Type> {
        self.expression_types.iter().find(|it| it.0 == expression).map(|it| &it.1)
    }

    /// The innermost of this body's blocks around an offset.
    pub fn block_at(&self, offset: TextSize) -> BlockId {
        self.scopes[self.scope_at(offset, None)].scope.header.block
    }

    /// The innermost scope around an offset, among those of `block` if one is given.
    pub(crate) fn scope_at(&self, offset: TextSize, block: Option<BlockId>) -> usize {
        let is_wanted = |it: &PlacedScope| block.is_none_or(|block| it.scope.header.block == block);
        // A scope is listed after those around it.
        let around = |it: &PlacedScope| is_wanted(it) && it.span.contains_inclusive(offset);
        let innermost = self.scopes.iter().rposition(around);
        innermost.or_else(|| self.scopes.iter().position(is_wanted)).unwrap_or(0)
    }
}
