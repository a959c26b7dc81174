//! Resolving breakpoints to instructions, and compiling their conditions and log messages.

use blockscope_analysis::{body_at, name_key};
use blockscope_ir::{BlockId, BlockKind, Location, PlacedBody, Position, Program, StmtKind};
use blockscope_vm::StopPoint;
use blockscope_vm::history::Watch;

use super::hit_count::{HitCounter, HitRule};
use super::template::{self, Segment};
use super::{
    BreakpointSite, BreakpointSpec, Breakpoints, Group, ResolvedBreakpoint, Trigger, data,
};
use crate::debuggee::{Debuggee, EvalContext};

impl Breakpoints {
    /// Resolves the breakpoints from index `first` on that are not resolved yet.
    pub(super) fn resolve_from(&mut self, first: usize, debuggee: &mut Debuggee) {
        for index in first..self.all.len() {
            let breakpoint = &self.all[index];
            if breakpoint.resolved.is_err() {
                let source = match &breakpoint.group {
                    Group::File(path) => debuggee.sources.find(path),
                    _ => None,
                };
                self.all[index].resolved = self.resolve(&breakpoint.spec, source, debuggee);
            }
        }
        self.install(debuggee);
    }

    fn resolve(
        &self,
        spec: &BreakpointSpec,
        source: Option<usize>,
        debuggee: &mut Debuggee,
    ) -> Result<ResolvedBreakpoint, String> {
        if debuggee.launch.no_debug {
            return Err("The program runs without debugging.".to_owned());
        }
        let rule = non_blank(&spec.hit_condition).map(HitRule::parse).transpose()?;
        let hits = rule.map(|rule| HitCounter::new(rule, debuggee.timeline.time()));
        let mut resolved = ResolvedBreakpoint {
            location: None,
            sites: Vec::new(),
            hits,
            logged: None,
            data: None,
        };
        let stops = match &spec.trigger {
            Trigger::EditedLine(_) => {
                return Err(
                    "This line was changed after the program started. Restart the program \
                            to stop here."
                        .to_owned(),
                );
            }
            Trigger::Line(position) => {
                let source = source.ok_or("The program does not use this file.")?;
                stops_on_line(debuggee, source, position.line, position.column)?
            }
            Trigger::Procedure(name) => procedure_entry_stops(debuggee, name)?,
            Trigger::Instruction(pc) => {
                let stop = pc.and_then(|pc| debuggee.timeline.machine().bytecode().as_stop(pc));
                vec![stop.ok_or("There is no instruction at this address.")?]
            }
            Trigger::Data(id) => {
                let watched =
                    self.data_candidate(id).ok_or("This variable belongs to an earlier run.")?;
                let condition = compile_condition(spec, watched.context, debuggee)?;
                resolved.data = Some(data::Watchpoint::new(watched.clone(), condition));
                Vec::new()
            }
        };
        resolved.location = stops.first().map(|stop| stop.location);
        for stop in stops {
            let context = EvalContext { block: stop.block, offset: stop.location.range.start() };
            resolved.sites.push(BreakpointSite {
                pc: stop.pc,
                condition: compile_condition(spec, context, debuggee)?,
                message: non_blank(&spec.message)
                    .map(|text| compile_message(text, context, debuggee))
                    .transpose()?,
                needs_fall_through: matches!(spec.trigger, Trigger::Procedure(_))
                    && starts_with_label(debuggee.program(), stop.block),
                previous_reached_at: None,
            });
        }
        Ok(resolved)
    }
}

/// Editors send an empty text for a field that has been cleared.
fn non_blank(text: &Option<String>) -> Option<&str> {
    text.as_deref().filter(|text| !text.trim().is_empty())
}

fn compile_condition(
    spec: &BreakpointSpec,
    context: EvalContext,
    debuggee: &mut Debuggee,
) -> Result<Option<Watch>, String> {
    let Some(text) = non_blank(&spec.condition) else { return Ok(None) };
    match debuggee.watch(context, text, None) {
        Ok(watch) if watch.is_condition => Ok(Some(watch)),
        Ok(_) => Err(format!("The condition `{text}` is not a Boolean expression.")),
        Err(problem) => Err(format!("The condition `{text}` is wrong: {problem}")),
    }
}

