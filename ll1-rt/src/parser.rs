//! The ways to run a parser.

use core::fmt;
use core::marker::PhantomData;
use core::ops::Range;

use crate::driver::{Persistence, TraceStep};
use crate::editing::{self, Pieces};
use crate::fallible::Complaints;
use crate::fast::DescentFn;
use crate::listener::Announcer;
use crate::run::{self, MAX_LEN, Parsed, Source};
use crate::settings::{Drivers, Settings};
use crate::tables::Tables;
use crate::tree::DepthGauge;
use crate::{Errors, Event, Kind, Language, OwnTokens, Tree};

/// The parser for one entry point of a grammar, with its limits. A generated module's `parser()` returns it.
///
/// It holds no state, so one value can parse any number of texts on any number of threads.
///
/// ```
/// # mod sum { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/doc/sum.rs")); }
/// let parser = sum::parser().max_len(5).max_errors(10);
/// assert!(parser.parse("1 + 2").is_ok());
/// assert!(parser.parse("1 + 2 + 3").is_err());
/// ```
#[derive(Clone, Copy)]
#[must_use]
pub struct Parser<'a, L: Language> {
    settings: Settings<'a>,
    max_tree_depth: Option<usize>,
    language: PhantomData<L>,
}

impl<'a, L: Language> Parser<'a, L> {
    #[doc(hidden)]
    pub const fn new(tables: &'a Tables<'a>, entry: usize) -> Self {
        let (max_len, max_depth, max_errors) = (MAX_LEN, 67_000_000, 100);
        let (descent, drivers) = (None, Drivers::All);
        let settings = Settings { tables, entry, max_len, max_depth, max_errors, descent, drivers };
        Self { settings, max_tree_depth: None, language: PhantomData }
    }

    pub(crate) const fn with_descent(mut self, descent: Option<DescentFn>) -> Self {
        self.settings.descent = descent;
        self
    }

    /// Leaves everything to the exact driver, which must give the same results.
    #[doc(hidden)]
    pub const fn without_fast_path(mut self) -> Self {
        self.settings.drivers = Drivers::ExactOnly;
        self
    }

    /// Refuses a text of more bytes than this. The default, which is also the most, is just under 4 GiB.
    pub const fn max_len(mut self, bytes: usize) -> Self {
        self.settings.max_len = clamp(bytes, 0, MAX_LEN);
        self
    }

    /// Refuses a text that has more rules open at once than this, the entry point among them. The default is
    /// 67 million. Each takes a few bytes of the heap; the call stack does not limit it.
    pub const fn max_depth(mut self, rules: usize) -> Self {
        self.settings.max_depth = clamp(rules, 1, u32::MAX as usize - 1);
        self
    }

    /// Refuses a text whose tree has a greater [`depth`](Tree::depth), so that you can recurse over it. Unlike
    /// [`max_depth`](Self::max_depth), this also bounds a long sum, which leans left. By default there is no limit.
    ///
    /// A recovered tree is no deeper either: an error node with only tokens takes the place of what is.
    pub const fn max_tree_depth(mut self, nodes: usize) -> Self {
        self.max_tree_depth = Some(clamp(nodes, 1, usize::MAX));
        self
    }

    /// Reports no more errors than this, but at least one. The default is 100. It does not affect the tree.
    pub const fn max_errors(mut self, errors: usize) -> Self {
        self.settings.max_errors = clamp(errors, 1, usize::MAX);
        self
    }

    /// The tree of a valid text.
    ///
    /// # Errors
    ///
    /// Those that [`parse_recovering`](Self::parse_recovering) reports, if there are any.
    pub fn parse(&self, text: &'a str) -> Result<Tree<'a, L>, Errors> {
        self.strictly(text, Source::Lexer)
    }

    /// The tree of any text, and its errors. Skipped tokens are in error nodes, and missing nodes stand for
    /// what the text lacks.
    #[must_use]
    pub fn parse_recovering(&self, text: &'a str) -> (Tree<'a, L>, Errors) {
        self.recovering(text, Source::Lexer)
    }

    /// Like [`parse`](Self::parse), with the kinds and spans that your own lexer found in `text`.
    ///
    /// Spans must be in order without overlap. They may be empty and may leave gaps, which are trivia, as are
    /// tokens of a `%skip` kind. Give the invalid kind for text that your lexer rejects, or say why with
    /// [`Fallible`](crate::Fallible). The end of input needs no token.
    ///
    /// # Errors
    ///
    /// Syntax errors, and [`BadTokenStream`](crate::ErrorKind::BadTokenStream) at the first impossible token.
    pub fn parse_tokens(
        &self,
        text: &'a str,
        tokens: impl OwnTokens<L::TokenKind>,
    ) -> Result<Tree<'a, L>, Errors> {
        let (outcome, complaints) = self.with_own(tokens, |source| self.strictly(text, source));
        outcome.map_err(|errors| complaints.explain(errors))
    }

