//! Settings and libraries, and changes to them while the server runs.

use serde_json::{Value, json};

use crate::client::*;
use crate::support::Folder;

const CREATED: u8 = 1;
const CHANGED: u8 = 2;

const PROGRAM: &str = "begin outinteger(1, twice(2)) end";
const LIBRARY: &str = "integer procedure twice(n); value n; integer n; twice := 2 * n;";
const NONE: [&str; 0] = [];

struct Project {
    folder: Folder,
    client: Client,
    main: String,
}

impl Project {
    fn new(capabilities: Value) -> Project {
        let folder = Folder::new()
            .with("blockscope.toml", "libraries = ['lib']")
            .with("lib/twice.alg", LIBRARY)
            .with("main.alg", PROGRAM)
            .with("closed.alg", "begin integer procedure twice(n); code 1; twice(1) end");
        let mut client =
            Client::with(json!({"capabilities": capabilities, "rootUri": uri_of(folder.path())}));
        let main = uri_of(&folder.path().join("main.alg"));
        client.open(&main, PROGRAM);
        Project { folder, client, main }
    }

    fn uri(&self, name: &str) -> String {
        uri_of(&self.folder.path().join(name))
    }

    /// Writes a file, notifies the server as a file watcher would, and gives the program's errors.
    fn save(&mut self, name: &str, text: &str) -> Vec<String> {
        let path = self.folder.path().join(name);
        let event = if path.exists() { CHANGED } else { CREATED };
        std::fs::write(path, text).unwrap();
        let changes = json!({"changes": [{"uri": self.uri(name), "type": event}]});
        self.client.notify("workspace/didChangeWatchedFiles", changes);
        self.client.errors(&self.main)
    }

    /// Pulls the workspace's diagnostics, renews the result ids, and shows the reports that are new.
    fn pull(&mut self, ids: &mut Vec<Value>) -> Vec<String> {
        let params = json!({"previousResultIds": std::mem::take(ids)});
        let mut shown = Vec::new();
        for report in
            self.client.request("workspace/diagnostic", params)["items"].as_array().unwrap()
        {
            ids.extend(report.get("resultId").map(|id| json!({"uri": report["uri"], "value": id})));
            if let Some(items) = report["items"].as_array() {
                let name = report["uri"].as_str().unwrap().replace(&self.uri(""), "");
                let codes: Vec<_> =
                    items.iter().map(|it| it["code"].as_str().unwrap_or("-")).collect();
                shown.push(format!("{name}: [{}]", codes.join(", ")));
            }
        }
        shown.sort();
        shown
    }
}

#[test]
fn a_declaration_is_found_in_a_library() {
    let mut it = Project::new(capable());
    let found = it.client.request("textDocument/declaration", at(&it.main, 0, 21));
    assert_eq!(found, json!([{"uri": it.uri("lib/twice.alg"), "range": range((0, 18), (0, 23))}]));
}

#[test]
fn a_rename_reaches_files_that_are_not_open() {
    let mut it = Project::new(capable());
    let params = merged(at(&it.main, 0, 21), json!({"newName": "double"}));
    let changes = it.client.request("textDocument/rename", params)["changes"].take();
    let count = |name| changes[it.uri(name)].as_array().unwrap().len();
    assert_eq!(["main.alg", "closed.alg", "lib/twice.alg"].map(count), [1, 2, 2]);

    let symbols = it.client.request("workspace/symbol", json!({"query": "twi"}));
    let uris: Vec<_> =
        symbols.as_array().unwrap().iter().map(|it| &it["location"]["uri"]).collect();
    assert_eq!(uris, [&it.uri("closed.alg"), &it.uri("lib/twice.alg")]);
}

#[test]
fn changes_to_libraries_take_effect() {
    let mut it = Project::new(capable());
    assert_eq!(it.client.errors(&it.main), NONE);
    assert_eq!(
        it.save("lib/twice.alg", &LIBRARY.replace("twice", "other")),
        ["`twice` is not declared"]
    );
    assert_eq!(it.save("lib/new.alg", LIBRARY), NONE);
    std::fs::remove_file(it.folder.path().join("lib/new.alg")).unwrap();
    it.client.notify("textDocument/didSave", document(&it.main));
    assert_eq!(it.client.errors(&it.main), ["`twice` is not declared"]);
}

