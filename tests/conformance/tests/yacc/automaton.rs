//! Bison's grammar and automaton, read from its XML report, which has one element on each line.

use std::collections::HashMap;

#[derive(Default)]
pub struct Automaton {
    /// The first is Bison's own, from `$accept`.
    pub productions: Vec<Production>,
    /// For each terminal as Bison spells it, its number.
    pub terminals: HashMap<String, usize>,
    states: Vec<HashMap<String, Action>>,
}

pub struct Production {
    pub rule: String,
    pub symbols: Vec<String>,
}

#[derive(Clone, Copy)]
enum Action {
    Go(usize),
    Reduce(usize),
    Accept,
    Refuse,
}

impl Automaton {
    pub fn new(xml: &str) -> Self {
        let mut automaton = Self::default();
        for line in xml.lines().map(str::trim_start) {
            let attribute = |name: &str| {
                unescape(line.split(&format!(" {name}=\"")).nth(1).unwrap().split('"').next().unwrap())
            };
            let content = || unescape(line.split(['<', '>']).nth(2).unwrap());
            let action = match line.split([' ', '>']).next().unwrap() {
                "<transition" => Action::Go(attribute("state").parse().unwrap()),
                "<reduction" if attribute("enabled") == "true" => {
                    attribute("rule").parse().map_or(Action::Accept, Action::Reduce)
                }
                "<error" => Action::Refuse,
                element => {
                    match element {
                        "<lhs" => {
                            automaton.productions.push(Production { rule: content(), symbols: Vec::new() })
                        }
                        // The items of states have symbols too.
                        "<symbol" if automaton.states.is_empty() => {
                            automaton.productions.last_mut().unwrap().symbols.push(content())
                        }
                        "<terminal" => {
                            _ = automaton
                                .terminals
                                .insert(attribute("name"), attribute("symbol-number").parse().unwrap())
                        }
                        "<state" => automaton.states.push(HashMap::new()),
                        _ => {}
                    }
                    continue;
                }
            };
            automaton.states.last_mut().unwrap().entry(attribute("symbol")).or_insert(action);
        }
        automaton
    }

    /// The tree of a sentence, as `leaf` writes its tokens and with an action in the middle of a rule as `(action)`.
    pub fn parse(&self, sentence: &[&str], leaf: impl Fn(&str) -> String) -> Option<String> {
        let end = &*self.productions[0].symbols[1];
        let (mut states, mut trees, mut read) = (vec![0], Vec::new(), 0);
        loop {
            let (state, token) =
                (&self.states[*states.last().unwrap()], sentence.get(read).copied().unwrap_or(end));
            match *state.get(token).or(state.get("$default"))? {
                Action::Refuse => return None,
                Action::Accept => return Some(trees.swap_remove(0)),
                Action::Go(next) => {
                    states.push(next);
                    trees.push(leaf(token));
                    read += 1;
                }
                Action::Reduce(production) => {
                    let Production { rule, symbols } = &self.productions[production];
                    states.truncate(states.len() - symbols.len());
                    let children: String =
                        trees.drain(trees.len() - symbols.len()..).map(|tree| format!(" {tree}")).collect();
                    trees.push(format!("({}{children})", if rule.contains('@') { "action" } else { rule }));
                    let Action::Go(next) = self.states[*states.last().unwrap()][rule] else { unreachable!() };
                    states.push(next);
                }
            }
        }
    }
}

fn unescape(text: &str) -> String {
    text.replace("&quot;", "\"").replace("&lt;", "<").replace("&gt;", ">").replace("&amp;", "&")
}
