//! Stepping requests, and information about a stop.

use blockscope_vm::history::{ReverseStep, Step};
use dap::events::{ContinuedEventBody, Event};
use dap::requests::{RestartFrameArguments, StepInTargetsArguments};
use dap::responses::ExceptionInfoResponse;
use dap::types::{ExceptionBreakMode, ExceptionDetails, SteppingGranularity};
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::error::Result;
use crate::session::{Session, SessionState, THREAD_ID};
use crate::wire::ResponseBody;

/// What the requests for a step have in common.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct StepArguments {
    granularity: Option<SteppingGranularity>,
    target_id: Option<i64>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct StepInTarget {
    id: u32,
    label: String,
    line: i64,
    column: i64,
    end_line: i64,
    end_column: i64,
}

impl Session {
    pub(super) fn step(&mut self, arguments: StepArguments, step: Step) -> Result<()> {
        let step = match (arguments.granularity, arguments.target_id) {
            (_, Some(target)) => {
                let mut calls = self.stopped()?.timeline.calls_ahead().into_iter();
                let call = calls.find(|&pc| i64::from(pc) == target);
                Step::IntoCall(call.ok_or("This statement has no such call ahead of it.")?)
            }
            (Some(SteppingGranularity::Instruction), _) if step == Step::Over => {
                Step::OverInstruction
            }
            (Some(SteppingGranularity::Instruction), _) => Step::Instruction,
            _ => step,
        };
        self.go_forward(step)
    }

    pub(super) fn step_back(&mut self, arguments: StepArguments, step: ReverseStep) -> Result<()> {
        let is_by_instruction =
            matches!(arguments.granularity, Some(SteppingGranularity::Instruction));
        self.go_backward(if is_by_instruction { ReverseStep::Instruction } else { step })
    }

    pub(super) fn restart_frame(&mut self, arguments: RestartFrameArguments) -> Result<()> {
        let frame = self.frame(Some(arguments.frame_id))?;
        self.go_backward(ReverseStep::Entry(frame))
    }

    /// Sends `continued`. The editor assumes it after standard steps, but not after our own
    /// commands.
    pub(super) fn announce_continued(&mut self) {
        let body = ContinuedEventBody { thread_id: THREAD_ID, all_threads_continued: Some(true) };
        self.pending_events.push(Event::Continued(body));
    }

    pub(super) fn step_in_targets(
        &mut self,
        arguments: StepInTargetsArguments,
    ) -> Result<ResponseBody> {
        let (frame, coordinates) = (self.frame(Some(arguments.frame_id))?, self.coordinates);
        let debuggee = self.stopped()?;
        let (program, timeline) = (debuggee.program(), &debuggee.timeline);
        let target = |id| {
            let location = timeline.machine().bytecode().location(id)?;
            let editor_range = coordinates.editor_range(&debuggee.sources, location);
            Some(StepInTarget {
                id,
                label: program.text(location).split_whitespace().collect::<Vec<_>>().join(" "),
                line: editor_range.line,
                column: editor_range.column,
                end_line: editor_range.end_line,
                end_column: editor_range.end_column,
            })
        };
        let calls =
            timeline.calls_ahead().into_iter().filter(|_| frame == timeline.inspector().depth());
        Ok(ResponseBody::new(json!({"targets": calls.filter_map(target).collect::<Vec<_>>()})))
    }

    pub(super) fn exception_info(&mut self) -> Result<ResponseBody> {
        self.stopped()?;
        let SessionState::Stopped(stop) = &self.state else { return Ok(ResponseBody::default()) };
        let exception =
            stop.exception.as_ref().ok_or("The program has not stopped on an exception.")?;
        Ok(ResponseBody::new(ExceptionInfoResponse {
            exception_id: exception.filter.to_owned(),
            description: Some(exception.message.clone()),
            break_mode: match exception.is_unhandled {
                true => ExceptionBreakMode::Unhandled,
                false => ExceptionBreakMode::Always,
            },
            details: Some(ExceptionDetails {
                message: Some(exception.message.clone()),
                stack_trace: exception.report.clone(),
                ..ExceptionDetails::default()
            }),
        }))
    }
}
