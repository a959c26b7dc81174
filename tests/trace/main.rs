//! `blockscope trace` and `blockscope compare`, run as a user runs them.

#[path = "../support/mod.rs"]
mod support;

mod arrows;
mod compare;
mod formats;
mod manual;
mod moments;
mod pictures;

use support::{Folder, Outcome};

/// `pass` is declared in `walk`, and is called two activations of `walk` later.
const OLDER: &str = "\
begin
  procedure idle; ;
  procedure walk (n, old, new); value n; integer n; procedure old, new;
  begin
    procedure pass;
      outinteger (1, n);
    if n < 3 then walk (n + 1, new, pass)
    else old
  end;
  walk (1, idle, idle)
end
";

/// Runs a command, whose words are separated by spaces, on a program that its second word names.
fn blockscope(command: &str, program: &str) -> Outcome {
    blockscope_with_input(command, program, "")
}

fn blockscope_with_input(command: &str, program: &str, input: &str) -> Outcome {
    let words: Vec<_> = command.split(' ').collect();
    Folder::new().with(words[1], program).run_with_input(&words, input)
}

fn json(command: &str, program: &str) -> serde_json::Value {
    serde_json::from_str(&blockscope(&format!("{command} --format json"), program).success())
        .unwrap()
}
