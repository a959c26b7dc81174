//! The constructs that are open at a token, and the indentation that they give it.
//!
//! This works on tokens and not on the tree, because the text is half typed and its `begin`s have
//! no `end` yet. A line is indented relative to the actual indentation of the line that opened its
//! construct, so a mistake or another style further up does not affect it.

use std::fmt;

use super::render::{CONTINUATION, INDENT};
use crate::SyntaxKind::{self, *};
use crate::{Language, MAX_DEPTH};

/// The leading white space of some line, and a number of further spaces.
#[derive(Clone, Copy, Default)]
pub(super) struct Indentation<'t> {
    base: &'t str,
    spaces: usize,
}

impl<'t> Indentation<'t> {
    pub(super) fn new(base: &'t str) -> Self {
        Indentation { base, spaces: 0 }
    }

    fn plus(self, spaces: isize) -> Self {
        Indentation { spaces: self.spaces + spaces.unsigned_abs(), ..self }
    }

    fn width(self) -> usize {
        self.base.bytes().map(|byte| if byte == b'\t' { 8 } else { 1 }).sum::<usize>() + self.spaces
    }
}

impl fmt::Display for Indentation<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.base, " ".repeat(self.spaces))
    }
}

/// A token, with what its neighbours say about it. `EOF` stands for one that is yet to be typed.
#[derive(Clone, Copy)]
pub(super) struct Token<'t> {
    pub kind: SyntaxKind,
    /// The indentation of its line, if it is the first token there.
    pub indentation: Option<Indentation<'t>>,
    /// It is a name or a number, and a colon follows.
    pub may_be_label: bool,
    pub follows_comment: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Construct {
    File,
    /// A Pascal routine, from its heading to the end of its body.
    Routine,
    /// An ALGOL procedure, until its body starts.
    Heading,
    /// Pascal's `const`, `type` or `var` part.
    Section,
    /// Any type with members.
    Record,
    VariantPart,
    /// Also `try`, `finally`, `asm`, and a unit's own statements.
    Block,
    Except,
    Repeat,
    Case,
    CaseElse,
    CaseArm,
    Then,
    /// The statement after `else` or `do`, or an ALGOL procedure's body.
    Body,
    Brackets,
}

use Construct::*;

impl Construct {
    fn holds_one_statement(self) -> bool {
        matches!(self, CaseArm | Then | Body)
    }

    fn holds_declarations(self) -> bool {
        matches!(self, File | Routine | Section | Record | VariantPart)
    }
}

/// A statement or a declaration that has begun.
#[derive(Clone, Copy)]
struct Item<'t> {
    first: SyntaxKind,
    indentation: Indentation<'t>,
    /// How many of its conditional expressions still lack their `else`.
    conditionals: usize,
}

#[derive(Clone, Copy)]
struct Level<'t> {
    construct: Construct,
    /// The indentation of the construct itself, and so of its `end`.
    indentation: Indentation<'t>,
    /// The indentation of the first item that has a line of its own. Later items get the same.
    contents: Option<Indentation<'t>>,
    item: Option<Item<'t>>,
}

#[derive(Clone)]
pub(super) struct Nesting<'t> {
    language: Language,
    /// The file comes first, and is never closed.
    levels: Vec<Level<'t>>,
    /// What the last semicolon closed, innermost first. An `else` opens it again.
    closed: Vec<Level<'t>>,
    previous: SyntaxKind,
    is_in_label: bool,
    /// The routines here are headings in a unit's interface.
    is_in_interface: bool,
}

impl<'t> Nesting<'t> {
    pub(super) fn new(language: Language) -> Self {
        let (levels, closed) = (Vec::new(), Vec::new());
        let mut nesting = Nesting {
            language,
            levels,
            closed,
            previous: EOF,
            is_in_label: false,
            is_in_interface: false,
        };
        nesting.push(File, Indentation::default(), None);
        nesting
    }

    /// Moves past a token.
    pub(super) fn advance(&mut self, token: Token<'t>) {
        self.close_before(token);
        self.take(token);
    }

