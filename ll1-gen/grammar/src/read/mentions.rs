//! Every name in a file and what it stands for, from the syntax alone, so that errors are no obstacle.

use std::collections::HashMap;

use super::report::Report;
use super::syntax::{
    Action, Declarations, EMPTY, Expr, File, Form, Symbol, TEXTBOOK_EMPTY, TEXTBOOK_END, Word, alternatives,
};
use super::{limits, parse};
use crate::grammar::Notation;
use crate::support::Span;

/// One place where a name or a literal is written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mention {
    /// A literal's includes its quotes.
    pub span: Span,
    /// What it stands for. Mentions with the same text and meaning are of the same thing.
    pub meaning: Meaning,
    /// Whether the thing is declared here. Each `=> Kind` and each `field:` declares its name.
    pub is_definition: bool,
    /// The `///` comment of a definition.
    pub doc: Option<String>,
}

/// What a name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Meaning {
    Rule,
    Template,
    /// A parameter of the template that is defined at this place.
    Parameter(Span),
    /// A declared token or kind of trivia.
    Token,
    /// Text in quotes, or a bare terminal of the textbook notation.
    Literal,
    /// Only its definition is a mention: the inside of a regex is not read.
    Fragment,
    Mode,
    Kind,
    Field,
    /// A name that only a precedence line declares.
    Level,
    Undefined,
}

/// The mentions of a file, in order. A syntax error hides those of its own alternative or declaration and of
/// the rest of its rule. A file without any rule has none.
pub fn mentions(source: &str) -> Vec<Mention> {
    let Some(file) = readable_part(source) else { return Vec::new() };
    let mut finder = Finder { notation: file.notation, symbols: HashMap::new(), found: Vec::new() };
    finder.add_definitions(&file);
    finder.add_declared_uses(&file.declarations);
    for alternative in alternatives(&file.rules) {
        finder.add_body(&alternative.body, &HashMap::new());
        if let Some(kind) = alternative.kind {
            finder.define(kind.span, Meaning::Kind, &alternative.doc);
        }
        if let Some(symbol) = &alternative.precedence {
            finder.add_symbol(symbol);
        }
    }
    for template in file.templates.iter() {
        let (meaning, mut parameters) = (Meaning::Parameter(template.name.span), HashMap::new());
        for parameter in &template.parameters {
            finder.define(parameter.span, meaning, &None);
            parameters.insert(parameter.text, meaning);
        }
        finder.add_body(&template.body, &parameters);
    }
    finder.found.sort_by_cached_key(|mention| mention.span.key());
    finder.found
}

/// The reader gives up at a comment that is never closed, and after too many errors.
fn readable_part(source: &str) -> Option<File<'_>> {
    if source.len() > limits::BYTES.most {
        return None;
    }
    let mut report = Report::default();
    parse::parse(source, &mut report).or_else(|| {
        let end = report.finish().last()?.primary.span.start;
        let line_start = source[..end].rfind(['\n', '\r']).unwrap_or(end);
        parse::parse(&source[..line_start], &mut Report::default())
    })
}

struct Finder<'a> {
    notation: Notation,
    /// The names that a rule may use.
    symbols: HashMap<&'a str, Meaning>,
    found: Vec<Mention>,
}

impl<'a> Finder<'a> {
    fn add_definitions(&mut self, file: &File<'a>) {
        let declarations = &file.declarations;
        for rule in &file.rules {
            self.define_symbol(rule.name, Meaning::Rule, &rule.doc);
        }
        for template in file.templates.iter() {
            self.define_symbol(template.name, Meaning::Template, &None);
        }
        for token in &declarations.tokens {
            self.define_symbol(token.name, Meaning::Token, &token.doc);
        }
        for layout in &declarations.layouts {
            for &name in &layout.names {
                self.define_symbol(name, Meaning::Token, &None);
            }
        }
        for mode in &declarations.modes {
            self.define(mode.span, Meaning::Mode, &None);
        }
        for fragment in &declarations.fragments {
            self.define(fragment.name_span, Meaning::Fragment, &None);
        }
        for symbol in declarations.level_symbols() {
            if self.meaning(symbol) == Some(Meaning::Undefined) {
                self.define_symbol(symbol.word, Meaning::Level, &None);
            } else {
                self.add_symbol(symbol);
            }
        }
    }

    fn add_declared_uses(&mut self, declarations: &Declarations<'a>) {
        let Declarations { starts, greedy, soft, lookahead, contextual, layouts, descriptions, .. } =
            declarations;
        for symbols in [starts, greedy, contextual] {
            self.add_symbols(symbols);
        }
        for symbols in soft {
            self.add_symbols(symbols);
        }
        for line in lookahead {
            self.add_symbols(&line.symbols);
        }
        for layout in layouts {
            self.add_symbols(layout.brackets.as_flattened());
        }
        for (symbol, _) in descriptions {
            self.add_symbol(symbol);
        }
        for pattern in declarations.tokens.iter().filter_map(|token| token.pattern.as_ref()) {
            if let Some(Action::Push(mode)) = pattern.action {
                self.add_use(mode.span, Meaning::Mode);
            }
        }
    }

    fn add_body(&mut self, body: &Expr<'a>, parameters: &HashMap<&str, Meaning>) {
        for part in body.parts() {
            match &part.form {
                Form::Symbol(symbol) => match parameters.get(symbol.word.text) {
                    Some(&parameter) => self.add_use(symbol.word.span, parameter),
                    None => self.add_symbol(symbol),
                },
                Form::Use(template, _) => self.add_symbol(&Symbol::from(*template)),
                Form::Field(name, _) => self.define(name.span, Meaning::Field, &None),
                _ => {}
            }
        }
    }

    fn add_symbols(&mut self, symbols: &[Symbol<'a>]) {
        for symbol in symbols {
            self.add_symbol(symbol);
        }
    }

    fn add_symbol(&mut self, symbol: &Symbol<'a>) {
        if let Some(meaning) = self.meaning(symbol) {
            self.add_use(symbol.word.span, meaning);
        }
    }

    /// `None` for ε and the end of input.
    fn meaning(&self, symbol: &Symbol<'a>) -> Option<Meaning> {
        let text = symbol.word.text;
        match (self.symbols.get(text), self.notation) {
            _ if symbol.literal.is_some() => Some(Meaning::Literal),
            (Some(&meaning), _) => Some(meaning),
            _ if text == "$" || EMPTY.contains(&text) => None,
            (None, Notation::Full) => Some(Meaning::Undefined),
            _ if TEXTBOOK_EMPTY.contains(&text) || TEXTBOOK_END.contains(&text) => None,
            (None, Notation::Textbook) => Some(Meaning::Literal),
        }
    }

    fn define_symbol(&mut self, name: Word<'a>, meaning: Meaning, doc: &Option<String>) {
        self.symbols.entry(name.text).or_insert(meaning);
        self.define(name.span, meaning, doc);
    }

    fn define(&mut self, span: Span, meaning: Meaning, doc: &Option<String>) {
        self.found.push(Mention { span, meaning, is_definition: true, doc: doc.clone() });
    }

    fn add_use(&mut self, span: Span, meaning: Meaning) {
        self.found.push(Mention { span, meaning, is_definition: false, doc: None });
    }
}
