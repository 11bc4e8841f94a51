//! The manual's pictures are of the real screen. `docs/pictures.sh` renews them.

mod svg;

use std::fs;
use std::path::{Path, PathBuf};

use crate::harness::Ide;

fn is_renewing() -> bool {
    std::env::var_os("SOLIDE_RENEW_PICTURES").is_some()
}

fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// Follows docs/tutorial.md, taking its fenced blocks in order.
struct Reader {
    ide: Ide,
    /// The tutorial cut at its fences. Every second part is a block, with its kind on the first line.
    parts: Vec<String>,
    next: usize,
}

impl Reader {
    /// The index of the next block, which must be of this kind, and its text.
    #[track_caller]
    fn block(&mut self, kind: &str) -> (usize, String) {
        let index = self.next;
        self.next += 2;
        let text = self.parts[index].strip_prefix(&format!("{kind}\n"));
        (
            index,
            text.unwrap_or_else(|| panic!("the next block is no {kind}"))
                .into(),
        )
    }

    /// Types the next block of source as a reader does: key by key, and without its indentation.
    fn type_and_save(&mut self, file: &str) {
        let (_, source) = self.block("sol");
        let lines = Vec::from_iter(source.lines().map(str::trim_start));
        self.ide
            .write(&lines.join("\r"))
            .press("Ctrl+S")
            .wait_for(&format!("saved {file}"));
        assert_eq!(
            fs::read_to_string(self.ide.path(file)).unwrap(),
            source.trim_end()
        );
    }

    /// Checks the next picture, which must show `point`.
    #[track_caller]
    fn look(&mut self, point: &str) {
        let (index, picture) = self.block("text");
        self.ide.wait_for(point);
        if is_renewing() {
            self.parts[index] = format!("text\n{}", self.ide.wait_for_quiet().screen());
        } else {
            self.ide.wait_until(&picture, |ide| ide.screen() == picture);
        }
    }
}

#[test]
fn the_tutorial_can_be_followed_and_its_pictures_are_true() {
    let path = in_repository("docs/tutorial.md");
    let parts = fs::read_to_string(&path)
        .unwrap()
        .split("```")
        .map(String::from)
        .collect();
    let mut reader = Reader {
        ide: Ide::open(&[], 80, 24),
        parts,
        next: 1,
    };

    reader.ide.press("Down Down");
    reader.look("Open a source file");
    reader
        .ide
        .press("Enter")
        .wait_for("class Main")
        .press("Ctrl+R")
        .wait_for("Hello, world!");

    reader
        .ide
        .wait_for("Finished.")
        .press("Ctrl+N")
        .write("tally\r");
    reader.type_and_save("tally.sol");
    reader
        .ide
        .press("Ctrl+P")
        .write("main.sol\r")
        .press("Ctrl+A Delete");
    reader.type_and_save("main.sol");
    reader.ide.press("Ctrl+R");
    reader.look("│ 0 ");

    reader
        .ide
        .press("Ctrl+P")
        .write("tally\r")
        .press("Ctrl+G")
        .write("4\r")
        .press("F9 F5");
    reader.look("paused at a breakpoint");
    reader.ide.press("F5");
    reader.look("totl ← 1");

    reader.ide.press("Down Down w");
    reader.look("in the past");

    reader
        .ide
        .press("Esc Ctrl+F")
        .write("totl")
        .press("Esc")
        .write("total")
        .press("Ctrl+S");
    reader
        .ide
        .wait_for("Discard the future")
        .press("Right Enter")
        .wait_for("restarts the frame");
    reader.ide.press("Ctrl+F5").wait_for("▶  4").press("F9 F5");
    reader.look("│ 10 ");

    assert_eq!(
        reader.next,
        reader.parts.len(),
        "a block of the tutorial is not checked"
    );
    if is_renewing() {
        fs::write(path, reader.parts.join("```")).unwrap();
    }
}

#[test]
fn the_readme_s_picture_is_true() {
    let names = ["main.sol25", "list.sol25", "shapes.sol25"];
    let files = names.map(|name| {
        (
            name,
            fs::read_to_string(in_repository("examples/shapes").join(name)).unwrap(),
        )
    });
    let mut ide = Ide::open(
        &files.each_ref().map(|(name, text)| (*name, &**text)),
        100,
        30,
    );
    ide.press("Ctrl+P")
        .write("shapes\r")
        .press("Ctrl+G")
        .write("7\r")
        .press("F9 F5");
    ide.wait_for("Delegation: area");

    let path = in_repository("docs/screen.svg");
    if is_renewing() {
        fs::write(&path, svg::of(ide.wait_for_quiet().cells())).unwrap();
    }
    let picture = fs::read_to_string(path).unwrap();
    ide.wait_until("what docs/screen.svg shows", |ide| {
        svg::of(ide.cells()) == picture
    });
}