fn compile_message(
    text: &str,
    context: EvalContext,
    debuggee: &mut Debuggee,
) -> Result<Vec<Segment<Watch>>, String> {
    let compile = |segment| match segment {
        Segment::Text(text) => Ok(Segment::Text(text)),
        Segment::Expression(text) => debuggee
            .watch(context, text, None)
            .map(Segment::Expression)
            .map_err(|problem| format!("`{{{text}}}` in the message is wrong: {problem}")),
    };
    template::parse(text)?.into_iter().map(compile).collect()
}

fn stops_on_line(
    debuggee: &Debuggee,
    source: usize,
    line: u32,
    column: Option<u32>,
) -> Result<Vec<StopPoint>, String> {
    let (lines, bytecode) = (&debuggee.lines, debuggee.timeline.machine().bytecode());
    let at_column = column.map(|column| lines.at(bytecode, source, Position { line, column }));
    if let Some(stops) = at_column.filter(|stops| !stops.is_empty()) {
        return Ok(stops);
    }
    let stops = lines
        .line_for(bytecode, source, line)
        .map(|line| lines.on(debuggee.program(), source, line));
    let stops = stops.ok_or("No statement of the program is on this line or after it.")?;
    // Only the procedures of a library that the program can reach are loaded.
    let Location { source, range } = stops[0].location;
    let part = debuggee.program().sources[source].part_at(range);
    let start = part.expanded(part.file().lines.line_range(&part.file().text, line).start());
    let body = body_at(&debuggee.loaded.db, debuggee.file_of(stops[0].block), start);
    // The text of a generic's routine is that of a body in each specialization.
    let has_its_text = |it: &PlacedBody| it.source == source && it.source_map.range == body.range();
    if body.parent().is_some() && !debuggee.program().bodies().iter().any(has_its_text) {
        return Err("The program never calls this procedure.".to_owned());
    }
    Ok(stops)
}

/// The first statement of each procedure that matches `name`, such as `p` or `fibonacci.aux.p`.
fn procedure_entry_stops(debuggee: &Debuggee, name: &str) -> Result<Vec<StopPoint>, String> {
    let (program, bytecode) = (debuggee.program(), debuggee.timeline.machine().bytecode());
    let language = debuggee.loaded.file.parse(&debuggee.loaded.db).options().language;
    let wanted: Vec<_> = name.rsplit('.').map(|part| name_key(language, part.trim())).collect();
    let matches = |block: BlockId| {
        let keys = enclosing_names(program, block).map(|name| name_key(language, name));
        keys.take(wanted.len()).eq(wanted.iter().cloned())
    };
    let bodies = program.blocks().filter(|(_, it)| matches!(it.kind, BlockKind::Procedure(_)));
    let bodies: Vec<_> = bodies.map(|(id, _)| id).filter(|&id| matches(id)).collect();
    let first_stop = |&body: &BlockId| {
        let (stops, entry) = (bytecode.stops(), bytecode.block_entry(body)?);
        let first = stops.get(stops.partition_point(|stop| stop.pc < entry));
        first
            .copied()
            .filter(|stop| stop.block.body == body.body)
            .or_else(|| bytecode.as_stop(entry + 1))
    };
    match bodies.iter().filter_map(first_stop).collect::<Vec<_>>() {
        stops if stops.is_empty() => Err(format!("The program has no procedure `{name}`.")),
        stops => Ok(stops),
    }
}

/// Whether a jump can lead to a block's first statement.
fn starts_with_label(program: &Program, block: BlockId) -> bool {
    let kinds = program.block(block).body.iter().map(|statement| &statement.kind);
    kinds
        .take_while(|it| !matches!(it, StmtKind::Stop(_)))
        .any(|it| matches!(it, StmtKind::Label(_)))
}

/// The names of a procedure and of those around it, and then the parts of that of the program or unit.
fn enclosing_names(program: &Program, block: BlockId) -> impl Iterator<Item = &str> {
    std::iter::successors(Some(program.block(block)), |block| {
        block.parent.filter(|parent| program.contains(parent.body)).map(|it| program.block(it))
    })
    .filter(|block| {
        matches!(block.kind, BlockKind::Procedure(_) | BlockKind::Program | BlockKind::Unit)
    })
    .flat_map(|block| block.name.rsplit('.'))
}
