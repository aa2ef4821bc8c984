//! A language that nests by indentation.

use ll1_rt::{Diagnostic, Values, View};

use syntax::ast::{Plan, Task};

mod syntax {
    include!(concat!(env!("OUT_DIR"), "/plan.rs"));
}

/// Lists each task with the hours that it takes, its parts included.
pub fn add_up(text: &str) -> anyhow::Result<String> {
    let tree = syntax::parser().parse(text)?;
    let (mut rows, mut total) = (Vec::new(), 0);
    for task in tree.view::<Plan>()?.tasks() {
        total += task.try_fold(|task, parts| {
            let hours = hours_of(task, parts)?;
            rows.push((task.title(), hours));
            Ok::<_, Diagnostic>(hours)
        })?;
    }
    // The fold met each task after its parts.
    rows.sort_by_key(|(title, _)| title.span().start);
    let lines = rows.iter().map(|(title, hours)| {
        let indentation = " ".repeat(title.position().column - 1);
        format!("{hours:>6}  {indentation}{}\n", title.text().replace(char::is_control, " "))
    });
    Ok(lines.chain([format!("{total:>6}  in all\n")]).collect())
}

fn hours_of(task: Task, parts: &mut Values<u64>) -> Result<u64, Diagnostic> {
    let own: u32 = match task.hours() {
        Some(hours) => hours.text().parse().map_err(|_| Diagnostic::new(hours, "too many hours"))?,
        None => 0,
    };
    Ok(u64::from(own) + parts.take_all().sum::<u64>())
}
