//! The table of the fast path. It is always packed, since it says nothing that the parse table does not.

use ll1_rt::tables::packed::{pack_cells, pack_numbers};
use ll1_rt::tables::{Doubt, FusedTable, StateId};

use super::packed::PATIENT;
use crate::literals::{list, packed};

/// The constant `FUSED`, and those that it names.
pub fn table(table: &FusedTable<'_>, tokens: usize) -> String {
    let pack_states = |states: &[StateId]| packed(&pack_numbers(states.iter().map(|state| state.0.into())));
    let (states, resumes) = (pack_states(table.states), pack_states(table.resumes));
    let rows = packed(&pack_numbers(table.rows.iter().map(|row| row.0.into())));
    let (cells, distinct) = pack_cells(table, tokens);
    let (cells, cell_count, check_count) = (packed(&cells), table.cells.len(), table.checks.len());
    let (row_count, site_count) = (table.states.len(), table.resumes.len());
    let tail_calls = list(
        table.tail_calls.iter().map(|[outer, inner]| format!("[SiteId({}), SiteId({})]", outer.0, inner.0)),
    );
    let doubts = list(table.doubts.iter().map(|doubt| match doubt {
        Doubt::None => "Doubt::None",
        Doubt::UnlessConsumed => "Doubt::UnlessConsumed",
        Doubt::Always => "Doubt::Always",
    }));
    format!(
        "/// The rows again, with several actions in each cell.
        const FUSED: FusedTable<'static> = FusedTable {{
            cells: &SLOTS.cells, checks: &SLOTS.checks, states: &STATES, rows: &ROW_IDS, resumes: &RESUMES,
            tail_calls: {tail_calls}, doubts: {doubts},
        }};
        {PATIENT} static STATES: [StateId; {row_count}] = unpack_states({states});
        {PATIENT} static ROW_IDS: [RowId; {row_count}] = unpack_row_ids({rows});
        {PATIENT} static RESUMES: [StateId; {site_count}] = unpack_states({resumes});
        {PATIENT} static SLOTS: Slots<{cell_count}, {check_count}> =
            unpack_cells::<{distinct}, {cell_count}, {check_count}>(&STATES, {tokens}, {cells});"
    )
}
