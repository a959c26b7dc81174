//! The whole stack as JSON. Keys may be added, but none may change.

use blockscope_vm::inspect::snapshot::FrameNumber;
use blockscope_vm::inspect::{Detail, Inspector};
use serde::{Serialize, Serializer};

#[derive(Serialize)]
struct Trace<'a> {
    version: u32,
    line: u32,
    output: &'a str,
    frames: Frames<'a>,
}

/// Written one at a time, since there may be millions.
struct Frames<'a>(&'a Inspector<'a>);

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Frame {
    number: FrameNumber,
    name: String,
    kind: &'static str,
    block_number: u32,
    static_link: Option<FrameNumber>,
    dynamic_link: Option<FrameNumber>,
    line: u32,
    /// The file that the line is in, unless that is the program's own.
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<String>,
    variables: Vec<Variable>,
}

#[derive(Serialize)]
struct Variable {
    name: String,
    value: String,
}

pub(super) fn stack(inspector: &Inspector<'_>, output: &str) -> String {
    let line = line_of(inspector, inspector.depth());
    let trace = Trace { version: 1, line, output, frames: Frames(inspector) };
    serde_json::to_string_pretty(&trace).expect("strings and numbers can be written as JSON") + "\n"
}

impl Serialize for Frames<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq((1..=self.0.depth()).map(|number| frame(self.0, number)))
    }
}

fn frame(inspector: &Inspector<'_>, number: FrameNumber) -> Frame {
    let variables = inspector.variables(number).into_iter().map(|entry| Variable {
        name: entry.name.to_string(),
        value: inspector.show(&entry.value, Detail::Stable),
    });
    Frame {
        number,
        name: inspector.name(number).name.to_string(),
        kind: inspector.kind(number).name(),
        block_number: inspector.block_number(number),
        static_link: inspector.static_link(number),
        dynamic_link: inspector.dynamic_link(number),
        line: line_of(inspector, number),
        file: file_of(inspector, number),
        variables: variables.collect(),
    }
}

fn file_of(inspector: &Inspector<'_>, frame: FrameNumber) -> Option<String> {
    let program = inspector.program();
    let index = program.file_index(inspector.location(frame));
    (index > 0).then(|| program.files[index].path.to_string_lossy().into_owned())
}

fn line_of(inspector: &Inspector<'_>, frame: FrameNumber) -> u32 {
    inspector.program().origin(inspector.location(frame)).line() + 1
}
