//! The decisions of the reading that has won, for the parser to follow.

use alloc::vec::Vec;
use core::ops::Range;

use super::history::{Event, HistoryId};
use super::{Front, Scout};
use crate::input::Fresh;
use crate::tables::GuardId;
use crate::tokens::Lexeme;

#[derive(Default)]
pub struct Script {
    /// The indices of the tokens that it covers. They are stored as it reads them. After the accept it covers all.
    pub tokens: Range<u32>,
    pub moves: Vec<Move>,
    /// For each fork on the way, the next one last.
    choices: Vec<u16>,
    /// The guards that pass, each with the index of its move, in order. The others fail.
    passed: Vec<(u32, GuardId)>,
    /// Room to work in.
    events: Vec<Event>,
    pending: Vec<HistoryId>,
    fresh: Vec<Fresh>,
}

#[derive(Clone, Copy)]
pub enum Move {
    Take,
    Skip,
    Insert(u16),
    /// Follows the shortest way out until it has passed one missing thing.
    Complete,
}

impl Script {
    /// At a fork. There is no choice beyond the end of the script.
    #[inline]
    pub fn next_choice(&mut self) -> Option<u16> {
        self.choices.pop()
    }

    pub fn passes(&self, guard: GuardId, nth_move: usize) -> bool {
        // A written `$` is no move of its own.
        let nth_move = nth_move.min(self.moves.len() - 1) as u32;
        let from = self.passed.partition_point(|&(nth, _)| nth < nth_move);
        self.passed[from..].iter().take_while(|&&(nth, _)| nth == nth_move).any(|&(_, other)| other == guard)
    }
}

impl Scout<'_, '_> {
    /// Writes the script of a front's first reading, and makes the stored tokens the ones that it read.
    pub fn adopt(mut self, front: Front) {
        let (_, place) = self.first_reading(front);
        self.list_events(front);
        let Script { tokens, moves, choices, passed, events, fresh, .. } = &mut self.memory.script;
        moves.clear();
        choices.clear();
        passed.clear();
        fresh.clear();
        let mut stored = self.first_token;
        for event in events.drain(..).rev() {
            match event {
                Event::Stored(count) | Event::SkipStored(count) => {
                    let each = if event == Event::Stored(count) { Move::Take } else { Move::Skip };
                    moves.resize(moves.len() + count as usize, each);
                    stored += count;
                }
                Event::Token(id) | Event::Skip(id) => {
                    moves.push(if event == Event::Token(id) { Move::Take } else { Move::Skip });
                    let taken = self.memory.taken[id.0 as usize];
                    if taken.is_stored {
                        self.input.rename(stored, taken.fresh.token.kind);
                        stored += 1;
                    } else {
                        fresh.push(taken.fresh);
                    }
                }
                Event::Insert(kind) => moves.push(Move::Insert(kind)),
                Event::Complete => moves.push(Move::Complete),
                Event::Choice(choice) => choices.push(choice),
                Event::Passed(guard) => passed.push((moves.len() as u32, guard)),
                Event::Close(_) | Event::Within(_) => {}
            }
        }
        choices.reverse();
        *tokens = self.first_token..if front.is_accepted() { u32::MAX } else { stored + fresh.len() as u32 };
        self.input.rewrite(stored, fresh, place.track);
    }

    /// The tokens that a front's first reading has consumed. Those that it made up are empty.
    pub fn tokens_read(&mut self, front: Front) -> Vec<Lexeme> {
        self.list_events(front);
        let (mut index, mut tokens) = (self.first_token as usize, Vec::new());
        for event in self.memory.script.events.drain(..).rev() {
            match event {
                Event::Stored(count) => {
                    tokens.extend((index..index + count as usize).map(|index| self.input.tokens.get(index)));
                    index += count as usize;
                }
                Event::Token(id) => {
                    tokens.push(self.memory.taken[id.0 as usize].fresh.token);
                    index += 1;
                }
                Event::SkipStored(count) => index += count as usize,
                Event::Skip(_) => index += 1,
                Event::Insert(kind) => tokens.push(Lexeme { kind, start: 0, end: 0 }),
                _ => {}
            }
        }
        tokens
    }

    fn list_events(&mut self, front: Front) {
        let (reading, _) = self.first_reading(front);
        let (runner, Script { events, pending, .. }) = (&mut self.memory.runner, &mut self.memory.script);
        runner.histories.list_backwards(reading.history, events, pending);
        for caller in runner.graph.way_down(reading.frame) {
            runner.histories.list_backwards(caller.history, events, pending);
        }
    }
}
