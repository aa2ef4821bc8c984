//! Writes the rewritten grammar in the notation of the original. A rule that needed no change keeps
//! its fields, kinds and EBNF.

use std::collections::{BTreeSet, HashMap, HashSet};

use ll1_gen::tooling::grammar::{
    Alternative, Grammar, IdSet, IdVec, LevelId, Notation, PRIMES, Rule, Symbol, TerminalSet,
};
use ll1_gen::tooling::textbook::{NonterminalId, NonterminalSet, Role};

use super::declarations::{declarations, doc_comment};
use super::draft::{Draft, Item, rules_in};
use crate::print::grid::width;
use crate::print::{escape, is_unsafe};

/// A longer rule gets a line for each alternative.
const MAX_LINE: usize = 100;
/// Further helpers of one rule are numbered.
const MAX_PRIMES: usize = 3;

pub fn grammar_file(grammar: &Grammar, draft: &Draft, spent: &IdSet<LevelId>) -> String {
    let rules = rules_in_use(draft);
    let writer = Writer { grammar, draft, spent, names: name_rules(grammar, draft, &rules) };
    let changed = draft.rules.iter().take(draft.written).filter(|rule| rule.is_changed);
    let changed: IdSet<_> = changed.map(|rule| rule.origin).collect();
    let name_width = writer.names.iter().map(|name| width(name)).filter(|&it| it <= 20).max().unwrap_or(0);

    let named: Vec<_> = rules.iter().map(|&id| (&*writer.names[id], draft.rules[id].origin)).collect();
    let mut text = declarations(grammar, spent, &named);
    let mut templates = BTreeSet::new();
    for id in rules {
        let origin = draft.rules[id].origin;
        let original = (id == origin.into()).then(|| &grammar.rules[origin]);
        let alternatives = match original {
            Some(rule) if !changed.contains(origin) => {
                for Alternative { body, .. } in &rule.alternatives {
                    body.walk(&mut |part| {
                        templates.extend(grammar.templates_at(part.span).map(|it| it.definition))
                    });
                }
                rule.alternatives.iter().map(|alternative| writer.as_written(rule, alternative)).collect()
            }
            _ => draft.rules[id].productions.iter().map(|rhs| writer.sequence(rhs)).collect(),
        };
        if let Some(doc) = original.and_then(|rule| rule.doc.as_ref()) {
            text += if text.is_empty() || text.ends_with("\n\n") { "" } else { "\n" };
            text += &doc_comment(doc, "");
        }
        text += &writer.rule(&format!("{:name_width$}", writer.names[id]), alternatives);
    }
    if !templates.is_empty() {
        text += "\n";
    }
    for definition in templates {
        text += &format!("{}\n", &grammar.source[definition.range()]);
    }
    // Literals and regexes both read these escapes.
    escape(&text, |it| is_unsafe(it) && !"\n\r\t".contains(it), |it| it.escape_unicode().to_string())
        .into_owned()
}

struct Writer<'a> {
    grammar: &'a Grammar,
    draft: &'a Draft,
    spent: &'a IdSet<LevelId>,
    /// Empty for what is written in place or not at all.
    names: IdVec<NonterminalId, String>,
}

