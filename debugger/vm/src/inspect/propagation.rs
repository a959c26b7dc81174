//! Where an exception that has just been raised will go.

use blockscope_ir::{ColumnUnit, Location, Program};

use super::Inspector;
use super::snapshot::{FrameName, FrameNumber};
use crate::Fault;
use crate::bytecode::try_region::RegionKind;

/// How many `finally` parts are named. The rest are counted.
const MAX_NAMED: usize = 3;

/// An exception's way down the dynamic chain, unless a `finally` raises another.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Propagation {
    /// What the exception is.
    pub description: String,
    /// The frame in which it was raised.
    pub newest: FrameNumber,
    /// The frame and the heading of the handler that takes it.
    pub handler: Option<(FrameName, Location)>,
    /// The first few of the `finally` parts that run before that.
    pub finally: Vec<(FrameName, Location)>,
    pub finally_count: usize,
}

impl Inspector<'_> {
    /// `None` unless the machine is at an [`Event::Raised`](crate::Event::Raised).
    pub fn propagation(&self) -> Option<Propagation> {
        let (exception, bytecode) = (self.machine.raised()?, self.machine.bytecode());
        let (mut handler, mut finally, mut finally_count) = (None, Vec::new(), 0);
        for landing in self.machine.landings(exception) {
            let address = landing.frame + u32::from(landing.region.slot);
            let place = |debug_loc| {
                Some((
                    self.name(self.frame_containing(address.into())?),
                    bytecode.locate(debug_loc)?,
                ))
            };
            if let Some((_, info)) = landing.handler {
                handler = place(info.heading);
                break;
            }
            if let RegionKind::Finally(Some(keyword)) = landing.region.kind {
                finally.extend((finally_count < MAX_NAMED).then(|| place(keyword)).flatten());
                finally_count += 1;
            }
        }
        let description = self.machine.describe_exception(exception);
        Some(Propagation { description, newest: self.depth(), handler, finally, finally_count })
    }

    /// The error that the raised exception will end the run with, if no handler takes it.
    pub fn unhandled_exception(&self) -> Option<Fault> {
        let exception = self.machine.raised()?;
        let is_handled = self.machine.landings(exception).any(|it| it.handler.is_some());
        (!is_handled).then(|| self.machine.unhandled_fault(exception))
    }
}

impl Propagation {
    /// What will happen to a frame, in a few words. Those below the handler's are not affected.
    pub fn fate_of(&self, frame: FrameNumber) -> Option<&'static str> {
        match &self.handler {
            Some((handler, _)) if frame < handler.number => None,
            Some((handler, _)) if frame == handler.number => Some("handles the exception"),
            _ => Some("will be unwound"),
        }
    }

    /// Sentences about the frames, the `finally` parts and the handler.
    pub fn explain(&self, program: &Program) -> Vec<String> {
        let place = |(frame, location): &(FrameName, Location)| {
            let line = program.position(*location, ColumnUnit::Bytes).line + 1;
            format!("on line {line} in {frame}")
        };
        let mut sentences = vec![match &self.handler {
            Some(handler) => format!("The handler {} takes it.", place(handler)),
            None => "No handler takes it, so the program will end.".to_owned(),
        }];
        if let Some((handler, _)) = &self.handler {
            let (newest, oldest) = (self.newest, handler.number + 1);
            sentences.extend(match newest.checked_sub(oldest) {
                None => None,
                Some(0) => Some(format!("Frame #{newest} will be unwound.")),
                Some(_) => Some(format!("Frames #{newest} to #{oldest} will be unwound.")),
            });
        }
        let mut parts: Vec<_> = self.finally.iter().map(place).collect();
        let more = self.finally_count - parts.len();
        parts.extend((more > 0).then(|| format!("in {more} more")));
        if !parts.is_empty() {
            sentences.push(format!("First `finally` runs {}.", parts.join(", then ")));
        }
        sentences
    }
}
