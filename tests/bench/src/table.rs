//! Results as Markdown.

use crate::race::ROUNDS;

pub fn print<'a>(title: &str, header: &[String], rows: impl IntoIterator<Item = (&'a str, Vec<String>)>) {
    println!("| {title} | {} |\n|---|{}", header.join(" | "), "--:|".repeat(header.len()));
    for (name, cells) in rows {
        println!("| {name} | {} |", cells.join(" | "));
    }
    println!();
}

/// Speeds in MB/s: a column for each workload, and a row for each contestant.
pub struct Speeds {
    rows: Vec<String>,
    columns: Vec<(String, Vec<f64>)>,
}

impl Speeds {
    pub fn new(rows: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { rows: rows.into_iter().map(Into::into).collect(), columns: Vec::new() }
    }

    pub fn add_column(&mut self, name: &str, rates: Vec<f64>) {
        self.columns.push((name.to_owned(), rates));
    }

    /// How many times as fast one row is as another, in the column where that is least.
    pub fn least_ratio(&self, row: usize, baseline: usize) -> f64 {
        self.ratios(row, baseline).fold(f64::INFINITY, f64::min)
    }

    /// The same as a geometric mean of all columns.
    pub fn mean_ratio(&self, row: usize, baseline: usize) -> f64 {
        self.ratios(row, baseline).product::<f64>().powf(1.0 / self.columns.len() as f64)
    }

    pub fn print(&self, title: &str, baseline: usize) {
        let has_mean = self.columns.len() > 1;
        let mut header: Vec<_> = self.columns.iter().map(|(name, _)| name.clone()).collect();
        if has_mean {
            header.push("geometric mean".to_owned());
        }
        let cells = |row: usize| {
            let cell = |(_, rates): &(_, Vec<f64>)| {
                format!("{:.0} ({:.2}×)", rates[row], rates[row] / rates[baseline])
            };
            let mean = has_mean.then(|| format!("{:.2}×", self.mean_ratio(row, baseline)));
            self.columns.iter().map(cell).chain(mean).collect()
        };
        let rows = self.rows.iter().enumerate().map(|(row, name)| (&**name, cells(row)));
        print(&format!("{title}: MB/s, median of {ROUNDS}"), &header, rows);
    }

    fn ratios(&self, row: usize, baseline: usize) -> impl Iterator<Item = f64> {
        self.columns.iter().map(move |(_, rates)| rates[row] / rates[baseline])
    }
}

pub fn median(mut values: Vec<f64>) -> Option<f64> {
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied()
}
