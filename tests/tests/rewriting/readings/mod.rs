//! Texts that can be read in several ways: `%lookahead` and `%contextual`.

mod cases;
mod earley;
mod lexicon;
mod random;
mod reference;
mod scale;

use ll1_rt::{Errors, Parser, Tree, Untyped};

use crate::Outcome;

impl Outcome {
    #[track_caller]
    fn with_parser<T>(&self, run: impl FnOnce(Parser<'_, Untyped>) -> T) -> T {
        let Some(compiled) = &self.compiled else { panic!("{}{}", self.source, self.report()) };
        compiled.with_tables(|tables| run(Parser::new(tables, 0)))
    }

    #[track_caller]
    fn errors(&self, text: &str) -> Errors {
        self.with_parser(|parser| parser.parse(text).err().unwrap_or_default())
    }
}

/// The text of each node of this kind that has no error in it.
fn sound_nodes<'a>(tree: &'a Tree<'_, Untyped>, kind: &str) -> Vec<&'a str> {
    let nodes = tree.root().descendants().filter(|node| node.name() == kind && !node.has_errors());
    nodes.map(|node| node.text()).collect()
}
