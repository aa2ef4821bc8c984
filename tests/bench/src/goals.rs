//! The figures that the project holds itself to, gathered for the last table.

use crate::table;

#[derive(Default)]
pub struct Goals(Vec<(String, Vec<String>)>);

impl Goals {
    pub fn at_least(&mut self, what: &str, measured: f64, bound: f64) {
        self.add(what, measured, format!("at least {bound}"), measured >= bound);
    }

    pub fn at_most(&mut self, what: &str, measured: f64, bound: f64) {
        self.add(what, measured, format!("at most {bound}"), measured <= bound);
    }

    pub fn print(&self) {
        if !self.0.is_empty() {
            let rows = self.0.iter().map(|(what, cells)| (&**what, cells.clone()));
            table::print("Goals", &["measured", "wanted", "met"].map(String::from), rows);
        }
    }

    fn add(&mut self, what: &str, measured: f64, wanted: String, is_met: bool) {
        let verdict = if is_met { "yes" } else { "no" };
        self.0.push((what.to_owned(), vec![format!("{measured:.2}"), wanted, verdict.to_owned()]));
    }
}
