//! Each row of the parse table as Rust with holes, where the rows that it leads to will go.

use std::collections::HashMap;

use ll1_rt::tables::Action;

use crate::emit::names::KindNames;
use crate::grammar::{KindId, TerminalId, TerminalSet};
use crate::pipeline::Compiled;
use crate::support::Id;

pub enum Piece {
    Code(String),
    /// Go on with this row. It is the last thing in its block.
    Goto(u16),
    Open,
    Close,
}

pub struct Steps<'a> {
    pub compiled: &'a Compiled,
    pub kinds: &'a KindNames,
    /// By entry row.
    pub functions: &'a HashMap<u16, String>,
}

const GIVE_UP: &str = "return Err(GiveUp)";

impl Steps<'_> {
    pub fn row(&self, number: u16) -> Vec<Piece> {
        let table = &self.compiled.table;
        let mut pieces = Vec::new();
        if let Some(action) = table.forced_action(number) {
            self.action(number, action, &mut pieces);
            return pieces;
        }
        let row = &table.rows[usize::from(number)];
        if self.softens(number) {
            pieces.push(Piece::Code(format!("p.soften({number})?;")));
        }
        let mut arms = self.distinct_arms(number);
        if arms.is_empty() {
            return vec![Piece::Code(format!("{GIVE_UP};"))];
        }
        if let [(tokens, action)] = &arms[..] {
            let pattern = self.pattern(tokens);
            if let (Action::Shift(next), 1) = (action, tokens.len()) {
                pieces.extend([Piece::Code(format!("p.expect({pattern})?;")), Piece::Goto(*next)]);
            } else {
                pieces.push(Piece::Code(format!("if !matches!(p.peek(), {pattern}) {{ {GIVE_UP}; }}")));
                self.action(number, *action, &mut pieces);
            }
            return pieces;
        }
        // An ending needs no look at the token: one that cannot follow is refused before it is consumed.
        let is_ending =
            |action: &Action| matches!(action, Action::Close(..) | Action::Goto(_) | Action::Return(_));
        arms.sort_by_key(|(tokens, action)| {
            (is_ending(action), is_ending(action).then(|| tokens.len()), tokens.iter().next())
        });
        let has_default = !row.refuses && arms.last().is_some_and(|(_, action)| is_ending(action));
        pieces.extend([Piece::Code("match p.peek()".to_owned()), Piece::Open]);
        for (index, (tokens, action)) in arms.iter().enumerate() {
            let pattern =
                if has_default && index + 1 == arms.len() { "_".to_owned() } else { self.pattern(tokens) };
            pieces.extend([Piece::Code(format!("{pattern} =>")), Piece::Open]);
            self.action(number, *action, &mut pieces);
            pieces.push(Piece::Close);
        }
        if !has_default {
            pieces.push(Piece::Code(format!("_ => {GIVE_UP},")));
        }
        pieces.push(Piece::Close);
        pieces
    }

    pub fn successors(&self, row: u16) -> Vec<u16> {
        let target = |piece| if let Piece::Goto(next) = piece { Some(next) } else { None };
        self.row(row).into_iter().filter_map(target).collect()
    }

    /// Tokens whose shifts lead to one row, but for rows that do nothing, share an arm.
    fn distinct_arms(&self, row: u16) -> Vec<(TerminalSet, Action)> {
        let table = &self.compiled.table;
        let mut arms: Vec<(TerminalSet, Action)> = Vec::new();
        let mut places = HashMap::new();
        for (tokens, action) in table.rows[usize::from(row)].arms_with_tokens() {
            let mut action = *action;
            if let Action::Shift(next) = &mut action
                && let Some(Action::Goto(after)) = table.forced_action(*next)
            {
                *next = after;
            }
            let place = *places.entry(action).or_insert_with(|| arms.len());
            match arms.get_mut(place) {
                Some((shared, _)) => _ = shared.insert_all(tokens),
                None => arms.push((tokens.clone(), action)),
            }
        }
        arms
    }

    fn action(&self, row: u16, action: Action, pieces: &mut Vec<Piece>) {
        let table = &self.compiled.table;
        let code = |text: &str| Piece::Code(text.to_owned());
        match action {
            Action::Shift(next) => pieces.extend([code("p.bump();"), Piece::Goto(next)]),
            Action::Goto(next) => pieces.push(Piece::Goto(next)),
            Action::Close(kind, next) => {
                let kind = &self.kinds.nodes[KindId::new(kind.into())];
                pieces.extend([code(&format!("p.close(Node::{kind}, start);")), Piece::Goto(next)]);
            }
            Action::Return(exit) if table.rows[usize::from(row)].exits > 1 => {
                pieces.push(code(&format!("return Ok({exit});")))
            }
            Action::Return(_) | Action::Accept => pieces.push(code("return Ok(());")),
            Action::Lack(..) => pieces.push(code(&format!("{GIVE_UP};"))),
            Action::Guard { guard, pass, fail } => {
                pieces.extend([
                    code(&format!("if p.sees({guard})")),
                    Piece::Open,
                    Piece::Goto(pass),
                    Piece::Close,
                ]);
                let otherwise = fail.map_or_else(|| code(&format!("{GIVE_UP};")), Piece::Goto);
                pieces.extend([code("else"), Piece::Open, otherwise, Piece::Close]);
            }
            Action::Call(call) => {
                let callee = format!("{}(p, start)?", self.functions[&call.entry]);
                let returns = table.returns_of(call);
                if let &[next] = returns {
                    return pieces.extend([code(&format!("{callee};")), Piece::Goto(next)]);
                }
                pieces.extend([code(&format!("match {callee}")), Piece::Open]);
                for (exit, &next) in returns.iter().enumerate() {
                    let pattern = if exit + 1 == returns.len() { "_".to_owned() } else { exit.to_string() };
                    pieces.extend([
                        code(&format!("{pattern} =>")),
                        Piece::Open,
                        Piece::Goto(next),
                        Piece::Close,
                    ]);
                }
                pieces.push(Piece::Close);
            }
        }
    }

    /// Whether the row treats some soft keyword otherwise than the token that it may be read as.
    fn softens(&self, row: u16) -> bool {
        let Compiled { grammar, table, .. } = self.compiled;
        let differs = |keyword: TerminalId, other| table.action(row, keyword) != table.action(row, other);
        grammar
            .terminals
            .entries()
            .any(|(keyword, terminal)| terminal.soft.is_some_and(|(other, _)| differs(keyword, other)))
    }

    fn pattern(&self, tokens: &TerminalSet) -> String {
        tokens
            .iter()
            .map(|token| format!("Token::{}", self.kinds.tokens[token]))
            .collect::<Vec<_>>()
            .join(" | ")
    }
}
