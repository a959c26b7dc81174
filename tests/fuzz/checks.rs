//! What the fuzz targets do with an input, which is a source file as it might be saved.

#[path = "../../syntax/tree/tests/tree/invariants.rs"]
mod invariants;

use std::path::Path;
use std::sync::Arc;

use blockscope_analysis::{Database, File, link};
use blockscope_lints::Levels;
use blockscope_runtime::{Journal, MemoryHost};
use blockscope_tree::{
    Dialect, Language, ParseOptions, TextRange, TextSize, decode, parse_expression,
    with_large_stack,
};
use blockscope_vm::{Binding, Machine, Options, ScopeRule, compile};
use fastrand::Rng;

use crate::invariants::{check_formatting, checked_parse, checked_reparse};

const STEPS: u64 = 20_000;
const MEMORY_LIMIT: u64 = 16 << 20;

/// Calls `check` with the text, for each of the languages in each of its dialects.
fn each_reading(bytes: &[u8], languages: &[Language], check: impl Fn(&str, ParseOptions) + Sync) {
    let Ok(decoded) = decode(bytes, None) else { return };
    let code_page = decoded.encoding.code_page();
    let check_all = || {
        for &language in languages {
            let dialects: &[Dialect] =
                if language == Language::Pascal { &Dialect::ALL } else { &[Dialect::Default] };
            for &dialect in dialects {
                check(
                    &decoded.text,
                    ParseOptions { dialect, code_page, ..ParseOptions::new(language) },
                );
            }
        }
    };
    // A thread costs more than the checks do, and a short text cannot nest deeply.
    if bytes.len() < 1000 { check_all() } else { with_large_stack(check_all) }
}

/// Random choices that are seeded by the text, so that a failure can be reproduced.
fn choices(text: &str) -> Rng {
    Rng::with_seed(
        text.bytes().fold(0, |seed: u64, byte| seed.wrapping_mul(31).wrapping_add(byte.into())),
    )
}

pub fn parse(bytes: &[u8], language: Language) {
    each_reading(bytes, &[language], |text, options| {
        let mut random = choices(text);
        let mut piece = || {
            let start = text.floor_char_boundary(random.usize(..=text.len()));
            let end = text.floor_char_boundary(start + random.usize(..8));
            TextRange::new(TextSize::new(start as u32), TextSize::new(end as u32))
        };
        let parsed = checked_parse(text, options);
        for _ in 0..2 {
            checked_reparse(&parsed, &mut text.to_owned(), piece(), &text[piece()]);
        }
        let expression = &text[piece().cover(piece())];
        assert_eq!(parse_expression(expression, options).syntax().to_string(), expression);
    });
}

pub fn format(bytes: &[u8]) {
    each_reading(bytes, &Language::ALL, |text, options| {
        let parsed = blockscope_tree::parse(text, options);
        if parsed.errors().is_empty() {
            check_formatting(&parsed);
        }
    });
}

/// Broken programs are analysed too, as the editor does at each keystroke.
pub fn run(bytes: &[u8]) {
    each_reading(bytes, &Language::ALL, |text, options| {
        // Most inputs resemble only one language, and the others would take most of the time.
        if blockscope_tree::parse(text, options).errors().len() > 3 {
            return;
        }
        let db = Database::default();
        let file = File::new(&db, Path::new("input"), text, options);
        blockscope_lints::check(&db, file, &Levels::default());
        let Ok(program) = link(&db, file).map(Arc::new) else { return };
        let mut random = choices(text);
        let rules = [
            ScopeRule::Static,
            ScopeRule::MostRecent,
            ScopeRule::Dynamic(Binding::Deep),
            ScopeRule::Dynamic(Binding::Shallow),
        ];
        let scope = rules[random.usize(..rules.len())];
        for options in
            [Options::default(), Options { debug: random.bool(), observe: random.bool(), scope }]
        {
            let Ok(bytecode) = compile(program.clone(), options) else { continue };
            let journal = Journal::plain(MemoryHost::with_input("3 1.5 word\n-7\n"));
            Machine::new(Arc::new(bytecode), journal, MEMORY_LIMIT).run(STEPS);
        }
    });
}
