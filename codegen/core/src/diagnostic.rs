//! Collects mistakes with their places and renders them as rustc does.

use std::fmt;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use crate::source::Source;

/// The most mistakes shown for one descriptor.
const MAX_SHOWN: usize = 50;

/// Everything that is wrong with a descriptor. It displays as rustc's errors do.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostics(pub(crate) Vec<String>);

impl Diagnostics {
    /// Each mistake, starting with `error: ` or `warning: `.
    pub fn iter(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(String::as_str)
    }
}

impl fmt::Display for Diagnostics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.join("\n\n"))
    }
}

impl std::error::Error for Diagnostics {}

/// Bytes of one of a [`Report`]'s sources.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Span {
    pub file: usize,
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn new(file: usize, range: std::ops::Range<usize>) -> Self {
        Self { file, start: range.start, end: range.end }
    }
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Mistake {
    span: Option<Span>,
    cause: String,
    mend: String,
    related: Vec<(Span, String)>,
    /// The descriptor is accepted all the same.
    is_warning: bool,
}

impl Mistake {
    /// Points at another value that has a part in the mistake.
    pub fn also(&mut self, span: Span, label: impl Into<String>) -> &mut Self {
        self.related.push((span, label.into()));
        self
    }
}

/// The files read so far and the mistakes found in them.
#[derive(Default)]
pub(crate) struct Report {
    pub sources: Vec<Source>,
    mistakes: Vec<Mistake>,
}

impl Report {
    pub fn error(
        &mut self,
        span: impl Into<Option<Span>>,
        cause: impl Into<String>,
        mend: impl Into<String>,
    ) -> &mut Mistake {
        let (span, index) = (span.into(), self.mistakes.len());
        self.mistakes.push(Mistake {
            span,
            cause: cause.into(),
            mend: mend.into(),
            related: vec![],
            is_warning: false,
        });
        &mut self.mistakes[index]
    }

    /// Reports what is valid, but probably not what was meant.
    pub fn warning(
        &mut self,
        span: Span,
        cause: impl Into<String>,
        mend: impl Into<String>,
    ) -> &mut Mistake {
        let mistake = self.error(span, cause, mend);
        mistake.is_warning = true;
        mistake
    }

    pub fn warnings(&self) -> impl Iterator<Item = String> {
        let warnings = self.mistakes.iter().filter(|mistake| mistake.is_warning);
        warnings.take(MAX_SHOWN).map(|mistake| self.render(mistake))
    }

    /// `result` if nothing was wrong. Whoever gives `None` has reported why.
    pub fn finish<T>(&mut self, result: Option<T>) -> Result<T, Diagnostics> {
        if let (Some(result), true) = (result, self.mistakes.iter().all(|it| it.is_warning)) {
            return Ok(result);
        }
        self.mistakes.sort();
        self.mistakes.dedup();
        let mut shown: Vec<_> =
            self.mistakes.iter().take(MAX_SHOWN).map(|m| self.render(m)).collect();
        if self.mistakes.len() > MAX_SHOWN {
            shown.push(format!("error: {} more are not shown", self.mistakes.len() - MAX_SHOWN));
        }
        Err(Diagnostics(shown))
    }

    fn render(&self, mistake: &Mistake) -> String {
        let mut marks: Vec<_> = mistake.span.iter().map(|&span| (span, None)).collect();
        marks.extend(mistake.related.iter().map(|(span, label)| (*span, Some(label.as_str()))));
        // The caret belongs in a file that the user can edit.
        let editable = |mark: &(Span, _)| self.sources[mark.0.file].origin.path().is_some();
        if let Some(own @ 1..) = marks.iter().position(editable) {
            marks[0].1 = Some("inherited from here");
            marks.swap(0, own);
        }
        let caret = marks.first().map(|mark| mark.0);
        let level = if mistake.is_warning { Level::WARNING } else { Level::ERROR };
        let mut group = Group::with_title(level.primary_title(&mistake.cause));
        while let Some(&(Span { file, .. }, _)) = marks.first() {
            let Source { label: path, text, .. } = &self.sources[file];
            let boundary = |at: usize| (0..=at).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0);
            let here = marks.extract_if(.., |mark| mark.0.file == file).map(|(span, label)| {
                let kind = if Some(span) == caret {
                    AnnotationKind::Primary
                } else {
                    AnnotationKind::Context
                };
                kind.span(boundary(span.start)..boundary(span.end)).label(label)
            });
            group = group.element(Snippet::source(text).path(path).annotations(here));
        }
        Renderer::plain().render(&[group.element(Level::HELP.message(&mistake.mend))])
    }
}
