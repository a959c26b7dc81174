//! Setting breakpoints and exception filters.

use blockscope_ir::{Position, Stop};
use blockscope_vm::inspect::Watchable;
use blockscope_vm::inspect::snapshot::FrameNumber;
use dap::requests::{
    BreakpointLocationsArguments, DataBreakpointInfoArguments, SetBreakpointsArguments,
    SetDataBreakpointsArguments, SetExceptionBreakpointsArguments, SetFunctionBreakpointsArguments,
    SetInstructionBreakpointsArguments,
};
use dap::responses::{
    BreakpointLocationsResponse, DataBreakpointInfoResponse, SetBreakpointsResponse,
};
use dap::types::{BreakpointLocation, DataBreakpointAccessType, ExceptionBreakpointsFilter};
use serde_json::json;

use super::disassembly::parse_address;
use super::node::EvalPath;
use crate::breakpoints::{
    Breakpoint, BreakpointSpec, ExceptionFilters, Group, LinePosition, Trigger, WatchedVariable,
};
use crate::error::Result;
use crate::paths::{parse_path, real_path};
use crate::session::Session;
use crate::wire::ResponseBody;

/// Each with its label and its description.
const FILTERS: [[&str; 3]; 4] = [
    ["runtime-error", "Run-time errors", "Stop where the program fails"],
    ["unset-read", "Reads of unset variables", "Stop before a variable that has no value is read"],
    [
        "older-activation",
        "Static links to older activations",
        "Stop on entering a frame whose static link is not the most recent activation of its block",
    ],
    ["raised", "Raised exceptions", "Stop where any exception is raised, even if it is handled"],
];

pub(super) fn exception_filters() -> Vec<ExceptionBreakpointsFilter> {
    let filter = |[filter, label, description]: [&str; 3]| ExceptionBreakpointsFilter {
        filter: filter.to_owned(),
        label: label.to_owned(),
        description: Some(description.to_owned()),
        default: Some(filter == "runtime-error"),
        ..ExceptionBreakpointsFilter::default()
    };
    FILTERS.map(filter).into()
}

impl Session {
    pub(super) fn set_line_breakpoints(
        &mut self,
        arguments: SetBreakpointsArguments,
    ) -> Result<ResponseBody> {
        let path =
            real_path(&parse_path(&arguments.source.path.ok_or("The source has no `path`.")?));
        self.debuggee.iter_mut().for_each(|debuggee| debuggee.sources.mark_stale(&path));
        self.check_for_edits();
        let sources = self.debuggee.as_ref().map(|debuggee| &debuggee.sources);
        let source = sources.and_then(|sources| Some(sources.get(sources.find(&path)?)));
        let trigger_at = |line, column: Option<i64>| {
            let column = column.map(|column| self.coordinates.column(column));
            let requested = LinePosition { line: self.coordinates.line(line), column };
            match source
                .map_or(Some(requested.position()), |it| it.to_running(requested.position()))
            {
                Some(running) => Trigger::Line(requested.moved_to(running)),
                None => Trigger::EditedLine(requested),
            }
        };
        let spec = |it: dap::types::SourceBreakpoint| BreakpointSpec {
            trigger: trigger_at(it.line, it.column),
            condition: it.condition,
            hit_condition: it.hit_condition,
            message: it.log_message,
        };
        #[expect(deprecated, reason = "older clients send nothing else")]
        let lines = arguments
            .lines
            .into_iter()
            .flatten()
            .map(|line| BreakpointSpec::at(trigger_at(line, None)));
        let specs = match arguments.breakpoints {
            Some(breakpoints) => breakpoints.into_iter().map(spec).collect(),
            None => lines.collect(),
        };
        Ok(self.set_group(Group::File(path), specs))
    }

    pub(super) fn set_procedure_breakpoints(
        &mut self,
        arguments: SetFunctionBreakpointsArguments,
    ) -> ResponseBody {
        let specs = arguments.breakpoints.into_iter();
        let specs =
            specs.map(|it| spec(Trigger::Procedure(it.name), it.condition, it.hit_condition));
        self.set_group(Group::Procedures, specs.collect())
    }

