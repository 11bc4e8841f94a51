//! Opening an image: it is a run that ends at once, and leaves the image's objects.

use std::path::PathBuf;

use solide_debugger::{Command, Motion, Program};

use super::sources::Files;
use crate::ui::app::App;
use crate::ui::event::Event;
use crate::ui::overlays::Question;
use crate::workspace::{Image, ReadError};

impl App {
    /// Starts to read an image, after asking if a run would have to end for it.
    pub fn open_image(&mut self, path: PathBuf) {
        if !self.runner.is_under_way() {
            return self.read_image(path);
        }
        let message = format!("Opening {} stops the program.", self.project.name_of(&path));
        let question = Question::new("Open an image", message).cancel();
        self.show(question.choice("Open", move |app| app.read_image(path)));
    }

    /// An image that comes after another run has started is no longer wanted.
    pub fn image_is_read(&mut self, launch: u64, name: &str, image: Result<Image, ReadError>) {
        match image {
            Ok(image) if launch == self.runner.launches => self.browse(name, image),
            Ok(_) => {}
            Err(cause) => self.show(
                Question::notice("Not opened", format!("Cannot open {name}: {cause}."))
                    .unprompted(),
            ),
        }
    }

    /// Shows an image's objects, with the prompt.
    pub fn browse(&mut self, name: &str, Image { language, machine }: Image) {
        self.message = None;
        if let Some(run) = self.start(Program::Loaded(machine), language, Files::default(), false) {
            run.image = Some(name.into());
            self.set_going(Command::Resume(Motion::Continue));
        }
    }

    fn read_image(&mut self, path: PathBuf) {
        let (name, events) = (self.project.name_of(&path), self.events.clone());
        let (launch, limits) = (self.runner.launches, self.runner.limits);
        self.inform(format!("opening {name}…"));
        let read =
            move || drop(events.send(Event::Image(launch, name, Image::open(&path, limits))));
        if let Err(error) = std::thread::Builder::new().name("image".into()).spawn(read) {
            self.complain(format!("cannot open the image: {error}"));
        }
    }
}
