//! Lays out all the DFAs of a grammar as the one table that [`ll1_rt::tables::LexerTables`] describes.

use ll1_grammar::grammar::{TerminalId, TerminalSet};
use ll1_grammar::support::Id;
use ll1_rt::tables::{Accept, LOST, LexerState, NO_PROBE, TRAP};

use super::alphabet::{Alphabet, LineBreak, NON_ASCII};
use super::dfa::{DEAD, Dfa, State};

/// The arrays of [`ll1_rt::tables::LexerTables`].
pub struct Table {
    pub first_inner: LexerState,
    pub byte_columns: [u32; 256],
    pub ranges: Vec<[u8; 6]>,
    pub transitions: Vec<[u8; 2]>,
    pub accepts: Vec<[u8; 4]>,
    pub runners_up: Vec<(LexerState, Accept)>,
    pub probes: Vec<LexerState>,
    pub has_line_starts: bool,
}

/// Numbers the states of each DFA as it is added.
pub struct Numbering<'a> {
    alphabet: &'a Alphabet,
    /// The classes that have a character beyond ASCII.
    wide_classes: Vec<usize>,
    first_inner: LexerState,
    /// The modes come first.
    parts: Vec<Part>,
    /// By state.
    accepts: Vec<Accept>,
    runners_up: Vec<(LexerState, Accept)>,
}

struct Part {
    dfa: Dfa,
    start: LexerState,
    /// The states of the DFA that have a twin, in order.
    twinned: Vec<u16>,
    first_twin: LexerState,
}

/// What a DFA accepts when it is only asked whether it does.
const ANY_KIND: u16 = 1;

/// The next state by class, and then in the columns for lead bytes and for continuation bytes.
type Row = Vec<LexerState>;

impl<'a> Numbering<'a> {
    /// None if there are too many states to number.
    pub fn new(alphabet: &'a Alphabet, modes: Vec<Dfa>) -> Option<Self> {
        let mut wide_classes: Vec<_> = alphabet.ranges_beyond_ascii().iter().map(|range| range.1).collect();
        wide_classes.sort_unstable();
        wide_classes.dedup();
        let mut numbering = Self {
            alphabet,
            wide_classes,
            first_inner: LOST + 1,
            parts: Vec::new(),
            accepts: Vec::new(),
            runners_up: Vec::new(),
        };
        let twins: Vec<_> = modes.iter().map(|mode| numbering.after_first_byte(mode)).collect();
        numbering.accepts.resize(
            usize::from(numbering.first_inner) + twins.iter().map(Vec::len).sum::<usize>(),
            Accept::NOTHING,
        );
        for (dfa, twinned) in modes.into_iter().zip(twins) {
            let (start, first_twin) = (numbering.number(&dfa)?, numbering.first_inner);
            numbering.first_inner += twinned.len() as u16;
            numbering.parts.push(Part { dfa, start, twinned, first_twin });
        }
        Some(numbering)
    }

    /// Adds a DFA that only the exact lexer runs, and returns its start.
    pub fn add(&mut self, dfa: Dfa) -> Option<LexerState> {
        let start = self.number(&dfa)?;
        self.parts.push(Part { dfa, start, twinned: Vec::new(), first_twin: TRAP });
        self.label(
            self.parts.len() - 1,
            &[Accept { kind: ANY_KIND, ..Accept::NOTHING }],
            &TerminalSet::new(),
            0,
        );
        Some(start)
    }

    /// The start state of the DFA with this index.
    pub fn start(&self, part: usize) -> LexerState {
        self.parts[part].start
    }

    /// Says what the DFA with this index accepts where each of its regexes wins.
    pub fn label(&mut self, part: usize, by_regex: &[Accept], contextual: &TerminalSet, first_regex: usize) {
        let Part { dfa, start, twinned, first_twin } = &self.parts[part];
        let accept = |state: &State| state.accepted.first().map_or(Accept::NOTHING, |&regex| by_regex[regex]);
        for (index, state) in dfa.states.iter().enumerate() {
            self.accepts[usize::from(*start) + index] = accept(state);
            let is_contextual =
                |regex: usize| contextual.contains(TerminalId::new(by_regex[regex].kind.into()));
            // Those after a regex are kept too, so that a message can say what else a text looks like.
            let is_kept = |winner: usize| is_contextual(winner) || winner >= first_regex;
            for pair in state.accepted.windows(2).take_while(|pair| is_kept(pair[0])) {
                self.runners_up.push((start + index as u16, by_regex[pair[1]]));
            }
        }
        for (index, &state) in twinned.iter().enumerate() {
            self.accepts[usize::from(*first_twin) + index] = accept(&dfa.states[usize::from(state)]);
        }
    }

    pub fn finish(self) -> Table {
        let (rows, classes) = (self.rows(), self.alphabet.class_count);
        let mut transitions = vec![[0; 2]; rows.len() * (classes + 2)];
        for (state, row) in rows.iter().enumerate() {
            let (cells, mut cell) = (&mut transitions[..], state);
            for next in row {
                cells[cell] = next.to_le_bytes();
                cell += rows.len();
            }
        }
        let column = |byte: usize| match byte {
            0x00..0x80 => self.alphabet.class_of(byte as u32),
            0x80..0xC0 => classes + 1,
            _ => classes,
        };
        let range = |&(start, class): &(u32, usize)| {
            let ([a, b, c, d], [low, high]) = (start.to_le_bytes(), (class as u16).to_le_bytes());
            [a, b, c, d, low, high]
        };
        Table {
            first_inner: self.first_inner,
            byte_columns: std::array::from_fn(|byte| (column(byte) * rows.len()) as u32),
            ranges: self.alphabet.ranges_beyond_ascii().iter().map(range).collect(),
            transitions,
            accepts: self.accepts.iter().map(|accept| accept.to_bytes()).collect(),
            probes: self.probes(),
            has_line_starts: self.alphabet.knows_lines,
            runners_up: self.runners_up,
        }
    }

