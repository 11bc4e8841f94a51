//! Bringing the editor's changes into a paused program.

use solide_debugger::Request;
use solide_engine::vm::Stub;

use super::sources::{Files, edits_since};
use super::{Asker, State};
use crate::editor::{Bias, Selection};
use crate::ui::app::App;
use crate::ui::overlays::Question;

impl App {
    /// Notes that a file has been saved. All that are saved together make one mend.
    pub fn note_saving(&mut self) {
        if let Some(run) = self.runner.run.as_mut().filter(|run| !run.has_ended) {
            run.is_mend_due = true;
        }
    }

    /// Mends the program after a save, as soon as it is paused and no question is open.
    pub fn mend_if_due(&mut self) {
        if let Some(run) = &mut self.runner.run
            && run.state == State::Paused
            && self.overlays.is_empty()
            && std::mem::take(&mut run.is_mend_due)
        {
            self.mend();
        }
    }

    /// Gives the program the editor's text, if that is not the one it has.
    pub fn mend(&mut self) {
        let Some(run) = &self.runner.run else {
            return;
        };
        let program = match self.program_of(&run.subject) {
            Ok(program) => program,
            Err(error) => return self.refuse(&format!("not mended: {error}")),
        };
        let sources = program.sources();
        let files = Files::new(&program, &sources);
        if !files.reads_like(&run.files) {
            self.request(Request::Mend(sources), Asker::Mend(files));
        }
    }

    pub(super) fn mended(&mut self, files: Files, done: &str) {
        let Some(run) = &mut self.runner.run else {
            return;
        };
        run.files.advance(files);
        (run.breakpoints_seen, run.is_just_mended) = (None, true);
        if let Some(table) = &mut self.profile {
            table.files = run.files.clone();
        }
        if run.awaits_method {
            self.inform(format!("✓ {done}"));
            self.resume(solide_debugger::Motion::Continue);
        } else {
            self.inform(format!(
                "✓ {done}; {} restarts the frame",
                self.key_of("Restart the frame")
            ));
        }
    }

    pub(super) fn offer_restart(&mut self, why: &str) {
        let message = format!("The running program cannot take this change: {why}.");
        let question = Question::new("Not mended", message).unprompted();
        self.show(
            question
                .choice("Keep running the old text", |_| {})
                .choice("Restart", App::restart),
        );
    }

    /// Whether the program has been mended and has not moved since.
    pub fn is_just_mended(&self) -> bool {
        self.runner
            .run
            .as_ref()
            .is_some_and(|run| run.is_just_mended)
    }

    /// The method that the paused program lacks, unless it is being written already.
    pub fn missing_method(&self) -> Option<&Stub> {
        let stub = self.runner.inspection()?.stub.as_ref()?;
        let run = self
            .runner
            .run
            .as_ref()
            .filter(|run| run.state == State::Paused)?;
        run.files.named(&stub.source)?;
        (!(run.awaits_method && self.runs_older_text())).then_some(stub)
    }

    /// Inserts that method, with the cursor in its body.
    pub fn create_method(&mut self) {
        let Some((stub, run)) = self.missing_method().cloned().zip(self.runner.run.as_mut()) else {
            return;
        };
        let Some((path, source)) = run.files.named(&stub.source) else {
            return;
        };
        run.awaits_method = true;
        if !self.open_file(&path) {
            return;
        }
        self.with_document(|document| {
            let start = edits_since(&source, document).map(stub.offset, Bias::Before);
            document.select(Selection::at(start));
            document.paste(&stub.text);
            let before = stub.text[..stub.cursor]
                .replace("\r\n", "\n")
                .replace('\n', document.line_end().as_str());
            document.select(Selection::at(start + before.len()));
        });
        self.inform(format!("write {}; saving it goes on", stub.title));
    }
}
