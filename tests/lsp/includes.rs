//! Pascal's include files and inactive text.

use serde_json::{Value, json};

use crate::client::*;
use crate::support::Folder;

const MAIN: &str = "program main;\nvar total: integer;\n{$I add.inc}\nbegin\n  add(2)\nend.\n";
const ADD: &str =
    "procedure add(n: integer);\nbegin\n  total := total + n;\n  write(total)\nend;\n";
const NONE: [&str; 0] = [];

struct Project {
    folder: Folder,
    client: Client,
    main: String,
    add: String,
}

impl Project {
    /// No document is open.
    fn new(capabilities: Value, add: &str) -> Project {
        let folder = Folder::new().with("main.pas", MAIN).with("add.inc", add);
        let root = uri_of(folder.path());
        let client = Client::with(json!({"capabilities": capabilities, "rootUri": root}));
        Project { folder, client, main: format!("{root}/main.pas"), add: format!("{root}/add.inc") }
    }

    fn with_main_open() -> Project {
        let mut it = Project::new(capable(), ADD);
        it.client.open(&it.main, MAIN);
        it
    }

    fn with_include_open() -> Project {
        let mut it = Project::new(capable(), ADD);
        it.client.open_as(&it.add, "pascal", ADD);
        it
    }

    fn save(&mut self, name: &str, text: &str) {
        let path = self.folder.path().join(name);
        std::fs::write(&path, text).unwrap();
        let changes = json!({"changes": [{"uri": uri_of(&path), "type": 2}]});
        self.client.notify("workspace/didChangeWatchedFiles", changes);
    }
}

/// One field of each element of a list.
fn each(list: &Value, pointer: &str) -> Value {
    list.as_array().unwrap().iter().map(|it| it.pointer(pointer).unwrap().clone()).collect()
}

/// The text and the type of each semantic token.
fn tokens(client: &mut Client, uri: &str, text: &str) -> Vec<String> {
    let data = client.request("textDocument/semanticTokens/full", document(uri))["data"].take();
    let data: Vec<usize> = serde_json::from_value(data).unwrap();
    let types = &client.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"];
    let (mut line, mut column) = (0, 0);
    let describe = |token: &[usize]| {
        (line, column) = (line + token[0], token[1] + if token[0] == 0 { column } else { 0 });
        let written = &text.lines().nth(line).unwrap()[column..column + token[2]];
        format!("{written}={}", types[token[3]].as_str().unwrap())
    };
    data.chunks(5).map(describe).collect()
}

#[test]
fn inactive_text_is_dimmed_and_inserted_text_has_no_tokens() {
    let text = "{$macro on}{$define m:=1}begin {$if false}a(\nb{$else}halt(m){$endif} end.";
    let mut it = Project::new(capable(), ADD);
    it.client.open(&it.main, text);
    assert_eq!(
        tokens(&mut it.client, &it.main, text)[2..].join(" "),
        "begin=keyword {$if false}=macro a(=comment b=comment {$else}=macro halt=function m=macro \
         {$endif}=macro end=keyword"
    );
}

#[test]
fn navigation_leads_into_an_include_file() {
    let mut it = Project::with_main_open();
    let link = &it.client.request("textDocument/definition", at(&it.main, 4, 3))[0];
    assert_eq!(link["targetUri"], it.add);
    assert_eq!(link["targetSelectionRange"], range((0, 10), (0, 13)));
    assert_eq!(link["originSelectionRange"], range((4, 2), (4, 5)));
    let file = it.client.request("textDocument/definition", at(&it.main, 2, 5));
    assert_eq!(file, json!([{"uri": it.add, "range": range((0, 0), (0, 0))}]));

    let params = merged(at(&it.main, 1, 5), json!({"context": {"includeDeclaration": true}}));
    let found = it.client.request("textDocument/references", params);
    assert_eq!(each(&found, "/uri"), json!([it.main, it.add, it.add, it.add]));
    assert_eq!(each(&found, "/range/start/line"), json!([1, 2, 2, 3]));
}

