//! ABNF, as in RFC 5234 and RFC 7405.

use std::collections::{HashMap, HashSet};

use ll1_gen::tooling::diagnostic::{Code, Diagnostic};
use ll1_gen::tooling::grammar::{Literal, Notation, Span};

use super::class::Class;
use super::draft::{Draft, Rule, merged};
use super::expr::{Count, Expr};
use super::remarks::{Remarks, Translated, quote};
use super::scanner::{LINE_ENDS, Scanner, comment_lines, is_space};

const CORE_RULES: &str = "
    ALPHA  = %x41-5A / %x61-7A
    BIT    = %x30-31
    CHAR   = %x01-7F
    CR     = %x0D
    CRLF   = %x0D %x0A
    CTL    = %x00-1F / %x7F
    DIGIT  = %x30-39
    DQUOTE = %x22
    HEXDIG = %x30-39 / %x41-46 / %x61-66
    HTAB   = %x09
    LF     = %x0A
    LWSP   = *([%x0D %x0A] (%x20 / %x09))
    OCTET  = %x00-FF
    SP     = %x20
    VCHAR  = %x21-7E
    WSP    = %x20 / %x09";

pub fn read(source: &str, remarks: &mut Remarks) -> Translated<Draft> {
    let Parser { mut rules, uses, .. } = Parser::parse(source, remarks)?;
    if rules.is_empty() {
        return Err(
            remarks.syntax(Span::default(), r#"the file has no rule, such as `list = item *("," item)`"#)
        );
    }
    // Names ignore case, and are spelled as where they are first defined.
    let mut spellings = HashMap::new();
    for rule in &mut rules {
        rule.name = spellings.entry(rule.name.to_ascii_uppercase()).or_insert(rule.name.clone()).clone();
    }
    let mut core = Parser::parse(CORE_RULES, &mut Remarks::default())?.rules;
    let mut comments = vec!["The core rules of RFC 5234.".to_owned()];
    for (name, span) in uses {
        let key = name.to_ascii_uppercase();
        if spellings.contains_key(&key) {
            continue;
        }
        if let Some(index) = core.iter().position(|rule| rule.name == key) {
            rules.push(Rule { span, comments: std::mem::take(&mut comments), ..core.remove(index) });
        } else {
            let error =
                Diagnostic::new(Code::UndefinedSymbol, span, format!("no rule is named {}", quote(name)));
            remarks.refuse(error.help("if another document defines it, copy its rule into this file"));
        }
        spellings.insert(key.clone(), key);
    }
    remarks.check()?;

    let mut draft = Draft::new(Notation::Full, merged(rules));
    for body in draft.bodies_mut() {
        body.rewrite(&mut |part| {
            if let Expr::Name(name) = part {
                name.clone_from(&spellings[&name.to_ascii_uppercase()]);
            }
        });
    }
    Ok(draft)
}

struct Parser<'a, 'r> {
    scanner: Scanner<'a>,
    rules: Vec<Rule>,
    uses: Vec<(&'a str, Span)>,
    /// Those of the current rule, and after them those that wait for the next.
    comments: Vec<String>,
    comments_ahead: Vec<String>,
    remarks: &'r mut Remarks,
}

impl<'a, 'r> Parser<'a, 'r> {
    fn parse(source: &'a str, remarks: &'r mut Remarks) -> Translated<Self> {
        let (rules, uses, comments, comments_ahead) = Default::default();
        let mut parser =
            Self { scanner: Scanner::new(source), rules, uses, comments, comments_ahead, remarks };
        let mut defined = HashSet::new();
        parser.skip_trivia();
        while parser.scanner.peek().is_some() {
            let start = parser.scanner.offset;
            let Some((name, sign)) = head(&mut parser.scanner) else {
                return Err(parser.scanner.expected("a rule", parser.remarks));
            };
            let span = Span::new(start, start + name.len());
            if sign == "=" && !defined.insert(name.to_ascii_uppercase()) {
                let error =
                    Diagnostic::new(Code::Duplicate, span, format!("{} is defined twice", quote(name)));
                parser
                    .remarks
                    .refuse(error.help("`=/` adds alternatives to a rule; letter case does not matter"));
            }
            parser.comments = std::mem::take(&mut parser.comments_ahead);
            let body = parser.alternation(0)?;
            parser
                .rules
                .push(Rule { comments: std::mem::take(&mut parser.comments), ..Rule::new(name, span, body) });
        }
        for rule in parser.rules.iter().filter(|rule| !defined.contains(&rule.name.to_ascii_uppercase())) {
            let message =
                format!("{} gets more alternatives, but this file does not define it", quote(&rule.name));
            let error = Diagnostic::new(Code::UndefinedSymbol, rule.span, message);
            parser.remarks.refuse(error.help("copy its rule into this file, or write `=`"));
        }
        Ok(parser)
    }

    fn alternation(&mut self, depth: usize) -> Translated<Expr> {
        let mut branches = Vec::new();
        while branches.is_empty() || self.scanner.eat_any(&["/", "|"]).is_some() {
            self.skip_trivia();
            let mut items = Vec::new();
            while items.is_empty() || !self.at_end_of_concatenation() {
                self.comments.append(&mut self.comments_ahead);
                items.push(self.repetition(depth)?);
                self.skip_trivia();
            }
            branches.push(Expr::sequence(items));
        }
        Ok(Expr::choice(branches))
    }

    fn at_end_of_concatenation(&self) -> bool {
        self.scanner.peek().is_none_or(|next| "/|)]".contains(next))
            || self.scanner.starts_line() && head(&mut { self.scanner }).is_some()
    }

    fn repetition(&mut self, depth: usize) -> Translated<Expr> {
        let start = self.scanner.offset;
        let least = self.count();
        let sign = self.scanner.eat_any(&["*", "#"]);
        let count = match sign {
            Some(_) => Count { least: least.unwrap_or(0), most: self.count() },
            None => Count::exactly(least.unwrap_or(1)),
        };
        let span = self.scanner.span_from(start);
        if sign == Some("#") {
            let help = r#"write the list out: `1#item` is `item *(OWS "," OWS item)`"#;
            self.remarks.untranslatable(span, "`#`, which is HTTP's and not ABNF's", help);
        } else if count.most.is_some_and(|most| most < count.least) {
            self.remarks.syntax(span, "this repetition needs more than it allows");
        }
        self.skip_trivia();
        // RFC 3986 writes the empty path as `0<pchar>`.
        if count.most == Some(0) && self.scanner.at("<") && self.scanner.take_until(">").is_some() {
            return Ok(Expr::EMPTY);
        }
        Ok(self.element(depth)?.repeated(count))
    }

    fn count(&mut self) -> Option<usize> {
        let digits = self.scanner.take_while(|it| it.is_ascii_digit());
        (!digits.is_empty()).then(|| digits.parse().unwrap_or(usize::MAX))
    }

    fn element(&mut self, depth: usize) -> Translated<Expr> {
        let start = self.scanner.offset;
        if let Some(opener) = self.scanner.eat_any(&["(", "["]) {
            let depth = self.scanner.deeper(depth, self.remarks)?;
            let inside = self.alternation(depth)?;
            if !self.scanner.eat(if opener == "(" { ")" } else { "]" }) {
                return Err(self.scanner.unclosed(start, &quote(opener), self.remarks));
            }
            return Ok(if opener == "(" { inside } else { inside.repeated(Count::OPTIONAL) });
        }
        if let Some(opener) = self.scanner.eat_any(&["\"", "%i\"", "%I\"", "%s\"", "%S\""]) {
            let text = self.delimited(start, '"')?;
            let ignores_case =
                !opener.contains(['s', 'S']) && text.contains(|it: char| it.is_ascii_alphabetic());
            return Ok(match ignores_case {
                true => Expr::Literal(Literal { text: text.to_ascii_lowercase(), ignores_case }),
                false => Expr::text(text),
            });
        }
        if self.scanner.eat("%") {
            return self.values(start);
        }
        if self.scanner.eat("<") {
            self.delimited(start, '>')?;
            self.remarks.untranslatable(self.scanner.span_from(start), "prose", "write what it says in ABNF");
            return Ok(Expr::EMPTY);
        }
        let is_next_rule = self.scanner.starts_line() && head(&mut { self.scanner }).is_some();
        match name(&mut self.scanner).filter(|_| !is_next_rule) {
            Some(name) => {
                self.uses.push((name, self.scanner.span_from(start)));
                Ok(Expr::Name(name.to_owned()))
            }
            None => Err(Scanner { offset: start, ..self.scanner }
                .expected("a name, a value or a group", self.remarks)),
        }
    }

    fn delimited(&mut self, start: usize, closer: char) -> Translated<&'a str> {
        let inside = self.scanner.take_while(|it| it != closer && !LINE_ENDS.contains(&it));
        match self.scanner.bump() {
            Some(next) if next == closer => Ok(inside),
            _ => Err(self.scanner.unclosed(start, "text", self.remarks)),
        }
    }

    /// `%x41`, `%x41-5A` or `%d13.10`, after the `%`.
    fn values(&mut self, start: usize) -> Translated<Expr> {
        let radix = match self.scanner.eat_any(&["b", "B", "d", "D", "x", "X"]) {
            Some("b" | "B") => 2,
            Some("d" | "D") => 10,
            Some(_) => 16,
            None => return Err(self.scanner.expected("`b`, `d`, `x`, `s` or `i`", self.remarks)),
        };
        let mut values = vec![self.value(radix)?];
        let is_range = self.scanner.eat("-");
        while is_range && values.len() == 1 || !is_range && self.scanner.eat(".") {
            values.push(self.value(radix)?);
        }
        let span = self.scanner.span_from(start);
        if values.iter().any(|value| (0x80..=0xFF).contains(value)) {
            self.remarks
                .assumed(span, "values above %x7F are Unicode characters, and not the bytes of an encoding");
        }
        let expr = match is_range {
            true => Some(Class::between(values[0], values[1])).filter(|it| !it.is_empty()).map(Expr::Class),
            false => {
                values.into_iter().map(char::from_u32).collect::<Option<String>>().map(|it| Expr::text(&it))
            }
        };
        expr.ok_or_else(|| self.remarks.syntax(span, "no Unicode character has such a value"))
    }

    fn value(&mut self, radix: u32) -> Translated<u32> {
        let before = self.scanner;
        let digits = self.scanner.take_while(|it| it.is_ascii_alphanumeric());
        u32::from_str_radix(digits, radix)
            .map_err(|_| before.expected(&format!("a number in base {radix}"), self.remarks))
    }

    fn skip_trivia(&mut self) {
        loop {
            self.scanner.take_while(is_space);
            if !self.scanner.at(";") && !self.scanner.at("```") {
                return;
            }
            let comments =
                if self.scanner.starts_line() { &mut self.comments_ahead } else { &mut self.comments };
            let line = self.scanner.take_line();
            comments.extend(line.strip_prefix(';').map(comment_lines).unwrap_or_default());
        }
    }
}

fn head<'a>(scanner: &mut Scanner<'a>) -> Option<(&'a str, &'a str)> {
    let mut after = *scanner;
    let name = name(&mut after)?;
    after.take_while(is_space);
    let sign = after.eat_any(&["=/", "="])?;
    *scanner = after;
    Some((name, sign))
}

fn name<'a>(scanner: &mut Scanner<'a>) -> Option<&'a str> {
    scanner.peek().filter(char::is_ascii_alphabetic)?;
    Some(scanner.take_while(|it| it.is_ascii_alphanumeric() || it == '-' || it == '_'))
}
