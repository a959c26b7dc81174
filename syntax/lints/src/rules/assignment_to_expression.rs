//! An actual that is no variable, for a formal that is assigned.

use blockscope_tree::Language;

use crate::program::{Program, shared_actuals};
use crate::report::{Report, Spot};
use crate::summary::Form;
use crate::{Level, Rule};

pub(crate) static RULE: Rule = Rule {
    code: "assignment-to-expression",
    default: Level::Warning,
    summary: "A procedure assigns to a name parameter whose actual is not a variable.",
    explanation: "\
An assignment to a parameter called by name is an assignment to the actual. If that is a constant
or an expression, the run ends with an error when the assignment is reached. The rule follows a
parameter that is handed on to other procedures.

If the procedure only wants a working copy, call the parameter by value.",
    language: Language::Algol60,
    example: "\
begin
  procedure count down(n); integer n;
    for n := n step -1 until 1 do outinteger(1, n);
  count down(3)
end",
    remedy: "\
begin
  procedure count down(n); value n; integer n;
    for n := n step -1 until 1 do outinteger(1, n);
  count down(3)
end",
};

pub(crate) fn check(program: &Program, reports: &mut Vec<Report>) {
    for (unit, call, callee) in program.own_calls().filter(|(unit, ..)| !unit.has_errors) {
        for (actual, formal) in shared_actuals(call, callee).filter(|it| !it.0.form.is_place()) {
            let Some(assignment) = program.usage(formal.id).assignment else { continue };
            let what = match actual.form {
                Form::Constant => "a constant",
                Form::Routine => "a procedure",
                _ => "an expression",
            };
            let (procedure, name) = (program.title(callee), &formal.name);
            let message = format!("{procedure} assigns to `{name}`, but this actual is {what}");
            let report = RULE.report(Spot::Site(unit.id, actual.site), message);
            let help = format!("pass a variable, or call `{name}` by value");
            reports.push(report.related(assignment, "assigned here").help(help));
        }
    }
}
