//! Each feature on Pascal's classes.

use blockscope_ide::{self as ide, CompletionKind, Symbol};
use expect_test::expect;

use crate::fixture::Fixture;

const PROJECT: &str = "\
--- main.pas
uses shapes;
type
  TSquare = class(TShape, INamed)
    side: real;
    function Area: real; override;
    function Name: string;
    destructor Destroy; override;
  end;
function TSquare.Area: real; var a: real; begin a := side; Area := a * self.side end;
function TSquare.Name: string; begin Name := 'square' end;
destructor TSquare.Destroy; begin inherited end;
var s: TShape;
begin s := TSquare.Create; s.Move(1, 2); writeln(s.Area, s.Next.Area); s.Free end.
--- shapes.pas
unit shapes;
interface
{$interfaces corba}
type
  INamed = interface function Name: string; end;
  TShape = class
  private
    FNext: TShape;
  protected
    x: integer;
  public
    const Unit_ = 1;
    function Area: real; virtual; abstract;
    procedure Move(dx, dy: integer);
    property Next: TShape read FNext;
  end;
  TDot = class(TShape) function Area: real; override; end;
implementation
procedure TShape.Move(dx, dy: integer); begin x := x + dx end;
function TDot.Area: real; begin result := 0 end;
end.
";

fn edited(old: &str, new: &str) -> Fixture {
    assert!(PROJECT.contains(old), "{old}");
    Fixture::new(&PROJECT.replacen(old, new, 1))
}

fn at(text: &str) -> Fixture {
    edited(&text.replace("$0", ""), text)
}

fn hover(text: &str) -> String {
    let it = at(text);
    ide::hover(&it.db, it.file, it.offset).unwrap().markdown.replace("\n\n", "\n")
}

fn implementations(text: &str) -> String {
    let it = at(text);
    let found = ide::implementations(&it.db, it.file, it.offset, &it.files).into_iter();
    it.marked(found.map(|it| (it.site.file, it.site.name, String::new())))
}

fn rename(text: &str) -> String {
    let it = at(text);
    match ide::rename(&it.db, it.file, it.offset, "Other", &it.files) {
        Ok(changes) => changes.iter().map(|(file, edits)| it.changed_lines(*file, edits)).collect(),
        Err(reason) => format!("refused: {reason}"),
    }
}

/// Without what every object has.
fn completions(old: &str, new: &str) -> String {
    let it = edited(old, new);
    let items = ide::completions(&it.db, it.file, it.offset, &[]).items.into_iter();
    let names = items.filter(|it| matches!(it.kind, CompletionKind::Name(_)) && !it.is_standard);
    let own = names.filter(|it| it.label == "Create" || it.origin.as_deref() != Some("TObject"));
    Vec::from_iter(own.map(|it| it.label)).join(", ")
}

fn names(symbols: Vec<Symbol>) -> String {
    Vec::from_iter(symbols.iter().map(|it| it.name.as_str())).join(", ")
}