    pub(super) fn set_instruction_breakpoints(
        &mut self,
        arguments: SetInstructionBreakpointsArguments,
    ) -> ResponseBody {
        let specs = arguments.breakpoints.into_iter().map(|it| {
            let pc = parse_address(&it.instruction_reference)
                .and_then(|pc| pc.checked_add(it.offset.unwrap_or(0))?.try_into().ok());
            spec(Trigger::Instruction(pc), it.condition, it.hit_condition)
        });
        self.set_group(Group::Instructions, specs.collect())
    }

    pub(super) fn set_data_breakpoints(
        &mut self,
        arguments: SetDataBreakpointsArguments,
    ) -> ResponseBody {
        let specs = arguments.breakpoints.into_iter();
        let specs = specs.map(|it| spec(Trigger::Data(it.data_id), it.condition, it.hit_condition));
        self.set_group(Group::Data, specs.collect())
    }

    pub(super) fn set_filters(
        &mut self,
        arguments: SetExceptionBreakpointsArguments,
    ) -> ResponseBody {
        let with_options = arguments.filter_options.into_iter().flatten().map(|it| it.filter_id);
        let names: Vec<_> = arguments.filters.into_iter().chain(with_options).collect();
        let [runtime_error, unset_read, older_activation, raised] =
            FILTERS.map(|[filter, ..]| names.iter().any(|name| name == filter));
        self.breakpoints.filters =
            ExceptionFilters { runtime_error, unset_read, older_activation, raised };
        self.debuggee.iter_mut().for_each(|debuggee| self.breakpoints.install(debuggee));
        let answer = |name: &String| {
            let verified = FILTERS.iter().any(|[filter, ..]| filter == name);
            let message = (!verified).then(|| format!("There is no exception filter `{name}`."));
            dap::types::Breakpoint { verified, message, ..Default::default() }
        };
        ResponseBody::new(SetBreakpointsResponse {
            breakpoints: names.iter().map(answer).collect(),
        })
    }

    pub(super) fn data_breakpoint_info(
        &mut self,
        arguments: DataBreakpointInfoArguments,
    ) -> Result<ResponseBody> {
        let found = match arguments.variables_reference.filter(|&reference| reference != 0) {
            Some(parent) => {
                let frame = self.frame(None)?;
                let node = self.child(parent, &arguments.name)?;
                let inspector = self.stopped()?.timeline.inspector();
                let variable = node.value().map_or(Err("This is not a variable."), |it| {
                    inspector.watchable(it, &arguments.name)
                });
                variable
                    .map(|variable| (variable, node.frame().unwrap_or(frame)))
                    .map_err(Into::into)
            }
            None => {
                let path = self.eval_path(arguments.frame_id, &arguments.name)?;
                self.watchable(&path).map(|variable| (variable, path.frame))
            }
        };
        let (data_id, description) = match found {
            Ok((variable, frame)) => {
                let name = variable.name.clone();
                (Some(self.register_data_id(variable, frame)?), name)
            }
            Err(error) => (None, error.message),
        };
        let mut body = json!(DataBreakpointInfoResponse {
            access_types: data_id.as_ref().map(|_| vec![DataBreakpointAccessType::Write]),
            data_id: None,
            description,
            can_persist: Some(false),
        });
        body["dataId"] = data_id.into();
        Ok(ResponseBody::new(body))
    }

    /// The variable that an expression stands for.
    pub(super) fn watchable(&mut self, path: &EvalPath) -> Result<Watchable> {
        let (expression, frame) = (&path.text, path.frame);
        let debuggee = self.stopped()?;
        let watch = debuggee.watch(path.context(debuggee), expression, None)?;
        let value = debuggee.timeline.evaluate(&watch, frame, |it, value| it.detach(value))?;
        let inspector = debuggee.timeline.inspector();
        // Evaluating a by-name parameter gives only its value, so look up the variable behind it
        // directly.
        let named = inspector.name_parameter(frame, expression);
        Ok(inspector.watchable(&named.map_or(value, |entry| entry.value), expression)?)
    }

