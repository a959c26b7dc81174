//! `for … in` over an object, through its `GetEnumerator` method.

use blockscope_ir::Type;

use super::members_of;
use crate::codes;
use crate::pascal::check::Checker;
use crate::pascal::typed::{Enumerator, Expr};
use crate::pascal::types::class;

impl Checker<'_, '_> {
    /// `None` after an error.
    pub(in crate::pascal::check) fn enumerator(&mut self, collection: Expr) -> Option<Enumerator> {
        let (ty, at) = (collection.ty.clone(), collection.span);
        let found = self.implied_member(collection, "getenumerator");
        if found.as_ref().is_some_and(Expr::is_error)
            || found.is_none() && !members_of(&*self.class_of_type(&ty)?).is_complete
        {
            self.builder.is_incomplete = true;
            return None;
        }
        let calls = found.and_then(|made| {
            let mut steps = Vec::new();
            let it = self.saved(made, &mut steps);
            let advance = self
                .implied_member(Expr::variable(&it, at), "movenext")
                .filter(|it| it.ty == Type::Boolean)?;
            let current = self.implied_member(Expr::variable(&it, at), "current")?;
            let finish = class::is_instance(&it.ty)
                .then(|| self.implied_member(Expr::variable(&it, at), "free"))
                .flatten();
            Some(Enumerator { start: Expr::steps(steps, at), advance, current, finish })
        });
        if calls.is_none() {
            self.builder
                .error(codes::TYPE_MISMATCH, at, format!("`for … in` cannot go through a `{ty}`"))
                .help(
                    "it needs a method `GetEnumerator`, whose result has `MoveNext` and `Current`",
                );
        }
        calls
    }
}
