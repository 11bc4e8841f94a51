//! Nothing is lost when the IDE is killed, a save fails, or the file changes underneath.

use std::fs;
use std::os::unix::fs::PermissionsExt;

use rustix::process::{Pid, Signal, kill_process};

use crate::harness::{Ide, eventually};

/// An IDE in which `a.sol` has gone from `old` to `my old`.
fn edited() -> Ide {
    let mut ide = Ide::open(&[("a.sol", "old")], 80, 24);
    ide.write("my ").wait_for("my old");
    ide
}

fn pid(ide: &Ide) -> Pid {
    Pid::from_raw(ide.process_id() as i32).unwrap()
}

fn on_disk(ide: &Ide) -> String {
    fs::read_to_string(ide.path("a.sol")).unwrap()
}

fn wait_for_the_copy(ide: &Ide) {
    let is_written = || {
        let entries = ide
            .path("../state/solide/recovery")
            .read_dir()
            .into_iter()
            .flatten()
            .flatten();
        let mut copies = entries
            .map(|entry| entry.path())
            .filter(|path| path.extension().unwrap() == "ron");
        copies.any(|path| fs::read_to_string(path).unwrap().contains("my old"))
    };
    eventually("the copy", is_written);
}

fn recover(ended: &Ide) {
    let mut next = ended.open_beside("a.sol");
    next.wait_for("Unsaved work")
        .press("Enter")
        .wait_for("my old");
    assert_eq!(on_disk(&next), "old");
    next.press("Ctrl+S Ctrl+Q").wait_for_exit();
    assert_eq!(on_disk(&next), "my old");
    assert_eq!(
        next.path("../state/solide/recovery")
            .read_dir()
            .unwrap()
            .count(),
        0
    );
}

#[test]
fn unsaved_text_survives_a_kill_and_is_not_offered_before_it() {
    let mut ide = edited();
    wait_for_the_copy(&ide);
    let mut beside = ide.open_beside("a.sol");
    assert!(!beside.wait_for("1 old").screen().contains("Unsaved work"));
    beside.press("Ctrl+Q").wait_for_exit();
    kill_process(pid(&ide), Signal::KILL).unwrap();
    ide.wait_for_death();
    recover(&ide);
}

#[test]
fn the_last_key_survives_a_termination_and_the_two_hangups_of_a_closed_terminal() {
    for signals in [
        &[Signal::TERM][..],
        &[Signal::HUP, Signal::HUP],
        &[Signal::HUP, Signal::TERM],
    ] {
        let mut ide = edited();
        for &signal in signals {
            kill_process(pid(&ide), signal).unwrap();
        }
        assert!(ide.wait_for_exit().signal().is_some());
        recover(&ide);
    }
}

/// A limit on the size of files stops a write part of the way, as a full disk does.
#[cfg(target_os = "linux")]
#[test]
fn a_save_that_runs_out_of_room_leaves_the_file_whole() {
    use rustix::process::{Resource, Rlimit, prlimit};
    for has_second_name in [false, true] {
        let mut ide = edited();
        if has_second_name {
            fs::hard_link(ide.path("a.sol"), ide.path("../twin")).unwrap();
        }
        wait_for_the_copy(&ide);
        let room = |current| Rlimit {
            current,
            maximum: None,
        };
        prlimit(Some(pid(&ide)), Resource::Fsize, room(Some(4))).unwrap();
        ide.press("Ctrl+S")
            .wait_for("Cannot save a.sol: file too large")
            .press("Esc")
            .wait_for("a.sol ●");
        assert_eq!(
            (&*on_disk(&ide), ide.path("").read_dir().unwrap().count()),
            ("old", 1)
        );
        prlimit(Some(pid(&ide)), Resource::Fsize, room(None)).unwrap();
        ide.press("Ctrl+S").wait_for_no("●");
        assert_eq!(on_disk(&ide), "my old");
    }
}

#[test]
fn a_read_only_file_stays_as_it_is() {
    let mut ide = edited();
    fs::set_permissions(ide.path("a.sol"), fs::Permissions::from_mode(0o444)).unwrap();
    ide.press("Ctrl+S")
        .wait_for("the file is read-only")
        .wait_for("a.sol ●");
    assert_eq!(on_disk(&ide), "old");
}

#[test]
fn a_second_solide_s_save_is_not_silently_overwritten() {
    let mut ide = edited();
    let mut second = ide.open_beside("a.sol");
    second
        .wait_for("1 old")
        .press("Home")
        .write("their ")
        .press("Ctrl+S")
        .wait_for("saved a.sol");
    ide.wait_for("and so have you")
        .press("Esc Ctrl+S")
        .wait_for("will overwrite");
    assert_eq!(on_disk(&ide), "their old");
    ide.press("o").wait_for_no("●");
    second.wait_for("1 my old");
}

#[test]
fn a_file_that_is_renamed_and_replaced_underneath_is_not_overwritten() {
    let mut ide = edited();
    fs::rename(ide.path("a.sol"), ide.path("b.txt")).unwrap();
    ide.wait_for("a.sol (gone) ●");
    fs::write(ide.path("a.sol"), "another").unwrap();
    ide.wait_for("and so have you")
        .press("Esc Ctrl+S")
        .wait_for("will overwrite");
    assert_eq!(on_disk(&ide), "another");
    assert_eq!(fs::read_to_string(ide.path("b.txt")).unwrap(), "old");
}
