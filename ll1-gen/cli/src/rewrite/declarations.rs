//! Writes the declarations of a grammar again, with their patterns as the original spells them.

use ll1_gen::tooling::grammar::{
    Grammar, Id, IdSet, LevelId, ModeAction, ModeId, Pattern, Span, Symbol, Terminal,
};

/// All but the `spent` precedence lines. Each group of them ends in a blank line.
pub fn declarations(grammar: &Grammar, spent: &IdSet<LevelId>) -> String {
    let source = |span: Span| &grammar.source[span.range()];
    let mut tokens = String::new();
    for (id, mode) in grammar.modes.entries() {
        let patterns =
            |indent| mode.patterns.iter().filter_map(|it| declared(grammar, it, indent)).collect::<String>();
        tokens += &if id == ModeId::MAIN {
            patterns("")
        } else {
            format!("%mode {} {{\n{}}}\n", mode.name, patterns("    "))
        };
    }
    let lexed = grammar.terminals_with_pattern();
    let supplied = grammar.terminals.entries().filter(|(id, _)| !lexed.contains(*id));
    tokens.extend(supplied.filter_map(|(_, terminal)| Some(head(terminal, "")? + ";\n")));

    let mut rest = String::new();
    if grammar.starts.len() > 1 || grammar.starts[0].index() > 0 {
        let names: Vec<_> = grammar.starts.iter().map(|&rule| grammar.rules[rule].name.as_str()).collect();
        rest += &format!("%start {};\n", names.join(" "));
    }
    let levels = grammar.levels.entries().filter(|(id, _)| !spent.contains(*id));
    rest.extend(levels.map(|(_, level)| format!("{};\n", source(level.span))));
    let greedy: Vec<_> =
        grammar.terminals.iter().filter_map(|terminal| terminal.greedy.map(source)).collect();
    if !greedy.is_empty() {
        rest += &format!("%greedy {};\n", greedy.join(" "));
    }
    let mut soft: Vec<_> = grammar.terminals.iter().filter_map(|terminal| terminal.soft).collect();
    soft.sort();
    for keywords in soft.chunk_by(|a, b| a.0 == b.0) {
        let words: Vec<_> = keywords.iter().map(|(_, span)| source(*span)).collect();
        rest +=
            &format!("%soft {} {};\n", grammar.spelling(Symbol::Terminal(keywords[0].0)), words.join(" "));
    }
    [tokens, rest].into_iter().filter(|group| !group.is_empty()).map(|group| group + "\n").collect()
}

pub fn doc_comment(doc: &str, indent: &str) -> String {
    doc.lines().map(|line| format!("{indent}/// {line}").trim_end().to_owned() + "\n").collect()
}

/// `None` for a pattern that is only implied.
fn declared(grammar: &Grammar, pattern: &Pattern, indent: &str) -> Option<String> {
    let matcher = Some(&grammar.source[pattern.span.range()]).filter(|text| !text.is_empty())?;
    let mut text = format!("{} = {matcher}", head(&grammar.terminals[pattern.terminal], indent)?);
    if let Some(closer) = &pattern.closer {
        text += &format!(
            " until {}{}",
            &grammar.source[closer.span.range()],
            if closer.nested { " nested" } else { "" }
        );
    }
    Some(match pattern.action {
        Some(ModeAction::Push(mode)) => format!("{text} push({});\n", grammar.modes[mode].name),
        Some(ModeAction::Pop) => format!("{text} pop;\n"),
        None => format!("{text};\n"),
    })
}

/// `%token NAME` under its comment, for a terminal that has a name.
fn head(terminal: &Terminal, indent: &str) -> Option<String> {
    let doc = terminal.doc.as_deref().map(|doc| doc_comment(doc, indent)).unwrap_or_default();
    let keyword = if terminal.is_trivia { "%skip" } else { "%token" };
    Some(format!("{doc}{indent}{keyword} {}", terminal.name.as_ref()?))
}