    /// Like [`parse_recovering`](Self::parse_recovering), with tokens as for
    /// [`parse_tokens`](Self::parse_tokens).
    #[must_use]
    pub fn parse_tokens_recovering(
        &self,
        text: &'a str,
        tokens: impl OwnTokens<L::TokenKind>,
    ) -> (Tree<'a, L>, Errors) {
        let ((tree, errors), complaints) = self.with_own(tokens, |source| self.recovering(text, source));
        (tree, complaints.explain(errors))
    }

    /// Calls `listener` for each token and each end of a production. It builds no tree, and its memory grows
    /// with nesting alone.
    ///
    /// ```
    /// # mod sum { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/doc/sum.rs")); }
    /// use ll1_rt::Event;
    ///
    /// let mut total = 0;
    /// sum::parser().listen("1 + 2 + 3", |event| {
    ///     if let Event::Token { kind: sum::TokenKind::Number, text, .. } = event {
    ///         total += text.parse::<u32>()?;
    ///     }
    ///     Ok::<_, Box<dyn std::error::Error>>(())
    /// })?;
    /// assert_eq!(total, 6);
    /// # Ok::<_, Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// The listener's first error or the text's, whichever comes first. The listener has then heard what
    /// came before it.
    pub fn listen<'t, E: From<Errors>>(
        &self,
        text: &'t str,
        listener: impl FnMut(Event<'t, L>) -> Result<(), E>,
    ) -> Result<(), E> {
        Ok(self.notify(text, Source::Lexer, listener)?.into_result()?)
    }

    /// Like [`listen`](Self::listen), with tokens as for [`parse_tokens`](Self::parse_tokens).
    ///
    /// # Errors
    ///
    /// As for those two.
    pub fn listen_tokens<'t, E: From<Errors>>(
        &self,
        text: &'t str,
        tokens: impl OwnTokens<L::TokenKind>,
        listener: impl FnMut(Event<'t, L>) -> Result<(), E>,
    ) -> Result<(), E> {
        let (outcome, complaints) = self.with_own(tokens, |source| self.notify(text, source, listener));
        Ok(complaints.explain(outcome?).into_result()?)
    }

