//! The explanations of compile errors, for `explain` and the manual. The errors come from analysis.

use blockscope_analysis::codes;
use blockscope_tree::Language;

use crate::{Level, Rule};

pub(crate) const ALL: &[Rule] = &[
    Rule {
        code: codes::SYNTAX_ERROR,
        default: Level::Error,
        summary: "The text does not follow the grammar of its language.",
        explanation: "\
The message says what was expected. If a whole ALGOL file is rejected, blockscope may have
detected the wrong spelling of its keywords. Use `--spelling` to give the right one.",
        language: Language::Algol60,
        example: "\
begin
  integer n;
  n := (1 + 2;
  outinteger(1, n)
end",
        remedy: "\
begin
  integer n;
  n := (1 + 2);
  outinteger(1, n)
end",
    },
    Rule {
        code: codes::UNDECLARED_NAME,
        default: Level::Error,
        summary: "A name is not declared in any enclosing block.",
        explanation: "\
A name is visible in the block that declares it, and in the blocks inside that one. It is not
visible outside. A procedure that is declared outside the block cannot see the name, even when it
is called from inside the block.",
        language: Language::Algol60,
        example: "\
begin
  begin integer n; n := 1 end;
  outinteger(1, n)
end",
        remedy: "\
begin
  integer n;
  begin n := 1 end;
  outinteger(1, n)
end",
    },
    Rule {
        code: codes::DUPLICATE_DECLARATION,
        default: Level::Error,
        summary: "One block declares the same name twice.",
        explanation: "\
Labels and parameters count as declarations too. An inner block may declare the name again.",
        language: Language::Algol60,
        example: "\
begin
  integer x; real x;
  x := 1
end",
        remedy: "\
begin
  real x;
  x := 1
end",
    },
    Rule {
        code: codes::USE_BEFORE_DECLARATION,
        default: Level::Error,
        summary: "A Pascal block uses an outer name and later declares that name itself.",
        explanation: "\
The scope of a name is its whole block. So the earlier use refers to the inner name, which is not
declared yet. Rename one of the two, or change the order.",
        language: Language::Pascal,
        example: "\
program sizes;
const size = 10;
procedure show;
  const twice = size; size = 20;
begin writeln(twice, size) end;
begin writeln(size); show end.",
        remedy: "\
program sizes;
const size = 10;
procedure show;
  const twice = size; larger = 20;
begin writeln(twice, larger) end;
begin writeln(size); show end.",
    },
    Rule {
        code: codes::MISSING_UNIT,
        default: Level::Error,
        summary: "A unit that is listed after `uses` cannot be found.",
        explanation: "\
A unit must be in a file of its own name, such as `tally.pas`. Put that file beside the program, or
name its folder in the `unit-paths` setting. Until the unit is found, no name is reported as
undeclared, because the unit may declare it.",
        language: Language::Pascal,
        example: "\
program powers;
uses maths;
begin
  writeln(power(2, 10):0:0)
end.",
        remedy: "\
program powers;
uses math;
begin
  writeln(power(2, 10):0:0)
end.",
    },
    Rule {
        code: codes::MISUSED_NAME,
        default: Level::Error,
        summary: "A name is used in a way that its declaration does not allow.",
        explanation: "\
For example, the program calls a variable, uses an array without subscripts, uses a procedure that
has no result in an expression, or assigns to something that is not a variable.",
        language: Language::Algol60,
        example: "\
begin
  integer array a[1 : 2];
  a := 0
end",
        remedy: "\
begin
  integer array a[1 : 2];
  a[1] := 0
end",
    },
    Rule {
        code: codes::TYPE_MISMATCH,
        default: Level::Error,
        summary: "A value has the wrong type for the place where it is used.",
        explanation: "\
In ALGOL, you can use an integer where a real is expected, and a real where an integer is
expected. The exception is `÷`, which needs integers. You can never use a number as a Boolean
value, or a Boolean value as a number.",
        language: Language::Algol60,
        example: "\
begin
  integer n;
  n := 1;
  if n then outinteger(1, n)
end",
        remedy: "\
begin
  integer n;
  n := 1;
  if n ≠ 0 then outinteger(1, n)
end",
    },
    Rule {
        code: codes::ARGUMENT_COUNT,
        default: Level::Error,
        summary: "A call has too many or too few arguments.",
        explanation: "\
In ALGOL, a call of a procedure parameter is checked only at run time. The heading does not say
which parameters that procedure has.",
        language: Language::Algol60,
        example: "\
begin
  outinteger(42)
end",
        remedy: "\
begin
  outinteger(1, 42)
end",
    },
    Rule {
        code: codes::SUBSCRIPT_COUNT,
        default: Level::Error,
        summary: "An array or a switch has the wrong number of subscripts.",
        explanation: "\
An array needs one subscript for each pair of bounds. A switch needs exactly one.",
        language: Language::Algol60,
        example: "\
begin
  integer array grid[1 : 3, 1 : 3];
  grid[2] := 0
end",
        remedy: "\
begin
  integer array grid[1 : 3, 1 : 3];
  grid[2, 2] := 0
end",
    },
    Rule {
        code: codes::INVALID_DECLARATION,
        default: Level::Error,
        summary: "A declaration or a heading breaks a rule of the language.",
        explanation: "\
For example, a specification names something that is not a parameter. Or an array's bound uses a
variable of the same block, which has no value yet.",
        language: Language::Algol60,
        example: "\
begin
  integer n;
  real array a[1 : n];
  a[1] := 0
end",
        remedy: "\
begin
  integer n;
  n := 5;
  begin real array a[1 : n]; a[1] := 0 end
end",
    },
    Rule {
        code: codes::INVALID_CONSTANT,
        default: Level::Error,
        summary: "A constant is out of range, or an expression is not constant but must be.",
        explanation: "\
Integers have at most 64 bits. Reals are 64-bit floating-point numbers (IEEE doubles).",
        language: Language::Algol60,
        example: "\
begin
  outreal(1, 100000000000000000000)
end",
        remedy: "\
begin
  outreal(1, 1⏨20)
end",
    },
    Rule {
        code: codes::INVALID_JUMP,
        default: Level::Error,
        summary: "A jump or a label breaks a rule of the language.",
        explanation: "\
In Pascal, a `goto` cannot jump into a structured statement, such as a loop or an `if`. `break`
and `continue` must be inside a loop. No jump can enter a `try` or leave a `finally` part, and
`raise` without an exception must be in a handler.",
        language: Language::Pascal,
        example: "\
program early;
begin
  break
end.",
        remedy: "\
program early;
begin
  while true do break
end.",
    },
    Rule {
        code: codes::ERROR_DIRECTIVE,
        default: Level::Error,
        summary: "An `{$error}` or `{$fatal}` directive is in active text.",
        explanation: "\
The message is the directive's own text. Such a directive usually stands in a branch of an `{$if}`
that the author did not want to be compiled. Check the `defines` setting.",
        language: Language::Pascal,
        example: "\
program sizes;
{$ifndef LARGE} {$error Define LARGE first} {$endif}
begin
end.",
        remedy: "\
program sizes;
{$define LARGE}
{$ifndef LARGE} {$error Define LARGE first} {$endif}
begin
end.",
    },
    Rule {
        code: codes::MISSING_INCLUDE,
        default: Level::Error,
        summary: "The file that an `{$I}` directive names cannot be included.",
        explanation: "\
Put the file beside the file that includes it, or add its folder to the `include-paths` setting.
You also get this error if a file includes itself. Until the file is found, the names after the
directive are not reported as undeclared, because the file may declare them.",
        language: Language::Pascal,
        example: "\
program limits;
{$I limits.inc}
begin
  writeln(Top)
end.",
        remedy: "\
program limits;
const Top = 21;
begin
  writeln(Top)
end.",
    },
    Rule {
        code: codes::MISSING_LIBRARY,
        default: Level::Error,
        summary: "A procedure with a `code` body is used, but no library defines it.",
        explanation: "\
Name a file that declares a procedure with the same name. Use `--library`, or the `libraries`
setting in `blockscope.toml`. Or replace `code` with the procedure's real body.",
        language: Language::Algol60,
        example: "\
begin
  real procedure half(x); value x; real x; code;
  outreal(1, half(3))
end",
        remedy: "\
begin
  real procedure half(x); value x; real x; half := x / 2;
  outreal(1, half(3))
end",
    },
    Rule {
        code: codes::MISSING_PROGRAM,
        default: Level::Error,
        summary: "You tried to run a file that contains only procedures.",
        explanation: "\
Such a file is a library. `check` accepts it, but it has no program to run. Run a program that
calls its procedures, and name the library with `--library`.",
        language: Language::Algol60,
        example: "\
real procedure half(x); value x; real x; half := x / 2;",
        remedy: "\
begin
  real procedure half(x); value x; real x; half := x / 2;
  outreal(1, half(3))
end",
    },
    Rule {
        code: codes::UNSUPPORTED_FEATURE,
        default: Level::Error,
        summary: "The program uses a feature of Free Pascal that blockscope does not support.",
        explanation: "\
blockscope runs a program in a machine of its own, which checks every use of memory. So a program
cannot use assembler, fixed addresses, threads or functions from other languages.",
        language: Language::Pascal,
        example: "\
program raw;
var cell: ^integer;
begin
  cell := ptr($B800, 0)
end.",
        remedy: "\
program raw;
var cell: ^integer;
begin
  new(cell)
end.",
    },
];
