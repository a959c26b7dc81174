//! The outline of a file, and the search for declarations in many.

use blockscope_analysis::{Db, File, Resolution, Role, Site, bodies, is_statement_part, site};
use blockscope_ir::{Declaration, DeclarationKind, SmolStr};
use rustc_hash::FxHashMap;

use super::Name;
use super::navigation::{definition, is_written};
use crate::NameKind;

/// Editors show no more matches than this, and ask again as the query grows.
const MATCH_LIMIT: usize = 500;

#[derive(Clone)]
pub struct Symbol {
    pub name: SmolStr,
    pub kind: NameKind,
    /// How it is declared.
    pub detail: SmolStr,
    pub site: Site,
    /// The name of the symbol that it is in.
    pub container: Option<SmolStr>,
    /// How many symbols are around it.
    pub depth: usize,
}

impl Symbol {
    pub(super) fn new(db: &dyn Db, file: File, declared: &Declaration) -> Option<Symbol> {
        Some(Symbol {
            name: declared.name.clone(),
            kind: NameKind::of(declared),
            detail: declared.description.clone(),
            site: definition(db, file, declared.id).filter(|it| is_written(db, it))?,
            container: None,
            depth: 0,
        })
    }
}

/// Everything that a file declares but for parameters, in the order of the text.
pub fn symbols(db: &dyn Db, file: File) -> Vec<Symbol> {
    let mut found = Vec::new();
    for body in bodies(db, file) {
        let declaring = body.analysis(db).occurrences.iter().filter(|it| {
            it.role == Role::Declaration && matches!(it.target, Resolution::Declared(_))
        });
        let declared = declaring.filter_map(|it| Name::new(body, it).declaration(db));
        let listed = declared
            .filter(|it| !it.is_internal() && !matches!(it.kind, DeclarationKind::Parameter(_)));
        let parts = body.analysis(db).ir.declarations.iter().map(|it| &**it);
        let parts = parts.filter(|it| is_statement_part(it));
        let classes = body.analysis(db).ir.declarations.iter().filter_map(|it| it.class());
        let owners: FxHashMap<_, _> = classes
            .flat_map(|class| class.members().iter().map(|it| (it.declaration.id, &class.name)))
            .collect();
        for declared in listed.chain(parts) {
            let Some(mut symbol) = Symbol::new(db, file, declared) else { continue };
            // A method is listed in its type, and again with its body.
            if let Some(owner) = owners.get(&declared.id)
                && let Some(site) = site(db, file, declared.id).filter(|&it| it != symbol.site)
            {
                found.push(Symbol { site, ..symbol.clone() });
                symbol.name = format!("{owner}.{}", symbol.name).into();
            }
            found.push(symbol);
        }
    }
    found.sort_by_key(|it| it.site.name.start());

    let mut enclosing: Vec<(Site, SmolStr)> = Vec::new();
    for symbol in &mut found {
        let whole = symbol.site.whole;
        // The names of one list, as in `integer a, b`, share their declaration.
        while enclosing
            .pop_if(|(it, _)| it.whole == whole || !it.whole.contains_range(whole))
            .is_some()
        {}
        symbol.depth = enclosing.len();
        symbol.container = enclosing.last().map(|(_, name)| name.clone());
        enclosing.push((symbol.site, symbol.name.clone()));
    }
    found
}

/// The symbols whose names hold the letters of `query` in order, the best matches first.
pub fn search_symbols(db: &dyn Db, files: &[File], query: &str) -> Vec<Symbol> {
    let query = query.replace(' ', "").to_lowercase();
    let mut found = Vec::new();
    for &file in files {
        let ranked = |symbol: Symbol| Some((match_rank(&symbol.name, &query)?, symbol));
        found.extend(symbols(db, file).into_iter().filter_map(ranked));
    }
    found.sort_by_key(|(rank, symbol)| (*rank, symbol.depth));
    found.into_iter().take(MATCH_LIMIT).map(|(_, symbol)| symbol).collect()
}

/// How well a name matches a query in lower case: 0 if it is the name, 1 if it starts the name,
/// 2 if its letters are in the name in order.
pub(crate) fn match_rank(name: &str, query: &str) -> Option<u8> {
    let letters = || name.chars().filter(|&it| it != ' ').flat_map(char::to_lowercase);
    let mut rest = letters();
    if query.chars().all(|wanted| rest.next() == Some(wanted)) {
        return Some(u8::from(rest.next().is_some()));
    }
    let mut rest = letters();
    query.chars().all(|wanted| rest.any(|letter| letter == wanted)).then_some(2)
}
