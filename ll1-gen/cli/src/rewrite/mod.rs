//! The classic transformations towards LL(1), for people to read. They keep the language, not the trees.
//!
//! The generator does not use them: it has its own way, which keeps the trees too.

mod declarations;
mod draft;
mod factoring;
mod layers;
mod left_recursion;
mod text;

use ll1_gen::tooling::grammar::{Grammar, RuleId};

use draft::Draft;

pub struct Rewritten {
    /// A grammar file in the notation of the original.
    pub text: String,
    /// Operator rules that are left as written, since plain rules could not say what their precedence forbids.
    pub kept: Vec<RuleId>,
}

pub enum Refusal {
    /// A reachable rule derives no sentence, so its recursion has no other form.
    Unproductive,
    /// The budget ran out on this rule.
    TooLarge(RuleId),
}

pub fn rewrite(grammar: &Grammar) -> Result<Rewritten, Refusal> {
    let mut draft = Draft::new(grammar)?;
    let precedence = draft.layer_operators(grammar);
    draft.remove_left_recursion()?;
    for rule in draft.rules.ids().filter(|&rule| !draft.rules[rule].is_frozen).collect::<Vec<_>>() {
        draft.left_factor(rule);
    }
    draft.remove_unproductive();
    Ok(Rewritten { text: text::grammar_file(grammar, &draft, &precedence.spent), kept: precedence.kept })
}
