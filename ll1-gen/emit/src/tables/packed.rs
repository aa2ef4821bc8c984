//! A parse table that is too large to be read, as a few strings.

use ll1_rt::tables::ParseTable;
use ll1_rt::tables::packed::{pack_arms, pack_numbers, pack_sites};

use crate::literals::{list, packed};

/// Unpacking a large table takes rustc long enough to suspect an endless loop.
pub const PATIENT: &str = "#[allow(long_running_const_eval)]";

/// The constant `PARSER`, and those that it names.
pub fn parse_table(table: &ParseTable<'_>) -> String {
    let ParseTable { rows, sets, sites, .. } = table;
    let arm_count: usize = rows.iter().map(|arms| arms.len()).sum();
    let word_count: usize = sets.iter().map(|set| set.0.len()).sum();
    let (row_count, set_count, site_count) = (rows.len(), sets.len(), sites.len());
    let row_lens = packed(&pack_numbers(rows.iter().map(|arms| arms.len() as u64)));
    let set_lens = packed(&pack_numbers(sets.iter().map(|set| set.0.len() as u64)));
    let words = packed(&pack_numbers(sets.iter().flat_map(|set| set.0).copied()));
    let (arms, sites) = (packed(&pack_arms(rows)), packed(&pack_sites(sites)));
    let guards =
        list(table.guards.iter().map(|guard| list(guard.iter().map(|set| format!("SetId({})", set.0)))));
    let entries = list(table.entries.iter().map(|site| format!("SiteId({})", site.0)));
    format!(
        "/// The parse table, packed. `ll1 trace` and `ll1 report` show its rows.
        const PARSER: ParseTable<'static> =
            ParseTable {{ rows: &ROWS, sets: &SETS, sites: &SITES, guards: {guards}, entries: {entries} }};
        {PATIENT} static ROWS: [Row<'static>; {row_count}] = cut(&ARMS, {row_lens});
        {PATIENT} static ARMS: [Arm; {arm_count}] = unpack_arms({arms});
        {PATIENT} static SETS: [TokenSet<'static>; {set_count}] = cut_sets(&WORDS, {set_lens});
        {PATIENT} static WORDS: [u64; {word_count}] = unpack_words({words});
        {PATIENT} static SITES: [Site; {site_count}] = unpack_sites({sites});"
    )
}
