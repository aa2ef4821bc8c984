//! Text whose tokens a listener has let go. It meets one error at most, so they are lexed again only then, and only
//! back to the bracket that is open.

use alloc::vec::Vec;
use core::ops::Range;

use super::balance::Balance;
use crate::lexer::{BlockLexer, Keeping};
use crate::stacks::StackId;
use crate::tables::{END, Tables};
use crate::tokens::{Lexeme, Tokens};

/// It is cut between tokens into stretches, which are longer the further back they lie. So they are few.
#[derive(Default)]
pub struct Unseen {
    stretches: Vec<Range<u32>>,
}

impl Unseen {
    pub fn extend_to(&mut self, end: u32) {
        self.stretches.push(self.stretches.last().map_or(0, |last| last.end)..end);
        self.stretches.dedup_by(|later, earlier| {
            let can_join = later.end - earlier.start <= end - later.end;
            if can_join {
                earlier.end = later.end;
            }
            can_join
        });
    }

    /// The innermost bracket that is still open after it and so many `closers`.
    pub fn innermost(&self, tables: &Tables<'_>, text: &str, mut closers: usize) -> Option<Lexeme> {
        let mut lexer = BlockLexer::new(&tables.lexer, text, Keeping::OnlyRecent);
        let mut latest_first = self.stretches.iter().rev();
        latest_first.find_map(|stretch| balance(tables, &mut lexer, stretch).innermost(&mut closers))
    }
}

fn balance(tables: &Tables<'_>, lexer: &mut BlockLexer<'_>, stretch: &Range<u32>) -> Balance {
    let (mut balance, mut tokens) = (Balance::default(), Tokens::default());
    lexer.restart(stretch.start as usize, StackId::EMPTY);
    while lexer.exact.position < stretch.end as usize {
        tokens.truncate(0, 0);
        lexer.lex(&mut tokens, BlockLexer::BLOCK);
        let within = tokens.entries.partition_point(|token| token.start < stretch.end && token.kind != END);
        balance.pass_all(tables, &tokens, 0..within);
    }
    balance
}
