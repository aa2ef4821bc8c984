//! A standard stream, and whether it takes colour.

use std::io::{BufWriter, Write};

use anstream::stream::{AsLockedWrite, RawStream};
use anstream::{AutoStream, ColorChoice};
use ll1_gen::tooling::diagnostic::Color;

pub struct Stream {
    pub writer: BufWriter<Box<dyn Write>>,
    pub color: Color,
}

impl Stream {
    /// `anstream` knows about terminals, `NO_COLOR` and the Windows console. Plain output goes round it.
    pub fn new(raw: impl RawStream + AsLockedWrite + 'static) -> Self {
        let (writer, color): (Box<dyn Write>, _) = match AutoStream::choice(&raw) {
            ColorChoice::Never => (Box::new(raw), Color::Plain),
            choice => (Box::new(AutoStream::new(raw, choice)), Color::Ansi),
        };
        Self { writer: BufWriter::with_capacity(1 << 16, writer), color }
    }
}