    /// Where the next token belongs if it starts a line. The tokens that follow it may show how
    /// far this block's contents are indented.
    pub(super) fn indentation_of(
        &self,
        token: Token<'t>,
        following: impl Iterator<Item = Token<'t>>,
    ) -> Indentation<'t> {
        let mut nesting = self.clone();
        nesting.close_before(token);
        let top = nesting.top();
        if top.contents.is_none() && !top.construct.holds_one_statement() {
            nesting.top_mut().contents = nesting.clone().later_contents(token, following);
        }
        nesting.expected(token)
    }

    /// Whether the next declaration may be one of Pascal's routines.
    pub(super) fn is_between_pascal_declarations(&self) -> bool {
        let top = self.top();
        self.is_pascal() && matches!(top.construct, File | Routine | Section) && top.item.is_none()
    }

    pub(super) fn is_between_case_arms(&self) -> bool {
        matches!(self.top().construct, Case | Except)
    }

    fn later_contents(
        mut self,
        token: Token<'t>,
        following: impl Iterator<Item = Token<'t>>,
    ) -> Option<Indentation<'t>> {
        let index = self.levels.len() - 1;
        if token.kind != EOF {
            self.take(Token { indentation: None, ..token });
        }
        for token in following {
            self.levels.get(index)?;
            self.close_before(token);
            if let found @ Some(_) = self.levels.get(index)?.contents {
                return found;
            }
            self.take(token);
        }
        None
    }

    fn is_pascal(&self) -> bool {
        self.language == Language::Pascal
    }

    fn top(&self) -> Level<'t> {
        self.levels[self.levels.len() - 1]
    }

    fn top_mut(&mut self) -> &mut Level<'t> {
        self.levels.last_mut().expect("the file is never closed")
    }

    fn push(&mut self, construct: Construct, indentation: Indentation<'t>, item: Option<Item<'t>>) {
        // The parser aborts on deeper text, and searching so many levels would take quadratic time.
        if self.levels.len() < MAX_DEPTH {
            self.levels.push(Level { construct, indentation, contents: None, item });
        }
    }

    fn close_while(&mut self, is_closed: impl Fn(Construct) -> bool) {
        while self.levels.pop_if(|it| it.construct != File && is_closed(it.construct)).is_some() {}
    }

    /// Closes what is inside the innermost of some constructs, if that is open in this block.
    fn close_inside(&mut self, constructs: &[Construct]) {
        let is_wanted = |level: &Level<'_>| constructs.contains(&level.construct);
        let found = self.levels.iter().rposition(|it| is_wanted(it) || it.construct == Block);
        if let Some(index) = found.filter(|&index| is_wanted(&self.levels[index])) {
            self.levels.truncate(index + 1);
        }
    }

    fn end_item(&mut self) {
        while let Some(level) = self.levels.pop_if(|it| it.construct.holds_one_statement()) {
            self.closed.push(level);
        }
        self.top_mut().item = None;
    }

    /// The level of the type whose members may come next. A token that is indented less than the
    /// type is not one of them: the type lacks its `end`.
    fn enclosing_type(&self, token: Token<'t>) -> Option<usize> {
        let index = self.levels.iter().rposition(|it| it.construct != Section)?;
        let Level { construct, indentation, .. } = self.levels[index];
        let is_inside = token.indentation.is_none_or(|own| own.width() >= indentation.width());
        (construct == Record && is_inside).then_some(index)
    }

    fn is_in_conditional_expression(&self) -> bool {
        self.top().item.is_some_and(|item| item.conditionals > 0)
    }

    /// Closes the constructs that cannot hold a token. One that the token itself ends stays open.
    fn close_before(&mut self, token: Token<'t>) {
        self.supply_separator(token);
        let top = self.top();
        let is_in_brackets = top.construct == Brackets;
        match token.kind {
            END_KW => {
                self.close_inside(&[Block, Except, Record, Case]);
                // The `end` of a unit closes nothing else.
                self.close_while(|it| it == Section);
            }
            EXCEPT_KW | FINALLY_KW => self.close_inside(&[Block, Except]),
            VISIBILITY_KW if top.item.is_none() => self.close_inside(&[Record]),
            INTERFACE_KW | IMPLEMENTATION_KW | INITIALIZATION_KW | FINALIZATION_KW => {
                self.levels.truncate(1);
                self.top_mut().item = None;
            }
            CONST_KW | TYPE_KW | VAR_KW | PROCEDURE_KW | PROPERTY_KW
                if top.item.is_none()
                    && let Some(index) = self.enclosing_type(token) =>
            {
                self.levels.truncate(index + 1)
            }
            R_PAREN | R_BRACKET => self.close_inside(&[Brackets]),
            UNTIL_KW if self.is_pascal() => self.close_inside(&[Repeat]),
            THEN_KW | ELSE_KW if self.is_in_conditional_expression() => {}
            THEN_KW | DO_KW => self.close_while(|it| it == Brackets),
            ELSE_KW => {
                if !self.is_between_case_arms() {
                    self.levels.extend(self.closed.drain(..).rev());
                }
                self.close_inside(&[Then, Case, Except]);
            }
            SEMICOLON if !self.brackets_hold_semicolons() => self.close_while(|it| it == Brackets),
            BEGIN_KW | ASM_KW if self.language != Language::Blocks => {
                self.close_while(|it| matches!(it, Brackets | Section | Record | VariantPart));
                self.top_mut().item = None;
            }
            LABEL_KW | CONST_KW | TYPE_KW | VAR_KW if self.is_pascal() && !is_in_brackets => {
                self.close_while(|it| it != Routine);
                self.top_mut().item = None;
            }
            PROCEDURE_KW | PROPERTY_KW if self.is_pascal() && top.item.is_none() => {
                // A routine heading among statements means that the previous routine lacks its
                // `end`.
                self.close_while(|it| it != Routine);
                if !top.construct.holds_declarations() && self.top().construct == Routine {
                    self.levels.pop();
                }
                self.top_mut().item = None;
            }
            _ => {}
        }
    }

    /// Whether a `;` may occur in the open brackets: in parameter lists, variants, record
    /// constants, and the head of a `for` in Blocks.
    fn brackets_hold_semicolons(&self) -> bool {
        let owner = || self.levels.iter().rfind(|it| it.construct != Brackets);
        match self.language {
            Language::Algol60 => false,
            Language::Pascal => owner().is_some_and(|it| it.construct.holds_declarations()),
            Language::Blocks => self.top().item.is_some_and(|it| it.first == FOR_KW),
        }
    }

    /// If a statement starts directly after a complete expression, acts as if `;` or `then` were
    /// between them. That is how every condition in Blocks ends.
    fn supply_separator(&mut self, token: Token<'t>) {
        let Level { construct, item: Some(item), .. } = self.top() else { return };
        // The heading of a type ends with its line.
        if item.first == RECORD_KW && construct == Record && token.indentation.is_some() {
            return self.end_item();
        }
        let is_after_operand = self.previous.ends_operand()
            || matches!(self.previous, END_KW | NIL_KW | PLUS_PLUS | MINUS_MINUS)
            || self.previous == CARET && !construct.holds_declarations();
        let starts_item = match token.kind {
            WHILE_KW => self.language != Language::Algol60,
            PLUS_PLUS | MINUS_MINUS => self.previous == R_PAREN,
            EOF | IDENT | BEGIN_KW | IF_KW | FOR_KW | REPEAT_KW | CASE_KW | WITH_KW | GOTO_KW
            | RETURN_KW | BREAK_KW | CONTINUE_KW | PROCEDURE_KW | FUNCTION_KW | CONST_KW
            | VOID_KW | INTEGER_KW | REAL_KW | BOOLEAN_KW => true,
            TRY_KW | RAISE_KW | INHERITED_KW | ASM_KW | PROPERTY_KW | VISIBILITY_KW => true,
            _ => token.may_be_label,
        };
        if !is_after_operand || !starts_item || construct == Brackets || item.conditionals > 0 {
            return;
        }
        match item.first {
            IF_KW => self.push(Then, item.indentation, None),
            WHILE_KW | FOR_KW | WITH_KW => self.push(Body, item.indentation, None),
            _ if token.indentation.is_some() => self.end_item(),
            _ => {}
        }
    }

    /// Whether a token ends the innermost construct, or divides it as `else` does.
    fn is_closing(&self, kind: SyntaxKind) -> bool {
        match (kind, self.top().construct) {
            (ELSE_KW, Then | Case | Except) => !self.is_in_conditional_expression(),
            (END_KW, Block | Except | Record | Case) | (UNTIL_KW, Repeat) => true,
            (EXCEPT_KW | FINALLY_KW, Block | Except) => true,
            (VISIBILITY_KW, Record) => self.top().item.is_none(),
            (R_PAREN | R_BRACKET, Brackets) => true,
            _ => false,
        }
    }

    fn is_label(&self, token: Token<'t>) -> bool {
        let top = self.top();
        let holds_statements =
            !self.is_pascal() || !top.construct.holds_declarations() && top.construct != Case;
        token.may_be_label && top.item.is_none() && holds_statements
    }

    fn expected(&self, token: Token<'t>) -> Indentation<'t> {
        let top = self.top();
        if self.is_closing(token.kind) || self.is_label(token) {
            return top.indentation;
        }
        let Some(item) = top.item else { return self.expected_of_item(token.kind) };
        let is_in_names = self.previous == COMMA && matches!(top.construct, Section | Record);
        let spaces = match token.kind {
            _ if self.previous == THEN_KW => 2 * CONTINUATION,
            _ if item.conditionals > 0 => CONTINUATION,
            BEGIN_KW | THEN_KW | ELSE_KW | DO_KW | OF_KW => 0,
            RECORD_KW | PACKED_KW => INDENT,
            // Names that each have a comment are aligned vertically.
            _ if is_in_names && token.follows_comment => 0,
            _ => CONTINUATION,
        };
        // This is only a minimum: the formatter indents nested operands further, and people align
        // them by hand.
        let least = item.indentation.plus(spaces);
        let is_kept = |own: &Indentation<'_>| spaces >= CONTINUATION && own.width() > least.width();
        token.indentation.filter(is_kept).unwrap_or(least)
    }

    fn expected_of_item(&self, first: SyntaxKind) -> Indentation<'t> {
        let Level { construct, indentation, contents, .. } = self.top();
        let is_routine = matches!(first, PROCEDURE_KW | FUNCTION_KW);
        match construct {
            _ if first == MODIFIER_KW && construct.holds_declarations() => {
                self.expected_of_item(IDENT).plus(CONTINUATION)
            }
            File | Routine if self.is_pascal() && !is_routine => indentation,
            File => contents.unwrap_or(indentation),
            Heading if is_specifier(first) => contents.unwrap_or(indentation.plus(CONTINUATION)),
            Heading if matches!(first, BEGIN_KW | EOF) => indentation,
            Heading => indentation.plus(INDENT),
            Then | Body if first == BEGIN_KW => contents.unwrap_or(indentation),
            _ => contents.unwrap_or(indentation.plus(INDENT)),
        }
    }

    /// Opens and closes constructs for a token. [`Self::close_before`] must have been called for
    /// it.
    fn take(&mut self, token: Token<'t>) {
        if token.kind != SEMICOLON {
            self.closed.clear();
        }
        let top = self.top();
        match token.kind {
            EMPTY | ASM_TEXT => {}
            INTERFACE_KW | IMPLEMENTATION_KW => self.is_in_interface = token.kind == INTERFACE_KW,
            COLON if self.is_in_label => self.is_in_label = false,
            _ if self.is_label(token) => {
                self.is_in_label = true;
                if top.construct.holds_one_statement() {
                    self.top_mut().contents = Some(top.indentation.plus(INDENT));
                }
            }
            _ if self.is_closing(token.kind) => self.take_closing(token),
            SEMICOLON if top.construct == Brackets => {}
            DOT if self.previous == END_KW => self.end_item(),
            SEMICOLON | EOP_KW => {
                // A procedure's body may be the empty statement.
                self.levels.pop_if(|it| it.construct == Heading && it.item.is_none());
                self.end_item();
            }
            _ => {
                let item = top.item.unwrap_or_else(|| self.start_item(token));
                self.take_in_item(token, item, top.item.is_none());
            }
        }
        // These are keywords only where they have an effect.
        let is_word = matches!(token.kind, MODIFIER_KW | VISIBILITY_KW);
        self.previous = if is_word { IDENT } else { token.kind };
    }

    fn take_closing(&mut self, token: Token<'t>) {
        let top = self.top();
        let indentation = token.indentation.unwrap_or(top.indentation);
        match (token.kind, top.construct) {
            (ELSE_KW, Case | Except) => return self.push(CaseElse, indentation, None),
            (VISIBILITY_KW, _) => return,
            _ => self.levels.pop(),
        };
        match (top.construct, self.top().construct) {
            _ if token.kind == EXCEPT_KW => self.push(Except, indentation, None),
            _ if token.kind == FINALLY_KW => self.push(Block, indentation, None),
            (Then, _) => self.push(Body, indentation, None),
            (Block, Routine) => _ = self.levels.pop(),
            (Block, outer) if self.language == Language::Blocks && outer != Brackets => {
                self.end_item()
            }
            _ => {}
        }
    }

    fn start_item(&mut self, token: Token<'t>) -> Item<'t> {
        if self.top().construct == Heading && !is_specifier(token.kind) {
            *self.top_mut() = Level { construct: Body, contents: None, ..self.top() };
        }
        let top = self.top();
        let indentation = match token.indentation {
            Some(own) => own,
            None if top.construct.holds_one_statement() => top.contents.unwrap_or(top.indentation),
            None => self.expected_of_item(token.kind),
        };
        let item = Item { first: token.kind, indentation, conditionals: 0 };
        let is_indented = |own: &Indentation<'_>| own.width() > top.indentation.width();
        let is_part = self.is_pascal()
            && matches!(top.construct, File | Routine)
            && !matches!(token.kind, PROCEDURE_KW | FUNCTION_KW);
        let contents = top.contents.or(token.indentation.filter(|it| is_indented(it) && !is_part));
        *self.top_mut() = Level { contents, item: Some(item), ..top };
        item
    }

    fn take_in_item(&mut self, token: Token<'t>, item: Item<'t>, is_first: bool) {
        let (construct, outer) = (self.top().construct, item.indentation);
        let own = token.indentation.unwrap_or(outer);
        let with_conditionals = |conditionals| Some(Item { conditionals, ..item });
        match token.kind {
            L_PAREN | L_BRACKET => self.push(Brackets, outer, with_conditionals(0)),
            BEGIN_KW | TRY_KW | ASM_KW | INITIALIZATION_KW | FINALIZATION_KW => {
                self.push(Block, own, None)
            }
            RECORD_KW => self.push(Record, own, Some(Item { first: RECORD_KW, ..item })),
            REPEAT_KW => self.push(Repeat, own, None),
            CASE_KW => {
                let is_variant = construct.holds_declarations() || construct == Brackets;
                let head = Item { first: CASE_KW, ..item };
                self.push(if is_variant { VariantPart } else { Case }, own, Some(head));
            }
            OF_KW if item.first == CASE_KW => self.top_mut().item = None,
            COLON if construct == Case => self.push(CaseArm, outer, None),
            IF_KW if !is_first && self.language == Language::Algol60 => {
                self.top_mut().item = with_conditionals(item.conditionals + 1)
            }
            THEN_KW if item.conditionals > 0 => {}
            ELSE_KW if item.conditionals > 0 => {
                self.top_mut().item = with_conditionals(item.conditionals - 1)
            }
            THEN_KW => self.push(Then, outer, None),
            DO_KW | ELSE_KW => self.push(Body, outer, None),
            CONST_KW | TYPE_KW | VAR_KW if is_first && self.is_pascal() => {
                self.top_mut().item = None;
                self.push(Section, own, None);
            }
            PROCEDURE_KW
                if is_first && self.is_pascal() && construct != Record && !self.is_in_interface =>
            {
                self.push(Routine, own, Some(item))
            }
            PROCEDURE_KW if self.language == Language::Algol60 && construct != Heading => {
                self.push(Heading, outer, Some(item))
            }
            FORWARD_KW if construct == Routine => _ = self.levels.pop(),
            _ => {}
        }
    }
}

/// Whether a token starts the value part or a specification in an ALGOL heading.
fn is_specifier(kind: SyntaxKind) -> bool {
    matches!(kind, VALUE_KW | INTEGER_KW | REAL_KW | BOOLEAN_KW | STRING_KW)
        || matches!(kind, ARRAY_KW | LABEL_KW | SWITCH_KW | PROCEDURE_KW)
}
