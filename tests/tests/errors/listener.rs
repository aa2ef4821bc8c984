//! The listener and the trace hear what the tree would hold.

use std::error::Error;

use fastrand::Rng;
use ll1_rt::tables::Action;
use ll1_rt::{Errors, Event, Node, Untyped};

use crate::{JSON, STATEMENTS, with_grammar, with_rules};

fn describe(event: &Event<'_, Untyped>) -> String {
    match event {
        Event::Token { kind, span, text, .. } => format!("{kind:?} {span:?} {text}"),
        Event::Node { kind, span, children, .. } => format!("{kind:?} {span:?} {children}"),
    }
}

fn postorder(node: Node<'_, Untyped>, lines: &mut Vec<String>) {
    for child in node.children() {
        match child {
            ll1_rt::Element::Node(node) => postorder(node, lines),
            ll1_rt::Element::Token(token) => {
                lines.push(format!("{:?} {:?} {}", token.kind(), token.span(), token.text()))
            }
        }
    }
    lines.push(format!("{:?} {:?} {}", node.kind(), node.span(), node.children().count()));
}

#[test]
fn events_are_the_tree_in_postorder() {
    let sums = r#"%soft NAME "to"; sum = sum "+" term | term; term = NAME unit; unit = ("to" NAME)?;"#;
    let long = format!("[{}{{}}]", r#"{"a": [1, null]}, "#.repeat(100));
    // Batches with many nodes are announced in another way, unless a token is very long.
    let lists = format!("list = (sum \";\")*; {sums}");
    let statements = "a + bc to d + e; f; ".repeat(700);
    let dense = format!("{statements}{}; {statements}", "x".repeat(70_000));
    for (rules, text) in
        [(sums, " to + b to to + c "), (JSON, long.as_str()), (lists.as_str(), dense.as_str())]
    {
        with_rules(rules, |parser| {
            let (mut heard, mut expected) = (Vec::new(), Vec::new());
            let listener = |event| {
                heard.push(describe(&event));
                Ok::<_, Errors>(())
            };
            parser.listen(text, listener).unwrap();
            postorder(parser.parse(text).unwrap().root(), &mut expected);
            assert_eq!(heard, expected);
        });
    }
}

#[test]
fn the_first_error_of_either_side_ends_it() {
    with_rules(STATEMENTS, |parser| {
        let run = |text| {
            let mut heard = String::new();
            let outcome = parser.listen(text, |event| -> Result<(), Box<dyn Error>> {
                match event {
                    Event::Token { text: "stop", .. } => return Err("stopped".into()),
                    Event::Token { text, .. } => heard += text,
                    Event::Node { .. } => heard += ".",
                }
                Ok(())
            });
            (heard, outcome.unwrap_err().to_string())
        };
        assert_eq!(run("a; stop; b c"), ("a;.".into(), "stopped".into()));
        assert_eq!(run("a; b c; stop; d d"), ("a;.b".into(), "1:6: expected `;`, found `c`".into()));
    });
}

#[test]
fn a_bracket_that_is_still_open_is_found_however_far_back() {
    with_rules(r#"%token TEXT = /'[^']*'/; items = (TEXT | "(" items ")")*;"#, |parser| {
        for seed in 0..40 {
            let (rng, mut text, mut open) = (&mut Rng::with_seed(seed), String::new(), Vec::new());
            for _ in 0..rng.usize(30_000..60_000) {
                match rng.u8(..3) {
                    0 => {
                        open.push(text.len());
                        text += "(";
                    }
                    1 if open.pop().is_some() => text += ") ",
                    _ => text += *rng.choice(&["'('", "')'"]).unwrap(),
                }
            }
            for _ in 0..rng.usize(..=open.len()) {
                open.pop();
                text += ")";
            }
            let errors = parser.listen(&text, |_| Ok::<_, Errors>(())).err();
            let opener =
                errors.map(|errors| errors.iter().next().unwrap().opener.as_ref().unwrap().span.start);
            assert_eq!(opener, open.pop(), "seed {seed}");
        }
    });
}

#[test]
fn the_trace_ends_at_the_accept_or_where_the_machine_is_stuck() {
    with_grammar("S -> ( S ) | x", |parser| {
        let run = |text| {
            let mut steps = Vec::new();
            let outcome = parser.trace(text, |step| steps.push((step.index, step.stack.len(), step.action)));
            let shifts = steps.iter().filter(|step| matches!(step.2, Some(Action::Shift(_))));
            (outcome.is_ok(), shifts.map(|step| step.1).collect::<Vec<_>>(), *steps.last().unwrap())
        };
        assert_eq!(run("(x)"), (true, vec![1, 2, 1], (3, 0, Some(Action::Accept))));
        assert_eq!(run("(()"), (false, vec![1, 2], (2, 2, None)));
    });
}

/// The fast path goes back to an open call, and must not take the array's offset for the index of a token.
#[test]
fn an_error_in_a_node_from_an_earlier_batch_is_heard_as_without_the_fast_path() {
    with_rules(JSON, |parser| {
        for items in (150..450).step_by(7) {
            let text = format!("     [{}, 1]", "[1, {}], ".repeat(items));
            let [fast, exact] = [parser, parser.without_fast_path()].map(|parser| {
                let mut heard = Vec::new();
                let outcome = parser.listen(&text, |event| {
                    heard.push(event);
                    Ok::<_, Errors>(())
                });
                (heard, outcome.unwrap_err())
            });
            assert!(fast == exact, "{items} items");
        }
    });
}
