//! From the words of one rule to its expression.

use ll1_gen::tooling::grammar::Span;

use super::lexer::{self, Kind, Lexeme};
use super::style::Style;
use crate::import::class::Class;
use crate::import::draft::Rule;
use crate::import::expr::{Count, Expr};
use crate::import::remarks::{Refused, Remarks, Translated, quote};
use crate::import::scanner::{Scanner, is_space};

const BRACKETS: [(&str, &str, Count); 5] = [
    ("(", ")", Count { least: 1, most: Some(1) }),
    ("[", "]", Count::OPTIONAL),
    ("{", "}", Count::ANY),
    ("(/", "/)", Count::OPTIONAL),
    ("(:", ":)", Count::ANY),
];
const DOTS: [&str; 3] = ["..", "...", "…"];

/// Adds each name that the rule uses to `uses`.
pub fn parse(
    source: &str,
    rule: &lexer::Rule<'_>,
    style: Style,
    uses: &mut Vec<(String, Span)>,
    remarks: &mut Remarks,
) -> Translated<Rule> {
    let mut lexemes = &rule.lexemes[..];
    if let [rest @ .., last] = lexemes
        && (style.has_terminators && last.kind == Kind::Sign(".")
            || last.kind == Kind::Sign(";") && (style.has_terminators || !style.has_bare_terminals)
            || last.kind == Kind::Sign(".") && rule.sign == "=")
    {
        lexemes = rest;
    }
    if matches!(rule.sign, "<-" | "←") {
        remarks.assumed(rule.span, "alternatives have no order, as they would have in a PEG");
    }
    let mut parser = Parser { source, lexemes, end: rule.span.end, style, uses, remarks };
    let body = parser.choice(0)?;
    if !parser.lexemes.is_empty() {
        return Err(parser.unexpected());
    }
    Ok(Rule { comments: rule.comments.clone(), ..Rule::new(&rule.name, rule.span, body) })
}

struct Parser<'a, 'r> {
    source: &'a str,
    lexemes: &'a [Lexeme<'a>],
    /// Of the last lexeme that was taken.
    end: usize,
    style: Style,
    uses: &'r mut Vec<(String, Span)>,
    remarks: &'r mut Remarks,
}

