//! The patterns of a mode as regexes, checked one by one and put in the order that breaks ties.

use ll1_grammar::diagnostic::{Code, Diagnostic};
use ll1_grammar::grammar::{Closer, Grammar, Matcher, Mode, Pattern, Symbol};

use super::fragments::Expander;
use super::regex::{AroundGroup, CharSets, Regex};

pub struct Token<'g> {
    pub pattern: &'g Pattern,
    pub regex: Regex,
    /// Only if its closer has a `$1`.
    pub group: Option<AroundGroup>,
}

/// For each mode, the patterns that are sound. Of those that match the same text, the first wins.
pub fn by_mode<'g>(
    grammar: &'g Grammar,
    sets: &mut CharSets,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Vec<Token<'g>>> {
    let mut expander = Expander::new(grammar);
    let modes = grammar.modes.iter().map(|mode| tokens_of(grammar, mode, &mut expander, sets, diagnostics));
    let modes = modes.collect();
    diagnostics.extend(expander.finish());
    modes
}

fn tokens_of<'g>(
    grammar: &Grammar,
    mode: &'g Mode,
    expander: &mut Expander<'_>,
    sets: &mut CharSets,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Token<'g>> {
    let (mut literals, mut regexes, mut implicit) = (Vec::new(), Vec::new(), None);
    for pattern in &mode.patterns {
        let regex = match &pattern.matcher {
            Matcher::Literal(literal) => Regex::from_literal(literal, sets),
            Matcher::Regex(text) => {
                let Some(hir) = expander.regex(text, pattern.span) else { continue };
                Regex::from_hir(&hir, sets)
            }
        };
        match Token::new(grammar, pattern, regex) {
            Err(diagnostic) => diagnostics.push(*diagnostic),
            Ok(token) if token.is_implicit() => implicit = Some(token),
            Ok(token) if matches!(pattern.matcher, Matcher::Literal(_)) => literals.push(token),
            Ok(token) => regexes.push(token),
        }
    }
    if let Some(mut space) = implicit {
        // A token that is itself white space, such as a line end, must not be lost in a run of it.
        let yields = literals.iter().chain(&regexes).any(|token| token.regex.is_blank(sets));
        if let (true, Regex::Repeat { max, .. }) = (yields, &mut space.regex) {
            *max = Some(1);
        }
        regexes.insert(if yields { regexes.len() } else { 0 }, space);
    }
    literals.append(&mut regexes);
    literals
}

/// How messages name the terminal of a pattern.
pub fn name(grammar: &Grammar, pattern: &Pattern) -> String {
    format!("`{}`", grammar.spelling(Symbol::Terminal(pattern.terminal)))
}

impl<'g> Token<'g> {
    /// Whether this is the white space that the textbook notation skips unasked.
    pub fn is_implicit(&self) -> bool {
        self.pattern.span.range().is_empty()
    }

    fn new(grammar: &Grammar, pattern: &'g Pattern, regex: Regex) -> Result<Self, Box<Diagnostic>> {
        if regex.is_nullable() {
            let what = if pattern.closer.is_some() { "the opener of" } else { "the token" };
            let message = format!("{what} {} can match the empty text", name(grammar, pattern));
            let help = "make it take at least one character, as with `+` for `*`, and let a rule say that it is optional";
            return Err(Diagnostic::new(Code::EmptyToken, pattern.span, message).help(help).into());
        }
        let group = match &pattern.closer {
            Some(closer) => group_for(closer, &regex.without_conditions(), pattern, &name(grammar, pattern))?,
            None => None,
        };
        Ok(Self { pattern, regex, group })
    }
}

fn group_for(
    closer: &Closer,
    opener: &Regex,
    pattern: &Pattern,
    name: &str,
) -> Result<Option<AroundGroup>, Box<Diagnostic>> {
    let unclear = |fault: &str, help: &str| {
        let message = format!("the closer of {name} has `$1`, but its opener {fault}");
        Diagnostic::new(Code::CloserGroup, closer.span, message).also(pattern.span, "the opener").help(help)
    };
    let group = match opener.group_count() {
        _ if !closer.text.contains("$1") => None,
        0 => Err(unclear("has no group", "make the opener a regex with `( )` round the part to repeat"))?,
        1 => Some(opener.around_group().ok_or_else(|| {
            unclear("repeats the group", "move the repeat inside the group, as in `(=*)` for `(=)*`")
        })?),
        count => Err(unclear(&format!("has {count} groups"), "write the others as `(?: )`"))?,
    };
    if closer.text.replace("$1", "").is_empty() && !(group.is_some() && opener.always_fills_group()) {
        let diagnostic =
            Diagnostic::new(Code::EmptyCloser, closer.span, format!("the closer of {name} can be empty"));
        return Err(diagnostic.help("a closer needs at least one character").into());
    }
    Ok(group)
}
