//! `blockscope dump`: what each stage of the compiler makes of a program, for contributors.

use std::fmt::Write;
use std::path::PathBuf;

use blockscope_analysis::{Db, File, bodies};
use blockscope_disk::Disk;
use blockscope_ir::{ColumnUnit, Position};
use blockscope_project::{load, open};
use blockscope_runner::compile_program;
use blockscope_vm::Options;
use clap::{Args, ValueEnum};

use crate::arguments::{ScopeArguments, SettingsArguments};
use crate::{CommandResult, Status, console};

#[derive(Args)]
pub(crate) struct Arguments {
    /// The stage to print
    stage: Stage,
    /// The source file of the program
    file: PathBuf,
    #[command(flatten)]
    settings: SettingsArguments,
    #[command(flatten)]
    scope: ScopeArguments,
    /// Print the bytecode that the debugger runs
    #[arg(long)]
    debug: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Stage {
    /// The syntax tree
    Tree,
    /// The type of each expression
    Types,
    /// The intermediate representation
    Ir,
    /// The instructions of the virtual machine
    Bytecode,
}

pub(crate) fn run(Arguments { stage, file, settings, scope, debug }: Arguments) -> CommandResult {
    let overrides = settings.overrides();
    let text = match stage {
        Stage::Tree => {
            let opened = open(&Disk, &file, &overrides)?;
            format!("{:#?}", opened.file.parse(&opened.db).syntax())
        }
        Stage::Types => {
            let opened = open(&Disk, &file, &overrides)?;
            expression_types(&opened.db, opened.file)
        }
        Stage::Ir => load(&Disk, &file, &overrides)?.program.listing(),
        Stage::Bytecode => {
            let options = Options { scope: scope.rule()?, debug, observe: false };
            compile_program(&load(&Disk, &file, &overrides)?, options)?.listing()
        }
    };
    console::print(&text).map(|()| Status::Success)
}

/// One line for each expression, in source order, with an expression before its operands.
fn expression_types(db: &dyn Db, file: File) -> String {
    const MAX_EXCERPT: usize = 60;
    let source = file.source(db);
    let mut expressions = Vec::new();
    for body in bodies(db, file) {
        let types = body.analysis(db).expression_types.iter();
        expressions.extend(types.map(|(span, ty)| (body.range_of(*span), ty)));
    }
    expressions.sort_by_key(|(range, _)| (range.start(), std::cmp::Reverse(range.end())));
    expressions.dedup();
    let mut text = String::new();
    for (range, ty) in expressions {
        let Position { line, column } = source.origin(range).start(ColumnUnit::Characters);
        let first_line = source.text[range].chars().take_while(|it| !it.is_control());
        let excerpt: String = first_line.take(MAX_EXCERPT).collect();
        let rest = if excerpt.len() < range.len().into() { "…" } else { "" };
        _ = writeln!(text, "{}:{} `{excerpt}{rest}`: {ty}", line + 1, column + 1);
    }
    text
}
