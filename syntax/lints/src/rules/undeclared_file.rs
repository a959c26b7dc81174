//! `prd` or `prr` without a declaration.

use blockscope_ir::Restriction;
use blockscope_tree::Language;

use crate::lint::{Anchor, Lint};
use crate::program::Program;
use crate::{Level, Rule};

pub(crate) static RULE: Rule = Rule {
    code: "undeclared-file",
    default: Level::Warning,
    summary: "The heading of an ISO Pascal program lists `prd` or `prr`, but does not declare it.",
    explanation: "\
The Pascal-P compilers declare these two text files themselves. They open `prd` for reading and
`prr` for writing, and so does blockscope. ISO 7185 does not allow this, so other compilers may
reject the program.",
    language: Language::Pascal,
    example: "\
{$mode iso}
program results(prr);
begin
  writeln(prr, 1)
end.",
    remedy: "\
{$mode iso}
program results(prr);
var prr: text;
begin
  rewrite(prr);
  writeln(prr, 1)
end.",
};

pub(crate) fn check(program: &Program, lints: &mut Vec<Lint>) {
    for file in program.own_bodies().flat_map(|body| body.declarations.iter()) {
        if file.restriction == Some(Restriction::UndeclaredFile) {
            let message =
                format!("`{}` is not declared, so it is taken to be a text file", file.name);
            lints.push(RULE.report(Anchor::Declaration(file.id), message));
        }
    }
}
