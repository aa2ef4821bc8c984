//! Results as Markdown.

pub fn print<'a>(title: &str, header: &[String], rows: impl IntoIterator<Item = (&'a str, Vec<String>)>) {
    println!("| {title} | {} |\n|---|{}", header.join(" | "), "--:|".repeat(header.len()));
    for (name, cells) in rows {
        println!("| {name} | {} |", cells.join(" | "));
    }
    println!();
}

pub fn median(mut values: Vec<f64>) -> Option<f64> {
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied()
}
