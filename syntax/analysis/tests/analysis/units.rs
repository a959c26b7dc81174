//! What an edit of one Pascal unit costs the other files, and that it leaves no stale result.

use std::sync::{Arc, Mutex};

use blockscope_analysis::{Database, Db, File, UnitSource, bodies, diagnostics};
use salsa::plumbing::AsId;

use crate::open;

const NAMES: [&str; 4] = ["a", "b", "c", "main"];
const TEXTS: [&str; 4] = [
    "unit a; interface {uses} const size = 1; var total: integer; procedure add;
     implementation {private} procedure add; begin total := total + 1 end; end.",
    "unit b; interface uses a; type row = array [0..size] of char; procedure show;
     implementation procedure show; begin writeln(total) end; end.",
    "unit c; interface uses b; var line: row; implementation begin line[1] := 'x' end.",
    "program main; uses a, b, c; procedure one; begin add end;
     procedure two; begin total := 2 end; begin one; two; show end.",
];

struct Project {
    db: Database,
    files: [File; 4],
    runs: Arc<Mutex<Vec<salsa::DatabaseKeyIndex>>>,
}

impl Project {
    fn new(texts: [&str; 4]) -> Project {
        let runs = Arc::new(Mutex::new(Vec::new()));
        let log = runs.clone();
        let mut db = Database::observed(move |query| log.lock().unwrap().push(query));
        let files = [0, 1, 2, 3].map(|at| open(&db, &format!("{}.pas", NAMES[at]), texts[at]));
        let units = [0, 1, 2].map(|at| (NAMES[at].into(), UnitSource::File(files[at])));
        files.iter().for_each(|file| _ = file.use_units(&mut db, &units));
        Project { db, files, runs }
    }

    fn replace(&mut self, at: usize, old: &str, new: &str) {
        let file = self.files[at];
        let (text, options) =
            (file.text(&self.db).replacen(old, new, 1), file.parse(&self.db).options());
        file.replace(&mut self.db, &text, options);
    }

    /// Each file's errors, asked for from the file `first` on.
    fn errors(&self, first: usize) -> [Vec<String>; 4] {
        let mut errors: [Vec<String>; 4] = Default::default();
        for at in (first..first + 4).map(|it| it % 4) {
            let found = diagnostics(&self.db, self.files[at]).into_iter();
            errors[at] = found.map(|it| format!("{:?} {}", it.range, it.message)).collect();
        }
        errors
    }
}

/// The bodies of the other files that are analysed again after an edit of the unit `a`.
fn analysed_after(old: &str, new: &str) -> String {
    let mut project = Project::new(TEXTS);
    assert_eq!(project.errors(0).concat(), [""; 0]);
    project.runs.lock().unwrap().clear();
    project.replace(0, old, new);
    project.errors(0);
    let (db, mut runs) = (&project.db, project.runs.lock().unwrap().clone());
    runs.retain(|it| db.ingredient_debug_name(it.ingredient_index()) == "analyze");
    assert!(!runs.is_empty());
    let others = project.files[1..].iter().flat_map(|&file| bodies(db, file));
    let analysed =
        others.filter(|body| runs.iter().any(|it| it.key_index() == body.body().as_id()));
    Vec::from_iter(analysed.map(|body| body.analysis(db).ir.blocks[0].name.to_string())).join(" ")
}

#[test]
fn an_edit_of_an_implementation_analyses_no_other_file() {
    assert_eq!(analysed_after("+ 1", "* 2"), "");
    assert_eq!(analysed_after("+ 1", "+ ("), "");
    assert_eq!(analysed_after("{private}", "var show: char; procedure extra; begin end;"), "");
    assert_eq!(analysed_after("{private}", "uses b;"), "");
    assert_eq!(analysed_after("end.", "initialization add end."), "");
}

#[test]
fn an_edit_of_an_interface_analyses_the_bodies_that_use_the_changed_name() {
    // The body that holds the declarations of a direct user reads the whole interface.
    assert_eq!(analysed_after("var total", "var extra: char; total"), "b program");
    assert_eq!(analysed_after("total: integer", "total: byte"), "b show program two");
}

