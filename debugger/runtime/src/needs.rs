//! Static checks of what a program needs from the runtime, such as input or a terminal.

use blockscope_ir::native::{ChannelOp, FileAction, StandardFile};
use blockscope_ir::visit::{self, Node};
use blockscope_ir::{Constant, Expr, ExprKind, Native, PlaceKind, Program, StmtKind, Type};

const INPUT_HANDLE: Option<i64> = Some(StandardFile::Input as i64);

/// Whether a program calls a procedure of the `crt` unit that draws or reads keys.
pub fn uses_screen(program: &Program) -> bool {
    has_call(
        program,
        |native, _| matches!(native, Native::File(op) if matches!(op.action, FileAction::Screen(_))),
    )
}

/// Whether a program assigns to Pascal's `ExitCode`.
pub fn sets_exit_code(program: &Program) -> bool {
    has_call(
        program,
        |it, _| matches!(it, Native::File(op) if op.action == FileAction::SetExitCode),
    )
}

/// Whether a program has a statement that may read standard input.
pub fn reads_input(program: &Program) -> bool {
    has_call(program, is_read) || uses_input_variable(program)
}

fn has_call(program: &Program, predicate: impl Fn(&Native, &[Expr]) -> bool) -> bool {
    let mut is_found = false;
    walk(program, |node| {
        if let Node::Expr(Expr { kind: ExprKind::Native(native, arguments), .. }) = node {
            is_found |= predicate(native, arguments);
        }
    });
    is_found
}

fn is_read(native: &Native, arguments: &[Expr]) -> bool {
    use ChannelOp::{InChar, InInteger, InReal, InSymbol, ReadNumber, ReadSymbol};
    use FileAction::*;
    let first = arguments.first().and_then(Expr::as_integer);
    match native {
        Native::Channel(InChar | InSymbol | InInteger | InReal) => first.is_none_or(|it| it == 0),
        Native::Channel(ReadNumber | ReadSymbol | ChannelOp::ReadInteger) => true,
        Native::File(op) => match op.action {
            AtEnd | AtLineEnd | SeekEnd | SeekLineEnd | Refresh | Peek | ExpectComponent | Get
            | Take | ReadInteger | ReadUnsigned | ReadReal | ReadChar | ReadString | ReadName
            | ReadLine => first == INPUT_HANDLE,
            // The empty name stands for standard input or output.
            Assign => matches!(
                arguments.get(1).map(|name| &name.kind),
                Some(ExprKind::Constant(Constant::String(name))) if name.is_empty()
            ),
            _ => false,
        },
        _ => false,
    }
}

/// Whether the variable behind Pascal's `input` is used after it has been given its handle. It may
/// then be read under any name, as a parameter for example.
fn uses_input_variable(program: &Program) -> bool {
    let mut input = None;
    let mut mentions = Vec::new();
    walk(program, |node| match node {
        Node::Stmt(stmt) => {
            if let StmtKind::Assign { targets, value } = &stmt.kind
                && let [target] = &targets[..]
                && let PlaceKind::Field { record, .. } = &target.kind
                && is_file(&record.ty)
                && value.as_integer() == INPUT_HANDLE
            {
                input = input.or(record.as_variable());
            }
        }
        Node::Place(place) if is_file(&place.ty) => mentions.extend(place.as_variable()),
        _ => {}
    });
    mentions.iter().filter(|&&variable| Some(variable) == input).count() > 1
}

fn is_file(ty: &Type) -> bool {
    matches!(ty, Type::Record(record) if record.is_file)
}

fn walk<'a>(program: &'a Program, mut visit: impl FnMut(Node<'a>)) {
    program.blocks().for_each(|(_, block)| visit::walk(&block.body, &mut visit));
}
