//! Paints a layout in box-drawing characters.

mod gutter;

use std::fmt::Write;

use anstyle::{AnsiColor, Style};

use self::gutter::Gutter;
use crate::cells::width;
use crate::layout::{Ink, Layout, Line, PlacedBox, Sample};
use crate::picture::{ArrowKind, CardKind, Side};

pub(crate) fn paint(layout: &Layout, is_coloured: bool) -> String {
    let mut pen = Pen { text: String::new(), is_coloured };
    pen.write(&layout.caption, Style::new().bold());
    pen.end_line();
    if layout.boxes.is_empty() {
        return pen.text;
    }
    pen.end_line();

    let height = layout.boxes.last().map_or(0, |last| last.bottom() + 1);
    let [left, right] = [Side::Left, Side::Right].map(|it| Gutter::new(&layout.routes, it, height));
    for placed in &layout.boxes {
        let border = Border::of(placed.kind);
        for at in placed.top..=placed.bottom() {
            pen.gutter(left.line(at).rev());
            if at == placed.top {
                pen.title(placed, &border, layout.width);
            } else if let Some(line) = placed.lines.get(at - placed.top - 1) {
                pen.write(border.side, border.style);
                pen.contents(line, layout.width);
                pen.write(border.side, border.style);
            } else {
                let [.., start, end] = border.corners;
                let edge = border.edge.repeat(layout.width + 2);
                pen.write(&format!("{start}{edge}{end}"), border.style);
            }
            pen.gutter(right.line(at));
            pen.end_line();
        }
    }

    if !layout.legend.is_empty() {
        pen.end_line();
    }
    for key in &layout.legend {
        let (sample, ink) = match key.sample {
            Sample::Arrow(kind) => (arrow_sample(kind), Ink::of(kind)),
            Sample::Symbol(symbol, ink) => (symbol, ink),
        };
        pen.write(&format!("{sample:>4}  "), style(ink));
        pen.write(key.meaning, style(Ink::Faint));
        pen.end_line();
    }
    if !layout.notes.is_empty() {
        pen.end_line();
    }
    for note in &layout.notes {
        pen.write(note, Style::new());
        pen.end_line();
    }
    pen.text
}

struct Pen {
    text: String,
    is_coloured: bool,
}

impl Pen {
    fn write(&mut self, text: &str, style: Style) {
        if self.is_coloured && !text.trim().is_empty() {
            _ = write!(self.text, "{style}{text}{style:#}");
        } else {
            self.text.push_str(text);
        }
    }

    fn pad(&mut self, cells: usize) {
        self.text.extend(std::iter::repeat_n(' ', cells));
    }

    fn end_line(&mut self) {
        self.text.truncate(self.text.trim_end_matches(' ').len());
        self.text.push('\n');
    }

    fn gutter(&mut self, cells: impl Iterator<Item = (char, Ink)>) {
        for (glyph, ink) in cells {
            self.write(glyph.encode_utf8(&mut [0; 4]), style(ink));
        }
    }

    fn title(&mut self, placed: &PlacedBox, border: &Border, room: usize) {
        let [start, end, ..] = border.corners;
        let tag = if placed.tag.is_empty() { String::new() } else { format!(" {} ", placed.tag) };
        let edge = border.edge.repeat(room - width(&placed.title) - width(&tag));
        self.write(&format!("{start} "), border.style);
        self.write(&placed.title, Style::new().bold());
        self.write(&format!(" {edge}"), border.style);
        self.write(&tag, style(Ink::Faint));
        self.write(&end.to_string(), border.style);
    }

    fn contents(&mut self, line: &Line, room: usize) {
        self.pad(1);
        let mut column = 0;
        for run in &line.runs {
            self.pad(run.column.saturating_sub(column));
            let style = style(run.ink);
            let is_bold = line.is_next() && run.ink == Ink::Plain;
            self.write(&run.text, if is_bold { style.bold() } else { style });
            column = run.column + width(&run.text);
        }
        self.pad(room.saturating_sub(column) + 1);
    }
}

struct Border {
    corners: [char; 4],
    edge: &'static str,
    side: &'static str,
    style: Style,
}

impl Border {
    fn of(kind: CardKind) -> Border {
        let (corners, edge, side, ink) = match kind {
            _ if kind.is_on_chain() => (['┏', '┓', '┗', '┛'], "━", "┃", Ink::Static),
            CardKind::Frame { .. } => (['┌', '┐', '└', '┘'], "─", "│", Ink::Plain),
            CardKind::Table => (['╔', '╗', '╚', '╝'], "═", "║", Ink::Plain),
            CardKind::Fold => (['┌', '┐', '└', '┘'], "╌", "╎", Ink::Faint),
            CardKind::Object => (['╭', '╮', '╰', '╯'], "─", "│", Ink::Reference),
        };
        Border { corners, edge, side, style: style(ink) }
    }
}

fn arrow_sample(kind: ArrowKind) -> &'static str {
    match kind {
        ArrowKind::Reference(_) => "●┈┈►",
        ArrowKind::Dynamic => "╌╌╌►",
        ArrowKind::Static { passes_over: true, .. } => "!──►",
        ArrowKind::Static { on_chain: true, .. } => "━━━►",
        ArrowKind::Static { .. } => "───►",
    }
}

/// Only colours that read on both light and dark terminals.
fn style(ink: Ink) -> Style {
    match ink {
        Ink::Plain | Ink::Dynamic => Style::new(),
        Ink::Faint => Style::new().dimmed(),
        Ink::Static => AnsiColor::Cyan.on_default(),
        Ink::PassesOver => AnsiColor::Red.on_default().bold(),
        Ink::Reference => AnsiColor::Green.on_default(),
        Ink::Changed => AnsiColor::Magenta.on_default().bold(),
    }
}
