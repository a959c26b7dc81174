//! The call stack, which is the dynamic chain, and a frame's scopes, which are its static chain.

use blockscope_vm::inspect::snapshot::{FrameKind, FrameNumber};
use dap::requests::{ScopesArguments, StackTraceArguments};
use dap::responses::{ScopesResponse, StackTraceResponse};
use dap::types::{Scope, ScopePresentationhint, StackFrame, StackFramePresentationhint};

use super::VariableNode;
use super::disassembly::address;
use crate::debuggee::Debuggee;
use crate::error::Result;
use crate::session::Session;
use crate::wire::ResponseBody;

/// The most frames in the answer to a request for a page.
const MAX_PAGE_SIZE: u32 = 10_000;

/// A client that asks for all of a deeper stack gets its two ends, and a line for the rest.
const NEWEST_FRAMES_SHOWN: u32 = 900;
const OLDEST_FRAMES_SHOWN: u32 = 99;

impl Session {
    pub(super) fn stack_trace(&mut self, arguments: StackTraceArguments) -> Result<ResponseBody> {
        let depth = self.frame(None)?;
        let count = |number: Option<i64>| number.unwrap_or(0).clamp(0, depth.into()) as u32;
        let newest = depth - count(arguments.start_frame);
        let levels = count(arguments.levels);
        let is_folded = levels == 0 && newest > NEWEST_FRAMES_SHOWN + OLDEST_FRAMES_SHOWN + 1;
        let listed = match levels {
            _ if is_folded => NEWEST_FRAMES_SHOWN,
            0 => newest,
            _ => levels.min(MAX_PAGE_SIZE).min(newest),
        };
        let exception = self.stopped()?.timeline.inspector().propagation();
        let describe = |session: &mut Session, frame| {
            let mut described = session.stack_frame(frame)?;
            if let Some(fate) = exception.as_ref().and_then(|it| it.fate_of(frame)) {
                described.name += &format!(" ({fate})");
            }
            Ok(described)
        };
        let page = (newest - listed + 1..=newest).rev().map(|frame| describe(self, frame));
        let mut stack_frames = page.collect::<Result<Vec<_>>>()?;
        if is_folded {
            let (first, last) = (OLDEST_FRAMES_SHOWN + 1, newest - listed);
            // The placeholder gets the id of the newest omitted frame, in case the client lets
            // users select it.
            stack_frames.push(StackFrame {
                name: format!("… {} more frames, #{last} to #{first}", last - first + 1),
                presentation_hint: Some(StackFramePresentationhint::Label),
                ..self.stack_frame(last)?
            });
            for frame in (1..first).rev() {
                stack_frames.push(describe(self, frame)?);
            }
        }
        Ok(ResponseBody::new(StackTraceResponse { stack_frames, total_frames: Some(depth.into()) }))
    }

    pub(super) fn stack_frame(&mut self, frame: FrameNumber) -> Result<StackFrame> {
        let (id, coordinates) = (self.frames.insert(frame, frame), self.coordinates);
        let Debuggee { timeline, sources, .. } = &*self.stopped()?;
        let inspector = timeline.inspector();
        let editor_range = coordinates.editor_range(sources, inspector.location(frame));
        let pc =
            if frame == inspector.depth() { timeline.machine().pc() } else { inspector.pc(frame) };
        let is_subtle = inspector.kind(frame) == FrameKind::Thunk && frame < inspector.depth();
        Ok(StackFrame {
            id,
            name: inspector.title(frame),
            source: Some(editor_range.source),
            line: editor_range.line,
            column: editor_range.column,
            end_line: Some(editor_range.end_line),
            end_column: Some(editor_range.end_column),
            instruction_pointer_reference: Some(address(pc.into())),
            presentation_hint: is_subtle.then_some(StackFramePresentationhint::Subtle),
            ..StackFrame::default()
        })
    }

    pub(super) fn scopes(&mut self, arguments: ScopesArguments) -> Result<ResponseBody> {
        let (frame, coordinates) = (self.frame(Some(arguments.frame_id))?, self.coordinates);
        let debuggee @ Debuggee { timeline, sources, .. } = &*self.stopped()?;
        let inspector = timeline.inspector();
        let (mut scopes, levels) = (Vec::new(), inspector.levels(frame));
        for (index, level) in levels.iter().enumerate() {
            let editor_range =
                coordinates.editor_range(sources, inspector.block_location(level.block));
            let scope = Scope {
                name: inspector.level_name(level),
                presentation_hint: (index == 0).then_some(ScopePresentationhint::Locals),
                source: Some(editor_range.source),
                line: Some(editor_range.line),
                column: Some(editor_range.column),
                end_line: Some(editor_range.end_line),
                end_column: Some(editor_range.end_column),
                ..Scope::default()
            };
            scopes.push((scope, VariableNode::level(frame, index)));
        }
        // No static link leads to another file's unit, but its names are in scope too.
        for unit in debuggee.unit_frames(inspector.block(frame)) {
            let is_shown = levels.iter().any(|it| it.frame == Some(unit));
            if unit <= inspector.depth() && !is_shown && !inspector.variables(unit).is_empty() {
                let name = format!("{} (unit)", inspector.name(unit));
                scopes.push((Scope { name, ..Scope::default() }, VariableNode::level(unit, 0)));
            }
        }
        scopes.push((
            Scope { name: "Links".to_owned(), ..Scope::default() },
            VariableNode::links(frame),
        ));
        let register = |(index, (scope, node)): (usize, (Scope, VariableNode))| {
            let variables_reference =
                self.nodes.insert((0, format!("scope {frame} {index}")), node);
            Scope { variables_reference, ..scope }
        };
        Ok(ResponseBody::new(ScopesResponse {
            scopes: scopes.into_iter().enumerate().map(register).collect(),
        }))
    }
}
