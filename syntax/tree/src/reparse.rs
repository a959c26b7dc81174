//! Incremental parsing: reuses the tokens and subtrees that an edit has not changed.

use rowan::{TextRange, TextSize};

use crate::algol::lexer::MultiWordNames;
use crate::engine::{Changes, OldTree, Relexer, SavedTokens};
use crate::notation::{Goal, Notation};
use crate::pascal::SwitchState;
use crate::{MAX_FILE_SIZE, Parse, parse};

/// What a parse keeps for the next one, besides its tree.
#[derive(Debug, Default)]
pub(crate) struct ReparseData {
    pub tokens: SavedTokens,
    pub multi_word_names: MultiWordNames,
    pub switches: Vec<(TextSize, SwitchState)>,
    /// The tokens at which the parser recovered from a mistake, in order.
    pub recoveries: Vec<TextSize>,
    /// The tree is no higher than this.
    pub height: usize,
}

/// The height is left out: it is exact only after a full parse.
impl PartialEq for ReparseData {
    fn eq(&self, other: &ReparseData) -> bool {
        (&self.tokens, &self.multi_word_names, &self.switches, &self.recoveries)
            == (&other.tokens, &other.multi_word_names, &other.switches, &other.recoveries)
    }
}

impl Eq for ReparseData {}

/// The parse from before an edit, and that edit.
#[derive(Clone, Copy)]
pub(crate) struct Previous<'t> {
    parse: &'t Parse,
    changes: Changes<'t>,
}

impl<'t> Previous<'t> {
    pub(crate) fn relexer(self) -> Relexer<'t> {
        Relexer::new(&self.parse.reparse_data.tokens, self.changes)
    }

    pub(crate) fn tree(self) -> OldTree<'t> {
        let ReparseData { height, recoveries, .. } = &*self.parse.reparse_data;
        OldTree::new(&self.parse.green, *height, recoveries, self.changes)
    }

    pub(crate) fn multi_word_names(self) -> &'t MultiWordNames {
        &self.parse.reparse_data.multi_word_names
    }
}

impl Parse {
    /// Parses `new_text`, which is the old text with some ranges replaced by texts of the given
    /// lengths. The ranges are in order and do not overlap. The result equals that of a full parse.
    pub fn reparse(
        &self,
        replaced: impl IntoIterator<Item = (TextRange, TextSize)>,
        new_text: &str,
    ) -> Parse {
        if self.is_aborted || new_text.len() > MAX_FILE_SIZE {
            return parse(new_text, self.options);
        }
        let mut last = <(TextRange, TextRange)>::default();
        let changes = Vec::from_iter(replaced.into_iter().map(|(old, length)| {
            last = (old, TextRange::at(last.1.end() + (old.start() - last.0.end()), length));
            last
        }));
        let notation = Notation::detect(new_text, self.options);
        let previous = Previous { parse: self, changes: Changes(&changes) };
        let previous = Some(previous).filter(|_| notation == self.notation);
        Parse::new(new_text, self.options, notation, Goal::File, previous)
    }
}
