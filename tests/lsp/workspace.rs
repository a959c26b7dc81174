//! Settings and libraries, and changes to them while the server runs.

use serde_json::{Value, json};

use crate::client::*;
use crate::support::Folder;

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

    /// Writes a file, says so as a watching client does, and gives the program's errors.
    fn save(&mut self, name: &str, text: &str) -> Vec<String> {
        std::fs::write(self.folder.path().join(name), text).unwrap();
        let changes = json!({"changes": [{"uri": self.uri(name), "type": 2}]});
        self.client.notify("workspace/didChangeWatchedFiles", changes);
        self.client.errors(&self.main)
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
    let mut it = Project::new(merged(
        capable(),
        json!({"workspace": {"diagnostics": {"refreshSupport": true}}}),
    ));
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
}

#[test]
fn an_untitled_document_has_the_libraries_of_the_folder() {
    let mut it = Project::new(capable());
    it.client.open_as("untitled:1", "algol60", PROGRAM);
    assert_eq!(it.client.errors("untitled:1"), NONE);
}