#[test]
fn an_open_library_counts_as_it_is_in_the_editor() {
    let mut it = Project::new(capable());
    let library = it.uri("lib/twice.alg");
    it.client.open(&library, "procedure other; ;");
    it.client.message("workspace/diagnostic/refresh");
    assert_eq!(it.client.errors(&it.main), ["`twice` is not declared"]);
    it.client.notify("textDocument/didClose", document(&library));
    assert_eq!(it.client.errors(&it.main), NONE);
}

#[test]
fn changes_to_settings_take_effect() {
    let mut it = Project::new(capable());
    assert_eq!(it.client.errors(&it.main), NONE);
    let faulty = it.save("blockscope.toml", "librarys = ['lib']");
    assert!(matches!(&faulty[..], [error] if error.contains("librarys")), "{faulty:?}");
    assert_eq!(it.save("blockscope.toml", ""), ["`twice` is not declared"]);

    it.client.change(&it.main, json!([{"text": "begin integer i; end"}]));
    assert_eq!(it.client.errors(&it.main), NONE);
    assert_eq!(it.save("blockscope.toml", "[rules]\nunused-declaration = 'error'").len(), 1);
    assert_eq!(it.save("blockscope.toml", ""), NONE);
    assert_ne!(it.save("blockscope.toml", "spelling = 'quoted'"), NONE);
}

#[test]
fn changes_are_noticed_for_a_client_that_watches_nothing() {
    let mut it = Project::new(json!({}));
    let mut pushed =
        || it.client.message("textDocument/publishDiagnostics")["params"]["diagnostics"].take();
    assert_eq!(pushed(), json!([]));
    std::fs::write(it.folder.path().join("lib/twice.alg"), "").unwrap();
    assert_eq!(pushed()[0]["code"], "undeclared-name");
}

#[test]
fn a_client_that_can_watch_files_is_asked_to() {
    let mut it = Project::new(
        json!({"workspace": {"didChangeWatchedFiles": {"dynamicRegistration": true}}}),
    );
    let request = it.client.message("client/registerCapability");
    let watchers = &request["params"]["registrations"][0]["registerOptions"]["watchers"];
    assert_eq!(watchers[0]["globPattern"], "**/blockscope.toml");
    let sources = watchers[1]["globPattern"].as_str().unwrap();
    assert!([",pas,", ",inc,", ",PAS,"].iter().all(|it| sources.contains(it)), "{sources}");
}

#[test]
fn an_untitled_document_has_the_libraries_of_the_folder() {
    let mut it = Project::new(capable());
    it.client.open_as("untitled:1", "algol60", PROGRAM);
    assert_eq!(it.client.errors("untitled:1"), NONE);
}

#[test]
fn a_client_that_cannot_be_asked_to_pull_again_is_pushed_to() {
    let mut it = Project::new(json!({"textDocument": {"diagnostic": {}}}));
    assert_eq!(it.client.capabilities.get("diagnosticProvider"), None);
    assert_eq!(it.client.pushed(&it.main)["diagnostics"], json!([]));
    assert_eq!(it.save("lib/twice.alg", ""), ["`twice` is not declared"]);
    while it.client.pushed(&it.main)["diagnostics"] == json!([]) {}
    assert_eq!(it.save("lib/twice.alg", LIBRARY), NONE);
    while it.client.pushed(&it.main)["diagnostics"] != json!([]) {}
}

