//! The manual's list of standard names is the checker's own table, followed by the declarations that
//! have a comment in the library's units.
//!
//! `UPDATE_EXPECT=1` regenerates it.

use blockscope_analysis::{Database, builtins};
use blockscope_tree::{Dialect, Language};

const HEADER: &str = "| From | Declaration | Meaning |\n|---|---|---|\n";

#[test]
fn the_manual_lists_every_standard_name() {
    let path = crate::support::root().join("docs/pascal-standard-names.md");
    let page = std::fs::read_to_string(&path).unwrap();
    let mut page = format!("{}{HEADER}", page.split_once(HEADER).unwrap().0);
    for it in builtins(Language::Pascal, Dialect::Default) {
        page += &row(it.origin, it.signature, it.help);
    }
    let db = Database::default();
    for (name, unit) in crate::library::units(&db) {
        page +=
            &format!("\n## More of `{name}`\n\n{HEADER}{}", rows_of_unit(&name, unit.text(&db)));
    }
    expect_test::expect_file![path].assert_eq(&page);
}

fn row(origin: &str, declaration: &str, meaning: &str) -> String {
    format!("| {origin} | `{declaration}` | {meaning} |\n")
}

/// A row for each declaration of the interface that directly follows a comment.
fn rows_of_unit(unit: &str, text: &str) -> String {
    let mut lines = text.lines().skip_while(|&it| it != "interface");
    let (mut rows, mut owner, mut comment) = (String::new(), "", None);
    while let Some(line) = lines.next().filter(|&it| it != "implementation") {
        let written = line.trim();
        if let Some(text) = written.strip_prefix("{ ").and_then(|it| it.strip_suffix(" }")) {
            comment = Some(text);
            continue;
        }
        let indentation = line.len() - line.trim_start().len();
        if let (2, Some((name, _))) = (indentation, written.split_once(" = ")) {
            owner = name;
        }
        let Some(meaning) = comment.take().filter(|_| !written.is_empty()) else { continue };
        if indentation > 2 && is_private(text, line) {
            continue;
        }
        let mut declaration = written.trim_end_matches(" = (").to_owned();
        while declaration.matches('(').count() > declaration.matches(')').count() {
            declaration = format!("{declaration} {}", lines.next().unwrap().trim());
        }
        let origin = if indentation > 2 { owner } else { unit };
        rows += &row(
            origin,
            declaration.trim_end_matches(';').split(" read ").next().unwrap(),
            meaning,
        );
    }
    rows
}

/// Whether a member, whose `line` is a part of `text`, is in a private section.
fn is_private(text: &str, line: &str) -> bool {
    let before = &text[..line.as_ptr().addr() - text.as_ptr().addr()];
    let is_section = |it: &&str| it.starts_with("  ") && !it.starts_with("   ");
    before.lines().rfind(is_section).is_some_and(|it| it.ends_with("private"))
}
