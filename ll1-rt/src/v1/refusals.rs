//! Format 1 does not say where `%nonassoc` has taken a token out of a row, which fusing has to know.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use crate::tables::{Action, Arm, ParseTable, RowId};

/// For each row, whether it leads without consuming to one that has a token which it lacks itself. That holds of
/// more rows than need it, which only costs a little speed.
#[inline]
pub fn refusing_rows(table: &ParseTable<'_>) -> Vec<bool> {
    let words = table.sets.iter().map(|set| set.0.len()).max().unwrap_or(0);
    let tokens_of = |arms: &&[Arm]| {
        let mut tokens = vec![0; words];
        for arm in *arms {
            add(&mut tokens, table.set(arm.0).0);
        }
        tokens
    };
    let tokens: Vec<_> = table.rows.iter().map(tokens_of).collect();

    // By the entry of each procedure, what its callers can go on with. A procedure's rows follow its entry.
    let mut after = BTreeMap::new();
    for site in table.sites {
        add(after.entry(site.entry).or_insert_with(|| vec![0; words]), &tokens[site.resume.index()]);
    }
    let refuses = |(row, arms): (usize, &&[Arm])| {
        arms.iter().any(|&Arm(_, action)| {
            let next = match action {
                Action::Close(.., next) | Action::Goto(next) => &tokens[next.index()],
                Action::Call(site) => &tokens[table.site(site).entry.index()],
                Action::Return(_) => {
                    after.range(..=RowId::new(row)).next_back().map_or(&tokens[row], |(_, it)| it)
                }
                _ => return false,
            };
            next.iter().zip(&tokens[row]).any(|(theirs, own)| theirs & !own != 0)
        })
    };
    table.rows.iter().enumerate().map(refuses).collect()
}

#[inline]
fn add(set: &mut [u64], more: &[u64]) {
    for (word, added) in set.iter_mut().zip(more) {
        *word |= added;
    }
}
