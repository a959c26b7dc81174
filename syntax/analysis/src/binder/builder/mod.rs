//! The builder of a [`BodyAnalysis`], which a language's front end calls as it walks one body.

mod blocks;
mod calls;
mod declarations;
mod generics;
mod ids;
mod uses;

use std::sync::Arc;

use blockscope_ir::{self as ir, BlockKind, BodyId, DeclId, SmolStr, Span, TextSize};
use blockscope_tree::pascal::SwitchState;
use rustc_hash::{FxBuildHasher, FxHashMap};

pub(crate) use calls::read_only;
pub(crate) use declarations::{Name, NewDeclaration};

use self::ids::Ids;
use super::{BodyContext, Environment, ScopeView};
use crate::bodies::LanguageOptions;
use crate::body_analysis::{DeclarationSpans, PlacedScope};
use crate::generics::{Generics, Template};
use crate::{BodyAnalysis, BodyDiagnostic, CallSite, Occurrence, Severity, codes};

pub(crate) struct Builder<'db> {
    outer: Environment<'db>,
    /// In a unit's interface part, the environment of the rest of the unit.
    after_interface: Option<Box<Environment<'db>>>,
    body: ir::Body,
    scopes: Vec<PlacedScope>,
    current: Option<usize>,
    ids: Ids,
    /// The offset and the id of each nested body, in order.
    nested: Vec<(TextSize, BodyId)>,
    /// Where each nested body ends that changes Pascal's switches, with their state there.
    pub(crate) switches_after_bodies: Vec<(TextSize, SwitchState)>,
    contexts: FxHashMap<BodyId, (ScopeView, BodyContext)>,
    sites: FxHashMap<DeclId, DeclarationSpans>,
    occurrences: Vec<Occurrence>,
    pub(crate) calls: Vec<CallSite>,
    expression_types: Vec<(Span, ir::Type)>,
    diagnostics: Vec<BodyDiagnostic>,
    /// The index of the diagnostic that reports each unknown name.
    unknown: FxHashMap<SmolStr, usize>,
    /// Whether something could not be checked, for a reason that is reported elsewhere.
    pub(crate) is_incomplete: bool,
    /// Whether what is declared now is a member of a type.
    pub(crate) is_in_type: bool,
    /// Whether this is a generic's own text, in which its parameters are unknown.
    pub(crate) is_in_template: bool,
    /// If it builds a specialization: those that wait for it, and then that one.
    pub(crate) specializing: Vec<(BodyId, Arc<Template>)>,
    generics: Generics,
}

impl<'db> Builder<'db> {
    pub(crate) fn new(
        outer: Environment<'db>,
        id: BodyId,
        nested: Vec<(TextSize, BodyId)>,
    ) -> Builder<'db> {
        Builder {
            outer,
            after_interface: None,
            body: ir::Body { id, blocks: Vec::new(), declarations: Arc::default() },
            scopes: Vec::new(),
            current: None,
            ids: Ids::default(),
            contexts: FxHashMap::with_capacity_and_hasher(nested.len(), FxBuildHasher),
            sites: FxHashMap::with_capacity_and_hasher(2 * nested.len(), FxBuildHasher),
            nested,
            switches_after_bodies: Vec::new(),
            occurrences: Vec::new(),
            calls: Vec::new(),
            expression_types: Vec::new(),
            diagnostics: Vec::new(),
            unknown: FxHashMap::default(),
            is_incomplete: false,
            is_in_type: false,
            is_in_template: false,
            specializing: Vec::new(),
            generics: Generics::default(),
        }
    }

    pub(crate) fn options(&self) -> LanguageOptions {
        self.outer.options
    }

    pub(crate) fn environment(&self) -> &Environment<'db> {
        &self.outer
    }

    /// What is declared until [`Builder::end_interface`] is exported.
    pub(crate) fn begin_interface(&mut self) {
        let interface = self.outer.for_interface();
        self.after_interface = Some(Box::new(std::mem::replace(&mut self.outer, interface)));
    }

    pub(crate) fn end_interface(&mut self) {
        self.outer = *self.after_interface.take().expect("an interface part has begun");
    }

    pub(crate) fn is_in_interface(&self) -> bool {
        self.after_interface.is_some()
    }

    pub(crate) fn error(
        &mut self,
        code: &'static str,
        span: Span,
        message: impl Into<String>,
    ) -> &mut BodyDiagnostic {
        self.diagnostics.push_mut(BodyDiagnostic::new(Severity::Error, code, span, message.into()))
    }

    /// Where the latest error was reported.
    pub(crate) fn last_error(&self) -> Option<Span> {
        self.diagnostics.last().map(|it| it.span)
    }

    pub(crate) fn finish(mut self) -> BodyAnalysis {
        if self.scopes.is_empty() {
            self.open_block(BlockKind::File, SmolStr::default(), Span::default());
        }
        self.refer_to_templates();
        if self.is_in_template {
            // These may come from the unknown types, so only the specializations report them.
            let uncertain = [codes::TYPE_MISMATCH, codes::ARGUMENT_COUNT, codes::MISUSED_NAME];
            self.diagnostics.retain(|it| !uncertain.contains(&it.code));
            self.is_incomplete = true;
        }
        self.occurrences.sort_by_key(|it| it.span.start());
        // A front end may lower the same text twice, such as the step of a `for`.
        self.occurrences.dedup_by_key(|it| it.span);
        self.occurrences.shrink_to_fit();
        self.body.blocks.shrink_to_fit();
        self.calls.shrink_to_fit();
        self.scopes.shrink_to_fit();
        self.scopes.iter_mut().for_each(|it| it.scope.shrink_to_fit());
        self.body.blocks.iter_mut().for_each(|block| block.declarations.shrink_to_fit());
        Arc::make_mut(&mut self.body.declarations).shrink_to_fit();
        BodyAnalysis {
            syntax: None,
            ir: Arc::new(self.body),
            occurrences: self.occurrences,
            calls: self.calls,
            expression_types: self.expression_types.into(),
            has_errors: self.is_incomplete || !self.diagnostics.is_empty(),
            is_template: self.is_in_template,
            generics: self.generics,
            diagnostics: self.diagnostics,
            sites: self.sites,
            scopes: self.scopes,
            contexts: self.contexts,
            needs_only_imports: self.outer.has_used_only_imports(),
        }
    }
}