#[test]
fn each_document_has_its_own_outline_folds_and_tokens() {
    let mut it = Project::with_main_open();
    it.client.open_as(&it.add, "pascal", ADD);
    let [main, add] = [it.main.clone(), it.add.clone()];
    let outline = it.client.request("textDocument/documentSymbol", document(&main));
    assert!(outline.to_string().contains("total") && !outline.to_string().contains("add"));
    let outline = it.client.request("textDocument/documentSymbol", document(&add));
    assert_eq!(each(&outline, "/name"), json!(["add"]));
    let mut folds =
        |uri| each(&it.client.request("textDocument/foldingRange", document(uri)), "/startLine");
    assert_eq!([folds(&main), folds(&add)], [json!([3]), json!([0, 1])]);
    assert_eq!(tokens(&mut it.client, &add, ADD)[..2], ["procedure=keyword", "add=function"]);
    assert!(tokens(&mut it.client, &main, MAIN).join(" ").contains("{$I add.inc}=macro begin="));
    assert_eq!(
        it.client.request("textDocument/formatting", formatting(&main))[0]["range"]["start"]["line"],
        1
    );
    assert_eq!(it.client.request("textDocument/formatting", formatting(&add)), json!([]));
}

fn formatting(uri: &str) -> Value {
    merged(document(uri), json!({"options": {"tabSize": 2, "insertSpaces": true}}))
}

#[test]
fn an_open_include_file_is_understood_through_a_closed_includer() {
    let mut it = Project::with_include_open();
    assert_eq!(it.client.errors(&it.add), NONE);
    assert!(it.client.hover(&it.add, 2, 3).contains("total: integer"));
    it.client.edit(&it.add, range((2, 2), (2, 7)), "tot");
    assert_eq!(it.client.errors(&it.add), ["`tot` is not declared"]);
    let completions = it.client.request("textDocument/completion", at(&it.add, 2, 5));
    assert!(each(&completions["items"], "/label").to_string().contains("total"));
    assert_eq!(completions["items"][0]["textEdit"]["range"], range((2, 2), (2, 5)));

    let params = json!({"range": range((2, 2), (2, 5)), "context": {"diagnostics": []}});
    let actions = it.client.request("textDocument/codeAction", merged(document(&it.add), params));
    assert_eq!(actions[0]["edit"]["changes"][&it.add][0]["range"], range((1, 0), (1, 0)));

    it.save("main.pas", &MAIN.replace("total", "tot, total"));
    assert_eq!(it.client.errors(&it.add), NONE);
}

#[test]
fn an_includer_follows_the_unsaved_text_and_then_the_disk() {
    let mut it = Project::with_main_open();
    it.client.open_as(&it.add, "pascal", ADD);
    it.client.edit(&it.add, range((0, 10), (0, 13)), "increase");
    assert_eq!(it.client.errors(&it.main), ["`add` is not declared"]);
    it.client.notify("textDocument/didClose", document(&it.add));
    assert_eq!(it.client.errors(&it.main), NONE);
    it.save("add.inc", "");
    assert_eq!(it.client.errors(&it.main), ["`add` is not declared"]);

    it.client.edit(&it.main, range((2, 4), (2, 7)), "new");
    assert_eq!(it.client.errors(&it.main), ["cannot find the include file `new.inc`"]);
    assert!(it.client.hover(&it.main, 1, 5).contains("total: integer"));
    it.save("new.inc", ADD);
    assert_eq!(it.client.errors(&it.main), NONE);
}