impl<'a> Parser<'a, '_> {
    fn choice(&mut self, depth: usize) -> Translated<Expr> {
        let mut branches = vec![self.sequence(depth)?];
        while self.eat("|") || !self.style.has_bare_terminals && self.eat("/") {
            // `"0" | … | "9"`
            if self.sign().is_some_and(|sign| DOTS.contains(&sign))
                && self.lexemes.get(1).is_some_and(|it| it.kind == Kind::Sign("|"))
            {
                let (dots, _) = (self.bump().span, self.bump());
                let (from, to) = (branches.pop().unwrap_or(Expr::EMPTY), self.sequence(depth)?);
                branches.push(self.range(&from, &to, dots)?);
            } else {
                branches.push(self.sequence(depth)?);
            }
        }
        Ok(Expr::choice(branches))
    }

    fn sequence(&mut self, depth: usize) -> Translated<Expr> {
        let mut items = Vec::new();
        while !self.at_end_of_sequence() {
            if !items.is_empty() && self.style.has_commas {
                self.eat(",");
            }
            items.push(self.exception(depth)?);
        }
        Ok(Expr::sequence(items))
    }

    fn at_end_of_sequence(&self) -> bool {
        self.lexemes.is_empty()
            || self.sign().is_some_and(|sign| {
                sign == "|"
                    || sign == "/" && !self.style.has_bare_terminals
                    || BRACKETS.iter().any(|pair| pair.1 == sign)
            })
    }

    /// `a - b`, and ISO's `{ a }-` for at least one.
    fn exception(&mut self, mut depth: usize) -> Translated<Expr> {
        let mut expr = self.repetition(depth)?;
        while !self.style.has_bare_terminals && self.sign() == Some("-") {
            let minus = self.bump().span;
            depth = self.deeper(depth)?;
            expr = match expr {
                Expr::Repeat(item, Count::ANY) if self.at_end_of_sequence() || self.sign() == Some(",") => {
                    item.repeated(Count::SOME)
                }
                expr => match self.repetition(depth)? {
                    other if expr.as_character().is_some() && other.as_character() > expr.as_character() => {
                        self.remarks.assumed(minus, "`-` between two characters is a range");
                        self.range(&expr, &other, minus)?
                    }
                    other => Expr::Except(Box::new([expr, other]), minus),
                },
            };
        }
        Ok(expr)
    }

    fn repetition(&mut self, mut depth: usize) -> Translated<Expr> {
        if let [Lexeme { kind: Kind::Number(digits), .. }, Lexeme { kind: Kind::Sign("*"), .. }, ..] =
            self.lexemes
            && !self.style.has_bare_terminals
            && digits.chars().all(|it| it.is_ascii_digit())
        {
            self.bump();
            self.bump();
            return Ok(self.atom(depth)?.repeated(Count::exactly(digits.parse().unwrap_or(usize::MAX))));
        }
        let mut expr = self.atom(depth)?;
        if self.sign().is_some_and(|sign| DOTS.contains(&sign)) && expr.as_character().is_some() {
            let (dots, last) = (self.bump().span, self.atom(depth)?);
            expr = self.range(&expr, &last, dots)?;
        }
        while let Some(count) = self.postfix() {
            depth = self.deeper(depth)?;
            expr = expr.repeated(count);
        }
        Ok(expr)
    }

    fn postfix(&mut self) -> Option<Count> {
        let (count, length) = match self.lexemes {
            [Lexeme { kind: Kind::Sign("?"), .. }, ..] if self.starts_special_sequence() => return None,
            [Lexeme { kind: Kind::Sign(sign @ ("?" | "*" | "+")), .. }, ..]
                if self.is_postfix(self.lexemes, self.end) =>
            {
                (
                    match *sign {
                        "?" => Count::OPTIONAL,
                        "*" => Count::ANY,
                        _ => Count::SOME,
                    },
                    1,
                )
            }
            [Lexeme { kind: Kind::Sign("{"), span }, Lexeme { kind: Kind::Number(_), .. }, ..]
                if span.start == self.end && !self.style.has_bare_terminals =>
            {
                self.counts()?
            }
            _ => return None,
        };
        for _ in 0..length {
            self.bump();
        }
        Some(count)
    }

    /// `{4}`, `{1,3}` or `{2,}`, as in a regex, and how many lexemes that is.
    fn counts(&self) -> Option<(Count, usize)> {
        let length = self.lexemes.iter().take(5).position(|lexeme| lexeme.kind == Kind::Sign("}"))?;
        let inside = &self.source[self.lexemes[1].span.start..self.lexemes[length].span.start];
        let (least, most) = inside.split_once(',').unwrap_or((inside, inside));
        let least = least.trim().parse().ok()?;
        let most = if most.trim().is_empty() {
            None
        } else {
            Some(most.trim().parse().ok().filter(|&most| most >= least)?)
        };
        Some((Count { least, most }, length + 1))
    }

    /// Among bare terminals, `a* b` has a postfix sign, and `a * b` and `a*b` have none.
    fn is_postfix(&self, lexemes: &[Lexeme<'_>], operand_end: usize) -> bool {
        let [Lexeme { kind: Kind::Sign("?" | "*" | "+"), span }, rest @ ..] = lexemes else { return false };
        let ends_word = rest.first().is_none_or(|next| {
            next.span.start > span.end || matches!(next.kind, Kind::Sign(")" | "]" | "}" | "|"))
        });
        !self.style.has_bare_terminals
            || span.start == operand_end && ends_word && !self.source[..operand_end].ends_with(['+', '*'])
    }

    /// ISO's `? any words ?`
    fn starts_special_sequence(&self) -> bool {
        let [first, rest @ ..] = self.lexemes else { return false };
        let is_apart = self.source[..first.span.start].ends_with(|it| is_space(it) || "=,|([{".contains(it));
        let has_closer = rest.iter().take(100).any(|lexeme| lexeme.kind == Kind::Sign("?"));
        first.kind == Kind::Sign("?")
            && is_apart
            && has_closer
            && self.style.has_terminators
            && !self.style.has_bare_terminals
    }

    fn atom(&mut self, depth: usize) -> Translated<Expr> {
        let Some(Lexeme { kind, span }) = self.lexemes.first().filter(|_| !self.at_end_of_sequence()) else {
            return Err(self.unexpected());
        };
        if let Some(&(_, closer, count)) = BRACKETS.iter().find(|pair| Some(pair.0) == self.sign()) {
            return self.group(closer, count, depth);
        }
        let expr = match kind {
            Kind::Name(_) => return Ok(self.name()),
            Kind::Literal(text) => Expr::text(text),
            Kind::Class(class) => Expr::Class(class.clone()),
            Kind::Sign("?") if self.starts_special_sequence() => {
                return Err(self.remarks.untranslatable(
                    *span,
                    "a special sequence",
                    "write what it says in EBNF",
                ));
            }
            Kind::Sign("$") => Expr::EndOfInput,
            Kind::Sign("∈" | "∅" | "€")
                if self.lexemes.get(1).is_none_or(|next| next.kind == Kind::Sign("|")) =>
            {
                Expr::EMPTY
            }
            Kind::Sign(".") if self.style.has_classes && !self.style.has_terminators => {
                self.remarks.assumed(*span, "`.` is any character");
                Expr::Class(Class::new([('\0', char::MAX)]))
            }
            Kind::Sign(text) | Kind::Number(text)
                if self.style.has_bare_terminals && !DOTS[1..].contains(text) && *text != "::=" =>
            {
                self.remarks.assumed(*span, "a sign that EBNF does not have in that place is a terminal");
                Expr::text(text)
            }
            _ => return Err(self.unexpected()),
        };
        self.bump();
        Ok(expr)
    }

    fn name(&mut self) -> Expr {
        let (mut words, start) = (Vec::new(), self.lexemes[0].span.start);
        while let Some(Lexeme { kind: Kind::Name(word), .. }) = self.lexemes.first() {
            self.bump();
            words.push(&**word);
            if !self.style.has_commas || word.starts_with('<') {
                break;
            }
        }
        self.uses.push((words.join(" "), Span::new(start, self.end)));
        Expr::Name(words.join(" "))
    }

    fn group(&mut self, closer: &str, count: Count, depth: usize) -> Translated<Expr> {
        let (depth, opener) = (self.deeper(depth)?, self.bump().span);
        let inside = self.choice(depth)?;
        if self.lexemes.is_empty() {
            return Err(Scanner::new(self.source).unclosed(opener.start, "bracket", self.remarks));
        } else if !self.eat(closer) {
            return Err(self.unexpected());
        }
        let is_group = matches!(inside, Expr::Choice(_)) || self.is_postfix(self.lexemes, self.end);
        if closer == ")" && self.style.has_bare_parentheses && !is_group {
            self.remarks
                .assumed(opener, "parentheses are terminals, unless they hold a choice or are repeated");
            return Ok(Expr::sequence([Expr::text("("), inside, Expr::text(")")]));
        } else if closer != ")" && self.style.has_bare_parentheses {
            self.remarks
                .assumed(opener, "`[ ]` is an option and `{ }` a repetition; as terminals they need quotes");
        }
        if inside == Expr::EMPTY && closer != ")" && self.style.has_bare_terminals {
            return Err(self.remarks.untranslatable(
                opener,
                "empty brackets",
                "if they are terminals, put them in quotes",
            ));
        }
        Ok(inside.repeated(count))
    }

    /// A bare letter is a name, but not at the end of a range.
    fn range(&mut self, from: &Expr, to: &Expr, dots: Span) -> Translated<Expr> {
        let mut letter = |end: &Expr| match end {
            Expr::Name(name) => {
                let letter = name.parse().ok()?;
                self.uses.retain(|(used, _)| used != name);
                Some(letter)
            }
            Expr::Class(class) if class.only().is_none() => None,
            _ => end.as_character(),
        };
        match (letter(from), letter(to)) {
            (Some(first), Some(last)) if first <= last => Ok(Expr::Class(Class::new([(first, last)]))),
            _ => Err(self.remarks.untranslatable(
                dots,
                "these dots",
                "a range runs from one character to a later one",
            )),
        }
    }

    fn sign(&self) -> Option<&'a str> {
        if let Kind::Sign(sign) = self.lexemes.first()?.kind { Some(sign) } else { None }
    }

    fn eat(&mut self, sign: &str) -> bool {
        let is_next = self.sign() == Some(sign);
        if is_next {
            self.bump();
        }
        is_next
    }

    /// There must be a lexeme.
    fn bump(&mut self) -> &'a Lexeme<'a> {
        let lexeme = &self.lexemes[0];
        (self.lexemes, self.end) = (&self.lexemes[1..], lexeme.span.end);
        lexeme
    }

    fn deeper(&mut self, depth: usize) -> Translated<usize> {
        Scanner { source: self.source, offset: self.end }.deeper(depth, self.remarks)
    }

    fn unexpected(&mut self) -> Refused {
        let Some(&Lexeme { span, .. }) = self.lexemes.first() else {
            return self.remarks.syntax(Span::new(self.end, self.end), "the rule ends too soon");
        };
        let what = format!("{} here", quote(&self.source[span.range()]));
        self.remarks.untranslatable(span, &what, "if it is a terminal, put it in quotes")
    }
}
