//! Finds the rules that spell words, such as names, numbers and strings, and makes tokens of them.

use std::collections::{HashMap, HashSet};

use crate::import::class::Class;
use crate::import::draft::{Draft, Rule, Token};
use crate::import::expr::{Count, Expr};
use crate::import::remarks::{Remarks, list, quote};

/// The most symbols of one pattern, how deeply they may nest, and the most copies that a count may make.
const MOST_SIZE: usize = 2_000;
const MOST_DEPTH: usize = 40;
const MOST_COPIES: usize = 100;
/// A rule that is named so and made of words is one word.
const COMPOUNDS: [&str; 9] =
    ["number", "numeral", "integer", "int", "float", "real", "decimal", "string", "comment"];

/// Returns false, and changes nothing, if the whole language is one word.
///
/// `is_used` says whether the source has a rule in another one.
pub fn find(draft: &mut Draft, is_used: &dyn Fn(&str) -> bool, remarks: &mut Remarks) -> bool {
    let spellings = spellings(draft);
    let word = |name: &str| spellings.get(name).filter(|spelling| spelling.is_word);
    if word(&draft.starts[0]).is_some() {
        return false;
    }
    let phrases = draft.rules.iter().filter(|rule| word(&rule.name).is_none());
    let in_phrases: HashSet<_> = phrases.flat_map(Rule::uses).map(str::to_owned).collect();
    let (mut optional, first_token) = (HashSet::new(), draft.tokens.len());
    for rule in std::mem::take(&mut draft.rules) {
        let is_spare = !is_used(&rule.name) && !draft.is_start(&rule.name);
        if is_spare && spellings.get(&rule.name).is_some_and(|spelling| is_space(&spelling.pattern)) {
            continue;
        }
        let is_trivia = is_spare && last_word(&rule.name) == "comment";
        let Some(word) = word(&rule.name).filter(|_| in_phrases.contains(&rule.name) || is_trivia) else {
            draft.rules.push(rule);
            continue;
        };
        if is_trivia {
            remarks.assumed(rule.span, format!("{} is skipped, since no rule uses it", quote(&rule.name)));
        } else if word.pattern.can_be_empty(&|_| false) {
            optional.insert(rule.name.clone());
        }
        let pattern = word.pattern.non_empty(&|_| false, &mut |_| None);
        draft.tokens.push(Token { comments: rule.comments, is_trivia, ..Token::new(rule.name, pattern) });
    }
    for body in draft.bodies_mut() {
        body.rewrite(&mut |part| {
            if matches!(part, Expr::Name(name) if optional.contains(name)) {
                *part = part.take().repeated(Count::OPTIONAL);
            }
        });
    }
    drop_absorbed(draft, first_token, &spellings, is_used);
    let names: Vec<_> = draft.tokens[first_token..].iter().map(|token| &token.name).collect();
    if !names.is_empty() {
        remarks
            .assumed(None, format!("these rules are tokens, with nothing skipped inside: {}", list(&names)));
    }
    true
}

/// Whether a rule that is a choice of characters is there to spell words with.
pub fn is_alphabet(name: &str, class: &Class) -> bool {
    let is_named_so =
        ["digit", "letter", "alpha", "char"].iter().any(|hint| name.to_lowercase().contains(hint));
    is_named_so || class.characters().filter(|it| it.is_alphanumeric()).nth(7).is_some()
}

/// `number` of `signed_number` and of `SignedNumber`.
pub fn last_word(name: &str) -> String {
    let last = name.rsplit('_').next().unwrap_or(name);
    let start = last.rfind(char::is_uppercase).filter(|_| last.contains(char::is_lowercase));
    last[start.unwrap_or(0)..].to_lowercase()
}

/// A rule that is not recursive, with the rules that it uses written in.
struct Spelling {
    pattern: Expr,
    /// White space would not belong in it, or in a rule that it uses.
    is_word: bool,
    has_word: bool,
    /// It is one letter of a word, or an escape that stands for one.
    is_letter: bool,
}

fn spellings(draft: &Draft) -> HashMap<String, Spelling> {
    let mut spellings = HashMap::new();
    for rule in bottom_up(draft) {
        if let Some(spelling) = spell(rule, &spellings) {
            spellings.insert(rule.name.clone(), spelling);
        }
    }
    spellings
}

