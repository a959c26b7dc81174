//! The binder, which all languages share: scopes, name resolution, and the record of each use.
//!
//! A language's front end drives a [`Builder`] over one body. Editor features and the debugger's
//! watches search the same scopes through an [`Environment`].

mod builder;
mod distant_scopes;
mod environment;
pub(crate) mod imports;
mod member_scope;
mod operator_chain;
mod scope;
mod scope_diff;
pub(crate) mod suggest;
mod syntax;
mod unit_scopes;

pub(crate) use builder::{Builder, Name, NewDeclaration, read_only};
pub(crate) use environment::Environment;
pub(crate) use imports::BodyContext;
pub(crate) use member_scope::MemberScope;
pub(crate) use operator_chain::{MAX_NESTING, OperatorChain};
pub use scope::Binding;
pub(crate) use scope::{Scope, ScopeView};
pub(crate) use scope_diff::{ScopeDiff, ScopeSnapshot};
pub(crate) use syntax::{relation, span};
pub(crate) use unit_scopes::UnitScope;
