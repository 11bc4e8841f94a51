//! Saving images from a program and from evaluations.

use std::sync::mpsc::{self, Receiver};

use solide_debugger::{Motion, Progress, Reason, Session};
use solide_engine::Language;
use solide_engine::vm::Limits;

use crate::Debugged;

/// Lets a program save anywhere but in `locked`.
fn saved_by(program: &mut Debugged) -> Receiver<Vec<u8>> {
    let (sender, images) = mpsc::channel();
    program.0.save_with(Box::new(move |path, image| match path {
        "locked" => Err("it is locked".into()),
        _ => sender.send(image.into()).map_err(|error| error.to_string()),
    }));
    images
}

fn reopened(image: &[u8]) -> Debugged {
    let (_, machine) = Language::open_image(image, Limits::default()).unwrap();
    let mut program = Debugged(Session::new(machine));
    assert_eq!(program.go(Motion::Continue), Progress::Ended(None));
    program
}

#[test]
fn a_program_saves_and_a_refusal_is_its_error() {
    let mut program = Debugged::new(
        "marvin",
        "lobby AddReadSlot: #n value: 6. Smalltalk saveImage: 'a'. Smalltalk saveImage: 'locked'",
    );
    let images = saved_by(&mut program);
    let progress = program.go(Motion::Continue);
    assert!(matches!(progress, Progress::Paused(Reason::Fault(fault)) if fault.status == 12));
    assert_eq!(
        reopened(&images.try_recv().unwrap()).evaluate("n * 7"),
        "42"
    );
}

#[test]
fn only_an_evaluation_that_succeeds_saves() {
    let mut program = Debugged::at_line("marvin", "| n <- [1] |\nn + 1", 2);
    let images = saved_by(&mut program);
    for (rest, why) in [
        ("'a'. 1 frob", "frob"),
        ("'a'. Smalltalk saveImage: 'b'", "only one"),
        ("'locked'", "it is locked"),
    ] {
        let answer = program.evaluate(&format!("n: 2. Smalltalk saveImage: {rest}"));
        assert!(answer.contains(why), "{answer}");
        assert_eq!(program.evaluate("n"), "1");
        assert!(images.try_recv().is_err());
    }
}

#[test]
fn saving_in_a_paused_program_ends_only_the_evaluation() {
    let text = "Number n := 6; Future f := n.@add(1);\nf.value.println(); exit(3);";
    let mut program = Debugged::at_line("mplus", text, 2);
    let images = saved_by(&mut program);
    assert_eq!(program.evaluate("saveImage(\"a\"); n = 0"), "Null");
    assert_eq!(reopened(&images.try_recv().unwrap()).evaluate("n"), "6");
    assert_eq!(program.go(Motion::Continue), Progress::Ended(None));
    assert_eq!(
        (&*program.0.take_output(), program.0.status()),
        ("7\n", Some(3))
    );
}
