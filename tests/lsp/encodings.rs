//! Files in a legacy code page, in which each letter is one Pascal `char`.

use serde_json::json;

use crate::client::*;
use crate::support::Folder;

const PROGRAM: &str = "{ Проверка строчной буквы русского алфавита }
var c: char;
begin read(c); writeln(c in ['а'..'я']) end.";
const NONE: [&str; 0] = [];

fn windows_1251(text: &str) -> Vec<u8> {
    text.chars().map(|c| if c.is_ascii() { c as u8 } else { (c as u32 - 0x350) as u8 }).collect()
}

fn project() -> (Folder, Client, String) {
    let folder = Folder::new().with("a.pas", windows_1251(PROGRAM));
    folder.run(&["check", "a.pas"]).success();
    let client = Client::with(json!({"capabilities": capable(), "rootUri": uri_of(folder.path())}));
    let uri = uri_of(&folder.path().join("a.pas"));
    (folder, client, uri)
}

#[test]
fn a_file_has_its_code_page_when_closed_open_or_edited() {
    let (_folder, mut client, uri) = project();
    let pulled = client.request("workspace/diagnostic", json!({"previousResultIds": []}));
    assert_eq!(pulled["items"][0]["items"], json!([]));
    assert_eq!(client.errors(&uri), NONE);
    client.open(&uri, PROGRAM);
    assert_eq!(client.errors(&uri), NONE);
    client.edit(&uri, range((2, 6), (2, 13)), "c := 'Ж'");
    assert_eq!(client.errors(&uri), NONE);
    client.open_as("untitled:1", "pascal", PROGRAM);
    assert_ne!(client.errors("untitled:1"), NONE);
}

#[test]
fn saving_in_another_encoding_takes_effect() {
    let (folder, mut client, uri) = project();
    client.open(&uri, PROGRAM);
    assert_eq!(client.errors(&uri), NONE);
    for (bytes, is_valid) in [(PROGRAM.into(), false), (windows_1251(PROGRAM), true)] {
        std::fs::write(folder.path().join("a.pas"), bytes).unwrap();
        client.notify("textDocument/didSave", document(&uri));
        client.message("workspace/diagnostic/refresh");
        assert_eq!(client.errors(&uri).is_empty(), is_valid);
    }
}

#[test]
fn the_editor_may_guess_another_code_page() {
    let (_folder, mut client, uri) = project();
    client.open(&uri, &String::from_iter(windows_1251(PROGRAM).into_iter().map(char::from)));
    assert_eq!(client.diagnostics(&uri), json!([]));
}

#[test]
fn an_editor_that_has_lost_the_letters_is_warned() {
    let (_folder, mut client, uri) = project();
    client.open(&uri, &String::from_utf8_lossy(&windows_1251(PROGRAM)));
    let warning = client.diagnostics(&uri)[0].take();
    assert_eq!(warning["range"], range((0, 2), (0, 3)));
    assert!(warning["message"].as_str().unwrap().contains("windows-1251"), "{warning}");
    assert_eq!(client.errors(&uri), NONE);
    client.change(&uri, json!([{"text": PROGRAM}]));
    assert_eq!(client.diagnostics(&uri), json!([]));
}

#[test]
fn the_setting_applies_to_open_and_closed_files() {
    let (folder, mut client, uri) = project();
    let has_errors = |client: &mut Client, name: &str| {
        let path = folder.path().join("blockscope.toml");
        std::fs::write(&path, format!("encoding = '{name}'")).unwrap();
        let changes = json!({"changes": [{"uri": uri_of(&path), "type": 2}]});
        client.notify("workspace/didChangeWatchedFiles", changes);
        !client.errors(&uri).is_empty()
    };
    // In UTF-8 the letters are strings, which a set cannot hold.
    assert_eq!(["utf-8", "cp1251"].map(|name| has_errors(&mut client, name)), [true, false]);
    client.open(&uri, PROGRAM);
    assert_eq!(["utf-8", "cp1251"].map(|name| has_errors(&mut client, name)), [true, false]);
}
