//! The start of a rule, as notes and specifications write it: `3. <signed number> ::=`.

use ll1_gen::tooling::grammar::{PRIMES, Span};

use super::scanner::{Scanner, is_blank, is_space, is_word_character};

/// Longer ones come before their prefixes. The last two are the arrows of Word's symbol fonts.
pub const ARROWS: [&str; 25] = [
    "::==",
    "::=",
    "--->",
    "-->",
    "->",
    "==>",
    "=>",
    "→",
    "⟶",
    "⇒",
    "⟹",
    "↦",
    "➔",
    "➝",
    "➜",
    "⇾",
    "–>",
    "—>",
    "−>",
    "<-",
    "←",
    r"\rightarrow",
    r"\to",
    "\u{F0AE}",
    "\u{F0E0}",
];
/// These define rules too, but also stand in titles and among terminals.
const SIGNS: [&str; 5] = [":=", ":-", "::", ":", "="];

pub struct Head<'a> {
    /// With plain apostrophes, and one space for any run of white space.
    pub name: String,
    pub span: Span,
    pub sign: &'a str,
    /// Just after the sign.
    pub body: Scanner<'a>,
}

impl<'a> Head<'a> {
    /// The name may have several words.
    pub fn at(mut scanner: Scanner<'a>) -> Option<Self> {
        const MOST_WORDS: usize = 8;
        skip_label(&mut scanner);
        let start = scanner.offset;
        if bracketed_name(&mut scanner).is_none() {
            word(&mut scanner)?;
            for _ in 1..MOST_WORDS {
                let mut next = scanner;
                next.take_while(is_blank);
                if word(&mut next).is_some() {
                    scanner = next;
                }
            }
        }
        let span = scanner.span_from(start);
        scanner.take_while(is_space);
        let sign = scanner.eat_any(&ARROWS).or_else(|| scanner.eat_any(&SIGNS))?;
        // A row of `=` underlines a title.
        let is_ruler = sign == "=" && scanner.at("==");
        (!is_ruler).then(|| Self {
            name: plain_name(&scanner.source[span.range()]),
            span,
            sign,
            body: scanner,
        })
    }

    pub fn has_arrow(&self) -> bool {
        ARROWS.contains(&self.sign)
    }

    pub fn has_several_words(&self) -> bool {
        self.name.contains(' ') && !self.name.starts_with('<')
    }
}

/// Skips white space, a bullet, and a number such as `1`, `2.`, `3)`, `(4)` or `[5a]`.
pub fn skip_label(scanner: &mut Scanner<'_>) {
    scanner.take_while(is_blank);
    scanner.eat_any(&["•", "- ", "* "]);
    scanner.take_while(is_blank);
    let mut after = *scanner;
    let is_bracketed = after.eat_any(&["(", "["]).is_some();
    if after.peek().is_some_and(|it| it.is_ascii_digit()) {
        after.take_while(|it| it.is_ascii_digit() || it == '.' || is_bracketed && it.is_ascii_lowercase());
        let is_closed = !after.take_while(|it| ".):]".contains(it)).is_empty();
        let ends_in_dot = after.source[..after.offset].ends_with('.');
        let is_apart = !after.take_while(is_blank).is_empty();
        if is_closed || !is_bracketed && (ends_in_dot || is_apart) {
            *scanner = after;
        }
    }
}

/// `expr`, `stmt-list` or `E'`.
pub fn word<'a>(scanner: &mut Scanner<'a>) -> Option<&'a str> {
    let start = scanner.offset;
    scanner.peek().filter(|&it| is_word_character(it) && !it.is_numeric())?;
    scanner.take_while(is_word_character);
    while scanner.rest().strip_prefix('-').is_some_and(|rest| rest.starts_with(is_word_character)) {
        scanner.bump();
        scanner.take_while(is_word_character);
    }
    scanner.take_while(is_prime);
    Some(&scanner.source[start..scanner.offset])
}

/// `<signed number>`, in any angle brackets.
pub fn bracketed_name(scanner: &mut Scanner<'_>) -> Option<String> {
    let mut after = *scanner;
    after.eat_any(&["<", "⟨", "〈"])?;
    after.peek().filter(|it| it.is_alphabetic())?;
    let inside = after.take_while(|it| is_word_character(it) || is_prime(it) || " -./".contains(it));
    after.eat_any(&[">", "⟩", "〉"]).filter(|_| !inside.ends_with([' ', '-']))?;
    *scanner = after;
    Some(plain_name(&format!("<{inside}>")))
}

pub fn is_prime(character: char) -> bool {
    PRIMES.contains(&character) || character == '`'
}

pub fn plain_name(name: &str) -> String {
    let name =
        name.replace('″', "''").replace(is_prime, "'").replace(['⟨', '〈'], "<").replace(['⟩', '〉'], ">");
    name.split_whitespace().collect::<Vec<_>>().join(" ")
}
