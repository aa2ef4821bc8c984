//! Writes the declarations of a grammar again, with their patterns as the original spells them.

use ll1_gen::tooling::grammar::{
    Grammar, Id, IdSet, LevelId, ModeAction, ModeId, Pattern, RuleId, Span, Symbol, Terminal,
};

/// All but the `spent` precedence lines. Each group of them ends in a blank line.
///
/// `rules` has the name of each rule that is printed, and the written rule that it is or comes from.
pub fn declarations(grammar: &Grammar, spent: &IdSet<LevelId>, rules: &[(&str, RuleId)]) -> String {
    let source = |span: Span| &grammar.source[span.range()];
    let mut tokens = if grammar.ignores_case { "%ignore_case;\n".to_owned() } else { String::new() };
    for fragment in &grammar.fragments {
        tokens += &format!("%fragment {} = {};\n", fragment.name, source(fragment.span));
    }
    for (id, mode) in grammar.modes.entries() {
        let patterns =
            |indent| mode.patterns.iter().filter_map(|it| declared(grammar, it, indent)).collect::<String>();
        tokens += &if id == ModeId::MAIN {
            patterns("")
        } else {
            format!("%mode {} {{\n{}}}\n", mode.name, patterns("    "))
        };
    }
    tokens
        .extend(grammar.own_tokens().iter().filter_map(|id| Some(head(&grammar.terminals[id], "")? + ";\n")));
    tokens.extend(grammar.layout.iter().map(|layout| format!("{};\n", source(layout.span))));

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
    rest += &readings(grammar, rules);
    let groups = [tokens, rest, descriptions(grammar, rules)];
    groups.into_iter().filter(|group| !group.is_empty()).map(|group| group + "\n").collect()
}

/// Rewriting moves a conflict from rule to rule, so a `%lookahead` that names one has to name all.
fn readings(grammar: &Grammar, rules: &[(&str, RuleId)]) -> String {
    let source = |span: Span| &grammar.source[span.range()];
    let lookahead = &grammar.lookahead;
    let mut named: Vec<_> = lookahead.tokens.iter().map(|&(_, span)| source(span)).collect();
    let is_same = |&(name, origin): &(&str, RuleId)| name == grammar.rules[origin].name;
    let is_unchanged = rules.len() == grammar.rules.len() && rules.iter().all(is_same);
    // The bare form says "all rules" best, but it also names each soft keyword.
    let is_named = |id| lookahead.tokens.iter().any(|&(token, _)| token == id);
    let may_be_bare = grammar.terminals.entries().all(|(id, it)| it.soft.is_none() || is_named(id));
    let is_bare =
        lookahead.everywhere.is_some() || (!lookahead.rules.is_empty() && !is_unchanged && may_be_bare);
    if !lookahead.rules.is_empty() && !is_bare {
        let origins: IdSet<_> = lookahead.rules.iter().map(|&(rule, _)| rule).collect();
        named
            .extend(rules.iter().filter(|rule| !is_unchanged || origins.contains(rule.1)).map(|rule| rule.0));
    }
    let contextual: Vec<_> = grammar.terminals.iter().filter_map(|it| it.contextual.map(source)).collect();
    let mut text = if is_bare { "%lookahead;\n".to_owned() } else { String::new() };
    for (keyword, words) in [("%lookahead", named), ("%contextual", contextual)] {
        if !words.is_empty() {
            text += &format!("{keyword} {};\n", words.join(" "));
        }
    }
    text
}

fn descriptions(grammar: &Grammar, rules: &[(&str, RuleId)]) -> String {
    let mut text = String::new();
    for (id, terminal) in grammar.terminals.entries() {
        if let Some(description) = &terminal.description {
            text += &format!("%describe {} {description:?};\n", grammar.spelling(Symbol::Terminal(id)));
        }
    }
    for &(name, origin) in rules.iter().filter(|&&(name, origin)| name == grammar.rules[origin].name) {
        if let Some(description) = &grammar.rules[origin].description {
            text += &format!("%describe {name} {description:?};\n");
        }
    }
    text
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
