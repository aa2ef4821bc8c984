//! Finds the fix for each conflict, and offers it only once it has been tried.
//!
//! [`precedence`], `%greedy` and [`guards`] each propose edits, in that order, and the first that passes its [`trial`] is
//! offered. If none does, or the budget is spent, the fix is [`lookahead`], which loses no sentence.

mod edits;
mod guards;
mod lookahead;
mod lost;
mod operators;
mod precedence;
mod simulator;
mod telling_apart;
mod trial;
mod variant;

pub use edits::Editor;
pub use lookahead::for_given_up;

use ll1_grammar::diagnostic::{Diagnostic, Edit};
use ll1_grammar::grammar::Grammar;
use ll1_tables::automata::{Automata, Label, PositionId, Sets};
use ll1_tables::parser::{Conflict, Remedy, Way};

use self::trial::Trials;
use self::variant::Variant;
use super::causes::Cause;
use super::example::{Examples, Shortest, pieces};
use super::network::Choice;
use super::wording::Wording;

/// A cause, with what its report shows.
pub struct Case<'a> {
    pub cause: &'a Cause<'a>,
    /// One for each of the cause's ways.
    pub choices: &'a [Choice],
    /// The choices that are shown, in order.
    pub shown: Vec<(PositionId, Way)>,
    pub examples: Examples,
}

/// Adds help and fixes to the report of each case.
pub fn add_fixes(
    wording: &Wording,
    automata: &Automata,
    shortest: &Shortest,
    conflicts: &[Conflict],
    cases: &[Case],
    reports: &mut [Diagnostic],
) {
    let grammar = wording.grammar;
    let mut obstacles = Vec::new();
    let Some(original) = Variant::new(grammar.clone(), grammar, &mut obstacles) else {
        for (case, report) in cases.iter().zip(reports) {
            for obstacle in &obstacles {
                report.notes.push(format!("`%lookahead` cannot help: {}", obstacle.message));
            }
            match obstacles.first() {
                Some(obstacle) => report.help.extend_from_slice(&obstacle.help),
                None => report.help.push(advice(automata, case).unwrap_or(SHARE_RULES).to_owned()),
            }
        }
        return;
    };
    let (sets, editor) = (Sets::new(grammar, automata), Editor::new(grammar));
    let fixer = Fixer { grammar, wording, automata, sets, shortest, editor, conflicts };
    let mut trials = Trials::new(&original, automata, conflicts, cases, shortest.network);

    let passed = fixer.try_proposals(cases, &mut trials);
    for (index, (case, report)) in cases.iter().zip(reports).enumerate() {
        let mut offer = |proposal: &Proposal, variant: &Variant| {
            let tree = picked_tree(wording, case, variant).unwrap_or_default();
            report.add_fix(format!("{}{tree}", proposal.help), proposal.edits.clone());
        };
        let own = passed.iter().find(|passed| passed.case == index);
        let best = own.or_else(|| passed.iter().find(|passed| passed.also_mends(case, &trials)));
        if let Some(best) = best {
            offer(&best.proposal, &best.variant);
        }
        if best.is_none_or(|best| best.proposal.sort == Sort::Guard)
            && let Some(proposal) = fixer.lookahead(case)
        {
            offer(&proposal, &original);
        }
        report.help.extend(fixer.operator_advice(case));
        report.help.extend(advice(automata, case).filter(|_| best.is_none()).map(str::to_owned));
    }
}

const SHARE_RULES: &str =
    "put the choice off: let both use the same rules up to the token that tells them apart";

/// A fix that has not been tried yet.
struct Proposal {
    help: String,
    edits: Vec<Edit>,
    sort: Sort,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Sort {
    Declaration,
    /// It can go stale as the grammar grows, so `%lookahead` is offered as well.
    Guard,
}

/// A proposal that has passed its trial.
struct Passed {
    /// The index of the case that it was made for.
    case: usize,
    proposal: Proposal,
    variant: Variant,
}

struct Fixer<'a> {
    grammar: &'a Grammar,
    automata: &'a Automata,
    wording: &'a Wording<'a>,
    sets: Sets,
    shortest: &'a Shortest<'a>,
    editor: Editor<'a>,
    conflicts: &'a [Conflict],
}

