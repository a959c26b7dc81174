//! `check --fix`.

use crate::support::Folder;
use crate::utf16;

const BEFORE: &str = "begin comment größer;\r\n  integer n, spare;\r\n  \
    integer procedure f(a, b); integer a, b; f := a × a + b × b;\r\n  \
    comment blockscope: ignore unreachable-code;\r\n  n := 1; outinteger(1, f(n + 1, n + 2))\r\nend\r\n";
const AFTER: &str = "begin comment größer;\r\n  integer n, spare;\r\n  \
    integer procedure f(a, b); value a, b; integer a, b; f := a × a + b × b;\r\n  \
    n := 1; outinteger(1, f(n + 1, n + 2))\r\nend\r\n";

fn fixed(bytes: Vec<u8>) -> Vec<u8> {
    let folder = Folder::new().with("a.alg", bytes);
    let before = folder.run(&["run", "a.alg"]);
    folder.run(&["check", "--fix"]);
    let after = folder.run(&["run", "a.alg"]);
    assert_eq!((before.status, before.stdout), (after.status, after.stdout));
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 1);
    std::fs::read(folder.path().join("a.alg")).unwrap()
}

#[test]
fn only_safe_fixes_are_made_and_the_encoding_stays() {
    let encodings: [fn(&str) -> Vec<u8>; 4] = [
        |text| text.into(),
        |text| format!("\u{FEFF}{text}").into(),
        |text| text.chars().map(|character| character as u8).collect(),
        utf16,
    ];
    for encode in encodings {
        assert_eq!(fixed(encode(BEFORE)), encode(AFTER));
    }
}

#[test]
fn a_keyword_is_written_in_the_files_spelling() {
    let program = |value: &str| {
        format!(
            "'BEGIN' 'REAL' 'PROCEDURE' F(X);{value} 'REAL' X; F := X * X; OUTREAL(1, F(1 + 2)) 'END'"
        )
    };
    assert_eq!(String::from_utf8(fixed(program("").into())).unwrap(), program(" 'VALUE' X;"));
}

#[test]
fn a_file_with_errors_is_left_alone() {
    let broken = BEFORE.replace("n := 1", "m := 1");
    assert_eq!(fixed(broken.clone().into()), broken.as_bytes());
}

#[cfg(unix)]
#[test]
fn links_and_permissions_stay() {
    use std::fs::{self, Permissions};
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = Folder::new().with("real.txt", BEFORE).with("locked.alg", BEFORE);
    let [real, link, locked] =
        ["real.txt", "link.alg", "locked.alg"].map(|it| folder.path().join(it));
    symlink(&real, &link).unwrap();
    fs::set_permissions(&real, Permissions::from_mode(0o750)).unwrap();
    fs::set_permissions(&locked, Permissions::from_mode(0o444)).unwrap();
    let outcome = folder.run(&["check", "--fix"]);
    assert!(outcome.stderr.contains("cannot write `locked.alg`: it is read-only"), "{outcome:?}");
    assert!(outcome.stdout.contains("costly-name-parameter") && outcome.status == 2);
    assert_eq!([&real, &locked].map(|it| fs::read_to_string(it).unwrap()), [AFTER, BEFORE]);
    assert!(link.is_symlink());
    assert_eq!(real.metadata().unwrap().permissions().mode() & 0o777, 0o750);
}
