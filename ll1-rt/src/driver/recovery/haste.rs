//! Which errors can do without the whole search.

use crate::tables::RowId;

/// So many errors are due the whole search, and one more for each so many bytes.
const FREE_SEARCHES: u64 = 10;
const BYTES_PER_SEARCH: u64 = 256 * 1024;
/// If the same error comes again within so many bytes, the last repair may have missed its cause.
const SOON: u64 = 2048;

/// The row in which the parser is stuck, and the kind of the token to blame.
pub type Symptom = (RowId, u16);

#[derive(Default)]
pub struct Haste {
    searches_due: u64,
    last: Option<LastError>,
}

#[derive(Clone, Copy)]
struct LastError {
    symptom: Symptom,
    progress: u64,
    was_hasty: bool,
}

impl Haste {
    /// Notes an error that has so much input before it, and says whether to try a hasty repair.
    pub fn suits(&mut self, symptom: Symptom, progress: u64) -> bool {
        let is_due = self.searches_due < FREE_SEARCHES + progress / BYTES_PER_SEARCH;
        self.searches_due += u64::from(is_due);
        let last = self.last.replace(LastError { symptom, progress, was_hasty: false });
        match last.filter(|last| last.symptom == symptom) {
            // The last repair has held, so this is the same slip made again.
            Some(last) if progress >= last.progress + SOON => true,
            Some(last) if last.was_hasty => false,
            _ => !is_due,
        }
    }

    pub fn note_hasty_repair(&mut self) {
        if let Some(last) = &mut self.last {
            last.was_hasty = true;
        }
    }
}
