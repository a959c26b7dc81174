//! Pascal units in several files, of which only some are open.

use serde_json::{Value, json};

use crate::client::*;
use crate::support::Folder;

const MAIN: &str = "program main;\nuses tools;\nbegin greet end.\n";
const TOOLS: &str =
    "unit tools;\ninterface\nprocedure greet;\nimplementation\nprocedure greet; begin end;\nend.\n";
const NONE: [&str; 0] = [];

/// A client, and the URI of the folder with a final slash.
fn start(capabilities: Value, is_in_workspace: bool) -> (Folder, Client, String) {
    let folder = Folder::new().with("main.pas", MAIN).with("tools.pas", TOOLS);
    let root = uri_of(folder.path());
    let params = json!({"capabilities": capabilities, "rootUri": is_in_workspace.then_some(&root)});
    (folder, Client::with(params), root + "/")
}

#[test]
fn users_follow_unsaved_text_and_files_that_come_and_go() {
    let (folder, mut client, root) = start(capable(), true);
    let [main, tools] = ["main.pas", "tools.pas"].map(|name| format!("{root}{name}"));
    client.open(&main, MAIN);
    client.open(&tools, &TOOLS.replace("greet", "hello"));
    assert_eq!(client.errors(&main).len(), 1);
    client.notify("textDocument/didClose", document(&tools));
    assert_eq!(client.errors(&main), NONE);

    let event = |kind| json!({"changes": [{"uri": tools, "type": kind}]});
    std::fs::remove_file(folder.path().join("tools.pas")).unwrap();
    client.notify("workspace/didChangeWatchedFiles", event(3));
    assert_eq!(client.errors(&main), ["cannot find the unit `tools`"]);
    let _folder = folder.with("tools.pas", TOOLS);
    client.notify("workspace/didChangeWatchedFiles", event(1));
    assert_eq!(client.errors(&main), NONE);
}

#[test]
fn a_closed_user_follows_the_edits_of_a_unit() {
    let (_folder, mut client, root) = start(capable(), true);
    let tools = format!("{root}tools.pas");
    client.open(&tools, TOOLS);
    for (text, count) in [(TOOLS, 0), (&TOOLS.replace("greet", "hello"), 1), (TOOLS, 0)] {
        client.change(&tools, json!([{"text": text}]));
        let reports = client.request("workspace/diagnostic", json!({"previousResultIds": []}));
        assert_eq!(reports["items"][0]["uri"], format!("{root}main.pas"));
        assert_eq!(reports["items"][0]["items"].as_array().unwrap().len(), count);
    }
}

#[test]
fn an_edit_of_a_unit_pushes_the_errors_of_its_users() {
    let (_folder, mut client, root) = start(json!({}), true);
    let main = format!("{root}main.pas");
    client.open(&main, MAIN);
    assert_eq!(client.pushed(&main)["diagnostics"], json!([]));
    client.open(&format!("{root}tools.pas"), &TOOLS.replace("greet", "hello"));
    while client.pushed(&main)["diagnostics"][0]["code"] != "undeclared-name" {}
}

#[test]
fn a_unit_and_its_file_are_renamed_together_even_outside_the_workspace() {
    let edits = json!({"documentChanges": true, "resourceOperations": ["rename"]});
    let (_folder, mut client, root) = start(json!({"workspace": {"workspaceEdit": edits}}), false);
    let [main, tools, kit] = ["main", "tools", "kit"].map(|name| format!("{root}{name}.pas"));
    client.open(&tools, TOOLS);
    let params = merged(at(&tools, 0, 6), json!({"newName": "kit"}));
    let changes = client.request("textDocument/rename", params)["documentChanges"].take();
    assert_eq!(changes[1]["textDocument"]["uri"], main);
    assert_eq!(changes[1]["edits"], json!([{"range": range((1, 5), (1, 10)), "newText": "kit"}]));
    assert_eq!(changes[2], json!({"kind": "rename", "oldUri": tools, "newUri": kit}));

    let files = json!({"files": [{"oldUri": tools, "newUri": kit}]});
    let edit = client.request("workspace/willRenameFiles", files.clone());
    assert_eq!(edit["documentChanges"], json!([changes[0], changes[1]]));
    client.change(&tools, json!([{"text": TOOLS.replace("tools", "kit")}]));
    assert_eq!(client.request("workspace/willRenameFiles", files), Value::Null);
}

#[test]
fn a_unit_that_nothing_lists_yet_is_offered() {
    let (_folder, mut client, root) = start(capable(), false);
    let main = format!("{root}main.pas");
    client.open(&main, "program main;\nbegin greet end.\n");
    let list = client.request("textDocument/completion", at(&main, 1, 8));
    let item = list["items"].as_array().unwrap().iter().find(|it| it["label"] == "greet").unwrap();
    assert_eq!(item["additionalTextEdits"][0]["newText"], "\nuses tools;");
    let params = json!({"range": range((1, 7), (1, 7)), "context": {"diagnostics": []}});
    let actions = client.request("textDocument/codeAction", merged(document(&main), params));
    assert_eq!(actions[0]["title"], "Add `tools` to `uses`");
}
