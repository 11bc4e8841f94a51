//! The disk is used off the UI thread: what the user does meanwhile, and what waits.

use std::sync::mpsc::Sender;

use super::*;
use crate::ui::jobs::Worker;

impl Ide {
    /// Makes the disk as slow as can be: no change happens until the sender is dropped.
    fn stall_the_disk(&self) -> Sender<()> {
        let (release, released) = mpsc::channel();
        Worker::new(&self.app.jobs, Owner::Search)
            .change_in_background(move || released.recv().ok());
        release
    }

    fn draw_now(&mut self) -> &mut Self {
        self.app.settle();
        while !self.app.wants_frame() {
            std::thread::sleep(Duration::from_millis(5));
        }
        self.draw();
        self
    }
}

#[test]
fn typing_goes_on_during_a_save_and_is_not_taken_for_saved() {
    let mut ide = Ide::open(&[("a.sol", "")]);
    let release = ide.stall_the_disk();
    ide.hurry("a Ctrl+S b").draw_now().shows("1 ab");
    assert_eq!(ide.on_disk("a.sol"), "");
    drop(release);
    ide.settle();
    assert_eq!(ide.shows("a.sol ●").on_disk("a.sol"), "a");
    ide.press("Ctrl+Z").lacks("●");
}

#[test]
fn saves_that_overlap_do_not_pass_for_another_program_s() {
    let mut ide = Ide::open(&[("a.sol", "")]);
    let release = ide.stall_the_disk();
    ide.hurry("a Ctrl+S b Ctrl+S c Ctrl+S Ctrl+Q");
    assert_eq!(ide.app.exit, None);
    drop(release);
    ide.settle();
    assert_eq!(
        (ide.app.exit, &*ide.on_disk("a.sol")),
        (Some(Exit::Quit), "abc")
    );
}

#[test]
fn a_slow_job_is_named_and_esc_stops_the_wait() {
    let mut ide = Ide::open(&[("a.sol", "")]);
    let release = ide.stall_the_disk();
    ide.hurry("Ctrl+N b Enter")
        .draw_now()
        .shows("making the file… Esc gives up");
    ide.hurry("x Esc Esc").draw_now().shows("dropped the keys");
    ide.hurry("y").draw_now().shows("1 y");
    drop(release);
    ide.settle();
    assert_eq!(ide.shows("a.sol ● · b.sol").text(), "");
}

#[test]
fn keys_typed_ahead_go_to_the_file_that_is_being_made() {
    let mut ide = Ide::open(&[("a.sol", "")]);
    ide.hurry("Ctrl+N b Enter x Ctrl+S Ctrl+W y").settle();
    assert_eq!([ide.on_disk("b.sol"), ide.text()], ["x", "y"]);
}

#[test]
fn keys_that_follow_a_save_wait_for_the_mend() {
    let program = "class Main : Object {\n  run [|\n    x := 1 plus: 1.\n    _ := self f.\n  ]\n  f [| _ := ('old' concatenateWith: '!') print. ]\n}\n";
    let mut ide = Ide::open(&[("main.sol", program)]);
    ide.press("F10").wait_for("paused");
    ide.press("Esc Ctrl+F")
        .write("old")
        .press("Esc")
        .write("new");
    ide.hurry("Ctrl+S F5").settle();
    ide.wait_for("new!");
}
