//! Every request at many positions of real programs, complete and truncated, gets an answer.

use std::path::Path;

use blockscope_disk::Disk;
use blockscope_project::SourceFile;
use blockscope_tree::Language;
use fastrand::Rng;

use crate::client::document;
use crate::requests::*;
use crate::support::{files_in, root, shared};

/// Checks every `step`th program of a folder.
fn check(folder: &Path, step: usize, positions: usize) {
    let mut paths = files_in(folder);
    paths.retain(|path| {
        path.extension().and_then(|it| Language::from_extension(it.to_str()?)).is_some()
    });
    assert!(!paths.is_empty());
    let (mut client, mut random) = (client(), Rng::with_seed(1));
    for path in paths.iter().step_by(step) {
        let whole = SourceFile::read(&Disk, path, None).unwrap().text;
        let uri = format!("file:///case.{}", path.extension().unwrap().display());
        let cut = boundary(&whole, random.usize(..=whole.len()));
        for text in [&whole[..], &whole[..cut]] {
            client.open(&uri, text);
            let offsets = (0..positions).map(|_| random.usize(..=text.len())).chain([text.len()]);
            let mut requests = about_document(&uri);
            requests.extend(
                offsets.flat_map(|at| about_position(&uri, place(text, boundary(text, at)))),
            );
            answers(
                &mut client,
                &requests,
                &format!("{} up to byte {}", path.display(), text.len()),
            );
            client.notify("textDocument/didClose", document(&uri));
        }
    }
}

#[test]
fn the_examples() {
    check(&root().join("examples"), 1, 6);
}

#[test]
#[ignore = "needs ../shared"]
fn a_sample_of_the_conformance_cases() {
    check(&shared("cases"), 20, 4);
}

#[test]
#[ignore = "needs ../shared, and takes a minute in a release build"]
fn slow_all_conformance_cases() {
    check(&shared("cases"), 1, 25);
}

#[test]
fn texts_at_the_limits() {
    let nested = |open: &str, middle: &str, close: &str, depth| {
        [&open.repeat(depth), middle, &close.repeat(depth)].concat()
    };
    let mut client = client();
    for text in [
        String::new(),
        "\u{FEFF}\0\r".to_owned(),
        nested("begin integer i; ", "i := 1", " end", 300),
        nested("begin procedure p; ", "p", "; p end", 100),
        nested("begin ", "", " end", 20_000),
        format!("begin real é; é := {} end", nested("(", "é", " × é)", 1000)),
    ] {
        client.open("file:///a.alg", &text);
        let mut requests = about_document("file:///a.alg");
        requests
            .extend(about_position("file:///a.alg", place(&text, boundary(&text, text.len() / 2))));
        answers(&mut client, &requests, &text[..text.floor_char_boundary(60)]);
    }
}
