use blockscope_ir::Native;
use blockscope_ir::native::ChannelOp::{self, *};

use crate::Value::{self, Boolean, Integer, Real};
use crate::{Interrupt, Journal, MemoryHost, RuntimeState, Stream};

struct Run {
    host: MemoryHost,
    journal: Journal,
    runtime: RuntimeState,
}

impl Run {
    fn new(input: &str) -> Run {
        Run::on(MemoryHost::with_input(input))
    }

    fn on(host: MemoryHost) -> Run {
        Run { journal: Journal::recording(host.clone()), host, runtime: RuntimeState::new(None) }
    }

    fn call(&mut self, op: ChannelOp, arguments: &[Value]) -> Result<Value, Interrupt> {
        self.runtime.call(&mut self.journal, &Native::Channel(op), arguments)
    }

    /// What the call prints, or its error.
    fn print(&mut self, op: ChannelOp, arguments: &[Value]) -> String {
        match self.call(op, arguments) {
            Err(Interrupt::Fault(message)) => message,
            _ => String::from_utf8(self.host.take(Stream::Output)).unwrap(),
        }
    }

    fn read_integer(&mut self, channel: i64) -> Result<Value, Interrupt> {
        self.call(InInteger, &[Integer(channel)])
    }
}

fn print(op: ChannelOp, arguments: &[Value]) -> String {
    Run::new("").print(op, arguments)
}

#[test]
fn reals_print_as_in_c() {
    let values = [0.0, 0.5, 1e5, 1.0 / 3.0, 123456789012.0, 999999999999.9, 1e-4, 1e-5, -1.5e100];
    assert_eq!(
        values.map(|value| print(OutReal, &[Integer(1), Real(value)])).concat(),
        "0 0.5 100000 0.333333333333 123456789012 1e+12 0.0001 1e-05 -1.5e+100 "
    );
}

#[test]
fn the_x1_formats() {
    let show = |op, n, m, x| print(op, &[Integer(n), Integer(m), Real(x)]);
    assert_eq!(show(Fixed, 3, 2, 0.5), "+  0.50 ");
    assert_eq!(show(Fixed, 0, 3, 0.25), "+.250 ");
    assert_eq!(show(Fixed, 1, 1, 0.25), "+0.3 ");
    assert_eq!(show(Fixed, 2, 0, -3.5), "- 3 ");
    assert_eq!(show(AbsoluteFixed, 3, 0, -7.0), "   7 ");
    assert_eq!(show(Fixed, 2, 0, 12345.0), "+.1234500000000⏨+  5 ");
    assert_eq!(show(Floating, 5, 2, -0.00123), "-.12300⏨- 2 ");
    assert_eq!(show(Floating, 5, 2, 0.0), "+.00000⏨+ 0 ");
    assert_eq!(show(Floating, 3, 2, 999.9), "+.100⏨+ 4 ");
    assert_eq!(show(Floating, 3, 1, 1e20), "+.1000000000000⏨+ 21 ");
    assert_eq!(print(Print, &[Integer(-1), Real(1e15), Boolean(true)]), "-1 1e+15 0");
}

#[test]
fn x1_symbols_read_as_they_print() {
    let mut run = Run::new("a≤Z\r\n");
    let codes = [(); 5].map(|()| run.call(ReadSymbol, &[]).unwrap());
    assert_eq!(codes, [10, 73, 62, 119, 255].map(Integer));
    let printed: String = codes[..4].chunks(1).map(|code| print(PrintSymbol, code)).collect();
    assert_eq!(printed, "a≤Z\n");
}

#[test]
fn the_formats_of_nase_and_racket() {
    assert_eq!(
        print(PrintColumns, &[Value::string("x"), Integer(7), Real(-0.5), Boolean(true)]),
        "x               7   -5.0000000e-01  T \n"
    );
    assert_eq!(print(PrintWidth, &[Real(2.0 / 3.0), Integer(7), Integer(3)]), "  0.667 ");
    assert_eq!(print(OutSymbol, &[Integer(1), Value::string(""), Integer(-65)]), "A");
    assert_eq!(print(DisplayLine, &[Real(4.0)]), "4.0\n");
}

#[test]
fn kdf9_layouts() {
    let show = |layout: &str, value| {
        let mut run = Run::new("");
        match run.call(Format, &[Value::string(layout)]) {
            Ok(layout) => run.print(WriteFormatted, &[Integer(30), layout, Real(value)]),
            Err(error) => format!("{error:?}"),
        }
    };
    assert_eq!(show("sndddc", 42.0), "   42\n");
    assert_eq!(show("2s-ndd.dd;", -0.125), "    -0.13;");
    assert_eq!(show("≠ndd", 5.0), "+  5");
    assert_eq!(show("dddsddd", 1234.0), "001 234");
    assert_eq!(show("nd", -12345.0), "-12345");
    assert_eq!(show("+d.dddº+nd", 0.00099996), "+1.000⏨ -3");
    assert_eq!(show("-.dd@+dd", 250.0), " .25⏨+03");
    assert!(show("ndx", 1.0).contains("is not a layout"));
    assert!(show("99999999999999999999999sd", 1.0).contains("is not a layout"));
    assert_eq!(print(Output, &[Integer(30), Real(0.0)]), "+0.00000000000⏨ +0;\n");
}

#[test]
fn sysact_moves_to_columns_and_lines() {
    let mut run = Run::new("");
    run.print(PrintText, &[Value::string("≤≤")]);
    let mut act =
        |function, quantity| run.print(SystemAction, &[1, function, quantity].map(Integer));
    assert_eq!([act(2, 5), act(2, 2), act(14, 2), act(6, 120)], ["  ", "\n ", "\n\n", ""]);
}

