//! Which errors can do without the whole search, and what it has taught about them.

use alloc::vec::Vec;

use super::recipe::Recipe;
use crate::tables::RowId;

/// So many errors are due the whole search, and one more for each so many bytes.
const FREE_SEARCHES: u64 = 10;
const BYTES_PER_SEARCH: u64 = 256 * 1024;
/// If another error comes within so many bytes, the last repair may have missed its cause.
const SOON: u64 = 2048;

/// The row in which the parser is stuck, and the kind of the token to blame.
pub type Symptom = (RowId, u16);

#[derive(Default)]
pub struct Haste {
    searches_due: u64,
    /// In order: the last repair at one token that the whole search has chosen for each symptom.
    precedents: Vec<(Symptom, Recipe)>,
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
        match self.last.replace(LastError { symptom, progress, was_hasty: false }) {
            // The last repair has held, so a slip that is known needs no search.
            Some(last) if progress >= last.progress + SOON => !is_due || self.knows(symptom),
            Some(last) if last.symptom == symptom && last.was_hasty => false,
            _ => !is_due,
        }
    }

    pub fn precedent(&self, symptom: Symptom) -> Option<Recipe> {
        Some(self.precedents[self.find(symptom).ok()?].1)
    }

    pub fn note_precedent(&mut self, symptom: Symptom, recipe: Recipe) {
        match self.find(symptom) {
            Ok(index) => self.precedents[index].1 = recipe,
            Err(index) => self.precedents.insert(index, (symptom, recipe)),
        }
    }

    pub fn note_hasty_repair(&mut self) {
        if let Some(last) = &mut self.last {
            last.was_hasty = true;
        }
    }

    fn find(&self, symptom: Symptom) -> Result<usize, usize> {
        self.precedents.binary_search_by_key(&symptom, |&(other, _)| other)
    }

    /// After a simple repair, it is enough that the culprit is of the same kind.
    fn knows(&self, symptom: Symptom) -> bool {
        self.precedents
            .iter()
            .any(|&(other, recipe)| other == symptom || (other.1 == symptom.1 && recipe.is_simple()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// `H` for haste and `S` for the whole search, for errors so many bytes apart. Each has a letter for its symptom,
    /// which is a capital if its repair takes several tokens.
    fn verdicts(symptoms: &str, gap: u64) -> alloc::string::String {
        let mut haste = Haste::default();
        let verdict = |(nth, letter): (u64, u8)| {
            let symptom = (RowId(0), u16::from(letter));
            if haste.suits(symptom, gap * nth) {
                haste.note_hasty_repair();
                return 'H';
            }
            if letter.is_ascii_lowercase() {
                haste.note_precedent(symptom, Recipe::DELETE);
            }
            'S'
        };
        (1..).zip(symptoms.bytes()).map(verdict).collect()
    }

    #[test]
    fn a_slip_at_one_token_is_searched_once_if_its_repairs_hold() {
        assert_eq!(verdicts("ababca", SOON), "SSHHSH");
        assert_eq!(verdicts("ababca", SOON - 1), "SSSSSS");
        assert_eq!(verdicts("aBaBB", SOON), "SSHSS");
    }

    #[test]
    fn only_a_simple_repair_speaks_for_other_rows() {
        let mut haste = Haste::default();
        haste.note_precedent((RowId(0), 1), Recipe::DELETE);
        haste.note_precedent((RowId(0), 2), Recipe { back: 1, ..Recipe::DELETE });
        let symptoms = [(0, 1), (9, 1), (0, 2), (9, 2), (0, 3)];
        assert_eq!(
            symptoms.map(|(row, kind)| haste.knows((RowId(row), kind))),
            [true, true, true, false, false]
        );
    }

    #[test]
    fn later_errors_are_searched_only_if_a_hasty_repair_has_not_helped() {
        assert_eq!(verdicts("abcdefghijkllm", 10), "SSSSSSSSSSHHSH");
    }
}