#[test]
fn edits_carry_the_versions_of_open_documents() {
    let workspace = json!({"workspace": {"workspaceEdit": {"documentChanges": true}}});
    let mut it = Project::new(merged(capable(), workspace));
    it.client.edit(&it.main, range((0, 0), (0, 0)), "\n");
    let params = merged(at(&it.main, 1, 21), json!({"newName": "double"}));
    let edit = it.client.request("textDocument/rename", params);
    assert_eq!(edit.get("changes"), None);
    let documents =
        edit["documentChanges"].as_array().unwrap().iter().map(|it| &it["textDocument"]);
    let documents: Vec<_> = documents.collect();
    assert_eq!(documents.len(), 3);
    assert!(documents.contains(&&json!({"uri": it.main, "version": 2})));
    assert!(documents.contains(&&json!({"uri": it.uri("closed.alg"), "version": null})));

    it.client.edit(&it.main, range((1, 20), (1, 25)), "twise");
    let place = json!({"range": range((1, 21), (1, 21)), "context": {"diagnostics": []}});
    let actions = it.client.request("textDocument/codeAction", merged(document(&it.main), place));
    assert_eq!(actions[0]["edit"]["documentChanges"][0]["textDocument"]["version"], 3);
}

#[test]
fn the_workspaces_diagnostics_follow_its_files() {
    let mut it = Project::new(capable());
    assert_eq!(it.client.capabilities["diagnosticProvider"]["workspaceDiagnostics"], true);
    let ids = &mut Vec::new();
    assert_eq!(
        it.pull(ids),
        ["closed.alg: [unused-declaration]", "lib/twice.alg: []", "main.alg: []"]
    );
    assert_eq!(it.pull(ids), NONE);

    it.save("a.pas", "begin x := 1 end.");
    it.save("uses.alg", PROGRAM);
    it.save("binary.blk", "\0\x01\x02\x03");
    assert_eq!(it.pull(ids), ["a.pas: [undeclared-name]", "binary.blk: [-]", "uses.alg: []"]);
    it.save("a.pas", "begin end.       ");
    assert_eq!(it.pull(ids), ["a.pas: []"]);

    let library = it.uri("lib/twice.alg");
    it.client.open(&library, LIBRARY);
    assert_eq!(it.pull(ids), NONE);
    it.client.change(&library, json!([{"text": "procedure other; ;"}]));
    let changed = it.pull(ids);
    assert_eq!(
        changed[changed.len() - 2..],
        ["main.alg: [undeclared-name]", "uses.alg: [undeclared-name]"]
    );
    it.client.notify("textDocument/didClose", document(&library));
    assert!(it.pull(ids).contains(&"uses.alg: []".to_owned()));

    it.save("a.pas", "var i: integer; begin end.");
    assert_eq!(it.pull(ids), ["a.pas: [unused-declaration]"]);
    it.save("blockscope.toml", "libraries = ['lib']\nrules.unused-declaration = 'off'");
    assert_eq!(it.pull(ids), ["a.pas: []", "closed.alg: []"]);
}

#[test]
fn a_file_that_is_excluded_or_removed_loses_its_diagnostics() {
    let mut it = Project::new(capable());
    let ids = &mut Vec::new();
    it.save("a.pas", "begin x end.");
    it.save("b.pas", "begin x end.");
    assert_eq!(it.pull(ids)[..2], ["a.pas: [undeclared-name]", "b.pas: [undeclared-name]"]);
    std::fs::remove_file(it.folder.path().join("b.pas")).unwrap();
    it.save("blockscope.toml", "libraries = ['lib']\nexclude = ['a.pas']");
    assert_eq!(it.pull(ids), ["a.pas: []", "b.pas: []"]);
    assert_eq!(it.pull(ids), NONE);

    // VS Code pulls a document once more when it has closed it.
    assert_eq!(it.client.errors(&it.uri("a.pas")).len(), 1);
    assert_eq!(it.pull(ids), ["a.pas: []"]);
}

#[test]
fn a_documents_diagnostics_are_not_sent_twice() {
    let mut it = Project::new(capable());
    let id = it.client.request("textDocument/diagnostic", document(&it.main))["resultId"].take();
    let again = merged(document(&it.main), json!({"previousResultId": id}));
    assert_eq!(it.client.request("textDocument/diagnostic", again.clone())["kind"], "unchanged");
    it.save("lib/twice.alg", "");
    assert_eq!(it.client.request("textDocument/diagnostic", again)["kind"], "full");
}