    pub(super) fn register_data_id(
        &mut self,
        variable: Watchable,
        frame: FrameNumber,
    ) -> Result<String> {
        let debuggee = self.stopped()?;
        let (chosen_at, context) = (debuggee.timeline.time(), debuggee.context(frame));
        Ok(self.breakpoints.register_data_id(WatchedVariable {
            variable,
            chosen_at,
            frame,
            context,
        }))
    }

    pub(super) fn breakpoint_locations(
        &self,
        arguments: BreakpointLocationsArguments,
    ) -> ResponseBody {
        let mut breakpoints = Vec::new();
        if let (Some(debuggee), Some(path)) = (&self.debuggee, &arguments.source.path)
            && let Some(source) = debuggee.sources.find(&real_path(&parse_path(path)))
        {
            let first = (arguments.line, arguments.column.unwrap_or(0));
            let last =
                (arguments.end_line.unwrap_or(first.0), arguments.end_column.unwrap_or(i64::MAX));
            let file = debuggee.sources.get(source);
            let lines = self.coordinates.line(first.0)
                ..=self.coordinates.line(last.0).min(file.saved().lines.line_count());
            let lines = lines.filter_map(|line| file.to_running(Position { line, column: 0 }));
            let stops = lines.flat_map(|it| debuggee.lines.all_on(source, it.line));
            let positions = stops
                .filter(|stop| stop.kind != Stop::Iteration)
                .map(|stop| self.coordinates.editor_range(&debuggee.sources, stop.location))
                .map(|editor_range| (editor_range.line, editor_range.column));
            breakpoints.extend(positions.filter(|position| (first..=last).contains(position)));
            breakpoints.dedup();
        }
        let location = |(line, column)| BreakpointLocation {
            line,
            column: Some(column),
            ..Default::default()
        };
        ResponseBody::new(BreakpointLocationsResponse {
            breakpoints: breakpoints.into_iter().map(location).collect(),
        })
    }

    fn set_group(&mut self, group: Group, specs: Vec<BreakpointSpec>) -> ResponseBody {
        let count = self.breakpoints.set(group, specs, self.debuggee.as_mut()).len();
        let all = self.breakpoints.all();
        let breakpoints = all[all.len() - count..].iter().map(|it| self.describe(it)).collect();
        ResponseBody::new(SetBreakpointsResponse { breakpoints })
    }

    pub(super) fn describe(&self, breakpoint: &Breakpoint) -> dap::types::Breakpoint {
        let mut described = dap::types::Breakpoint {
            id: Some(breakpoint.id),
            verified: breakpoint.resolved.is_ok(),
            message: breakpoint.resolved.as_ref().err().cloned(),
            ..Default::default()
        };
        let location = breakpoint.resolved.as_ref().ok().and_then(|resolved| resolved.location);
        let sources = self.debuggee.as_ref().map(|debuggee| &debuggee.sources);
        let editor_range =
            location.zip(sources).map(|(it, sources)| self.coordinates.editor_range(sources, it));
        match (breakpoint.saved_position(sources), editor_range) {
            // With a column, the editor would take a line breakpoint for an in-line one.
            (Some(position), Some(editor_range)) => {
                (described.line, described.column) =
                    (Some(editor_range.line), position.column.map(|_| editor_range.column));
            }
            (Some(position), None) => {
                described.line = Some(self.coordinates.line_and_column(position.position()).0)
            }
            (_, Some(editor_range)) => {
                (described.line, described.source) =
                    (Some(editor_range.line), Some(editor_range.source))
            }
            (_, None) => {}
        }
        described
    }
}

impl Breakpoint {
    pub(super) fn is_known_to_editor(&self) -> bool {
        self.group != Group::Console
    }
}

fn spec(
    trigger: Trigger,
    condition: Option<String>,
    hit_condition: Option<String>,
) -> BreakpointSpec {
    BreakpointSpec { trigger, condition, hit_condition, message: None }
}
