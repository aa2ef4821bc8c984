//! Grammars of either notation, with any white space and any comments between their lexemes.

use fastrand::Rng;

const DECLARATIONS: [&str; 9] = [
    "%token|T|=|/t+/|;",
    "%skip|NOTE|=|\"(*\"|until|\"*)\"|nested|;",
    "%fragment|DIGITS|=|/(?x) [0-9]\n  + /|;",
    "%mode|inner|{|%token|OPEN|=|'{'|push|(|inner|)|;|%token|CLOSE|=|'}'|pop|;|}",
    "%left|\"+\"|'-'|;",
    "%lookahead|;",
    "%layout|NL|IN|DE|except|\"[\"|\"]\"|;",
    "%describe|T|\"a t\"|;",
    "%ignore_case|;",
];
const RULES: [&str; 4] = ["s", "E'", "名前", "a_rather_long_name_for_a_rule_to_have"];
const LITERALS: [&str; 7] =
    ["\"+\"", "'-'", "\"|\"", "\"// ;\"", "\"=>\"", "\"😀\"", "\"a longer literal\"i"];
const COMMENTS: [&str; 5] = ["// a | b; \n", "/// Doc.\n", "/* = */", "/* two\n  lines */", "//\n"];

pub fn grammar(seed: u64) -> String {
    let mut random = Rng::with_seed(seed);
    // From everything on one line to a break or a comment nearly everywhere.
    let (breaks, comments) = (random.choice([0, 5, 40]).unwrap(), random.choice([0, 3, 30]).unwrap());
    let mut writer = Writer { random, breaks, comments, text: String::new() };
    let is_textbook = seed.is_multiple_of(3);
    for declaration in DECLARATIONS {
        writer.put(&declaration.split('|').collect::<Vec<_>>());
    }
    if !is_textbook {
        writer.put(&["pair", "<", "X", ",", "Y", ">", "=", "X", "Y", ";"]);
    }
    for rule in RULES {
        if is_textbook { writer.textbook_rule(rule) } else { writer.full_rule(rule) }
    }
    if seed.is_multiple_of(5) { writer.text.replace('\n', "\r\n") } else { writer.text }
}

struct Writer {
    random: Rng,
    /// In how many of a hundred gaps there is one.
    breaks: u8,
    comments: u8,
    text: String,
}

impl Writer {
    fn textbook_rule(&mut self, name: &str) {
        self.text.push_str(&format!("\n{name}"));
        self.put_any(&["->", "→", "::="]);
        for _ in 0..self.random.usize(..40) {
            let words = self.random.choice([&RULES[..], &LITERALS, &["|", "(", ",", "=", "T", "|"]]).unwrap();
            self.put_any(words);
        }
    }

    fn full_rule(&mut self, name: &str) {
        self.put(&[name, "="]);
        for index in 0..self.random.usize(1..7) {
            if index > 0 {
                self.put(&["|"]);
            }
            self.sequence(3);
            if self.random.u8(..6) == 0 {
                self.put(&["%prec", "'-'"]);
            }
            if self.random.u8(..3) == 0 {
                self.put(&["=>"]);
                self.put_any(&["K", "ALongerKind"]);
            }
        }
        self.put(&[";"]);
    }

    fn sequence(&mut self, depth: usize) {
        for _ in 0..self.random.usize(..5) {
            match self.random.u8(..if depth == 0 { 6 } else { 9 }) {
                0 | 1 => self.put_any(&RULES),
                2 => self.put_any(&LITERALS),
                3 => self.put(&["field", ":", "T", "*"]),
                4 => self.put(&["&", "(", "T", ")", "ε"]),
                5 => self.put(&["~", "T", "?"]),
                6 => self.nested(&["pair", "<"], ",", ">", depth),
                _ => self.nested(&["("], "|", ")", depth),
            }
        }
    }

    fn nested(&mut self, opener: &[&str], separator: &str, closer: &str, depth: usize) {
        self.put(opener);
        self.sequence(depth - 1);
        self.put(&[separator]);
        self.sequence(depth - 1);
        self.put(&[closer]);
    }

    fn put_any(&mut self, lexemes: &[&str]) {
        let lexeme = self.random.choice(lexemes).unwrap();
        self.put(&[lexeme]);
    }

    fn put(&mut self, lexemes: &[&str]) {
        for lexeme in lexemes {
            self.space();
            while self.random.u8(..100) < self.comments {
                self.text.push_str(self.random.choice(COMMENTS).unwrap());
                self.space();
            }
            self.text.push_str(lexeme);
        }
    }

    fn space(&mut self) {
        let is_break = self.random.u8(..100) < self.breaks;
        let spaces = if is_break { ["\n ", " \n\t", "\n\n\n      "] } else { [" ", "   ", "\t"] };
        self.text.push_str(self.random.choice(spaces).unwrap());
    }
}
