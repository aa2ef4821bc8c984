//! Finds the name that a misspelt one was probably meant to be.

/// Compares names until a fixed number of steps is spent, so that many mistakes among many names stay cheap.
pub struct Speller {
    steps_left: usize,
}

impl Default for Speller {
    fn default() -> Self {
        Self { steps_left: 3_000_000 }
    }
}

impl Speller {
    /// The first of the closest names, if any is close. Letter case costs nothing.
    pub fn nearest<'a>(&mut self, wrong: &str, names: &mut dyn Iterator<Item = &'a str>) -> Option<&'a str> {
        let wrong = letters(wrong);
        let mut best = None;
        let mut too_far = (wrong.len() + 1) / 3 + 1;
        for name in names {
            self.steps_left = self.steps_left.saturating_sub(wrong.len() * name.len());
            if self.steps_left == 0 {
                break;
            }
            let distance = edit_distance(&wrong, &letters(name));
            if distance < too_far {
                (best, too_far) = (Some(name), distance);
            }
        }
        best
    }
}

fn letters(name: &str) -> Vec<char> {
    name.to_lowercase().chars().collect()
}

/// The fewest insertions, deletions, replacements and swaps of neighbours that turn one into the other.
fn edit_distance(left: &[char], right: &[char]) -> usize {
    let mut rows = vec![(0..=right.len()).collect::<Vec<_>>()];
    for i in 0..left.len() {
        let mut row = vec![i + 1];
        for j in 0..right.len() {
            let replace = rows[i][j] + usize::from(left[i] != right[j]);
            let mut cost = replace.min(rows[i][j + 1] + 1).min(row[j] + 1);
            if i > 0 && j > 0 && left[i] == right[j - 1] && left[i - 1] == right[j] {
                cost = cost.min(rows[i - 1][j - 1] + 1);
            }
            row.push(cost);
        }
        rows.push(row);
    }
    rows[left.len()][right.len()]
}
