//! What a front end says about a faulty program, as plain data.

use crate::{Fix, Span};

/// One mistake: what happened, where, and what to try.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    /// A stable name for the kind of mistake, such as `sol::undefined`.
    pub code: &'static str,
    /// The exit status that the language gives this mistake. Earlier phases have lower ones, and a warning has 0.
    pub status: u8,
    /// What is wrong, in one line.
    pub message: String,
    /// Where the mistake is.
    pub span: Span,
    /// What to try.
    pub hint: Option<String>,
    /// Another place that explains the mistake.
    pub note: Option<Note>,
    /// What would mend the mistake.
    pub fix: Option<Box<Fix>>,
}

/// A second place that a [`Diagnostic`] points at.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    /// The place.
    pub span: Span,
    /// Why the place matters.
    pub message: String,
}

const OMITTED: &str = "solide::omitted";

impl Diagnostic {
    /// A diagnostic without a hint or a note.
    pub fn new(code: &'static str, status: u8, span: Span, message: impl Into<String>) -> Self {
        Self {
            code,
            status,
            message: message.into(),
            span,
            hint: None,
            note: None,
            fix: None,
        }
    }

    /// Stands for so many diagnostics of a status, of which the first is at `span`.
    pub(crate) fn for_omitted(count: usize, status: u8, span: Span) -> Self {
        let kind = if status == 0 { "warning" } else { "error" };
        let ending = if count == 1 { " is" } else { "s are" };
        let message = format!("{count} more {kind}{ending} not listed, from here on");
        Self::new(OMITTED, status, span, message)
    }

    /// How many mistakes this stands for: one, unless it tells of those that are too many to list.
    pub fn count(&self) -> usize {
        let number = self
            .message
            .split(' ')
            .next()
            .filter(|_| self.code == OMITTED);
        number.and_then(|number| number.parse().ok()).unwrap_or(1)
    }

    /// Whether the program may run all the same.
    pub fn is_warning(&self) -> bool {
        self.status == 0
    }

    /// Adds what to try.
    pub fn with_hint(mut self, hint: impl Into<String>) -> Self {
        self.hint = Some(hint.into());
        self
    }

    /// Adds the fix that would mend the mistake.
    pub fn with_fix(mut self, fix: Fix) -> Self {
        self.fix = Some(Box::new(fix));
        self
    }

    /// Adds the name that was probably meant at the diagnostic's span, if there is one, as hint and
    /// as fix.
    pub fn with_suggestion(self, name: Option<&str>) -> Self {
        let Some(name) = name else { return self };
        let fix = Fix::respelling(self.span.range(), name);
        self.with_hint(format!("did you mean `{name}`?"))
            .with_fix(fix)
    }

    /// Adds a second place.
    pub fn with_note(mut self, span: Span, message: impl Into<String>) -> Self {
        let message = message.into();
        self.note = Some(Note { span, message });
        self
    }
}

/// The exit status of a program with these diagnostics: that of the earliest phase, or 0.
pub fn exit_status(diagnostics: &[Diagnostic]) -> u8 {
    diagnostics
        .iter()
        .filter(|d| !d.is_warning())
        .map(|d| d.status)
        .min()
        .unwrap_or(0)
}
