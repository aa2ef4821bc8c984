//! Where new declarations go in the text of a grammar, and how they are spelled.

use ll1_grammar::diagnostic::Edit;
use ll1_grammar::grammar::{Grammar, LevelId, Literal, TerminalId, TerminalSet};
use ll1_grammar::read::{Role, lexemes};
use ll1_grammar::support::Span;

pub struct Editor<'g> {
    grammar: &'g Grammar,
    /// Where the first rule starts, with the comments just above it.
    first_rule: usize,
    line_break: &'static str,
}

impl<'g> Editor<'g> {
    pub fn new(grammar: &'g Grammar) -> Self {
        let (source, lexemes) = (&grammar.source, lexemes(&grammar.source));
        let head = lexemes.iter().position(|lexeme| lexeme.role == Role::Head);
        let mut first_rule = head.map_or(0, |head| lexemes[head].span.start);
        for lexeme in lexemes[..head.unwrap_or(0)].iter().rev() {
            let is_doc = source[lexeme.span.range()].starts_with("///");
            let is_attached = is_doc || source[lexeme.span.end..first_rule].matches('\n').count() <= 1;
            if lexeme.role != Role::Comment
                || !is_attached
                || indentation(source, lexeme.span.start).is_none()
            {
                break;
            }
            first_rule = lexeme.span.start;
        }
        Self { grammar, first_rule, line_break: if source.contains("\r\n") { "\r\n" } else { "\n" } }
    }

    /// Puts declarations above the first rule.
    pub fn declare(&self, lines: &[String]) -> Edit {
        let mut edit = self.above(self.first_rule, lines);
        let before = self.grammar.source[..edit.span.start].strip_suffix(self.line_break);
        if edit.text.ends_with('\n') && before.is_none_or(|it| it.ends_with('\n')) {
            edit.text += self.line_break;
        }
        edit
    }

    pub fn before_level(&self, level: LevelId, lines: &[String]) -> Edit {
        self.above(self.grammar.levels[level].span.start, lines)
    }

    pub fn after_level(&self, level: LevelId, lines: &[String]) -> Edit {
        let (source, mut end) = (&self.grammar.source, self.grammar.levels[level].span.end);
        if let Some(rest) = source[end..].trim_start().strip_prefix(';') {
            end = source.len() - rest.len();
        }
        let rest_of_line = source[end..].lines().next().unwrap_or_default();
        if rest_of_line.trim().is_empty() || rest_of_line.trim_start().starts_with("//") {
            return Edit::insert(
                end + rest_of_line.len(),
                self.line_break.to_owned() + &lines.join(self.line_break),
            );
        }
        Edit::insert(end, format!(" {}", lines.join(" ")))
    }

    /// Whether a part of a rule is written where its span is, and not supplied by a template or a `~`.
    pub fn is_written_at(&self, span: Span) -> bool {
        !self.grammar.is_template_use(span) && !self.grammar.negations.contains(&span)
    }

    /// Tokens as declarations write them, in either notation.
    pub fn tokens(&self, tokens: &TerminalSet) -> Vec<String> {
        tokens.iter().map(|token| self.token(token)).collect()
    }

    pub fn token(&self, token: TerminalId) -> String {
        let terminal = &self.grammar.terminals[token];
        terminal.name.clone().or(terminal.literal.as_ref().map(Literal::quoted)).unwrap_or("$".to_owned())
    }

    fn above(&self, offset: usize, lines: &[String]) -> Edit {
        match indentation(&self.grammar.source, offset) {
            Some(width) => Edit::insert(offset - width, lines.join(self.line_break) + self.line_break),
            None => Edit::insert(offset, lines.join(" ") + " "),
        }
    }
}

/// The bytes of white space before an offset, if nothing else is before it on its line.
fn indentation(source: &str, offset: usize) -> Option<usize> {
    let before = source[..offset].trim_end_matches([' ', '\t']);
    (matches!(before, "" | "\u{FEFF}") || before.ends_with(['\n', '\r'])).then_some(offset - before.len())
}