    /// The kind and the span of each token and each piece of trivia, without parsing. They cover the text, but
    /// for a byte-order mark. The end of input is not among them.
    ///
    /// What only the parser can decide is left open: a soft keyword is a keyword, and every contextual token
    /// takes part. A text beyond [`max_len`](Self::max_len) is one invalid token.
    ///
    /// ```
    /// # mod sum { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/doc/sum.rs")); }
    /// use sum::TokenKind::{InvalidToken, Number, Space};
    ///
    /// assert!(sum::parser().tokenize("12 ?").eq([(Number, 0..2), (Space, 2..3), (InvalidToken, 3..4)]));
    /// ```
    pub fn tokenize(
        &self,
        text: &'a str,
    ) -> impl Iterator<Item = (L::TokenKind, Range<usize>)> + Clone + use<'a, L> {
        Pieces::new(self.settings, text).map(|(kind, span)| (Kind::from_raw(kind), span))
    }

    /// Each kind of token that could come next at a byte offset: what an error there would have as `expected`.
    ///
    /// Inside a token, those are the kinds that could stand in its place. Errors before the offset are repaired
    /// first. The end of input is among them where the text could end, and is named `$`. A text beyond [`max_len`](Self::max_len), or one that is too ambiguous, has none.
    ///
    /// ```
    /// # mod sum { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/doc/sum.rs")); }
    /// use ll1_rt::Spelling;
    ///
    /// assert!(sum::parser().expected_at("1 + 2", 1).map(Spelling::name).eq(["+", "$"]));
    /// ```
    pub fn expected_at(
        &self,
        text: &str,
        offset: usize,
    ) -> impl Iterator<Item = L::TokenKind> + Clone + use<L> {
        editing::expected_at(&self.settings, text, offset).into_iter().map(|it| Kind::from_raw(it.kind))
    }

    /// As [`expected_at`](Self::expected_at), without the soft keywords that would only be names there.
    #[doc(hidden)]
    pub fn expected_as_such_at(
        &self,
        text: &str,
        offset: usize,
    ) -> impl Iterator<Item = L::TokenKind> + use<L> {
        let expected = editing::expected_at(&self.settings, text, offset).into_iter();
        expected.filter(|it| it.kind == it.read_as).map(|it| Kind::from_raw(it.kind))
    }

    /// Shows `observer` every step of the machine, up to the accept or the step at which it is stuck.
    #[doc(hidden)]
    pub fn trace(&self, text: &str, mut observer: impl FnMut(TraceStep<'_>)) -> Result<(), Errors> {
        self.observe(text, Source::Lexer, &mut observer)
    }

    #[doc(hidden)]
    pub fn trace_tokens(
        &self,
        text: &str,
        tokens: impl OwnTokens<L::TokenKind>,
        mut observer: impl FnMut(TraceStep<'_>),
    ) -> Result<(), Errors> {
        self.with_own(tokens, |source| self.observe(text, source, &mut observer)).0
    }

    /// The name and the literal of a kind, for generated source to implement [`Spelling`](crate::Spelling).
    #[doc(hidden)]
    pub fn spelling(&self, kind: L::TokenKind) -> (&'a str, Option<&'a str>) {
        let token = &self.settings.tables.tokens[usize::from(kind.into_raw())];
        (token.name, token.literal)
    }

    /// Whether the text is parsed without the exact driver.
    #[doc(hidden)]
    pub fn takes_fast_path(&self, text: &str) -> bool {
        run::is_parsed_fast(&self.settings, text)
    }

    fn with_own<T>(
        &self,
        tokens: impl OwnTokens<L::TokenKind>,
        run: impl FnOnce(Source<'_>) -> T,
    ) -> (T, Complaints) {
        let mut complaints = Complaints::default();
        let outcome =
            run(Source::User(&mut tokens.into_raw(self.settings.tables.invalid_token(), &mut complaints)));
        (outcome, complaints)
    }

    fn observe(
        &self,
        text: &str,
        source: Source<'_>,
        observer: &mut dyn FnMut(TraceStep<'_>),
    ) -> Result<(), Errors> {
        let settings = self.without_fast_path().settings;
        run::observe(&settings, text, source, Persistence::FirstError, Some(observer)).errors.into_result()
    }

    fn strictly(&self, text: &'a str, source: Source<'_>) -> Result<Tree<'a, L>, Errors> {
        if self.max_tree_depth.is_some() {
            let (tree, errors) = self.recovering(text, source);
            return errors.into_result().map(|()| tree);
        }
        let parsed = run::build(&self.settings, text, source, Persistence::AllErrors);
        if !parsed.errors.is_empty() {
            return Err(parsed.errors);
        }
        Ok(Tree::new(self.settings.tables, text, parsed.tokens, parsed.nodes))
    }

    fn recovering(&self, text: &'a str, source: Source<'_>) -> (Tree<'a, L>, Errors) {
        let Parsed { text, tokens, nodes, mut errors } =
            run::build(&self.settings, text, source, Persistence::WholeTree);
        let mut tree = Tree::new(self.settings.tables, text, tokens, nodes);
        if let Some(limit) = self.max_tree_depth {
            tree = tree.within_depth(limit, &mut errors, self.settings.max_errors);
        }
        (tree, errors)
    }

    /// The listener's error, or else those of the text.
    fn notify<'t, E: From<Errors>>(
        &self,
        text: &'t str,
        source: Source<'_>,
        mut listener: impl FnMut(Event<'t, L>) -> Result<(), E>,
    ) -> Result<Errors, E> {
        let Some(mut gauge) = self.max_tree_depth.map(DepthGauge::new) else {
            return self.announce(text, source, listener);
        };
        self.announce(text, source, |event| {
            gauge.admit(&event, text)?;
            listener(event)
        })
    }

    /// Compiled for each listener, so that a small one is inlined and what it ignores is never worked out.
    fn announce<'t, E>(
        &self,
        text: &'t str,
        source: Source<'_>,
        listener: impl FnMut(Event<'t, L>) -> Result<(), E>,
    ) -> Result<Errors, E> {
        let mut announcer = Announcer::<L, _, E>::new(text, listener);
        let errors = run::stream(&self.settings, text, source, &mut announcer);
        announcer.outcome.map(|()| errors)
    }
}

impl<L: Language> fmt::Debug for Parser<'_, L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Settings { tables, entry, max_len, max_depth, max_errors, .. } = self.settings;
        f.debug_struct("Parser")
            .field("entry", &tables.rules[tables.parser.site(tables.parser.entries[entry]).rule.index()])
            .field("max_len", &max_len)
            .field("max_depth", &max_depth)
            .field("max_tree_depth", &self.max_tree_depth)
            .field("max_errors", &max_errors)
            .finish()
    }
}

const fn clamp(value: usize, least: usize, most: usize) -> usize {
    match value {
        _ if value < least => least,
        _ if value > most => most,
        _ => value,
    }
}