#[test]
fn edits_make_and_break_a_cycle_of_interfaces() {
    let mut project = Project::new(TEXTS);
    for first in 0..4 {
        project.replace(0, "{uses}", "uses c;");
        assert_eq!(project.errors(first).map(|it| it.len()), [1, 1, 1, 0]);
        project.replace(0, "uses c;", "{uses}");
        assert_eq!(project.errors(first).concat(), [""; 0]);
    }
}

#[test]
fn random_edits_give_the_errors_of_a_fresh_start() {
    const SWAPS: [(usize, &str, &str); 12] = [
        (0, "{uses}", "uses c;"),
        (0, "{private}", "uses b;"),
        (0, "size = 1", "size = 0"),
        (0, "total: integer", "total: string"),
        (0, "procedure add;", "procedure (;"),
        (1, "uses a;", "uses math, c;"),
        (1, "of char", "of real"),
        (1, "type row", "var total: char; type  row"),
        (2, "uses b;", "uses a;"),
        (2, "var line", "var add, line"),
        (2, "unit c;", "program c;"),
        (3, "a, b, c", "c, b, a"),
    ];
    let (mut project, mut is_swapped, mut state) = (Project::new(TEXTS), [false; 12], 1_u64);
    for _ in 0..200 {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        let (choice, first) = ((state >> 33) as usize % SWAPS.len(), (state >> 60) as usize % 4);
        let (file, old, new) = SWAPS[choice];
        is_swapped[choice] ^= true;
        let (old, new) = if is_swapped[choice] { (old, new) } else { (new, old) };
        project.replace(file, old, new);
        let texts = project.files.map(|it| it.text(&project.db));
        assert_eq!(project.errors(first), Project::new(texts).errors(0), "{texts:#?}");
    }
}

const GENERIC_TEXTS: [&str; 4] = [
    "unit a; {$mode delphi} interface type TBox<T> = class Value: T; function Get: T; end;
     implementation procedure other; begin writeln(1) end;
     function TBox<T>.Get: T; begin Result := Value end; end.",
    "unit b; {$mode delphi} interface uses a; type TLetter = TBox<char>; implementation end.",
    "unit c; {$mode delphi} interface uses b; var letter: TLetter; implementation end.",
    "program main; {$mode delphi} uses a, c; type TPlace = record x: integer end;
     var place: TBox<TPlace>; procedure one; begin writeln(letter.Get, place.Get.x) end; begin end.",
];

#[test]
fn an_edit_of_a_generic_leaves_no_stale_result() {
    let edits = [
        (0, ":= Value", ":= Value + Value", true),
        (0, "Get: T; end", "Get: T; Extra: ^T; end", true),
        (3, "record x: integer end", "string", true),
        (3, "Get.x", "Get", true),
        (1, "<char>", "<real>", false),
        (0, "Value: T", "Value: boolean", true),
    ];
    let mut project = Project::new(GENERIC_TEXTS);
    assert_eq!(project.errors(3).concat(), [""; 0]);
    for (at, old, new, has_errors) in edits {
        project.replace(at, old, new);
        let fresh = Project::new(project.files.map(|it| it.text(&project.db)));
        assert_eq!(project.errors(3), fresh.errors(0), "{new}");
        assert_eq!(!project.errors(0).concat().is_empty(), has_errors, "{new}");
    }
}

#[test]
fn an_edit_beside_a_generic_analyses_no_other_file() {
    let mut project = Project::new(GENERIC_TEXTS);
    project.errors(0);
    project.runs.lock().unwrap().clear();
    project.replace(0, "writeln(1)", "writeln(100)");
    project.errors(0);
    let (db, mut runs) = (&project.db, project.runs.lock().unwrap().clone());
    runs.retain(|it| db.ingredient_debug_name(it.ingredient_index()) == "analyze");
    assert_eq!(runs.len(), 1);
}