    fn number(&mut self, dfa: &Dfa) -> Option<LexerState> {
        let start = self.accepts.len();
        self.accepts.resize(start + dfa.states.len(), Accept::NOTHING);
        // The fast lexer compares states as signed numbers.
        i16::try_from(self.accepts.len()).ok().map(|_| start as u16)
    }

    fn probes(&self) -> Vec<LexerState> {
        let mut probes = vec![NO_PROBE; self.accepts.len()];
        for part in &self.parts {
            let inner = (0..part.dfa.states.len() as u16).zip(part.start..);
            for (state, number) in inner.chain(part.twinned.iter().copied().zip(part.first_twin..)) {
                if let Some(probe) = part.dfa.states[usize::from(state)].probe {
                    probes[usize::from(number)] = part.start + probe;
                }
            }
        }
        if probes.iter().all(|&probe| probe == NO_PROBE) { Vec::new() } else { probes }
    }

    /// The states that the first byte of a token can lead to.
    fn after_first_byte(&self, mode: &Dfa) -> Vec<u16> {
        let mut is_reached = vec![false; mode.states.len()];
        for start in &mode.states[..mode.starts().len()] {
            let ascii = (0..NON_ASCII).map(|byte| start.next[self.alphabet.class_of(byte)]);
            for next in ascii.chain(self.after_lead_byte(start)) {
                if next != DEAD {
                    is_reached[usize::from(next)] = true;
                }
            }
        }
        (0..is_reached.len()).filter(|&state| is_reached[state]).map(|state| state as u16).collect()
    }

    /// Where every character beyond ASCII leads, if they agree.
    fn after_lead_byte(&self, state: &State) -> Option<u16> {
        let next = state.next[self.wide_classes[0]];
        self.wide_classes.iter().all(|&class| state.next[class] == next).then_some(next)
    }

    fn rows(&self) -> Vec<Row> {
        let mut rows = vec![Row::new(); self.accepts.len()];
        for part in &self.parts {
            let restart = self.restart_row(part, LineBreak::None, TRAP);
            for (index, state) in (0..).zip(&part.dfa.states) {
                let (number, mut row) = match state.after {
                    LineBreak::None => (part.start + index, restart.clone()),
                    after => (part.start + index, self.restart_row(part, after, TRAP)),
                };
                self.trap_unless_it_ends(&mut row, part, index);
                self.overlay(&mut row, state, &|next| part.start + next);
                row[self.alphabet.class_count + 1] = number;
                rows[usize::from(number)] = row;
            }
            for (&state, twin) in part.twinned.iter().zip(part.first_twin..) {
                rows[usize::from(twin)] = rows[usize::from(part.start + state)].clone();
            }
        }
        // The guesses: one bad byte was the end of a token, and two are the inside of a string.
        let main = &self.parts[0];
        rows[usize::from(TRAP)] = self.restart_row(main, LineBreak::None, LOST);
        rows[usize::from(LOST)] = rows[usize::from(main.start + self.widest_loop(&main.dfa))].clone();
        rows
    }

    /// The row that begins a token, by going to a twin.
    fn restart_row(&self, part: &Part, after: LineBreak, on_failure: LexerState) -> Row {
        let mut row = vec![on_failure; self.alphabet.class_count + 2];
        let twin =
            |next| part.twinned.binary_search(&next).map_or(TRAP, |index| part.first_twin + index as u16);
        self.overlay(&mut row, &part.dfa.states[usize::from(after != LineBreak::None)], &twin);
        if after == LineBreak::Return {
            let line_feed = self.alphabet.class_of('\n'.into());
            row[line_feed] = twin(part.dfa.states[0].next[line_feed]);
        }
        row
    }

    /// Leaves only the columns before which a state has a match that the fast lexer can end.
    fn trap_unless_it_ends(&self, row: &mut [LexerState], part: &Part, state: u16) {
        let can_end =
            |state: u16| state != DEAD && self.accepts[usize::from(part.start + state)].is_plain_match();
        if part.dfa.states[usize::from(state)].probe.is_none() {
            if !can_end(state) {
                row.fill(TRAP);
            }
            return;
        }
        for class in (0..self.alphabet.class_count).filter(|&class| !can_end(part.dfa.verdict(state, class)))
        {
            row[class] = TRAP;
            if self.wide_classes.contains(&class) {
                row[self.alphabet.class_count] = TRAP;
            }
        }
    }

    /// Writes the live transitions of a state over a row.
    fn overlay(&self, row: &mut [LexerState], state: &State, number: &dyn Fn(u16) -> LexerState) {
        for (class, &next) in state.next.iter().enumerate() {
            if next != DEAD {
                row[class] = number(next);
            }
        }
        match self.after_lead_byte(state) {
            Some(DEAD) => {}
            next => row[self.alphabet.class_count] = next.map_or(TRAP, number),
        }
    }

    /// The state that the most ASCII characters lead back to.
    fn widest_loop(&self, dfa: &Dfa) -> u16 {
        let classes: Vec<_> = (0..NON_ASCII).map(|byte| self.alphabet.class_of(byte)).collect();
        let width = |&state: &u16| match &dfa.states[usize::from(state)].next {
            next if next.contains(&state) => classes.iter().filter(|&&class| next[class] == state).count(),
            _ => 0,
        };
        (0..dfa.states.len() as u16).max_by_key(width).unwrap_or(0)
    }
}