impl Writer<'_> {
    fn rule(&self, name: &str, alternatives: Vec<String>) -> String {
        let (arrow, end) = if self.grammar.notation == Notation::Full { ("=", ";") } else { ("->", "") };
        let head = format!("{name} {arrow}");
        let fits = width(&head) + alternatives.iter().map(|it| width(it) + 3).sum::<usize>() <= MAX_LINE;
        let separator = if fits { " | ".to_owned() } else { format!("\n{:>1$} ", "|", width(&head)) };
        format!("{head} {}{end}\n", alternatives.join(&separator))
    }

    fn as_written(&self, rule: &Rule, alternative: &Alternative) -> String {
        let source = &self.grammar.source;
        let body = &source[alternative.body.span.range()];
        let mut text = if body.is_empty() { "ε" } else { body }.to_owned();
        if let Some((_, span)) = alternative.precedence.filter(|(level, _)| !self.spent.contains(*level)) {
            text = format!("{text} %prec {}", &source[span.range()]);
        }
        match alternative.kind.map(|kind| &self.grammar.kinds[kind].name) {
            Some(kind) if *kind != rule.name => format!("{text} => {kind}"),
            _ => text,
        }
    }

    fn sequence(&self, items: &[Item]) -> String {
        if items.is_empty() {
            return "ε".to_owned();
        }
        items.iter().map(|&item| self.item(item)).collect::<Vec<_>>().join(" ")
    }

    /// It recurses only into EBNF, whose nesting the reader bounds.
    fn item(&self, item: Item) -> String {
        let id = match item {
            Item::Terminal(terminal) => return self.grammar.spelling(Symbol::Terminal(terminal)),
            Item::Guard(guard) => {
                let tokens: Vec<_> = self.draft.guards[guard].0.iter().map(|set| self.one_of(set)).collect();
                return format!("&({})", tokens.join(" "));
            }
            Item::Rule(id) => id,
        };
        let rule = &self.draft.rules[id];
        if let Some(negation) = rule.negation.clone().filter(|_| !rule.is_changed) {
            return negation;
        }
        match (rule.role, &rule.productions[..]) {
            (Role::Choice, branches) => {
                format!("({})", branches.iter().map(|it| self.sequence(it)).collect::<Vec<_>>().join(" | "))
            }
            (Role::Loop, [round, _]) => self.operand(&round[..round.len() - 1]) + "*",
            (Role::Loop, [round]) => self.operand(&round[..round.len() - 1]) + "+",
            (Role::Optional | Role::MoreRounds, [body, _]) => {
                let operand = self.operand(body);
                operand.strip_suffix('+').map_or(format!("{operand}?"), |repeated| format!("{repeated}*"))
            }
            _ => self.names[id].clone(),
        }
    }

    fn operand(&self, items: &[Item]) -> String {
        if items.len() == 1 { self.item(items[0]) } else { format!("({})", self.sequence(items)) }
    }

    fn one_of(&self, set: &TerminalSet) -> String {
        let tokens: Vec<_> = set.iter().map(|terminal| self.item(Item::Terminal(terminal))).collect();
        if tokens.len() == 1 { tokens.concat() } else { format!("({})", tokens.join(" | ")) }
    }
}

/// The rules that need a name, with each helper after the rule that it comes from.
fn rules_in_use(draft: &Draft) -> Vec<NonterminalId> {
    let mut reached = NonterminalSet::new();
    let mut pending = draft.roots.clone();
    while let Some(id) = pending.pop() {
        if reached.insert(id) {
            pending.extend(draft.rules[id].productions.iter().flat_map(|rhs| rules_in(rhs)));
        }
    }
    let mut rules: Vec<_> = reached.iter().filter(|&id| draft.rules[id].role == Role::Rule).collect();
    rules.sort_by_key(|&id| (draft.rules[id].origin, draft.rules[id].layer));
    rules
}

fn name_rules(grammar: &Grammar, draft: &Draft, rules: &[NonterminalId]) -> IdVec<NonterminalId, String> {
    let symbols = grammar.terminals.ids().map(Symbol::Terminal).chain(grammar.rules.ids().map(Symbol::Rule));
    let mut taken: HashSet<_> = symbols.map(|symbol| grammar.spelling(symbol)).collect();
    let mut next_counts = HashMap::<_, usize>::new();
    let mut names = IdVec::filled(String::new(), draft.rules.len());
    for &id in rules {
        let (origin, layer) = (draft.rules[id].origin, draft.rules[id].layer);
        let count = next_counts.entry((origin, layer)).or_default();
        loop {
            names[id] = variant(&grammar.rules[origin].name, layer, *count);
            *count += 1;
            if id == origin.into() || taken.insert(names[id].clone()) {
                break;
            }
        }
    }
    names
}

/// `E`, `E'`, `<expr''>`, `E2'` in the second layer, and `E_4'` beyond a few primes.
fn variant(name: &str, layer: usize, count: usize) -> String {
    let (name, bracket) =
        name.strip_suffix('>').filter(|_| name.starts_with('<')).map_or((name, ""), |it| (it, ">"));
    // A name's own primes have to stay at its end.
    let (stem, primes) = name.split_at(name.trim_end_matches(PRIMES).len());
    let layer = if layer == 0 { String::new() } else { layer.to_string() };
    let (number, added) = if count <= MAX_PRIMES { (String::new(), count) } else { (format!("_{count}"), 1) };
    format!("{stem}{layer}{number}{primes}{}{bracket}", "'".repeat(added))
}
