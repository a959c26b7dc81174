//! A Pascal program with many units, and its twin in Python, for the editor's benchmark.

use crate::big_program::{Language, Shape, program};
use crate::support::Folder;

pub(crate) const UNIT_LINES: usize = 100;

pub(crate) fn file_name(language: Language, stem: &str) -> String {
    format!("{stem}.{}", if language == Language::Python { "py" } else { "pas" })
}

/// The units `part0`, `part1`, …, each of which uses the one before, and `main`, which uses the last.
pub(crate) fn project(language: Language, units: usize) -> Folder {
    let last = units - 1;
    let main = match language {
        Language::Python => format!("from part{last} import entry{last}\nprint(entry{last}(1))\n"),
        _ => format!("program main;\nuses part{last};\nbegin writeln(entry{last}(1)) end.\n"),
    };
    let add = |folder: Folder, number| {
        folder.with(&file_name(language, &format!("part{number}")), unit(language, number))
    };
    (0..units).fold(Folder::new().with(&file_name(language, "main"), main), add)
}

/// A small program's procedures, behind one exported function. The interface is on the first line.
fn unit(language: Language, number: usize) -> String {
    let text = program(language, Shape::Nested, UNIT_LINES);
    let (before, last) = (number.checked_sub(1), Shape::Nested.procedure_count(UNIT_LINES) - 1);
    let seed = before.map_or("seed".to_owned(), |it| format!("entry{it}(seed)"));
    if language == Language::Python {
        let import =
            before.map(|it| format!("from part{it} import entry{it}\n")).unwrap_or_default();
        let procedures = &text[..text.rfind("print(").unwrap()];
        let entry =
            format!("def entry{number}(seed: int) -> int:\n    return step{last}({seed}, 5)\n");
        return format!("{import}{procedures}{entry}");
    }
    let uses = before.map(|it| format!("uses part{it}; ")).unwrap_or_default();
    let procedures = &text[text.find('\n').unwrap()..text.rfind("begin").unwrap()];
    let heading = format!("function entry{number}(seed: integer): integer;");
    format!(
        "unit part{number}; interface {uses}{heading} implementation{procedures}{heading}\n\
         begin entry{number} := step{last}({seed}, 5) end;\nend.\n"
    )
}
