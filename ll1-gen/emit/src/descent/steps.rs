//! Each row of the parse table as Rust with holes, where the rows that it leads to will go.

use std::collections::HashMap;

use ll1_grammar::grammar::{KindId, TerminalSet};
use ll1_grammar::support::Id;
use ll1_pipeline::Compiled;
use ll1_rt::tables::{Action, RowId};

use crate::names::KindNames;

pub enum Piece {
    Code(String),
    /// Go on with this row. It is the last thing in its block.
    Goto(RowId),
    Open,
    Close,
}

pub struct Steps<'a> {
    pub compiled: &'a Compiled,
    pub kinds: &'a KindNames,
    /// By entry row.
    pub functions: &'a HashMap<RowId, String>,
    pub needs: Needs,
}

/// What a grammar needs the runtime's scout for.
#[derive(Clone, Copy)]
pub struct Needs {
    pub has_doubts: bool,
    pub has_forks: bool,
}

const GIVE_UP: &str = "return Err(GiveUp)";

impl Steps<'_> {
    pub fn row(&self, number: RowId) -> Vec<Piece> {
        let table = &self.compiled.table;
        let mut pieces = Vec::new();
        if let Some(action) = self.forced_action(number) {
            self.action(number, action, &mut pieces);
            return pieces;
        }
        let row = table.row(number);
        let mut arms = self.distinct_arms(number);
        if arms.is_empty() {
            return vec![Piece::Code(format!("{GIVE_UP};"))];
        }
        if let [(tokens, action)] = &arms[..] {
            let pattern = self.pattern(tokens);
            if let (Action::Shift(next), 1) = (action, tokens.len()) {
                pieces.push(Piece::Code(format!("p.expect({pattern})?;")));
                pieces.extend(self.after_token(*next));
            } else {
                pieces.push(Piece::Code(format!("if !matches!(p.peek(), {pattern}) {{ {GIVE_UP}; }}")));
                self.action(number, *action, &mut pieces);
            }
            return pieces;
        }
        // An ending needs no look at the token: one that cannot follow is refused before it is consumed.
        // So endings go last, and the widest last of all. No arm is without tokens.
        arms.sort_by_cached_key(|(tokens, action)| {
            (if is_ending(action) { tokens.len() } else { 0 }, tokens.iter().next().map_or(0, Id::index))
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

    pub fn successors(&self, row: RowId) -> Vec<RowId> {
        let mut successors = Vec::new();
        for piece in self.row(row) {
            if let Piece::Goto(next) = piece {
                successors.push(next);
            }
        }
        successors
    }

    /// Tokens whose shifts lead to one row, but for rows that do nothing, share an arm.
    fn distinct_arms(&self, row: RowId) -> Vec<(TerminalSet, Action)> {
        let table = &self.compiled.table;
        let mut arms: Vec<(TerminalSet, Action)> = Vec::new();
        let mut places = HashMap::new();
        for (tokens, action) in table.row(row).arms_with_tokens() {
            let mut action = *action;
            if let Action::Shift(next) = &mut action
                && let Some(Action::Goto(after)) = self.forced_action(*next)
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

    fn action(&self, row: RowId, action: Action, pieces: &mut Vec<Piece>) {
        let table = &self.compiled.table;
        let code = |text: &str| Piece::Code(text.to_owned());
        match action {
            Action::Shift(next) => {
                pieces.push(code("p.bump();"));
                pieces.extend(self.after_token(next));
            }
            Action::Goto(next) => pieces.push(Piece::Goto(next)),
            Action::Close(kind, _, next) => {
                let kind = &self.kinds.nodes[KindId::new(kind.index())];
                pieces.extend([code(&format!("p.close(Node::{kind}, start);")), Piece::Goto(next)]);
            }
            Action::Return(exit) if table.row(row).exits > 1 => {
                pieces.push(code(&format!("return Ok({});", exit.0)))
            }
            Action::Return(_) | Action::Accept => pieces.push(code("return Ok(());")),
            Action::Missing(..) => pieces.push(code(&format!("{GIVE_UP};"))),
            Action::Guard { guard, pass, fail } => {
                pieces.extend([
                    code(&format!("if p.sees({})", guard.0)),
                    Piece::Open,
                    Piece::Goto(pass),
                    Piece::Close,
                ]);
                let otherwise = fail.map_or_else(|| code(&format!("{GIVE_UP};")), Piece::Goto);
                pieces.extend([code("else"), Piece::Open, otherwise, Piece::Close]);
            }
            Action::Fork { first, choices } => {
                let choices: Vec<_> = (0..choices).map(|choice| first.choice(choice)).collect();
                switch(&format!("p.fork({}, start)?", row.0), &choices, pieces);
            }
            Action::Call(site) => {
                if self.needs.has_doubts || self.needs.has_forks {
                    pieces.push(code(&format!("p.call_site({}, start);", site.0)));
                }
                let exits = table.exits_of(site);
                let callee = format!("{}(p, start)?", self.functions[&exits[0].entry]);
                match exits {
                    [only] => pieces.extend([code(&format!("{callee};")), Piece::Goto(only.resume)]),
                    _ => switch(&callee, &exits.iter().map(|exit| exit.resume).collect::<Vec<_>>(), pieces),
                }
            }
        }
    }

    /// The one action of a row that needs no look at the next token: if that token is wrong, a later
    /// row will find it so before it is consumed.
    pub fn forced_action(&self, row: RowId) -> Option<Action> {
        let row = self.compiled.table.row(row);
        match row.arms[..] {
            [(ref tokens, action)] if !row.refuses && !tokens.is_empty() => {
                Some(action).filter(|action| action.is_silent())
            }
            _ => None,
        }
    }

    /// Goes on in a row once a token has been consumed.
    fn after_token(&self, next: RowId) -> [Piece; 2] {
        let decide =
            if self.needs.has_doubts { format!("p.decide({}, start)?;", next.0) } else { String::new() };
        [Piece::Code(decide), Piece::Goto(next)]
    }

    fn pattern(&self, tokens: &TerminalSet) -> String {
        tokens
            .iter()
            .map(|token| format!("Token::{}", self.kinds.tokens[token]))
            .collect::<Vec<_>>()
            .join(" | ")
    }
}

fn is_ending(action: &Action) -> bool {
    matches!(action, Action::Close(..) | Action::Goto(_) | Action::Return(_))
}

/// Goes on in the row whose index is the value of an expression.
fn switch(expression: &str, rows: &[RowId], pieces: &mut Vec<Piece>) {
    pieces.extend([Piece::Code(format!("match {expression}")), Piece::Open]);
    for (index, &row) in rows.iter().enumerate() {
        let pattern = if index + 1 == rows.len() { "_".to_owned() } else { index.to_string() };
        pieces.extend([Piece::Code(format!("{pattern} =>")), Piece::Open, Piece::Goto(row), Piece::Close]);
    }
    pieces.push(Piece::Close);
}
