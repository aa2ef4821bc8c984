//! Views of nodes with errors.

use ll1_rt::View;

use crate::{expr, fields, lua};

fn text<'a>(view: Option<impl View<'a>>) -> &'a str {
    view.map_or("-", View::text)
}

#[test]
fn a_function_that_is_being_typed_has_its_name() {
    let (tree, _) = lua::parse_recovering("function a.b(x, y)\n  return x +\n");
    assert!(tree.view::<lua::ast::Chunk>().is_err());
    let block = tree.view::<lua::partial::Chunk>().unwrap().block().unwrap();
    let Some(lua::partial::Stat::Function(function)) = block.stat().next() else { panic!("{block:?}") };
    assert_eq!(text(function.name()), "a.b");
    let parameters = function.body().unwrap().parameters().unwrap();
    assert_eq!(lua::ast::Parlist::cast(parameters.syntax()).unwrap().names().count(), 2);
}

#[test]
fn a_missing_child_keeps_its_place() {
    let bounds = |source| {
        let (tree, errors) = lua::parse_recovering(source);
        assert_eq!(errors.len(), 1);
        let it = tree.root().descendants().find_map(lua::partial::NumericFor::cast).unwrap();
        [text(it.name()), text(it.start()), text(it.limit()), text(it.step())].join(" ")
    };
    assert_eq!(bounds("for i = , 10, 2 do end"), "i - 10 2");
    assert_eq!(bounds("for i = 1, , 2 do end"), "i 1 - 2");
    assert_eq!(bounds("for = 1, 10 do end"), "- 1 10 -");
    assert_eq!(bounds("for i = 1 10 do end"), "i 1 10 -");
    assert_eq!(bounds("for i = 1, ) 10 do end"), "i 1 10 -");
}

#[test]
fn fields_that_depend_on_their_neighbours_go_by_the_repaired_text() {
    let shown = |source| {
        let (tree, errors) = fields::parse_recovering(source);
        assert_eq!(errors.len(), 1, "{tree:?}");
        format!("{:?}", tree.view::<fields::partial::File>().unwrap().cases().next().unwrap())
    };
    let both = r#"Optional { before: Word { name: "a" }, after: Digit { number: "1" } }"#;
    assert_eq!(shown("optional a 1 ;"), both);
    assert_eq!(shown("optional a , ) 1 ;"), both);
    assert_eq!(shown("late a ?"), r#"Late { yes: [], no: [Word { name: "a" }] }"#);
    assert_eq!(shown("lent , b = 1 ;"), r#"Lent { all: [], key: ["b"], value: ["1"], word: [] }"#);
}

#[test]
fn a_broken_tree_folds() {
    use expr::partial::Expr;
    let (tree, _) = expr::parse_recovering("1 + (2 *");
    let numbers = tree.view::<Expr>().unwrap().fold(|expr, inner| match expr {
        Expr::Number(number) => number.number().iter().count(),
        _ => inner.take_all().sum(),
    });
    assert_eq!(numbers, 2);
}
