//! What `fmt` and `check --fix` keep of a file, besides its text.

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown};
use std::process::Command;

use crate::support::{BINARY, Folder, files_in};

const TEXT: &str =
    "begin integer procedure f(a); integer a; f := a × a; outinteger(1, f(1 + 2)) end";
const COMMANDS: [&[&str]; 2] = [&["fmt"], &["check", "--fix"]];

#[test]
fn hard_links_the_owner_and_permissions_stay() {
    // `fmt` makes one of these longer and one shorter.
    for text in [TEXT.to_owned(), TEXT.replace(' ', "          ")] {
        for command in COMMANDS {
            let folder = Folder::new().with("single.alg", &text).with("a.alg", &text);
            let paths = ["single.alg", "a.alg", "b.alg"].map(|it| folder.path().join(it));
            fs::hard_link(&paths[1], &paths[2]).unwrap();
            for path in &paths {
                // Only root may give a file away.
                _ = chown(path, Some(1234), Some(5678));
                fs::set_permissions(path, Permissions::from_mode(0o640)).unwrap();
            }
            let attributes = || {
                let metadata = paths.each_ref().map(|path| path.metadata().unwrap());
                metadata.map(|it| (it.uid(), it.gid(), it.mode(), it.nlink()))
            };
            let before = attributes();
            folder.run(command).success();
            let [single, a, b] = paths.each_ref().map(|path| fs::read_to_string(path).unwrap());
            assert!(single != text && a == single && b == single, "{a}");
            assert_eq!((attributes(), files_in(folder.path()).len()), (before, 3));
        }
    }
}

#[test]
fn a_write_that_is_cut_off_leaves_the_old_text_and_nothing_else() {
    // The limit is one block of 512 or 1024 bytes. The first text reaches it only when it grows.
    for count in [80, 800] {
        let text = format!(
            "{}integer n;{}{}",
            "begin ".repeat(8),
            "n:=1;".repeat(count),
            " end".repeat(8)
        );
        for is_linked in [false, true] {
            let folder = Folder::new().with("a.alg", &text);
            let path = folder.path().join("a.alg");
            if is_linked {
                fs::hard_link(&path, folder.path().join("link.txt")).unwrap();
            }
            let files = files_in(folder.path());
            let mut shell = Command::new("sh");
            shell.args(["-c", "ulimit -f 1; exec \"$0\" fmt", BINARY]).current_dir(folder.path());
            let output = shell.output().unwrap();
            assert_eq!(output.status.code(), Some(2), "{output:?}");
            assert_eq!(
                (fs::read_to_string(&path).unwrap(), files_in(folder.path())),
                (text.clone(), files)
            );
        }
    }
}
