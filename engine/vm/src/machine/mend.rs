//! Giving a stopped program the methods of its files as they now are.
//!
//! A changed file joins the sources under its old name, and its front end compiles it in the live
//! image. Frames that run, and blocks that exist, keep the code that they have.

use std::sync::Arc;

use solide_syntax::{Diagnostic, Source, SourceId, Sources, Span};

use super::Machine;
use super::send::Send;
use crate::{Address, Addressee, Code, FunctionId, Image, Objects, Op, Runtime, TaskId, Value};

/// Why a change has not been applied.
#[derive(Clone, Debug)]
pub enum Unmended {
    /// The program has these mistakes, whose spans are in the sources that were given.
    Mistakes(Vec<Diagnostic>),
    /// A running program cannot take the change that these words name.
    NeedsRestart(String),
}

impl From<Vec<Diagnostic>> for Unmended {
    fn from(mistakes: Vec<Diagnostic>) -> Self {
        Self::Mistakes(mistakes)
    }
}

impl From<Box<Diagnostic>> for Unmended {
    fn from(mistake: Box<Diagnostic>) -> Self {
        Self::Mistakes(vec![*mistake])
    }
}

/// What a front end has made of a [`Revision`].
pub struct Mended {
    /// The methods that are changed, new or removed.
    pub names: Vec<String>,
    /// The language's rules from now on.
    pub runtime: Arc<dyn Runtime>,
}

/// A program's files before and after an edit, and what a front end must know of its run.
pub struct Revision {
    /// The files that the program has run with.
    pub old: Vec<SourceId>,
    /// The files as they now are. A file that has not changed has its old id.
    pub new: Vec<SourceId>,
    /// Where the frames of the shown task are.
    frames: Vec<Address>,
    /// The stages of the program that have not begun.
    waiting: Vec<FunctionId>,
    roots: Vec<Value>,
}

impl Revision {
    /// The indices of the changed files, in a language that runs its files in turn.
    ///
    /// # Errors
    /// The old and the new program do not have the same files.
    pub fn changed_files(&self, sources: &Sources) -> Result<Vec<usize>, Unmended> {
        let [old, new] = [&self.old, &self.new].map(|ids| ids.iter().map(|&id| sources[id].name()));
        if !old.eq(new) {
            return Err(Unmended::NeedsRestart(
                "the list of the program's files has changed".into(),
            ));
        }
        Ok((0..self.new.len())
            .filter(|&index| self.old[index] != self.new[index])
            .collect())
    }

    /// Whether the [`Image::starter`] has yet to call the stage with this body.
    pub fn is_waiting(&self, code: &Code, body: Span) -> bool {
        self.waiting
            .iter()
            .any(|&stage| code.function(stage).signature.span == body)
    }

    /// The name of a function that is running, and has a send of a selector.
    pub fn running_sender<'a>(&self, image: &'a Image, selector: &str) -> Option<&'a str> {
        let code = &image.code;
        let selector = image.objects.symbol(selector)?;
        let sends = |at| matches!(code.op(at), Op::Send { site, .. } if site.selector == selector);
        let mut running = self.frames.iter().map(|&address| code.function_at(address));
        Some(
            &running
                .find(|function| function.addresses().any(sends))?
                .signature
                .name,
        )
    }

    /// Every object that is alive.
    pub fn live_objects(&self, objects: &Objects) -> Vec<Value> {
        objects.reachable_from(self.roots.iter().copied()).objects
    }

    /// Moves a mistake from the image's sources to the `given` ones.
    fn place(&self, given: &Sources, mut mistake: Diagnostic) -> Diagnostic {
        let moved = |span: Span| {
            let ((source, _), _) = given
                .iter()
                .zip(&self.new)
                .find(|&(_, &id)| id == span.source)?;
            Some(Span { source, ..span })
        };
        mistake.note = mistake.note.and_then(|mut note| {
            note.span = moved(note.span)?;
            Some(note)
        });
        // A mistake in the library is shown at the user's part in it.
        mistake.span = moved(mistake.span)
            .or_else(|| Some(mistake.note.take()?.span))
            .unwrap_or_default();
        mistake
    }
}

