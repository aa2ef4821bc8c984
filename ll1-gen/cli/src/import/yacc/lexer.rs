//! The words of a yacc file. A block of code is one word, and the epilogue is not read.

use ll1_gen::tooling::grammar::Span;

use crate::import::remarks::{Remarks, Translated};
use crate::import::scanner::{LINE_ENDS, Scanner, comment_lines, is_space, is_word_character};

pub struct Lexeme<'a> {
    pub kind: Kind<'a>,
    pub span: Span,
    /// The comments before it that start a line.
    pub comments: Vec<String>,
}

#[derive(Clone, PartialEq, Eq)]
pub enum Kind<'a> {
    Name(&'a str),
    /// A name with the colon after it.
    Head(&'a str),
    Character(String),
    String(String),
    Number(&'a str),
    Directive(&'a str),
    /// `{ … }`
    Code,
    /// `%{ … %}`
    Prologue,
    /// `<type>`
    Tag,
    /// `%%`
    Section,
    Sign(char),
}

pub fn lex<'a>(source: &'a str, remarks: &mut Remarks) -> Translated<Vec<Lexeme<'a>>> {
    let mut lexer = Lexer { scanner: Scanner::new(source), remarks };
    let (mut lexemes, mut has_sections) = (Vec::<Lexeme<'a>>::new(), false);
    loop {
        let comments = lexer.trivia()?;
        let start = lexer.scanner.offset;
        let Some(kind) = lexer.kind()? else { return Ok(lexemes) };
        match (&kind, lexemes.last_mut()) {
            (Kind::Section, _) if std::mem::replace(&mut has_sections, true) => return Ok(lexemes),
            // `[name]` is only for the actions.
            (Kind::Sign('['), _) => {
                if lexer.scanner.take_until("]").is_none() {
                    return Err(lexer.scanner.unclosed(start, "`[`", lexer.remarks));
                }
                let span = lexer.scanner.span_from(start);
                if source[span.range()].trim_matches(['[', ']', ' ']).contains(|it| !is_name_character(it)) {
                    return Err(lexer
                        .remarks
                        .syntax(span, "in yacc, brackets hold a name for the actions to use"));
                }
            }
            (Kind::Sign(':'), Some(last)) if matches!(last.kind, Kind::Name(_)) => {
                last.kind = Kind::Head(&source[last.span.range()]);
            }
            _ => lexemes.push(Lexeme { kind, span: lexer.scanner.span_from(start), comments }),
        }
    }
}

struct Lexer<'a, 'r> {
    scanner: Scanner<'a>,
    remarks: &'r mut Remarks,
}

impl<'a> Lexer<'a, '_> {
    fn trivia(&mut self) -> Translated<Vec<String>> {
        let mut comments = Vec::new();
        loop {
            self.scanner.take_while(is_space);
            let starts_line = self.scanner.starts_line();
            if starts_line && self.scanner.at("#line") {
                self.scanner.take_line();
                continue;
            }
            let Some(comment) = self.comment()? else { return Ok(comments) };
            if starts_line {
                comments.extend(comment_lines(comment));
            }
        }
    }

    fn comment(&mut self) -> Translated<Option<&'a str>> {
        let start = self.scanner.offset;
        if self.scanner.eat("/*") {
            let comment = self.scanner.take_until("*/");
            return comment.map(Some).ok_or_else(|| self.scanner.unclosed(start, "comment", self.remarks));
        }
        Ok(self.scanner.eat("//").then(|| self.scanner.take_line()))
    }

    fn kind(&mut self) -> Translated<Option<Kind<'a>>> {
        let start = self.scanner.offset;
        let Some(first) = self.scanner.bump() else { return Ok(None) };
        let word = |scanner: &mut Scanner<'a>| {
            scanner.take_while(is_name_character);
            &scanner.source[start..scanner.offset]
        };
        Ok(Some(match first {
            '%' if self.scanner.eat("%") => Kind::Section,
            '%' if self.scanner.eat("{") => self.code(start, "%}").map(|()| Kind::Prologue)?,
            '%' if self.scanner.eat_any(&["?", "<", ">", "="]).is_some() => {
                Kind::Directive(&self.scanner.source[start..start + 2])
            }
            '%' => Kind::Directive(word(&mut self.scanner)),
            '{' => self.code(start, "}").map(|()| Kind::Code)?,
            '<' => self.tag(start).map(|()| Kind::Tag)?,
            '\'' => Kind::Character(self.literal(start, first)?),
            '"' => Kind::String(self.literal(start, first)?),
            // An alias that is marked for translation.
            '_' if self.scanner.eat("(\"") => {
                let alias = self.literal(start, '"')?;
                self.scanner.eat(")");
                Kind::String(alias)
            }
            '0'..='9' => Kind::Number(word(&mut self.scanner)),
            _ if is_name_character(first) && first != '-' => Kind::Name(word(&mut self.scanner)),
            _ => Kind::Sign(first),
        }))
    }

    fn literal(&mut self, start: usize, quote: char) -> Translated<String> {
        let mut text = String::new();
        loop {
            let at = self.scanner.offset;
            match self.scanner.bump().filter(|it| !LINE_ENDS.contains(it)) {
                None => return Err(self.scanner.unclosed(start, "literal", self.remarks)),
                Some(character) if character == quote => return Ok(text),
                Some('\\') => {
                    let escaped = self.scanner.escape();
                    text.push(
                        escaped.ok_or_else(|| {
                            self.remarks.syntax(self.scanner.span_from(at), "invalid escape")
                        })?,
                    );
                }
                Some(character) => text.push(character),
            }
        }
    }

    fn code(&mut self, start: usize, closer: &str) -> Translated<()> {
        let mut depth = 0_usize;
        // The braces of a prologue need not balance.
        while !((depth == 0 || closer != "}") && self.scanner.eat(closer)) {
            if self.comment()?.is_some() {
                continue;
            }
            match self.scanner.bump() {
                None => return Err(self.scanner.unclosed(start, "block of code", self.remarks)),
                Some('{') => depth += 1,
                Some('}') => depth = depth.saturating_sub(1),
                Some(quote @ ('"' | '\'' | '`')) => self.skip_quoted(quote),
                Some(_) => {}
            }
        }
        Ok(())
    }

    /// A quote that nothing closes soon is no literal, but perhaps a lifetime or a separator of digits.
    fn skip_quoted(&mut self, quote: char) {
        let mut after = self.scanner;
        let longest = match quote {
            '\'' if after.at("\\") => 10,
            '\'' => 2,
            _ => 5000,
        };
        for _ in 0..longest {
            match after.bump() {
                Some('\\') if quote != '`' => _ = after.eat("\r\n") || after.bump().is_some(),
                Some(character) if character == quote => return self.scanner = after,
                Some('\n' | '\r') | None => return,
                Some(_) => {}
            }
        }
    }

    fn tag(&mut self, start: usize) -> Translated<()> {
        let mut depth = 1_usize;
        while depth > 0 {
            match self.scanner.bump() {
                None => return Err(self.scanner.unclosed(start, "`<`", self.remarks)),
                Some('-') => _ = self.scanner.eat(">"),
                Some('<') => depth += 1,
                Some('>') => depth -= 1,
                Some(_) => {}
            }
        }
        Ok(())
    }
}

fn is_name_character(character: char) -> bool {
    is_word_character(character) || character == '.' || character == '-'
}
