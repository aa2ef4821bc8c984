//! The table of the fast path, packed so that the source stays small.

use ll1_rt::tables::{Cell, FastTable};

use crate::support::{Id, Interner, define_id};

define_id!(CellId);

/// The item that holds the cells, and the expression for the `FastPath`. `None` if they do not fit.
pub fn pack(table: FastTable) -> Option<(String, String)> {
    let mut distinct = Interner::<CellId, u64>::default();
    let mut places = Vec::new();
    let mut skipped = 0;
    for cell in table.cells {
        if *cell == Cell::REJECT && skipped < u8::MAX {
            skipped += 1;
            continue;
        }
        let index = u16::try_from(distinct.intern(cell.0).index()).ok()?;
        places.push(std::mem::take(&mut skipped));
        places.extend(index.to_le_bytes());
    }
    let distinct: Vec<_> = distinct.iter().map(|cell| format!("{cell:#x}")).collect();
    let cells = format!(
        "/// The rows again, with several actions in each cell. Valid input needs only these.
        #[allow(long_running_const_eval)]
        const CELLS: &[Cell; {}] = &Cell::unpack(&[{}], b\"{}\");",
        table.cells.len(),
        distinct.join(", "),
        places.escape_ascii(),
    );
    let FastTable { returns, entries, .. } = table;
    Some((
        cells,
        format!(
            "FastPath::Table(FastTable {{ cells: CELLS, returns: &{returns:?}, entries: &{entries:?} }})"
        ),
    ))
}