fn spell(rule: &Rule, known: &HashMap<String, Spelling>) -> Option<Spelling> {
    let mut pattern = rule.body();
    let parts: Vec<_> = rule.uses().map(|name| known.get(name)).collect::<Option<_>>()?;
    let is_too_many = |part: &Expr| matches!(part, Expr::Repeat(_, count) if count.most.unwrap_or(count.least) > MOST_COPIES);
    let size = pattern.size() + parts.iter().take(MOST_SIZE).map(|part| part.pattern.size()).sum::<usize>();
    if size > MOST_SIZE || pattern.parts().any(|part| *part == Expr::EndOfInput || is_too_many(part)) {
        return None;
    }
    pattern.rewrite(&mut |part| {
        if let Expr::Name(name) = part {
            *part = known[name].pattern.clone();
        }
    });
    let has_text = pattern.parts().any(|part| matches!(part, Expr::Literal(_) | Expr::Class(_)));
    if pattern.depth() > MOST_DEPTH || !has_text {
        return None;
    }
    let (body, last_word) = (rule.body(), last_word(&rule.name));
    let is_letter = |part: &Expr| match part {
        Expr::Name(name) => known[name].is_letter,
        _ => matches!(part, Expr::Class(class) if class.only().is_none()),
    };
    let has_word = parts.iter().any(|part| part.has_word);
    let (is_letter, is_word) = if let Some(class) = pattern.as_class() {
        (body.parts().any(is_letter) || is_alphabet(&rule.name, &class), false)
    } else if last_word.starts_with("char") || pattern.branches().iter().any(is_any_character) {
        (true, false)
    } else {
        // A name such as `A` or `r1` does not suggest a word.
        let is_named =
            rule.name.matches(char::is_alphabetic).count() > 1 && !rule.name.ends_with(char::is_numeric);
        let is_text =
            pattern.parts().any(is_any_character) || last_word == "string" || last_word == "comment";
        let is_run = has_run(&body, &is_letter) && (is_text || !body.parts().any(is_punctuation_or_keyword));
        (false, is_named && is_run || has_word && COMPOUNDS.contains(&&*last_word))
    };
    Some(Spelling { pattern, is_letter, is_word, has_word: has_word || is_word })
}

/// Whether two letters can come one after the other.
fn has_run(body: &Expr, is_letter: &dyn Fn(&Expr) -> bool) -> bool {
    let is_letters = |item: &Expr| {
        let repeated = if let Expr::Repeat(inner, _) = item { inner } else { item };
        repeated.branches().iter().any(is_letter)
    };
    body.parts().any(|part| match part {
        Expr::Repeat(_, count) => count.most != Some(1) && is_letters(part),
        Expr::Sequence(items) => items.windows(2).any(|pair| pair.iter().all(is_letters)),
        _ => false,
    })
}

/// What stands between words, and hardly in one.
fn is_punctuation_or_keyword(part: &Expr) -> bool {
    let Expr::Literal(literal) = part else { return false };
    literal.text.contains([',', ';', '=', '(', '[', '{'])
        || literal.text.matches(char::is_alphabetic).count() > 1
}

/// The characters of a string or a comment, which include the space.
fn is_any_character(expr: &Expr) -> bool {
    matches!(expr, Expr::Class(class) if class.contains(' '))
}

fn is_space(pattern: &Expr) -> bool {
    pattern.parts().all(|part| match part {
        Expr::Literal(literal) => literal.text.trim().is_empty(),
        Expr::Class(class) => class.characters().all(char::is_whitespace),
        _ => true,
    })
}

/// The rules that are not recursive and use no token, each after those that it uses.
fn bottom_up(draft: &Draft) -> Vec<&Rule> {
    let mut users = HashMap::<_, Vec<usize>>::new();
    let mut waiting = Vec::new();
    for (index, rule) in draft.rules.iter().enumerate() {
        waiting.push(rule.uses().count());
        for name in rule.uses() {
            users.entry(name).or_default().push(index);
        }
    }
    let mut ready: Vec<_> = (0..waiting.len()).filter(|&rule| waiting[rule] == 0).collect();
    let mut order = Vec::new();
    while let Some(rule) = ready.pop() {
        order.push(&draft.rules[rule]);
        for &user in users.get(&*draft.rules[rule].name).into_iter().flatten() {
            waiting[user] -= 1;
            if waiting[user] == 0 {
                ready.push(user);
            }
        }
    }
    order
}

/// Removes the rules, and the tokens from `first_token` on, that only words used: their patterns hold them.
fn drop_absorbed(
    draft: &mut Draft,
    first_token: usize,
    spellings: &HashMap<String, Spelling>,
    is_used: &dyn Fn(&str) -> bool,
) {
    let is_root = |name: &&str| !is_used(name) || draft.is_start(name) || !spellings.contains_key(*name);
    let needed = draft.reached_from(draft.rules.iter().map(|rule| &*rule.name).filter(is_root).collect());
    draft.rules.retain(|rule| needed.contains(&rule.name));
    let words = draft.tokens.split_off(first_token);
    draft.tokens.extend(words.into_iter().filter(|token| token.is_trivia || needed.contains(&token.name)));
}
