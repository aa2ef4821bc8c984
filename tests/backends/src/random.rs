//! Random grammars that use every feature which the parse table has to carry.

use fastrand::Rng;

/// The text of each token. The last is a `NAME`.
pub const WORDS: [&str; 5] = ["a", "b", "c", "d", "x"];

const TOKENS: [&str; 5] = ["\"a\"", "\"b\"", "\"c\"", "\"d\"", "NAME"];
/// Each of these makes a grammar one for the scout. The last two give it a token that spans two words.
const OPEN_CHOICES: [&str; 5] = [
    "%lookahead;",
    "%lookahead r0;",
    "%contextual \"d\";",
    "%contextual \"a b\"; _pair = \"a b\";",
    "%lookahead; %lookahead \"a b\"; _pair = \"a b\";",
];
const DECLARATIONS: [&str; 7] = [
    "%soft NAME \"a\";",
    "%soft NAME \"b\";",
    "%greedy \"a\" \"c\";",
    "%greedy NAME \"b\" \"d\";",
    "%left \"b\";",
    "%nonassoc \"c\";",
    "%right \"d\" NAME;",
];

/// Most of them have conflicts.
pub fn grammar(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let mut text = "%token NAME = /[a-z]/; %skip SPACE = \" \";\n".to_owned();
    for declaration in DECLARATIONS.iter().filter(|_| rng.bool()) {
        text += &format!("{declaration}\n");
    }
    let rules: Vec<_> =
        (0..rng.usize(1..=4)).map(|n| format!("{}r{n}", if rng.u8(..3) == 0 { "_" } else { "" })).collect();
    let mut writer = Writer { rng, rules: &rules };
    if writer.rng.u8(..8) == 0 {
        text += &format!("top = {} $;\n", rules[0]);
    }
    let open_choices = OPEN_CHOICES.get(writer.rng.usize(..2 * OPEN_CHOICES.len())).unwrap_or(&"");
    for rule in &rules {
        let mut alternatives: Vec<_> =
            (0..writer.rng.usize(1..=3)).map(|_| writer.alternative(rule)).collect();
        if open_choices.contains("_pair") && *rule == rules[rules.len() - 1] {
            alternatives.push(format!("_pair {}", writer.token()));
        }
        text += &format!("{rule} = {};\n", alternatives.join(" | "));
    }
    text + open_choices + "\n"
}

struct Writer<'a> {
    rng: Rng,
    rules: &'a [String],
}

impl Writer<'_> {
    fn alternative(&mut self, rule: &str) -> String {
        let body = match self.rng.u8(..10) {
            0 => format!("{rule} {} {rule}", self.token()),
            1 => format!("{rule} {}", self.token()),
            2 => format!("{} {rule}", self.token()),
            _ => self.sequence(2),
        };
        if self.rng.u8(..4) == 0 { format!("{body} => K{}", self.rng.u8(..3)) } else { body }
    }

    fn sequence(&mut self, depth: u8) -> String {
        let (first, second) = (self.token(), self.token());
        let opening = match self.rng.u8(..12) {
            0 => format!("&({first} {second}) {first} "),
            _ => String::new(),
        };
        opening + &(0..self.rng.usize(1..=3)).map(|_| self.item(depth)).collect::<Vec<_>>().join(" ")
    }

    fn item(&mut self, depth: u8) -> String {
        let item = match self.rng.u8(..10) {
            0..3 => self.rules[self.rng.usize(..self.rules.len())].clone(),
            3 if depth > 0 => format!("({} | {})", self.sequence(depth - 1), self.sequence(depth - 1)),
            _ => self.token().to_owned(),
        };
        item + ["?", "*", "+"].get(self.rng.usize(..12)).unwrap_or(&"")
    }

    fn token(&mut self) -> &'static str {
        TOKENS[self.rng.usize(..TOKENS.len())]
    }
}
