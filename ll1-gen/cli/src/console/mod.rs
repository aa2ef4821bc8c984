//! Standard output, standard error and the exit status.

mod problem;
mod stream;

pub use problem::Problem;

use std::io::{self, Write};
use std::process::ExitCode;

use anstyle::Style;
use ll1_gen::tooling::diagnostic::{Code, Color, Diagnostic, Edit, Fix, Severity, render};
use ll1_rt::{ErrorKind, LineIndex, SyntaxError};
use serde_json::json;

use crate::print::{grid, json, paint, safe};
use stream::Stream;

/// Writing to it writes to standard output.
pub struct Console {
    out: Stream,
    errors: Stream,
    error_format: ErrorFormat,
    status: Status,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum ErrorFormat {
    /// With source lines
    Human,
    /// One object a line
    Json,
}

pub type Outcome<T = ()> = Result<T, Stop>;

/// Why a command cannot go on.
pub enum Stop {
    /// The console has shown the reason.
    Reported,
    Output(io::Error),
}

impl Console {
    pub fn new(error_format: ErrorFormat) -> Self {
        let (out, errors) = (Stream::new(io::stdout()), Stream::new(io::stderr()));
        Self { out, errors, error_format, status: Status::Success }
    }

    /// Whether standard output takes colour.
    pub fn color(&self) -> Color {
        self.out.color
    }

    pub fn write_line(&mut self, style: Style, text: &str) -> io::Result<()> {
        writeln!(self.out.writer, "{}", paint(self.out.color, style, text))
    }

    pub fn write_grid(&mut self, rows: &[grid::Row]) -> io::Result<()> {
        grid::write(&mut self.out.writer, self.out.color, rows)
    }

    pub fn report(&mut self, problem: Problem) {
        self.emit(&problem, None, |color| problem.render(color));
    }

    /// Reports a wrong call, or a file that cannot be opened.
    pub fn refuse(&mut self, problem: Problem) -> Stop {
        self.report(problem);
        self.status = Status::WrongCall;
        Stop::Reported
    }

    pub fn report_diagnostics(&mut self, file: &str, source: &str, diagnostics: &[Diagnostic]) {
        let lines = LineIndex::new(source);
        for diagnostic in diagnostics {
            let problem = Problem::of(diagnostic, file, &lines);
            let has_examples = diagnostic.code == Code::Conflict || !diagnostic.examples.is_empty();
            let examples = has_examples.then(|| ("examples", json!(diagnostic.examples)));
            let fixes = (!diagnostic.fixes.is_empty())
                .then(|| ("fixes", diagnostic.fixes.iter().map(fix_to_json).collect()));
            self.emit(&problem, examples.into_iter().chain(fixes), |color| {
                render(diagnostic, file, source, color) + "\n"
            });
        }
    }

    pub fn report_syntax_error(&mut self, file: &str, text: &str, error: &SyntaxError) {
        let mut problem = Problem::error(error.kind.code(), file, &error.message);
        problem.place = Some((error.span.clone(), error.position));
        let is_limit = matches!(error.kind, ErrorKind::InputTooLarge | ErrorKind::NestingTooDeep);
        self.emit(&problem, (!is_limit).then(|| ("expected", json!(error.expected))), |color| {
            let rendered = error.render(file, text).to_string();
            let (_, excerpt) = rendered.split_once('\n').unwrap_or_default();
            format!("{}\n{excerpt}\n", problem.title(color))
        });
    }

    /// A remark for people, which programs do not get.
    pub fn hint(&mut self, text: &str) {
        if self.error_format == ErrorFormat::Human {
            self.write_error(&format!("note: {}", safe(text)));
        }
    }

    /// A reader that has had enough and closed the pipe is no error.
    pub fn finish(mut self, outcome: Outcome) -> ExitCode {
        if let Err(Stop::Output(error)) = outcome.and_then(|()| Ok(self.flush()?))
            && error.kind() != io::ErrorKind::BrokenPipe
        {
            self.refuse(Problem::error("cannot-write", "-", &format!("cannot write the output: {error}")));
        }
        ExitCode::from(self.status as u8)
    }

    fn emit(
        &mut self,
        problem: &Problem,
        extras: impl IntoIterator<Item = (&'static str, serde_json::Value)>,
        human: impl FnOnce(Color) -> String,
    ) {
        if problem.severity == Severity::Error {
            self.status = self.status.max(Status::Errors);
        }
        let text = match self.error_format {
            ErrorFormat::Human => human(self.errors.color),
            ErrorFormat::Json => {
                let mut object = problem.to_json();
                for (key, value) in extras {
                    object[key] = value;
                }
                json::line(object)
            }
        };
        self.write_error(&text);
    }

    /// Flushing keeps the two streams in order. If standard error fails, there is nobody to tell.
    fn write_error(&mut self, text: &str) {
        _ = self.flush();
        _ = writeln!(self.errors.writer, "{text}").and_then(|()| self.errors.writer.flush());
    }
}

fn fix_to_json(Fix { message, edits }: &Fix) -> serde_json::Value {
    let edit = |Edit { span, text }: &Edit| json!({ "start": span.start, "end": span.end, "text": text });
    json!({ "message": message, "edits": edits.iter().map(edit).collect::<Vec<_>>() })
}

impl Write for Console {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.out.writer.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.writer.flush()
    }
}

impl From<io::Error> for Stop {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Success = 0,
    Errors = 1,
    WrongCall = 2,
}
