//! Alternatives that need more text after a written `$`.

use super::Subject;
use crate::analysis::{BnfSymbol, Implications, NonterminalSet, Occurrence};
use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::TerminalId;

impl Subject<'_> {
    pub(super) fn report_text_after_end(&self, diagnostics: &mut Vec<Diagnostic>) {
        let productive = self.deriving_only(|_| true);
        let can_leave_input = self.deriving_only(|terminal| terminal != TerminalId::END);
        let can_follow_end = self.deriving_only(|terminal| terminal == TerminalId::END);
        let never = |occurrence: &Occurrence, able: &NonterminalSet| {
            occurrence.is_in(&productive) && !occurrence.is_in(able)
        };
        let is_end = |occurrence: &Occurrence| occurrence.symbol == BnfSymbol::Terminal(TerminalId::END);
        let needs_text =
            |it: &&Occurrence| (it.nonterminal().is_none() && !is_end(it)) || never(it, &can_follow_end);
        for production in self.bnf.productions.iter().filter(|it| self.reachable.contains(it.lhs)) {
            let mut rest = production.rhs.iter();
            if let Some(end) = rest.find(|it| is_end(it) || never(it, &can_leave_input))
                && let Some(more) = rest.find(needs_text)
            {
                let message = "this can never match, because it comes after the end of input";
                let warning =
                    Diagnostic::new(Code::AfterEnd, more.span, message).also(end.span, "the input ends here");
                diagnostics.push(warning.help("for a dollar sign in the text, write `\"$\"`"));
            }
        }
    }

    /// The nonterminals that have a sentence of such terminals alone.
    fn deriving_only(&self, is_allowed: fn(TerminalId) -> bool) -> NonterminalSet {
        let fits =
            |it: &Occurrence| !matches!(it.symbol, BnfSymbol::Terminal(terminal) if !is_allowed(terminal));
        Implications::of(&self.bnf, &|production| {
            production.rhs.iter().all(fits).then(|| production.nonterminals().collect())
        })
        .solve()
    }
}
