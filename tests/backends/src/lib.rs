//! Every shipped grammar and a batch of random ones, compiled with both back ends.

pub mod random;

use std::collections::VecDeque;

use ll1_rt::{Element, Errors, Language, Node, Parser, View};

/// Calls [`Comparison::compare`] for each grammar.
pub trait Comparison {
    /// `source` is the text of the grammar, and `name` its file stem.
    fn compare<T: Language, D: Language>(
        &mut self,
        name: &str,
        source: &str,
        table: Parser<T>,
        descent: Parser<D>,
    );
}

/// What an accessor of `partial` finds, and what that of `ast` does if the node has no errors.
pub type Findings<'a, L> = Vec<(Vec<Element<'a, L>>, Option<Vec<Element<'a, L>>>)>;

/// Calls [`Inspection::inspect`] for each random grammar.
pub trait Inspection {
    /// `accessors` calls all that a node has.
    fn inspect<L: Language>(
        &mut self,
        source: &str,
        parser: Parser<L>,
        accessors: fn(Node<'_, L>) -> Findings<'_, L>,
    );
}

fn elements<'a, V: View<'a>>(views: impl IntoIterator<Item = V>) -> Vec<Element<'a, V::Language>> {
    views.into_iter().map(|view| view.syntax().into()).collect()
}

include!(concat!(env!("OUT_DIR"), "/all.rs"));

/// All that can be seen of a parse, in a form that does not depend on the types of its module.
pub fn outcome<L: Language>(parser: Parser<L>, text: &str) -> (String, Vec<String>, Errors) {
    let (tree, errors) = parser.parse_recovering(text);
    assert_eq!(parser.parse(text).is_ok(), errors.is_empty(), "{text:?}");
    let tokens = tree.tokens().map(|token| format!("{} {:?}", token.name(), token.span())).collect();
    (tree.sexp().to_string(), tokens, errors)
}

/// The shortest texts of a random grammar that go wrong at their last token if at all.
pub fn short_texts<L: Language>(parser: Parser<L>, count: usize) -> Vec<String> {
    let (mut texts, mut pending) = (Vec::new(), VecDeque::from([String::new()]));
    while let Some(text) = pending.pop_front().filter(|_| texts.len() < count) {
        if first_error(parser, &text).is_none_or(|offset| offset >= text.trim_end().len()) {
            pending.extend(random::WORDS.map(|word| format!("{text}{word} ")));
        }
        texts.push(text);
    }
    texts
}

/// Where the exact driver fails. A listener does not recover, which makes this quick.
pub fn first_error<L: Language>(parser: Parser<L>, text: &str) -> Option<usize> {
    parser.listen(text, |_| Ok::<_, Errors>(())).err().map(|errors| errors.as_slice()[0].span.start)
}
