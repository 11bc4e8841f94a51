//! Draws a terminal's screen of 256 colours as SVG.

use vt100::{Cell, Color, Screen};

/// A cell's size, in pixels.
const WIDTH: usize = 9;
const HEIGHT: usize = 18;
/// From a cell's top to its baseline.
const ASCENT: usize = 14;

pub fn of(screen: &Screen) -> String {
    let (rows, columns) = screen.size();
    let mut backgrounds = String::new();
    let mut texts = String::new();
    for row in 0..rows.get() {
        let cells =
            Vec::from_iter((0..columns.get()).map(|column| screen.cell(row, column).unwrap()));
        let y = usize::from(row) * HEIGHT;
        for (x, run) in runs(&cells, background) {
            let fill = background(run[0]);
            backgrounds += &format!(
                "<rect x='{x}' y='{y}' width='{}' height='{HEIGHT}' fill='{fill}'/>\n",
                run.len() * WIDTH
            );
        }
        // Each word is placed and stretched on its own, so that any font keeps to the grid.
        for (x, run) in
            runs(&cells, |cell| (look(cell), is_blank(cell))).filter(|(_, run)| !is_blank(run[0]))
        {
            let text = String::from_iter(run.iter().map(|cell| cell.contents()));
            let text = text.replace('&', "&amp;").replace('<', "&lt;");
            texts += &format!(
                "<text x='{x}' y='{}' textLength='{}' {}>{text}</text>\n",
                y + ASCENT,
                run.len() * WIDTH,
                look(run[0])
            );
        }
    }
    format!(
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 {} {}' font-size='15' font-family='DejaVu Sans Mono, Menlo, Consolas, monospace'>\n\
         <g shape-rendering='crispEdges'>\n{backgrounds}</g>\n{texts}</svg>\n",
        usize::from(columns.get()) * WIDTH,
        usize::from(rows.get()) * HEIGHT,
    )
}

/// The stretches of a row whose cells are alike, each with its left edge.
fn runs<'a, T: PartialEq>(
    cells: &'a [&'a Cell],
    key: impl Fn(&Cell) -> T,
) -> impl Iterator<Item = (usize, &'a [&'a Cell])> {
    cells
        .chunk_by(move |a, b| key(a) == key(b))
        .scan(0, |x, run| {
            Some((std::mem::replace(x, *x + run.len() * WIDTH), run))
        })
}

fn is_blank(cell: &Cell) -> bool {
    cell.contents().trim().is_empty()
}

fn background(cell: &Cell) -> String {
    hex(if cell.inverse() {
        cell.fgcolor()
    } else {
        cell.bgcolor()
    })
}

/// The attributes of a cell's text.
fn look(cell: &Cell) -> String {
    let fill = hex(if cell.inverse() {
        cell.bgcolor()
    } else {
        cell.fgcolor()
    });
    let effects = [
        (cell.bold(), " font-weight='bold'"),
        (cell.italic(), " font-style='italic'"),
        (cell.underline(), " text-decoration='underline'"),
    ];
    let effects = String::from_iter(
        effects
            .into_iter()
            .filter(|&(is_on, _)| is_on)
            .map(|(_, effect)| effect),
    );
    format!("fill='{fill}'{effects}")
}

/// The dark theme uses only xterm's cube of colours and its greys, which every terminal shows alike.
fn hex(colour: Color) -> String {
    let level = |step: u8| if step == 0 { 0 } else { 55 + 40 * step };
    let [red, green, blue] = match colour {
        Color::Idx(index @ 16..232) => [36, 6, 1].map(|unit| level((index - 16) / unit % 6)),
        Color::Idx(index @ 232..) => [8 + 10 * (index - 232); 3],
        other => panic!("{other:?} depends on the terminal"),
    };
    format!("#{red:02x}{green:02x}{blue:02x}")
}
