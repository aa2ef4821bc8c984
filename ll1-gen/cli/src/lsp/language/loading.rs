//! Builds the grammar, and builds it again whenever its file changes.

use std::fs::File;
use std::io::Read;
use std::sync::Arc;
use std::thread;
use std::time::Duration;

use ll1_gen::tooling::{Rewriting, compile, decode};
use ll1_rt::LineIndex;

use super::palette::Palette;
use super::{Language, LanguageService};
use crate::load::MAX_GRAMMAR_BYTES;
use crate::lsp::service::News;
use crate::lsp::workers::{spawn, survive};

/// Reading a small file again works with every editor and file system, however the file is replaced.
const PAUSE: Duration = Duration::from_millis(250);
/// How long a change must last, so that a file is not read in the middle of being saved.
const SETTLING: Duration = Duration::from_millis(30);

/// The bytes of the file, or why there are none.
type Content = Result<Vec<u8>, String>;

/// The first build is done at once, so that the first answers have a parser.
pub fn load_and_watch(service: Arc<LanguageService>, tell: impl Fn(News) + Send + Sync + 'static) {
    let first = service.read();
    service.load(&first, &tell);
    spawn(move || {
        let mut loaded = first.clone();
        loop {
            thread::sleep(PAUSE);
            let content = service.read();
            if content == loaded {
                continue;
            }
            thread::sleep(SETTLING);
            if content == service.read() {
                if service.load(&content, &tell) {
                    tell(News::Reloaded);
                }
                loaded = content;
            }
        }
    });
}

impl LanguageService {
    fn read(&self) -> Content {
        let mut bytes = Vec::new();
        match File::open(&self.path).and_then(|file| file.take(MAX_GRAMMAR_BYTES).read_to_end(&mut bytes)) {
            Ok(_) => Ok(bytes),
            Err(error) => Err(format!("cannot read {}: {error}", self.path.display())),
        }
    }

    /// Returns whether the grammar built.
    fn load(&self, content: &Content, tell: &impl Fn(News)) -> bool {
        let name = self.path.display();
        let built = survive(|| self.build(content.as_ref()?));
        match built.unwrap_or_else(|| Err(format!("a bug in ll1 stopped the build of {name}"))) {
            Ok(language) => {
                let grammar = &language.compiled.grammar;
                if let Some(token) =
                    grammar.own_tokens().iter().find_map(|id| grammar.terminals[id].name.as_ref())
                {
                    tell(News::Warning(format!("{name}: `{token}` has no pattern, so no text can hold it")));
                }
                *self.language.lock().expect("it is held only to copy or replace it") =
                    Some(Arc::new(language));
                true
            }
            Err(reason) => {
                let meanwhile = match self.language() {
                    Some(_) => "The last parser that built stays in use.",
                    None => "No text is checked until that is mended.",
                };
                tell(News::Warning(format!("{reason}. {meanwhile}")));
                false
            }
        }
    }

    fn build(&self, bytes: &[u8]) -> Result<Language, String> {
        let name = self.path.display();
        let source = decode(bytes).map_err(|error| format!("{name}: {error}"))?;
        let mut diagnostics = Vec::new();
        let Some(compiled) = compile(&source, Rewriting::Allowed, &mut diagnostics) else {
            let error =
                diagnostics.iter().find(|it| it.is_error()).expect("a grammar is refused for an error");
            let position = LineIndex::new(&source).position(error.primary.span.start);
            return Err(format!("{name}:{position}: {}", error.message));
        };
        let entry = self.start.find(&compiled.grammar).map_err(|reason| format!("{name}: {reason}"))?;
        Ok(Language { palette: Palette::new(&compiled.grammar), compiled, entry })
    }
}