#[test]
fn diagnostics_are_pushed_to_a_closed_include_file() {
    let mut it = Project::new(json!({}), &ADD.replace("+ n", "+ n + m"));
    it.client.open(&it.main, MAIN);
    assert_eq!(it.client.pushed(&it.main)["diagnostics"], json!([]));
    assert_eq!(it.client.pushed(&it.add)["diagnostics"][0]["range"], range((2, 23), (2, 24)));
    it.client.edit(&it.main, range((1, 4), (1, 4)), "m, ");
    let has_error =
        |report: Value| each(&report["diagnostics"], "/severity").to_string().contains('1');
    assert!(!has_error(it.client.pushed(&it.add)));
}

#[test]
fn a_client_that_pulls_only_open_documents_is_sent_the_rest() {
    let text = ADD.replace("+ n", "+ n + m");
    let mut it = Project::new(capable(), &text);
    it.client.open(&it.main, MAIN);
    assert_eq!(it.client.errors(&it.main), NONE);
    assert_eq!(it.client.pushed(&it.add)["diagnostics"][0]["code"], "undeclared-name");
    it.client.open_as(&it.add, "pascal", &text);
    assert_eq!(it.client.errors(&it.main), NONE);
    assert_eq!(it.client.pushed(&it.add)["diagnostics"], json!([]));
}

#[test]
fn diagnostics_of_an_include_file_can_be_pulled() {
    let mut capabilities = capable();
    capabilities["textDocument"]["diagnostic"] = json!({"relatedDocumentSupport": true});
    let mut it = Project::new(capabilities, &ADD.replace("+ n", "+ n + m"));
    let (add, previous) = (it.add.clone(), json!({"previousResultIds": []}));
    let codes_in_workspace = |client: &mut Client| {
        let all = client.request("workspace/diagnostic", previous.clone())["items"].take();
        let report = all.as_array().unwrap().iter().find(|it| it["uri"] == add);
        report.map_or(json!([]), |it| each(&it["items"], "/code"))
    };
    assert_eq!(codes_in_workspace(&mut it.client), json!(["undeclared-name"]));
    let report = it.client.request("textDocument/diagnostic", document(&it.main));
    assert_eq!(
        each(&report["relatedDocuments"][&it.add]["items"], "/code"),
        json!(["undeclared-name"])
    );
    it.save("main.pas", &MAIN.replace("total", "m, total"));
    assert!(!codes_in_workspace(&mut it.client).to_string().contains("undeclared-name"));
}

#[test]
fn a_rename_reaches_every_includer() {
    let mut it = Project::with_include_open();
    it.save("other.pas", "var total: byte; {$I add} begin add(1); add(3) end.");
    let params = merged(at(&it.add, 0, 11), json!({"newName": "increase"}));
    let changes = it.client.request("textDocument/rename", params)["changes"].take();
    let other = uri_of(&it.folder.path().join("other.pas"));
    let columns =
        [&it.add, &it.main, &other].map(|it| each(&changes[it], "/range/start/character"));
    assert_eq!(columns, [json!([10]), json!([2]), json!([32, 40])]);
}

#[test]
fn a_name_in_a_macro_is_not_renamed() {
    let mut it = Project::new(capable(), ADD);
    it.client.open(&it.main, "var n: byte; {$macro on} {$define m := n} begin m := 1 end.");
    let params = merged(at(&it.main, 0, 4), json!({"newName": "k"}));
    let error = it.client.error("textDocument/rename", params);
    assert!(error["message"].as_str().unwrap().contains("macro"), "{error}");
}

#[test]
fn an_include_file_that_nothing_includes_has_an_outline_and_no_errors() {
    let mut it = Project::new(capable(), ADD);
    let uri = uri_of(&it.folder.path().join("alone.inc"));
    it.client.open_as(&uri, "pascal", ADD);
    it.client.edit(&uri, range((0, 10), (0, 13)), "increase");
    assert_eq!(it.client.diagnostics(&uri), json!([]));
    let outline = it.client.request("textDocument/documentSymbol", document(&uri));
    assert_eq!(each(&outline, "/name"), json!(["increase"]));
}
