//! Adds a unit to the `uses` clause that holds for some place in a file.

use std::cell::OnceCell;

use blockscope_analysis::{
    Binding, Builtin, Db, File, ListedUnit, exported_names, header, listed_units, main_body,
    names_at, standard_unit, unlisted_builtin,
};
use blockscope_ir::{SmolStr, TextRange, TextSize};
use blockscope_tree::SyntaxKind::*;
use blockscope_tree::pascal::{ast, name_key};
use blockscope_tree::{AstNode, Dialect, SyntaxNode};
use rustc_hash::FxHashSet;

use crate::Edit;
use crate::actions::QuickFix;
use crate::actions::declare::insert_before;
use crate::names::units::{exporting_unit, users_of};
use crate::spelling::spell;
use crate::syntax::{child, line_ending, token_after, token_before, tokens_in};

pub(super) struct UsesEditor<'db> {
    db: &'db dyn Db,
    file: File,
    body: ast::Body,
    /// The parent of the clause: a program's body, or a part of a unit.
    owner: SyntaxNode,
    /// The keys of the names that the file gets from its own units so far.
    imported: OnceCell<FxHashSet<SmolStr>>,
}

impl<'db> UsesEditor<'db> {
    /// `None` in a dialect without units.
    pub(super) fn at(db: &'db dyn Db, file: File, offset: TextSize) -> Option<UsesEditor<'db>> {
        let parse = file.parse(db);
        let body = main_body(parse).filter(|_| parse.dialect() == Dialect::Default)?;
        let private = child(body.syntax(), IMPLEMENTATION_PART);
        let private = private.filter(|it| it.text_range().start() < offset);
        let owner = private.or_else(|| child(body.syntax(), INTERFACE_PART));
        let owner = owner.unwrap_or_else(|| body.syntax().clone());
        Some(UsesEditor { db, file, body, owner, imported: OnceCell::new() })
    }

    fn is_in_interface(&self) -> bool {
        self.owner.kind() == INTERFACE_PART
    }

    /// The units whose names can be used here.
    fn visible(&self) -> impl Iterator<Item = &'db ListedUnit> {
        let listed = header(self.db, self.file).uses.iter();
        listed.filter(|it| it.is_in_interface || !self.is_in_interface())
    }

    /// Those of `units` that are not visible here, and that would close no cycle of interfaces.
    pub(super) fn unlisted(&self, units: &[File]) -> Vec<File> {
        let users = match self.is_in_interface() {
            true => users_of(self.db, self.file, units, |it| it.is_in_interface),
            false => FxHashSet::default(),
        };
        let mut taken = FxHashSet::from_iter(self.visible().map(|it| &it.key));
        taken.insert(&header(self.db, self.file).key);
        let is_free = |unit: &File| !taken.contains(&header(self.db, *unit).key);
        units.iter().copied().filter(|it| is_free(it) && !users.contains(it)).collect()
    }

    /// Whether a standard name needs a unit that is not visible here.
    pub(super) fn lacks(&self, builtin: &Builtin) -> bool {
        let mut listed = self.visible().filter_map(|it| standard_unit(&it.key)).chain(["system"]);
        !builtin.units.is_empty() && !listed.any(|it| builtin.units.contains(&it))
    }

    pub(super) fn add_own(&self, unit: File) -> Option<QuickFix> {
        let mut names = exported_names(self.db, unit).iter();
        self.add(&header(self.db, unit).name, names.any(|it| self.imported().contains(&it.key)))
    }

    pub(super) fn add_standard(&self, unit: &str) -> Option<QuickFix> {
        let is_in_unit = |key: &SmolStr| {
            let found = unlisted_builtin(self.db, self.file, key);
            found.is_some_and(|(_, units)| units.contains(&unit))
        };
        self.add(unit, self.imported().iter().any(is_in_unit))
    }

    fn imported(&self) -> &FxHashSet<SmolStr> {
        self.imported.get_or_init(|| {
            let names = names_at(self.db, self.file, self.owner.text_range().end()).into_iter();
            let key = |binding| match binding {
                Binding::Declared(it) => {
                    exporting_unit(self.db, self.file, &it).map(|_| it.key.clone())
                }
                _ => None,
            };
            names.filter_map(key).collect()
        })
    }

    /// A unit that `would_hide` names of the listed ones goes first, so that those keep their meaning.
    fn add(&self, unit: &str, would_hide: bool) -> Option<QuickFix> {
        let is_same = |it: &ast::UsedUnit| it.name().is_some_and(|it| it.key() == name_key(unit));
        let private = listed_units(&self.body).map(|it| it.0).find(is_same);
        let Some(private) = private else {
            return Some((
                format!("Add `{unit}` to `uses`"),
                vec![self.insertion(unit, would_hide)?],
            ));
        };
        let entry = private.syntax();
        let edits =
            vec![self.insertion(&entry.to_string(), false)?, (removal(entry)?, String::new())];
        Some((format!("Move `{unit}` to the `uses` of the interface"), edits))
    }

    fn insertion(&self, unit: &str, goes_first: bool) -> Option<Edit> {
        if let Some(clause) = child(&self.owner, USES_CLAUSE) {
            let mut listed = clause.children().filter(|it| it.kind() == USED_UNIT);
            return Some(match goes_first {
                true => {
                    (TextRange::empty(listed.next()?.text_range().start()), format!("{unit}, "))
                }
                false => (TextRange::empty(listed.last()?.text_range().end()), format!(", {unit}")),
            });
        }
        let (source, parse) = (self.file.source(self.db), self.file.parse(self.db));
        let (clause, root) = (format!("{} {unit};", spell(parse, "uses")), parse.syntax());
        let start = self.owner.text_range().start();
        let end = match child(&self.owner, PROGRAM_HEADING) {
            Some(heading) => heading.text_range().end(),
            None if self.owner.kind() == BODY => {
                return Some(insert_before(source, start, &clause));
            }
            None => token_after(&root, start)?.text_range().end(),
        };
        let line = source.lines.line_range(&source.text, source.lines.line_of(end));
        if source.text[TextRange::new(end, line.end())].trim().is_empty() {
            return Some((
                TextRange::empty(line.end()),
                format!("{}{clause}", line_ending(source)),
            ));
        }
        let mut rest = tokens_in(&root, TextRange::new(end, root.text_range().end()));
        Some(insert_before(
            source,
            rest.find(|it| !it.kind().is_trivia())?.text_range().start(),
            &clause,
        ))
    }
}

/// An entry of a `uses` clause with its comma, or the whole clause if it has no other.
fn removal(entry: &SyntaxNode) -> Option<TextRange> {
    let (range, clause) = (entry.text_range(), entry.parent()?);
    Some(match (entry.prev_sibling(), entry.next_sibling()) {
        (_, Some(next)) => TextRange::new(range.start(), next.text_range().start()),
        (Some(previous), _) => TextRange::new(previous.text_range().end(), range.end()),
        _ => {
            let before = token_before(&clause.parent()?, clause.text_range().start());
            let space = before.filter(|it| it.kind() == WHITESPACE).map(|it| it.text_range());
            space.map_or(clause.text_range(), |it| it.cover(clause.text_range()))
        }
    })
}