#[test]
fn absurd_sizes_are_refused() {
    assert!(print(Spaces, &[Integer(1), Integer(i64::MAX)]).contains("above the limit"));
    assert_eq!(print(NewLines, &[Integer(1), Integer(i64::MIN)]), "");
    assert!(print(Fixed, &[Integer(1), Integer(1 << 40), Real(1.0)]).contains("above the limit"));
    assert!(
        print(OutChar, &[Integer(1), Value::string("a"), Integer(i64::MIN)]).contains("1 to 1")
    );
}

#[test]
fn words_are_read_whole() {
    let mut run = Run::new("\u{FEFF} +12\r\n1.5 -.5e1 inf 7");
    assert_eq!(run.read_integer(0), Ok(Integer(12)));
    let message = run.print(InInteger, &[Integer(0)]);
    assert_eq!(message, "expected an integer in the input, but found `1.5`");
    assert_eq!(run.call(InReal, &[Integer(0)]), Ok(Real(-5.0)));
    assert!(run.call(InReal, &[Integer(0)]).is_err());
    assert_eq!(run.read_integer(0), Ok(Integer(7)));
    assert_eq!(run.print(InReal, &[Integer(0)]), "expected a number, but the input has ended");
}

#[test]
fn input_in_utf16_is_decoded() {
    let mut run = Run::on(MemoryHost::with_input(b"\xFF\xFE1\x002\x00"));
    assert_eq!(run.read_integer(0), Ok(Integer(12)));
}

#[test]
fn data_comes_before_the_input() {
    let mut run = Run::new("2e1");
    run.runtime = RuntimeState::new(Some("n = 3; - 4.5º 1;+.25, -º-1;\n"));
    let numbers = [(); 5].map(|()| run.call(ReadNumber, &[Integer(20)]).unwrap());
    assert_eq!(numbers, [3.0, -45.0, 0.25, -0.1, 20.0].map(Real));
}

#[test]
fn a_file_channel_reopens_when_it_changes_direction() {
    let mut run = Run::new("");
    assert!(run.print(InInteger, &[Integer(2)]).starts_with("cannot read `FILE_2` for channel 2"));
    run.print(OutInteger, &[Integer(2), Integer(5)]);
    run.print(NewLines, &[Integer(2), Integer(1)]);
    assert_eq!(run.read_integer(2), Ok(Integer(5)));
    assert_eq!(run.host.file("FILE_2").unwrap(), b"5 \n");
    run.print(OutSpace, &[Integer(2)]);
    assert_eq!(run.host.file("FILE_2").unwrap(), b" ");
    assert!(run.print(OutSpace, &[Integer(16)]).starts_with("there is no channel 16"));
}

#[test]
fn a_read_that_must_wait_can_be_made_again() {
    let mut run = Run::on(MemoryHost::default());
    run.host.push_input(b"12");
    assert_eq!(run.read_integer(0), Err(Interrupt::NeedsInput));
    run.host.push_input(b"3\n");
    assert_eq!(run.read_integer(0), Ok(Integer(123)));
}

#[test]
fn a_replay_gets_the_same_answers_and_repeats_nothing() {
    let mut run = Run::new("4 5");
    let start = run.runtime.clone();
    let steps = |run: &mut Run| {
        run.print(OutSpace, &[Integer(2)]);
        let results = [run.read_integer(0), run.call(TimeOfDay, &[]), run.call(Random, &[])];
        (results, run.print(PrintText, &[Value::string("once")]))
    };
    let (results, output) = steps(&mut run);
    assert_eq!(output, "once");
    run.host.set_file("FILE_2", b"untouched").unwrap();
    run.runtime = start;
    assert_eq!(steps(&mut run), (results, String::new()));
    assert_eq!(run.host.file("FILE_2").unwrap(), b"untouched");
    assert_eq!(run.print(PrintText, &[Value::string("new")]), "new");
}

#[test]
fn changing_the_past_keeps_the_input_and_restores_the_files() {
    let mut run = Run::new("4 5");
    run.print(OutInteger, &[Integer(2), Integer(1)]);
    let past = run.runtime.clone();
    run.read_integer(0).unwrap();
    run.print(OutInteger, &[Integer(2), Integer(2000)]);
    run.runtime = past;
    run.journal.forget_future(&mut run.runtime).unwrap();
    run.print(OutInteger, &[Integer(2), Integer(3)]);
    assert_eq!(run.host.file("FILE_2").unwrap(), b"1 3 ");
    assert_eq!(run.read_integer(0), Ok(Integer(4)));
}

#[test]
fn a_scratch_world_leaves_no_trace() {
    let mut run = Run::new("4 5");
    let real = run.runtime.clone();
    run.runtime = real.scratch();
    assert_eq!(run.read_integer(0), Ok(Integer(4)));
    assert_eq!(run.print(PrintText, &[Value::string("unseen")]), "");
    run.print(OutInteger, &[Integer(2), Integer(9)]);
    assert_eq!(run.read_integer(2), Ok(Integer(9)));
    assert_eq!(run.host.file("FILE_2"), None);
    run.runtime = real;
    assert_eq!(run.read_integer(0), Ok(Integer(4)));
    assert_eq!(run.print(PrintText, &[Value::string("seen")]), "seen");
}

#[test]
fn a_plain_run_keeps_no_input() {
    let mut run = Run::new(&"1 ".repeat(1000));
    run.journal = Journal::plain(run.host.clone());
    assert!((0..1000).all(|_| run.read_integer(0) == Ok(Integer(1))));
    assert_eq!(run.journal.memory_used(), 0);
}