/// What to insert in a source to create a method.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stub {
    /// The source's name.
    pub source: String,
    /// Where to insert, in bytes of the text that the machine has now.
    pub offset: usize,
    /// The method, with a body that does nothing.
    pub text: String,
    /// Where the body is to be written, in bytes of `text`.
    pub cursor: usize,
    /// The method's name, such as `Square»area`.
    pub title: String,
}

impl Stub {
    /// A stub of the `parts` before and after the cursor. Their line ends are changed to the
    /// source's.
    pub fn new(source: &Source, offset: usize, parts: [String; 2], title: String) -> Self {
        let line_end = if source.text().contains("\r\n") {
            "\r\n"
        } else {
            "\n"
        };
        let [before, after] = parts.map(|part| part.replace('\n', line_end));
        Self {
            source: source.name().into(),
            offset,
            cursor: before.len(),
            text: before + &after,
            title,
        }
    }

    /// Names for `count` parameters.
    pub fn parameters(count: usize) -> impl Iterator<Item = String> {
        (1..=count).map(move |n| {
            if count == 1 {
                "arg".into()
            } else {
                format!("arg{n}")
            }
        })
    }
}

impl Machine {
    /// Whether `sources` are the very texts that the program has, so that [`Machine::mend`] has
    /// nothing to do.
    pub fn has_sources(&self, sources: &Sources) -> bool {
        let [own, given] =
            [self.code().program(), sources].map(|all| all.iter().map(|(_, source)| source));
        own.eq(given)
    }

    /// Makes every later call run the methods of `sources`, the whole program as it now is. Answers
    /// the names of the methods that are changed, new or removed; one that has only other comments
    /// or layout moves to the new text without being named. Runs no guest code.
    ///
    /// # Errors
    /// The reason why the change cannot be applied. The machine is then as it was.
    pub fn mend(&mut self, sources: &Sources) -> Result<Vec<String>, Unmended> {
        if self.has_sources(sources) {
            return Ok(Vec::new());
        }
        let mut image = self.state.image.clone();
        let revision = Revision {
            old: image.code.files().to_vec(),
            new: image.code.revise(sources).to_vec(),
            frames: self.frame_addresses(),
            waiting: self.waiting_stages(),
            roots: self.held().collect(),
        };
        match self.state.runtime.mend(&mut image, &revision) {
            Ok(Mended { names, runtime }) => {
                self.state.runtime = runtime;
                self.extend(|_, own| *own = image);
                Ok(names)
            }
            Err(Unmended::Mistakes(mistakes)) => {
                let placed = mistakes
                    .into_iter()
                    .map(|mistake| revision.place(sources, mistake));
                Err(Unmended::Mistakes(placed.collect()))
            }
            Err(refusal) => Err(refusal),
        }
    }

    /// How to create the missing method, if the next instruction sends a message that is not
    /// understood.
    pub fn method_stub(&self) -> Option<Stub> {
        let activation = self.current()?;
        let message = self.message(activation)?;
        let found = self
            .objects()
            .lookup(message.receiver, message.site.selector, message.above);
        if found.is_some() || self.missed(&message).is_ok() {
            return None;
        }
        // A guard stands for a send whose blocks are not made yet.
        let arguments = match Send::at(activation.address, self.code()) {
            Some(send) => self
                .all_operands(&send, self.first_operands(&send))
                .split_off(1),
            None => vec![Value::NIL; message.site.arity.into()],
        };
        self.state.runtime.stub(self, &message, &arguments)
    }

    /// One address for each function that is running, the innermost first.
    fn frame_addresses(&self) -> Vec<Address> {
        let mut seen = rustc_hash::FxHashSet::default();
        (1..=self.depth())
            .rev()
            .map(|depth| self.state.address_in(depth))
            .filter(|&address| seen.insert(self.code().function_at(address).code.start))
            .collect()
    }

    fn waiting_stages(&self) -> Vec<FunctionId> {
        if self.task() != TaskId::MAIN || self.depth() == 0 {
            return Vec::new();
        }
        let code = self.code();
        let at = self.state.address_in(1);
        let ahead = code
            .function_at(at)
            .addresses()
            .filter(|&address| address > at || (address == at && self.depth() == 1));
        ahead
            .filter_map(|address| match Send::at(address, code)?.site.addressee {
                Addressee::Static(stage) => Some(code.latest(stage)),
                _ => None,
            })
            .collect()
    }
}
