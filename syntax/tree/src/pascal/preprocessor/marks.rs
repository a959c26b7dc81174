//! The characters that delimit inserted text in an expanded text.
//!
//! They keep the tree a function of its text alone, so that reparsing and formatting need nothing
//! else. They are Unicode noncharacters, and a text that has any of its own is not expanded.

/// Directly follows an include directive or a macro's name, and starts the text that it inserts.
pub(crate) const START: &str = "\u{fdd0}";
/// Ends the inserted text.
pub(crate) const END: &str = "\u{fdd1}";
/// After [`START`], says that what follows is the reason why nothing could be inserted.
pub(crate) const FAILURE: &str = "\u{fdd2}";

pub(super) fn occur_in(text: &str) -> bool {
    [START, END, FAILURE].iter().any(|mark| text.contains(mark))
}