#[test]
fn the_outline_has_a_method_in_its_class_and_with_its_body() {
    let it = Fixture::new(PROJECT);
    let line = |it: Symbol| format!("{}{} {:?}\n", "  ".repeat(it.depth), it.name, it.kind);
    expect![[r#"
        TSquare Class
          side Field
          Area Method
          Name Method
          Destroy Method
        TSquare.Area Method
          a Variable
        TSquare.Name Method
        TSquare.Destroy Method
        s Variable
    "#]]
    .assert_eq(&ide::symbols(&it.db, it.file).into_iter().map(line).collect::<String>());
}

#[test]
fn hover_names_the_class_and_what_is_overridden() {
    expect![[r#"
        `function Area: real`: virtual method of `TSquare`, which overrides `TShape.Area`
        Declared in block 0 (the program).
        Its body is block 1 (`TSquare.Area`), in block 0 (the program).
        It uses no non-local names."#]]
    .assert_eq(&hover("function A$0rea: real; override"));
    expect![[r#"
        `function Area: real`: abstract method of `TShape`
        Declared in the interface of the unit `shapes` (block 0). Used here in block 0 (the program): a unit has only one frame, so no static link is needed."#]].assert_eq(&hover("s.A$0rea"));
    expect![[r#"
        `property Next: TShape read FNext`: property of `TShape`
        Declared in the interface of the unit `shapes` (block 0)."#]]
    .assert_eq(&hover("s.N$0ext"));
    expect![[r#"
        `type TSquare = class(TShape, INamed)`
        Declared in block 0 (the program).
        Descends from `TShape`, `TObject`."#]]
    .assert_eq(&hover("TSq$0uare.Create"));
    expect![[r#"
        `constructor Create`: constructor of `TObject`
        Declared in the interface of the unit `System` (block 0). Used here in block 0 (the program): a unit has only one frame, so no static link is needed.
        Makes an object whose fields are all zero."#]].assert_eq(&hover("TSquare.Cr$0eate"));
    expect![[r#"
        `Self: TSquare`: parameter of `TSquare.Area`, called by value
        Declared in block 1 (`TSquare.Area`), slot 0. Used here in block 1 (`TSquare.Area`): local, 0 static links away."#]].assert_eq(&hover("se$0lf"));
}

#[test]
fn completion_offers_the_visible_members() {
    expect!["Unit_, Area, Move, Next, Create"].assert_eq(&completions("s.Free", "s.$0"));
    expect!["Unit_, Area, Move, Next, Create"].assert_eq(&completions("s.Free", "s.Next.$0"));
    expect!["side, Area, Name, Destroy, x, Unit_, Move, Next, Create"]
        .assert_eq(&completions("self.side", "self.$0"));
    expect!["Unit_, Create"].assert_eq(&completions("TSquare.Create", "TSquare.$0"));
    expect!["Area, Name, Destroy"].assert_eq(&completions("var s:", "function TSquare.$0\nvar s:"));
    assert!(completions("TSquare.Create", "TS$0").contains("TSquare"));
}

#[test]
fn signature_help_leaves_self_out() {
    let it = edited("s.Move(1, 2)", "s.Move(1, $0");
    let help = ide::signature_help(&it.db, it.file, it.offset).unwrap();
    assert_eq!(&help.label[help.parameters[help.active].range.clone()], "dy");
}

#[test]
fn the_implementations_are_the_overriding_methods_and_the_descendants() {
    expect![[r#"
        main.pas:9: function TSquare.‹Area›: real; var a: real; begin a := side; Area := a * self.side end;
        shapes.pas:20: function TDot.‹Area›: real; begin result := 0 end;
    "#]].assert_eq(&implementations("s.A$0rea"));
    expect![[r#"
        main.pas:10: function TSquare.‹Name›: string; begin Name := 'square' end;
    "#]]
    .assert_eq(&implementations("interface function N$0ame"));
    expect![[r#"
        main.pas:3: ‹TSquare› = class(TShape, INamed)
        shapes.pas:17: ‹TDot› = class(TShape) function Area: real; override; end;
    "#]]
    .assert_eq(&implementations("s: TSh$0ape"));
}

#[test]
fn the_type_hierarchy_is_followed_both_ways() {
    let it = at("TSq$0uare");
    assert_eq!(names(ide::supertypes(&it.db, it.file, it.offset)), "TShape, INamed");
    let it = at("TSh$0ape = class");
    assert_eq!(names(ide::subtypes(&it.db, it.file, it.offset, &it.files)), "TDot, TSquare");
}

#[test]
fn a_method_is_renamed_with_those_that_it_overrides_and_implements() {
    expect![[r#"
        shapes.pas:13: function Other: real; virtual; abstract;
        shapes.pas:17: TDot = class(TShape) function Other: real; override; end;
        shapes.pas:20: function TDot.Other: real; begin result := 0 end;
        main.pas:5: function Other: real; override;
        main.pas:9: function TSquare.Other: real; var a: real; begin a := side; Other := a * self.side end;
        main.pas:13: begin s := TSquare.Create; s.Move(1, 2); writeln(s.Other, s.Next.Other); s.Free end.
    "#]].assert_eq(&rename("TDot.A$0rea"));
    expect![[r#"
        main.pas:6: function Other: string;
        main.pas:10: function TSquare.Other: string; begin Other := 'square' end;
        shapes.pas:5: INamed = interface function Other: string; end;
    "#]]
    .assert_eq(&rename("function N$0ame"));
    expect![[r#"
        shapes.pas:17: Other = class(TShape) function Area: real; override; end;
        shapes.pas:20: function Other.Area: real; begin result := 0 end;
    "#]]
    .assert_eq(&rename("TDo$0t"));
    expect![[r#"
        shapes.pas:8: Other: TShape;
        shapes.pas:15: property Next: TShape read Other;
    "#]]
    .assert_eq(&rename("FN$0ext"));
}

#[test]
fn standard_members_have_no_place_and_keep_their_names() {
    for text in ["s.F$0ree", "se$0lf"] {
        let it = at(text);
        assert!(ide::definition_of(&it.db, it.file, it.offset).is_none());
        assert!(rename(text).contains("is a standard name"));
    }
    expect!["refused: `Destroy` must keep the name of the standard method that it overrides or implements"].assert_eq(&rename("destructor D$0estroy"));
}
