//! What the fuzz targets check. The findings in `fuzz/findings/` are replayed through the same functions.

use std::sync::LazyLock;

use ll1_gen::Backend;
use ll1_gen::tooling::diagnostic::{Color, Diagnostic, render};
use ll1_gen::tooling::{Compiled, Rewriting, compile, decode};
use ll1_rt::{ErrorKind, Errors, Parser, Untyped};

/// `data` is a grammar and, after a form feed, perhaps a text for it.
pub fn generator(data: &[u8]) {
    let Ok(file) = decode(data) else { return };
    let (source, text) = file.split_once('\x0C').unwrap_or((&file, ""));
    for rewriting in [Rewriting::Forbidden, Rewriting::Allowed] {
        let mut diagnostics = Vec::new();
        let compiled = compile(source, rewriting, &mut diagnostics);
        assert_eq!(compiled.is_none(), diagnostics.iter().any(Diagnostic::is_error));
        for diagnostic in &diagnostics {
            let report = render(diagnostic, "fuzz.ll1", source, Color::Plain);
            assert!(!report.contains(|c: char| c.is_control() && c != '\n'), "{report:?}");
        }
        if let Some(compiled) = compiled.filter(|_| rewriting == Rewriting::Allowed) {
            let backend = if data.len().is_multiple_of(2) { Backend::Table } else { Backend::Descent };
            ll1_gen::tooling::rust_source(&compiled, backend).unwrap();
            check_parse(&compiled, text, usize::MAX);
        }
    }
}

/// The first byte of `data` chooses a grammar and a depth limit, and the rest is a text.
pub fn driver(data: &[u8]) {
    static GRAMMARS: LazyLock<[Compiled; 6]> = LazyLock::new(|| {
        let sources = [
            include_str!("../../grammars/json.ll1"),
            include_str!("../../grammars/lua.ll1"),
            include_str!("../../grammars/graphql.ll1"),
            include_str!("../../grammars/dot.ll1"),
            include_str!("../../grammars/ll1.ll1"),
            include_str!("../grammars/every_feature.ll1"),
        ];
        sources.map(|source| compile(source, Rewriting::Allowed, &mut Vec::new()).unwrap())
    });
    /// These need the scout, and take longer to build.
    static OPEN_GRAMMARS: LazyLock<[Compiled; 4]> = LazyLock::new(|| {
        let sources = [
            include_str!("../../grammars/java.ll1"),
            include_str!("../../grammars/python.ll1"),
            include_str!("../../grammars/toml.ll1"),
            include_str!("../grammars/every_doubt.ll1"),
        ];
        sources.map(|source| compile(source, Rewriting::Allowed, &mut Vec::new()).unwrap())
    });
    let Some((&choice, text)) = data.split_first() else { return };
    let grammars: &[Compiled] = if choice & 0x60 == 0x60 { &*OPEN_GRAMMARS } else { &*GRAMMARS };
    let max_depth = if choice < 128 { usize::MAX } else { usize::from(choice / 6 - 20) };
    check_parse(&grammars[usize::from(choice) % grammars.len()], &String::from_utf8_lossy(text), max_depth);
}

/// The tree keeps every byte and is consistent, and every way to parse agrees with every other.
fn check_parse(compiled: &Compiled, text: &str, max_depth: usize) {
    compiled.with_tables(|tables| {
        let parser = Parser::<Untyped>::new(tables, 0).max_depth(max_depth);
        let exact = parser.without_fast_path();
        let (tree, errors) = parser.parse_recovering(text);
        assert!(exact.parse_recovering(text) == (tree.clone(), errors.clone()));
        assert_eq!(tree.has_errors(), !errors.is_empty());
        assert_eq!(parser.parse(text).err().unwrap_or_default(), errors);
        let heard = parser.listen(text, |_| Ok::<_, Errors>(())).err().unwrap_or_default();
        match (heard.iter().next(), errors.iter().next()) {
            // A repair, which a listener never gets, may take away the token that nests too deeply.
            (Some(heard), Some(first))
                if heard.kind == ErrorKind::NestingTooDeep && first.kind != heard.kind =>
            {
                assert!(heard.span.start <= first.span.start);
            }
            (heard, first) => assert_eq!(heard.map(|it| &it.span), first.map(|it| &it.span)),
        }
        assert_eq!(errors.render("fuzz.txt", text).to_string().is_empty(), errors.is_empty());

        let mut spans: Vec<_> = tree.trivia().map(|trivia| trivia.span()).collect();
        spans.extend(tree.tokens().map(|token| token.span()));
        spans.sort_by_key(|span| (span.start, span.end));
        assert_eq!(spans.into_iter().map(|span| &text[span]).collect::<String>(), text);
        for node in tree.root().descendants() {
            for child in node.children() {
                assert!(child.parent() == Some(node));
                assert!(node.span().start <= child.span().start && child.span().end <= node.span().end);
            }
        }
    });
}
