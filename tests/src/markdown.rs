//! The pages of the manual and their examples.

use std::fs;
use std::path::PathBuf;

use crate::consumer::repository;

pub struct Page {
    pub path: PathBuf,
    pub text: String,
}

/// A fenced block. Its first line may be `rust`, or `ll1,error file=calc.ll1`.
pub struct Block<'a> {
    pub tag: &'a str,
    pub file: Option<&'a str>,
    pub body: &'a str,
}

pub fn pages() -> Vec<Page> {
    let mut paths: Vec<_> =
        fs::read_dir(repository().join("docs")).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "md"));
    paths.extend(["README.md", "CONTRIBUTING.md", "ll1-gen/README.md"].map(|name| repository().join(name)));
    paths
        .into_iter()
        .map(|path| Page { text: fs::read_to_string(&path).unwrap().replace('\r', ""), path })
        .collect()
}

impl Page {
    pub fn blocks(&self) -> impl Iterator<Item = Block<'_>> {
        self.text.split("\n```").skip(1).step_by(2).map(|block| {
            let (info, body) = block.split_once('\n').unwrap_or((block, ""));
            let (tag, file) = info.split_once(" file=").map_or((info, None), |(tag, file)| (tag, Some(file)));
            Block { tag, file, body }
        })
    }
}

impl Block<'_> {
    /// The words of each `$ ` line of a console block, with the output shown for it.
    pub fn commands(&self) -> Vec<(Vec<String>, String)> {
        let mut commands: Vec<(_, String)> = Vec::new();
        for line in self.body.lines().filter(|_| self.tag == "console") {
            match (line.strip_prefix("$ "), commands.last_mut()) {
                (Some(command), _) => commands.push((words(command), String::new())),
                (None, Some((_, output))) => *output += &format!("{line}\n"),
                (None, None) => panic!("a console block starts with a command: {line}"),
            }
        }
        commands
    }
}

/// Whether `actual` has the lines shown, where a line `…` stands for any number of lines.
pub fn shows(shown: &str, actual: &str) -> bool {
    fn matches(shown: &[&str], actual: &[&str]) -> bool {
        match shown {
            [] => actual.is_empty(),
            ["…", rest @ ..] => (0..=actual.len()).any(|skipped| matches(rest, &actual[skipped..])),
            [line, rest @ ..] => actual.first() == Some(line) && matches(rest, &actual[1..]),
        }
    }
    let [shown, actual] =
        [shown, actual].map(|text| text.trim_end().lines().map(str::trim).collect::<Vec<_>>());
    matches(&shown, &actual)
}

fn words(command: &str) -> Vec<String> {
    let (mut words, mut quote) = (vec![String::new()], None);
    for c in command.chars() {
        match (c, quote) {
            (' ', None) => words.push(String::new()),
            ('"' | '\'', None) => quote = Some(c),
            _ if Some(c) == quote => quote = None,
            _ => words.last_mut().unwrap().push(c),
        }
    }
    words
}
