//! Programs with a cursor, and ways to show ranges and edits in them.

use std::path::Path;

use blockscope_analysis::{Database, File, UnitSource, header};
use blockscope_ide::Edit;
use blockscope_ir::{TextRange, TextSize};
use blockscope_tree::{Language, ParseOptions};

pub(crate) struct Fixture {
    pub(crate) db: Database,
    /// The one with the cursor, or else the first.
    pub(crate) file: File,
    pub(crate) files: Vec<File>,
    pub(crate) offset: TextSize,
}

impl Fixture {
    /// One ALGOL file, or files that each start with a line `--- NAME`. Those whose names start
    /// with `lib` are everybody's libraries. Pascal files can use each other's units.
    pub(crate) fn new(text: &str) -> Fixture {
        let text = text.strip_prefix('\n').unwrap_or(text);
        let text = if text.starts_with("--- ") {
            text.to_owned()
        } else {
            format!("--- main.alg\n{text}")
        };
        let mut db = Database::default();
        let (mut files, mut cursor) = (Vec::new(), None);
        for part in text.split("--- ").skip(1) {
            let (name, text) = part.split_once('\n').unwrap();
            let language = Language::from_extension(name.rsplit('.').next().unwrap()).unwrap();
            let file = File::new(
                &db,
                Path::new(name),
                &text.replace("$0", ""),
                ParseOptions::new(language),
            );
            cursor = cursor.or(text.find("$0").map(|at| (file, TextSize::new(at as u32))));
            files.push(file);
        }
        let is_library = |file: &File| file.path(&db).to_str().unwrap().starts_with("lib");
        let libraries: Vec<_> = files.iter().copied().filter(is_library).collect();
        files.iter().for_each(|file| file.use_libraries(&mut db, libraries.clone()));
        let units = files.iter().filter(|&&it| header(&db, it).is_unit);
        let units =
            Vec::from_iter(units.map(|&it| (header(&db, it).key.clone(), UnitSource::File(it))));
        files.iter().for_each(|file| _ = file.use_units(&mut db, &units));
        let (file, offset) = cursor.unwrap_or((files[0], TextSize::default()));
        Fixture { db, file, files, offset }
    }

    pub(crate) fn text(&self) -> &str {
        self.file.text(&self.db)
    }

    pub(crate) fn units(&self) -> Vec<File> {
        self.files.iter().copied().filter(|&it| header(&self.db, it).is_unit).collect()
    }

    pub(crate) fn whole(&self) -> TextRange {
        TextRange::up_to(TextSize::of(self.text()))
    }

    /// The lines that some edits change, as they are afterwards, each with its file and number.
    pub(crate) fn changed_lines(&self, file: File, edits: &[Edit]) -> String {
        let old = file.text(&self.db);
        let new = applied(old, edits);
        let name = file.path(&self.db).display();
        let lines = (1..).zip(new.lines()).filter(|(_, line)| !old.lines().any(|it| it == *line));
        lines.map(|(number, line)| format!("{name}:{number}: {}\n", line.trim())).collect()
    }

    /// The lines that hold some ranges, each range in brackets after its label.
    pub(crate) fn marked(
        &self,
        ranges: impl IntoIterator<Item = (File, TextRange, String)>,
    ) -> String {
        let ranges: Vec<_> = ranges.into_iter().collect();
        let of_file = |&file: &File| {
            let own = ranges.iter().filter(|it| it.0 == file);
            let edits: Vec<_> = own
                .map(|(_, range, label)| {
                    (*range, format!("{label}‹{}›", &file.text(&self.db)[*range]))
                })
                .collect();
            self.changed_lines(file, &edits)
        };
        self.files.iter().map(of_file).collect()
    }
}

pub(crate) fn applied(text: &str, edits: &[Edit]) -> String {
    assert!(edits.is_sorted_by(|left, right| left.0.end() <= right.0.start()), "{edits:?}");
    let mut text = text.to_owned();
    for (range, replacement) in edits.iter().rev() {
        text.replace_range(std::ops::Range::<usize>::from(*range), replacement);
    }
    text
}
