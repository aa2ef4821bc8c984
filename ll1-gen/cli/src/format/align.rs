//! Lines up what neighbouring items share: keywords, `=`, kinds and the comments at the ends of lines.

use super::WIDTH;
use super::columns::{Columns, DEEPEST, Stops, column_after, has_definer_stop, has_keyword_stop};
use super::item::{Item, Shape};

/// The lines of the file, without their ends.
pub fn lines(items: &[Item]) -> Vec<String> {
    let mut lines = Vec::new();
    for block in blocks(items) {
        if block[0].atoms[0].follows_blank_line() {
            lines.push(Line::default());
        }
        let stops = stops(block);
        let mut unaligned = lines.len();
        for item in block {
            if item.shape == Shape::Rule && item.atoms.iter().all(|atom| atom.sign() != "=>") {
                align(&mut lines[unaligned..], Cell::Kind);
                unaligned = lines.len();
            }
            write(item, stops, &mut lines);
        }
        align(&mut lines[unaligned..], Cell::Kind);
    }
    for run in lines.chunk_by_mut(|one, next| one.has(Cell::Comment) && next.has(Cell::Comment)) {
        align(run, Cell::Comment);
    }
    lines.into_iter().map(|line| line.cells.concat()).collect()
}

/// The space between two cells belongs to the first.
#[derive(Default)]
struct Line {
    cells: [String; 3],
}

#[derive(Clone, Copy)]
enum Cell {
    Code,
    Kind,
    Comment,
}

impl Line {
    fn has(&self, cell: Cell) -> bool {
        !self.cells[cell as usize].is_empty()
    }

    fn column_of(&self, cell: Cell) -> usize {
        self.cells[..cell as usize].iter().fold(0, |column, text| column_after(column, text))
    }
}

/// Runs of rules, or of declarations, without a blank line. Comments do not end one.
fn blocks<'i, 'a>(items: &'i [Item<'a>]) -> Vec<&'i [Item<'a>]> {
    let (mut blocks, mut start, mut shape) = (Vec::new(), 0, None);
    for (index, item) in items.iter().enumerate() {
        let own_shape = Some(item.shape).filter(|&shape| shape != Shape::Comment);
        if item.atoms[0].follows_blank_line() || shape.is_some() && own_shape.is_some() && shape != own_shape
        {
            blocks.push(&items[start..index]);
            (start, shape) = (index, None);
        }
        shape = shape.or(own_shape);
    }
    blocks.push(&items[start..]);
    blocks
}

fn stops(block: &[Item]) -> Stops {
    let mut stops = Stops::default();
    for item in block.iter().filter(|item| has_keyword_stop(item)) {
        stops.after_keyword = stops.after_keyword.max(column_of(item, 1, stops));
    }
    for item in block.iter().filter(|item| has_definer_stop(item)) {
        let column = item.definer.map(|definer| column_of(item, definer, stops));
        stops.definer = column.filter(|&column| column <= DEEPEST).unwrap_or(stops.definer);
    }
    stops
}

fn column_of(item: &Item, index: usize, stops: Stops) -> usize {
    let mut columns = Columns::new(item, stops);
    for earlier in 0..index {
        columns.place(item, earlier);
    }
    columns.place(item, index).0
}

fn write(item: &Item, stops: Stops, lines: &mut Vec<Line>) {
    let mut columns = Columns::new(item, stops);
    let mut index = 0;
    for atoms in item.atoms.chunk_by(|_, next| !next.starts_line()) {
        if index > 0 && atoms[0].follows_blank_line() {
            lines.push(Line::default());
        }
        let last_code = atoms.iter().rposition(|atom| !atom.is_comment()).unwrap_or(atoms.len());
        let (mut line, mut cell, mut column) = (Line::default(), Cell::Code, 0);
        for (place, atom) in atoms.iter().enumerate() {
            let (start, end) = columns.place(item, index);
            line.cells[cell as usize].push_str(&" ".repeat(start - column));
            if atom.sign() == "=>" {
                cell = Cell::Kind;
            } else if place > last_code {
                cell = Cell::Comment;
            }
            line.cells[cell as usize].push_str(atom.text);
            (column, index) = (end, index + 1);
        }
        lines.push(line);
    }
}

/// Starts a cell in the same column, in all the lines that have it.
fn align(lines: &mut [Line], cell: Cell) {
    let starts = lines.iter().filter(|line| line.has(cell)).map(|line| line.column_of(cell));
    let Some(column) = starts.filter(|&start| start <= WIDTH).max() else { return };
    for line in lines.iter_mut().filter(|line| line.has(cell)) {
        let padding = " ".repeat(column.saturating_sub(line.column_of(cell)));
        line.cells[cell as usize - 1].push_str(&padding);
    }
}
