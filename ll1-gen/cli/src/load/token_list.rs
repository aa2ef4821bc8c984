//! The format of `--tokens`: on each line a token's name or literal, then optionally a space and its text.

use std::collections::HashMap;
use std::ops::Range;

use ll1_gen::tooling::grammar::{Grammar, Id, TerminalId};
use ll1_rt::RawKind;

pub struct TokenList {
    /// The file, but with escaped literals replaced in place by their texts. So spans fit both.
    pub text: String,
    tokens: Vec<(RawKind, Range<usize>)>,
}

/// The ways to name each token of a grammar.
pub struct TokenNames {
    by_word: HashMap<String, TerminalId>,
    /// The literals that ignore case, in lower case.
    caseless: HashMap<String, TerminalId>,
}

impl TokenList {
    pub fn iter(&self) -> impl Iterator<Item = (RawKind, Range<usize>)> {
        self.tokens.iter().cloned()
    }
}

impl TokenNames {
    pub fn new(grammar: &Grammar) -> Self {
        let mut literals: Vec<_> =
            grammar.terminals.entries().filter_map(|(id, it)| Some((id, it.literal.as_ref()?))).collect();
        literals.sort_by_key(|(_, literal)| !literal.ignores_case);
        // Later entries win: a bare word is a name first, and quotes always mean a literal.
        let mut by_word = HashMap::from([("$".to_owned(), TerminalId::END)]);
        by_word.extend(literals.iter().map(|(id, literal)| (literal.text.clone(), *id)));
        by_word.extend(grammar.terminals.entries().filter_map(|(id, it)| Some((it.name.clone()?, id))));
        by_word.extend(literals.iter().map(|(id, literal)| (format!("\"{}\"", literal.text), *id)));
        for (id, literal) in &literals {
            let json = serde_json::Value::from(&*literal.text).to_string();
            by_word.extend([json, format!("{:?}", literal.text), literal.quoted()].map(|word| (word, *id)));
        }
        let caseless = literals.iter().filter(|(_, literal)| literal.ignores_case);
        Self { by_word, caseless: caseless.map(|(id, it)| (it.text.to_lowercase(), *id)).collect() }
    }

    /// A word that names no token becomes an invalid token, for the parser to report.
    pub fn read(&self, grammar: &Grammar, file: &str) -> TokenList {
        let mut list = TokenList { text: String::with_capacity(file.len()), tokens: Vec::new() };
        let body = file.strip_prefix('\u{FEFF}').unwrap_or(file);
        list.text += &file[..file.len() - body.len()];
        for line in body.split_inclusive(['\n', '\r']) {
            let start = list.text.len();
            list.text += line;
            let line = line.trim_end_matches(['\n', '\r']);
            let indent = line.len() - line.trim_start().len();
            if indent < line.len() {
                self.read_line(grammar, &line[indent..], start + indent, &mut list);
            }
        }
        list
    }

    fn read_line(&self, grammar: &Grammar, line: &str, start: usize, list: &mut TokenList) {
        let word = first_word(line);
        let quoted =
            word.strip_prefix('"').and_then(|rest| rest.strip_suffix('"').or(rest.strip_suffix("\"i")));
        let caseless = || self.caseless.get(&quoted.unwrap_or(word).to_lowercase());
        let Some(&terminal) = self.by_word.get(word).or_else(caseless) else {
            return list.tokens.push((RawKind(grammar.terminals.len() as u16), start..start + word.len()));
        };
        let span = match (quoted, &grammar.terminals[terminal].literal) {
            _ if word.len() < line.len() => start + word.len() + 1..start + line.len(),
            (Some(escaped), Some(literal))
                if escaped.contains('\\') && literal.text.len() < escaped.len() =>
            {
                let padded = literal.text.clone() + &" ".repeat(escaped.len() - literal.text.len());
                list.text.replace_range(start + 1..start + 1 + escaped.len(), &padded);
                start + 1..start + 1 + literal.text.len()
            }
            (Some(text), _) => start + 1..start + 1 + text.len(),
            (None, _) => start..start + word.len(),
        };
        list.tokens.push((RawKind(terminal.index() as u16), span));
    }
}

/// Up to the first space that is not between quotes.
fn first_word(line: &str) -> &str {
    let mut is_escaped = false;
    let is_closer = |character| {
        let closes = character == '"' && !is_escaped;
        is_escaped = character == '\\' && !is_escaped;
        closes
    };
    let quoted = line.strip_prefix('"').and_then(|rest| rest.find(is_closer)).map_or(0, |index| index + 1);
    &line[..line[quoted..].find(' ').map_or(line.len(), |index| quoted + index)]
}
