//! The errors and warnings of the grammar.

use ll1_gen::tooling::diagnostic::{Diagnostic, Label};
use ll1_rt::LineIndex;

use super::left_out;
use crate::print::shortened;
use crate::report::Page;
use crate::report::html::{Html, html};
use crate::report::symbols::label;

const MAX_PROBLEMS: usize = 200;
const MAX_LABELS: usize = 12;
const MAX_EXAMPLE: usize = 60;
/// How many characters are shown of an underlined piece, and of its line on each side.
const MAX_PIECE: usize = 160;
const MAX_CONTEXT: usize = 50;

pub fn problems(page: &Page) -> Option<Html> {
    let lines = LineIndex::new(&page.grammar.source);
    let mut problems: Vec<_> = page.diagnostics.iter().enumerate().collect();
    problems.sort_by_key(|(_, problem)| !problem.is_error());
    let cards =
        problems.iter().take(MAX_PROBLEMS).map(|&(index, it)| card(&page.grammar.source, &lines, index, it));
    let notice = left_out(MAX_PROBLEMS, problems.len(), "problems", "ll1 check");
    (!problems.is_empty()).then(|| html!("{}{}", cards.collect::<Html>(), notice))
}

fn card(source: &str, lines: &LineIndex, index: usize, problem: &Diagnostic) -> Html {
    let (class, severity) =
        if problem.is_error() { ("blocking", "✕ error") } else { ("open", "! warning") };
    let mut examples: Vec<_> = problem.examples.iter().collect();
    examples.dedup();
    let example = |tokens: &&Vec<String>| {
        let tokens =
            Html::first_few(tokens, MAX_EXAMPLE, |token| html!("<code class=token>{}</code>", label(token)));
        html!("<dt>example<dd>{}", tokens)
    };
    html!(
        "<article id=problem-{index} class=\"card flagged {class}\">\
         <header><span class=\"badge {class}\">{severity}</span><span class=badge>{code}</span></header>\
         <h3 class=message>{message}</h3><div class=excerpts>{labels}</div><dl>{notes}{examples}{help}</dl></article>\n",
        index = index,
        class = class,
        severity = severity,
        code = problem.code.name(),
        message = Html::prose(&problem.message),
        labels = excerpts(source, lines, problem),
        notes = remarks("note", &problem.notes),
        examples = examples.iter().filter(|tokens| !tokens.is_empty()).map(example).collect::<Html>(),
        help = remarks("help", &problem.help),
    )
}

pub(super) fn remarks(term: &str, remarks: &[String]) -> Html {
    remarks
        .iter()
        .map(|remark| html!("<dt class={0}>{0}<dd class={0}>{1}", term, Html::prose(remark)))
        .collect()
}

pub(super) fn excerpts(source: &str, lines: &LineIndex, problem: &Diagnostic) -> Html {
    let labels = [&problem.primary].into_iter().chain(&problem.secondary).take(MAX_LABELS);
    labels.map(|label| excerpt(source, lines, label)).collect()
}

fn excerpt(source: &str, lines: &LineIndex, Label { span, text }: &Label) -> Html {
    let is_in_line = |character: &char| !matches!(character, '\n' | '\r');
    let mut before: Vec<_> =
        source[..span.start].chars().rev().take_while(is_in_line).take(MAX_CONTEXT + 1).collect();
    if let Some(farthest) = before.get_mut(MAX_CONTEXT) {
        *farthest = '…';
    }
    let after: String = source[span.end..].chars().take_while(is_in_line).take(MAX_CONTEXT + 1).collect();
    html!(
        "<small>{}</small><code>{}<mark>{}</mark>{}</code><span>{}</span>",
        lines.position(span.start).to_string(),
        before.iter().rev().collect::<String>(),
        shortened(&source[span.range()], MAX_PIECE),
        shortened(&after, MAX_CONTEXT),
        Html::prose(text),
    )
}
