//! The terminal as a device: bursts of input, its dialects, job control, pipes and the clipboard.

use std::fs::{self, File};
use std::io::{Read, Write};
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::ExitStatusExt;
use std::process::Command;

use rustix::process::{Pid, Signal, kill_process};
use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};
use rustix::termios::{Winsize, tcsetwinsize};

use crate::harness::{Ide, eventually};

const ECHO: &str = "class Main : Object {\n  run [|\n    _ := ((String read) concatenateWith: (String read)) print.\n  ]\n}\n";

#[test]
fn a_burst_is_taken_whole_without_a_further_key() {
    let mut ide = Ide::open(&[("a.sol", "")], 80, 24);
    let text = "abč ".repeat(2000);
    let wheel = "\x1b[<65;40;5M".repeat(500);
    ide.write(&format!("{text}{wheel}\x13"))
        .wait_for("saved a.sol");
    assert_eq!(fs::read_to_string(ide.path("a.sol")).unwrap(), text);
}

#[test]
fn shift_f3_finds_backwards_in_every_dialect() {
    for sequence in ["\x1b[1;2R", "\x1bO2R", "\x1b[13;2~", "\x1b[25~"] {
        let mut ide = Ide::open(&[("a.sol", "x\nx\nx\n")], 80, 24);
        ide.press("Ctrl+F x Esc Ctrl+End").write(sequence);
        ide.write("\x1b\x1b[18~\x1b[99$!").wait_for("3 !");
        ide.press("Ctrl+S").wait_for("saved");
        assert_eq!(fs::read_to_string(ide.path("a.sol")).unwrap(), "x\nx\n!\n");
    }
}

#[test]
fn the_keyboard_s_modes_are_set_and_put_back() {
    let mut ide = Ide::open(&[("a.sol", "")], 80, 24);
    ide.wait_for_output("\x1b[>5u")
        .wait_for_output("\x1b[?1036h");
    ide.write("\x1b[113;5u").wait_for_exit();
    assert!(ide.transcript().contains("\x1b[?1036r\x1b[<1u"));
}

#[test]
fn a_terminal_that_says_it_is_vs_code_is_shown_keys_that_arrive() {
    let mut ide = Ide::open(&[("a.sol", "")], 80, 24);
    ide.wait_for_output("\x1b[>c").write("\x1b[>0;276;0c");
    ide.wait_for("Alt+Shift+K commands").write("\x1bK");
    ide.write("open a file").wait_for("Alt+Shift+P");
}

#[test]
fn a_terminal_that_closes_without_a_signal_ends_the_ide_and_keeps_its_work() {
    let home = tempfile::tempdir().unwrap();
    fs::write(home.path().join("a.sol"), "old").unwrap();
    let master = openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC).unwrap();
    grantpt(&master).and_then(|()| unlockpt(&master)).unwrap();
    let size = Winsize {
        ws_row: 24,
        ws_col: 80,
        ws_xpixel: 0,
        ws_ypixel: 0,
    };
    tcsetwinsize(&master, size).unwrap();
    let name = ptsname(&master, []).unwrap().into_string().unwrap();
    let slave = || File::options().read(true).write(true).open(&name).unwrap();
    let mut child = Command::new(env!("CARGO_BIN_EXE_solide"))
        .arg(home.path().join("a.sol"))
        .env_clear()
        .env("HOME", home.path())
        .stdin(slave())
        .stdout(slave())
        .stderr(slave())
        .spawn()
        .unwrap();
    let mut master = File::from(master);
    for (awaited, keys) in [("commands", "ž"), ("●", "")] {
        let mut seen = Vec::new();
        while !String::from_utf8_lossy(&seen).contains(awaited) {
            let mut bytes = [0; 4096];
            let length = master.read(&mut bytes).unwrap();
            seen.extend(&bytes[..length]);
        }
        master.write_all(keys.as_bytes()).unwrap();
    }
    drop(master);
    eventually("the end", || child.try_wait().unwrap().is_some());
    assert_eq!(child.wait().unwrap().signal(), Some(Signal::HUP.as_raw()));
    let mut copies = home
        .path()
        .join(".local/state/solide/recovery")
        .read_dir()
        .unwrap();
    let copy = fs::read_to_string(copies.next().unwrap().unwrap().path()).unwrap();
    assert!(copy.contains("žold"));
}

