//! What a contestant offers, the checksum that trees are compared by, and a plain borrowed AST.

/// One contestant for one language. Each function goes from the text to a tree and drops it.
#[derive(Clone, Copy)]
pub struct Parser {
    pub parse: fn(&str),
    /// Also visits every node and token in document order, and adds up their kinds.
    pub visit: Option<fn(&str) -> usize>,
    /// Builds a tree of a text that has errors, and counts them.
    pub recover: Option<fn(&str) -> usize>,
    pub shape: fn(&str) -> Shape,
}

/// A contestant on real text, where no two build the same thing.
#[derive(Clone, Copy)]
pub struct Reader {
    pub name: &'static str,
    pub builds: &'static str,
    /// Builds that and drops it, and says whether the text is valid.
    pub read: fn(&str) -> bool,
}

/// `(leaves, sum of the leaves' depths)`. A depth counts operators and calls, not
/// parentheses, so wrong precedence or associativity changes it. It is 0 for JSON.
pub type Shape = (usize, usize);

pub const LEAF: Shape = (1, 0);

/// The shape of siblings without a parent.
pub fn sum(kids: impl IntoIterator<Item = Shape>) -> Shape {
    kids.into_iter().fold((0, 0), |a, b| (a.0 + b.0, a.1 + b.1))
}

/// The shape of an operator or a call.
pub fn node(kids: impl IntoIterator<Item = Shape>) -> Shape {
    let (leaves, depths) = sum(kids);
    (leaves, depths + leaves)
}

/// Strings are not unescaped and numbers are not converted.
pub enum Json<'a> {
    Null,
    Bool(bool),
    Number(&'a str),
    String(&'a str),
    Array(Vec<Json<'a>>),
    Object(Vec<(&'a str, Json<'a>)>),
}

impl Json<'_> {
    pub fn shape(&self) -> Shape {
        match self {
            Json::Array(items) => sum(items.iter().map(Json::shape)),
            Json::Object(members) => sum(members.iter().flat_map(|m| [LEAF, m.1.shape()])),
            _ => LEAF,
        }
    }
}

pub enum Op {
    Or,
    And,
    Eq,
    Lt,
    Add,
    Sub,
    Mul,
    Div,
    Pow,
}

pub enum Expr<'a> {
    Name(&'a str),
    Number(&'a str),
    Neg(Box<Expr<'a>>),
    Call(Box<(&'a str, Vec<Expr<'a>>)>),
    Binary(Op, Box<[Expr<'a>; 2]>),
}

impl Expr<'_> {
    #[inline]
    pub fn binary(left: Self, op: Op, right: Self) -> Self {
        Expr::Binary(op, Box::new([left, right]))
    }

    pub fn shape(&self) -> Shape {
        match self {
            Expr::Name(_) | Expr::Number(_) => LEAF,
            Expr::Neg(operand) => node([operand.shape()]),
            Expr::Call(call) => node(call.1.iter().map(Expr::shape).chain([LEAF])),
            Expr::Binary(_, operands) => node(operands.iter().map(Expr::shape)),
        }
    }
}
