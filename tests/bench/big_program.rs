//! A large, valid program for measuring latency and scaling, and its twin in Python.
//!
//! Both have many procedures of 20 lines, each with a nested procedure, each calling the one
//! before. Every nested body holds `seed + 1`, a place to edit.

const PROCEDURE_LINES: usize = 20;

const ALGOL: &str =
    "  integer procedure stepTHIS(seed, limit); value seed, limit; integer seed, limit;
  begin
    integer total, index;
    integer array table[0 : 9];
    integer procedure weigh(x); value x; integer x;
    begin
      integer bias;
      bias := seed + 1;
      weigh := x * bias + total
    end;
    total := 0;
    for index := 0 step 1 until 9 do
    begin
      table[index] := weigh(index) - total;
      if table[index] > limit then total := total + 1
      else total := total + 2
    end;
    if limit > 0 then total := total + stepBEFORE(seed, 0);
    stepTHIS := total
  end;
";

const PYTHON: &str = "def stepTHIS(seed: int, limit: int) -> int:
    total: int = 0
    index: int = 0
    table: list[int] = [0] * 10

    def weigh(x: int) -> int:
        bias: int
        bias = seed + 1
        return x * bias + total

    for index in range(0, 10):
        table[index] = weigh(index) - total
        if table[index] > limit:
            total = total + 1
        else:
            total = total + 2
    if limit > 0:
        total = total + stepBEFORE(seed, 0)
    return total

";

pub(crate) fn algol(lines: usize) -> String {
    let (procedures, call) = procedures(ALGOL, lines);
    format!("begin\n{procedures}  outinteger(1, {call})\nend\n")
}

pub(crate) fn python(lines: usize) -> String {
    let (procedures, call) = procedures(PYTHON, lines);
    format!("{procedures}print({call})\n")
}

/// The declarations, and a call of the last.
fn procedures(template: &str, lines: usize) -> (String, String) {
    let count = (lines / PROCEDURE_LINES).max(1);
    let procedure = |number: usize| {
        let before = number.saturating_sub(1).to_string();
        template.replace("THIS", &number.to_string()).replace("BEFORE", &before)
    };
    ((0..count).map(procedure).collect(), format!("step{}(1, 5)", count - 1))
}