/// An IDE under a shell, in which `a.sol` has gone from `old` to `my old`, with its process.
fn edited_in_a_shell() -> (Ide, Pid) {
    let mut shell = Ide::shell(&[("a.sol", "old")]);
    shell.write("sh -c 'echo $$ >pid; exec \"$SOLIDE\" demo'\r");
    shell.wait_for("1 old").write("my ").wait_for("1 my old");
    let pid = fs::read_to_string(shell.path("../pid")).unwrap();
    (shell, Pid::from_raw(pid.trim().parse().unwrap()).unwrap())
}

#[test]
fn a_suspended_ide_gives_the_terminal_back_and_takes_it_again() {
    for resume in ["fg\r", "bg; sleep 0.3; echo; fg\r"] {
        let (mut shell, pid) = edited_in_a_shell();
        kill_process(pid, Signal::TSTP).unwrap();
        shell.wait_for_end("shell>");
        assert!(!shell.cells().alternate_screen());
        shell.write(resume).wait_for("1 my old");
        shell.write("own ").wait_for("1 my own old");
        shell.press("F1").write("suspend\r").wait_for_end("shell>");
        shell.write(resume).wait_for("1 my own old");
        shell.press("Ctrl+S").wait_for("saved a.sol");
    }
}

#[test]
fn a_stopped_ide_draws_again_and_a_suspended_one_can_be_ended() {
    let (mut shell, pid) = edited_in_a_shell();
    kill_process(pid, Signal::STOP).unwrap();
    shell
        .wait_for_text("Stopped")
        .write("stty sane; printf '\\33[2J'; fg\n");
    shell.wait_for("1 my old").write("x").wait_for("1 my xold");
    shell.write("\x1b\x1a").wait_for_end("shell>");
    shell.write("kill %1; bg; wait; \"$SOLIDE\" demo\r");
    shell
        .wait_for("Unsaved work")
        .press("Enter")
        .wait_for("1 my xold");
}

#[test]
fn without_a_shell_the_ide_is_not_suspended() {
    let mut ide = Ide::open(&[("a.sol", "")], 80, 24);
    ide.write("\x1b\x1a").wait_for("not started from a shell");
}

#[test]
fn piped_input_reaches_every_run_as_it_comes() {
    let mut shell = Ide::shell(&[("main.sol", ECHO)]);
    shell.write("mkfifo late; { echo early; cat late; } | \"$SOLIDE\" demo\r");
    shell
        .wait_for("class Main")
        .press("Ctrl+R")
        .wait_for("waiting for input");
    fs::write(shell.path("../late"), "bird").unwrap();
    shell.wait_for("earlybird").press("F10").wait_for("paused");
    shell
        .wait_for_no("earlybird")
        .press("F5")
        .wait_for("earlybird");
}

#[test]
fn a_copy_reaches_the_system_s_clipboard_or_says_that_it_cannot() {
    let tool = "#!/bin/sh\nexec /bin/cat >\"$HOME/clipboard\"\n";
    let mut shell = Ide::shell(&[("a.sol", "kůň"), ("../bin/xclip", tool)]);
    fs::set_permissions(
        shell.path("../bin/xclip"),
        fs::Permissions::from_mode(0o755),
    )
    .unwrap();
    shell.write("export VTE_VERSION=7006; DISPLAY=none PATH=$HOME/bin \"$SOLIDE\" demo\r");
    shell.wait_for("1 kůň").press("Ctrl+A Ctrl+C");
    let clipboard = shell.path("../clipboard");
    eventually("the copy", || {
        fs::read_to_string(&clipboard).is_ok_and(|text| text == "kůň")
    });
    shell
        .press("Ctrl+Q")
        .wait_for_end("shell>")
        .write("\"$SOLIDE\" demo\r");
    shell
        .wait_for("1 kůň")
        .press("Ctrl+A Ctrl+C")
        .wait_for("copied within solide only");
}
