//! A loaded program: its analysis, which binds watches, and its run.

use std::collections::HashMap;
use std::sync::Arc;

use blockscope_analysis::{File, find_body, lower_watch, unit_body, used_units};
use blockscope_disk::Disk;
use blockscope_ir::{BlockId, Program, TextSize};
use blockscope_message::Message;
use blockscope_project::{LoadError, LoadedProgram};
use blockscope_runtime::Journal;
use blockscope_vm::Options;
use blockscope_vm::history::{Timeline, Watch};
use blockscope_vm::inspect::LineTable;
use blockscope_vm::inspect::snapshot::FrameNumber;

use crate::inbox::Inbox;
use crate::launch::{InputSource, Launch};
use crate::sources::Sources;
use crate::streams::{DebugHost, Streams};

pub(crate) struct Debuggee {
    pub(crate) launch: Launch,
    pub(crate) loaded: LoadedProgram,
    pub(crate) timeline: Timeline,
    pub(crate) streams: Streams,
    pub(crate) lines: LineTable,
    pub(crate) sources: Sources,
    /// How many times the user has changed a variable.
    pub(crate) assignment_count: u64,
    /// A cache, since compiling a watch appends to the machine's code permanently.
    watches: HashMap<(EvalContext, String, Option<String>), Watch>,
}

/// The place in the source at which an expression's names are resolved.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct EvalContext {
    pub(crate) block: BlockId,
    /// In the block's file.
    pub(crate) offset: TextSize,
}

impl Debuggee {
    pub(crate) fn load(
        launch: Launch,
        streams: Streams,
        inbox: Inbox,
    ) -> Result<Debuggee, LoadError> {
        let (loaded, access) = launch.invocation.load(Arc::new(Disk))?;
        let host = DebugHost::new(streams.clone(), inbox, access.context());
        let options =
            Options { debug: !launch.no_debug, scope: launch.scope, ..Options::default() };
        match &launch.input {
            Some(InputSource::Text(text)) => streams.push_input(text.as_bytes()),
            Some(InputSource::File(path)) => {
                streams.push_input(&std::fs::read(path).map_err(|error| {
                    Message::error(format!("cannot read `inputFile` {}: {error}", path.display()))
                })?)
            }
            None => {}
        }
        if launch.input.is_some() {
            streams.end_input();
        }
        let (journal, budget) = match launch.no_debug {
            true => (Journal::plain(host), 0),
            false => (Journal::recording(host), loaded.settings.history_budget),
        };
        let machine = blockscope_runner::start(&loaded, options, journal)?;
        let lines = LineTable::new(machine.bytecode());
        let timeline = Timeline::new(machine, budget);
        Ok(Debuggee {
            launch,
            sources: Sources::new(&loaded),
            loaded,
            timeline,
            streams,
            lines,
            assignment_count: 0,
            watches: HashMap::new(),
        })
    }

    pub(crate) fn program(&self) -> &Program {
        &self.loaded.program
    }

    /// The file that a block is in: the program's, or a library.
    pub(crate) fn file_of(&self, block: BlockId) -> File {
        let LoadedProgram { db, file, .. } = &self.loaded;
        find_body(db, *file, block.body).map_or(*file, |body| body.file)
    }

    /// The frames of the units that a block's file lists, in the order in which names are looked for.
    pub(crate) fn unit_frames(&self, block: BlockId) -> Vec<FrameNumber> {
        let (db, units) = (&self.loaded.db, &self.program().units);
        let listed = used_units(db, self.file_of(block)).iter().rev();
        let bodies = listed.filter_map(|it| unit_body(db, it.file()?));
        let positions = bodies.filter_map(|body| units.iter().position(|it| it.block.body == body));
        positions.map(|position| position as FrameNumber + 1).collect()
    }

    /// The context at a frame's current statement.
    pub(crate) fn context(&self, frame: FrameNumber) -> EvalContext {
        let inspector = self.timeline.inspector();
        EvalContext {
            block: inspector.block(frame),
            offset: inspector.location(frame).range.start(),
        }
    }

    /// The end of a block, where all its names are declared and no `with` hides one.
    pub(crate) fn block_end_context(&self, block: BlockId) -> EvalContext {
        let range = self.program().locate(block.body, self.program().block(block).span).range;
        EvalContext { block, offset: range.end() - range.len().min(1.into()) }
    }

    /// Compiles an expression, or with `assigned` an assignment of that value to it.
    pub(crate) fn watch(
        &mut self,
        context: EvalContext,
        expression: &str,
        assigned: Option<&str>,
    ) -> Result<Watch, String> {
        let key = (context, expression.to_owned(), assigned.map(str::to_owned));
        if let Some(watch) = self.watches.get(&key) {
            return Ok(watch.clone());
        }
        let LoadedProgram { db, file, program, .. } = &self.loaded;
        let offset = program.body(context.block.body).source_map.offset_in_body(context.offset);
        let request =
            blockscope_analysis::Watch { block: context.block, offset, expression, assigned };
        let watch = self.timeline.compile_watch(&*lower_watch(db, *file, program, request)?)?;
        self.watches.insert(key, watch.clone());
        Ok(watch)
    }
}
