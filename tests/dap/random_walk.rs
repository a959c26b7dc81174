//! After any sequence of forward and backward steps, the state equals that of a fresh run.

use serde_json::json;

use crate::client::Client;

/// Recursion, thunks, an older activation, a jump, `own` and input.
const PROGRAM: &str = "
begin
  integer tick, seed, i; integer array a[1:3];
  integer procedure next; begin tick := tick + 1; next := tick end;
  procedure walk (n, action, exit); value n; integer n; procedure action; label exit;
  begin own integer calls; integer array b[0:n];
    procedure store (x); integer x; b[n] := a[1 + calls % 2] := x + x;
    calls := calls + 1;
    action (next + n);
    if n = 0 then goto exit;
    walk (n - 1, store, exit)
  end;
  procedure show (x); integer x; outinteger (1, x);
  tick := 0;
  for i := 1, 2 do
  begin
    ininteger (0, seed);
    walk (seed, show, out);
  out:
    tick := tick + 1
  end;
  outinteger (1, tick)
end";

fn start() -> Client {
    let mut client = Client::algol(PROGRAM);
    client.start_with(json!({"stopOnEntry": true, "input": "2 1"}));
    client.stopped();
    client
}

/// The source position, the stack and all its variables.
fn state(client: &mut Client) -> String {
    let mut state = client.place();
    for frame in client.frames() {
        let scope = client.scopes(&frame).remove(0);
        state += &format!(
            "\n{} {}:{} {}",
            frame["name"],
            frame["line"],
            frame["column"],
            client.listing(&scope)
        );
    }
    state
}

struct Moment {
    state: String,
    /// The frames of procedures and thunks.
    depth: usize,
    is_breakpoint: bool,
}

fn fresh_run() -> (Vec<Moment>, String) {
    let mut client = start();
    let mut moments = Vec::new();
    loop {
        let depth = client.stack().iter().filter(|name| !name.contains(" block in")).count();
        let place = client.place();
        let is_breakpoint = place.ends_with("calls := calls + 1") || place.ends_with("(1, tick)");
        moments.push(Moment { state: state(&mut client), depth, is_breakpoint });
        client.resume("stepIn");
        if client.next_stop().is_none() {
            return (moments, client.output("stdout"));
        }
    }
}

#[test]
fn a_random_walk_finds_the_states_of_a_fresh_run() {
    let (moments, output) = fresh_run();
    for seed in 0..3 {
        let (mut random, mut client, mut now) = (fastrand::Rng::with_seed(seed), start(), 0);
        client.break_at(&["calls := calls + 1", "(1, tick)"]);
        for _ in 0..120 {
            let is_breakpoint = |at: &usize| moments[*at].is_breakpoint;
            let commands = [
                "continue",
                "stepIn",
                "stepIn",
                "next",
                "blockscope/stepBackIn",
                "stepBack",
                "reverseContinue",
            ];
            // No move may end the program.
            let first = match moments.len() - now {
                1 => 4,
                2 => 1,
                _ => 0,
            };
            let command = commands[random.usize(first..commands.len())];
            client.go(command);
            let found = state(&mut client);
            let is_here = |at: &usize| moments[*at].state == found;
            let next = match command {
                "stepIn" => Some(now + 1),
                "blockscope/stepBackIn" => Some(now.saturating_sub(1)),
                "continue" => (now + 1..).find(is_breakpoint),
                "reverseContinue" => (0..now).rfind(is_breakpoint).or(Some(0)),
                "next" => (now + 1..moments.len()).find(is_here),
                _ => (0..now.max(1)).rfind(is_here),
            };
            let next =
                next.unwrap_or_else(|| panic!("seed {seed}: {command} from {now} found\n{found}"));
            assert_eq!(found, moments[next].state, "seed {seed}: {command} from {now}");
            if ["next", "stepBack"].contains(&command) && !moments[next].is_breakpoint {
                assert!(
                    moments[next].depth <= moments[now].depth,
                    "seed {seed}: {command} from {now}"
                );
            }
            now = next;
        }
        client.break_at(&[]);
        client.resume("continue");
        client.ended();
        assert_eq!(client.output("stdout"), output);
    }
}

/// Errors that consume input, exceptions that are raised again, and counted references.
const UNWINDING: &str = "uses sysutils;
var i, n: integer;
procedure attempt(depth: integer);
var held: IUnknown;
begin
  held := TInterfacedObject.Create;
  try
    if depth = 0 then readln(n) else attempt(depth - 1);
    if n = 1 then exit;
    raise EAbort.Create('even')
  finally
    writeln(depth)
  end
end;
begin
  for i := 1 to 3 do
    try
      try attempt(1) except on E: EInOutError do raise end
    except
      on E: Exception do writeln(E.Message)
    end
end.";

#[test]
fn unwinding_passes_through_the_same_states_in_both_directions() {
    let mut client = Client::with_program("test.pas", UNWINDING);
    client.start_with(json!({"stopOnEntry": true, "input": "x\n1\n2\n"}));
    client.stopped();
    let mut states = vec![state(&mut client)];
    while client.go("stepIn") != "#1 program: end" {
        states.push(state(&mut client));
    }
    for expected in states.iter().rev() {
        client.go("blockscope/stepBackIn");
        assert_eq!(&state(&mut client), expected);
    }
    client.resume("continue");
    assert_eq!(client.ended(), 0);
    assert_eq!(client.output("stdout"), "0\n1\nInvalid input\n0\n1\n0\n1\neven\n");
}

/// Long enough for checkpoints, with a heap, garbage-collected strings, and random numbers.
const ALLOCATING_LOOP: &str = "
program churn;
type link = ^node; node = record key: integer; name: string; next: link end;
var head, old: link; round, i, total: integer; counts: array [0..2047] of integer;
begin
  randomize; head := nil; total := 0;
  for i := 0 to 2047 do counts[i] := 0;
  for round := 1 to 8 do
  begin
    for i := 1 to 300 do
    begin
      old := head; new(head);
      head^.key := random(2048); str(i * round, head^.name); head^.next := old;
      if odd(i) and (old <> nil) then begin head^.next := old^.next; dispose(old) end;
      counts[head^.key] := round
    end;
    for i := 1 to 150000 do total := (total + counts[i mod 2048]) mod 9973;
    writeln(total)
  end
end.";

#[test]
fn replay_gives_the_same_states_after_checkpoints_are_evicted() {
    let mut client = Client::with_program("test.pas", ALLOCATING_LOOP);
    client.break_at(&["writeln"]);
    client.start_with(json!({"historyBudget": "200KiB"}));
    client.stopped();
    let (mut random, mut seen, mut now) = (fastrand::Rng::with_seed(0), vec![client.pane()], 0);
    for step in 0..20 {
        let is_forward = now == 0 || now < 7 && (step < 7 || random.u8(..3) == 0);
        client.go(if is_forward { "continue" } else { "reverseContinue" });
        now = if is_forward { now + 1 } else { now - 1 };
        let state = client.pane();
        seen.extend((now == seen.len()).then(|| state.clone()));
        assert_eq!(state, seen[now], "step {step}");
    }
    assert_eq!(client.output("stdout").lines().count(), 7);
}