impl Case<'_> {
    fn is_ambiguous(&self) -> bool {
        self.examples.two_trees.is_some()
    }
}

impl Passed {
    /// The help for a guard names a choice of its own report, so it serves no other.
    fn also_mends(&self, case: &Case, trials: &Trials) -> bool {
        self.proposal.sort == Sort::Declaration && trials.is_gone(case, &self.variant, &self.proposal.edits)
    }
}

impl Fixer<'_> {
    /// The budget goes first to where a declaration is likeliest to work.
    fn try_proposals(&self, cases: &[Case], trials: &mut Trials) -> Vec<Passed> {
        let mut queue: Vec<_> = (0..cases.len()).collect();
        queue.sort_by_cached_key(|&index| {
            let rank: usize = match cases[index].cause.first.remedy {
                Some(Remedy::Precedence { .. }) => 0,
                Some(Remedy::Greedy) => 1,
                None => 2,
            };
            (rank, usize::from(!cases[index].is_ambiguous()))
        });
        let mut passed = Vec::<Passed>::new();
        for index in queue {
            let case = &cases[index];
            if trials.is_spent() || passed.iter().any(|passed| passed.also_mends(case, trials)) {
                continue;
            }
            for proposal in self.proposals(case) {
                if let Some(variant) = trials.run(case, &proposal.edits) {
                    passed.push(Passed { case: index, proposal, variant });
                    break;
                }
            }
        }
        passed
    }

    /// Best first.
    fn proposals(&self, case: &Case) -> Vec<Proposal> {
        let mut proposals = Vec::new();
        if matches!(case.cause.first.remedy, Some(Remedy::Precedence { .. })) {
            proposals.extend(self.precedence(case));
        }
        if !case.is_ambiguous() {
            proposals.extend(self.telling_guard(case));
        }
        if case.cause.first.remedy.is_some() {
            let line = format!("%greedy {};", self.editor.tokens(&case.cause.tokens).join(" "));
            proposals.push(Proposal {
                help: format!("to always go on rather than end a rule here, add `{line}`"),
                edits: vec![self.editor.declare(&[line])],
                sort: Sort::Declaration,
            });
        }
        if case.is_ambiguous() {
            proposals.extend(self.preferring_guards(case));
        }
        proposals
    }
}

/// What the author may prefer to `%lookahead`, where no edit can do it for them.
fn advice(automata: &Automata, case: &Case) -> Option<&'static str> {
    let is_guard = |&(position, way): &(PositionId, Way)| matches!(way, Way::Edge(index) if matches!(automata.positions[position].edges[index].label, Label::Guard(_)));
    if case.shown.iter().all(is_guard) {
        Some("to keep the guards, make them exclude each other: at some place they must share no token")
    } else if matches!(case.cause.first.remedy, Some(Remedy::Precedence { .. })) {
        Some("to say how the operators group, give each level a `%left`, `%right` or `%nonassoc` line")
    } else if case.is_ambiguous() {
        Some("to leave the input one tree, remove a choice, or add a token that only one of them has")
    } else {
        None
    }
}

/// A line that shows what becomes of the input with two trees, if the report has one.
fn picked_tree(wording: &Wording, case: &Case, variant: &Variant) -> Option<String> {
    let (parts, derivations) = (case.examples.two_trees.as_ref()?, &case.examples.derivations);
    let tree = variant.tree(&derivations[0].as_ref()?.as_input(wording.grammar, wording.network)?)?;
    let is_picked = |&index: &usize| derivations[index].as_ref().is_some_and(|it| pieces(it) == tree);
    Some(match (0..2).find(is_picked) {
        Some(index) => format!("\nthat picks choice {}: {}", index + 1, wording.tree(&parts[index])),
        None => format!("\nthat builds {}", wording.tree(&tree)),
    })
}
