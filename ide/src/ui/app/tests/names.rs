//! Getting around by names, completing them, and quick fixes.

use super::*;

const RUN: &str = "class Main : Object {\n  run [|\n    shape := Square new.\n    size := shape area.\n    next := size plus: 1.\n  ]\n}\n";
const SHAPES: &str = "class Square : Object {\n  area [| r := 4. ]\n}\nclass Disc : Object {\n  area [| r := 3. ]\n  twice [| r := (self area) timesRepeat: nil. ]\n}\n";

fn shapes() -> Ide {
    Ide::open(&[("main.sol25", RUN), ("shapes.sol25", SHAPES)])
}

impl Ide {
    fn at(&mut self, place: &str) -> &mut Self {
        self.press("Ctrl+G").write(place).press("Enter")
    }

    #[track_caller]
    fn is_at(&mut self, title: &str, ahead: &str) -> &mut Self {
        let editor = &self.app.model.editor;
        let rest = &self.text()[editor.text_in_focus().unwrap().1.cursor()..];
        assert!(
            editor.buffer().unwrap().origin().title() == title && rest.starts_with(ahead),
            "{}",
            self.screen()
        );
        self
    }
}

#[test]
fn symbols_of_the_project_and_of_a_file_are_gone_to() {
    let mut ide = shapes();
    ide.press("Ctrl+T")
        .shows("Square»area")
        .write("disar")
        .press("Enter");
    ide.is_at("shapes.sol25", "area [| r := 3");
    ide.press("Ctrl+O")
        .shows("Outline")
        .lacks("Main»run")
        .write("tw")
        .press("Enter");
    ide.is_at("shapes.sol25", "twice");
}

#[test]
fn a_definition_is_gone_to_and_the_way_back_follows_edits() {
    let mut ide = shapes();
    ide.at("4:13")
        .press("Alt+J")
        .is_at("main.sol25", "shape := ");
    ide.press("Enter Alt+B").is_at("main.sol25", "shape area");
    ide.at("5:20")
        .press("Alt+J")
        .shows("Definitions of area")
        .press("Down Enter");
    ide.is_at("shapes.sol25", "area [| r := 3");
    ide.at("6:32")
        .press("Alt+J")
        .is_at("<library>.sol", "timesRepeat: [");
    ide.press("Ctrl+O").shows("ifTrue:ifFalse:").press("Esc");
    ide.press("Alt+B").is_at("shapes.sol25", "esRepeat:");
    ide.press("Alt+B")
        .is_at("main.sol25", "rea.")
        .lacks("Alt+B");
}

#[test]
fn senders_are_listed() {
    let mut ide = shapes();
    ide.at("4:20")
        .press("Alt+S")
        .shows("2 uses of area")
        .shows("shapes.sol25:6");
    ide.press("Down Enter").is_at("shapes.sol25", "area) times");
    ide.at("6:3")
        .press("Alt+S")
        .shows("the program does not use twice");
    ide.at("3:1")
        .press("Alt+S")
        .shows("put the cursor on a name first");
}

#[test]
fn a_primitive_is_explained_also_in_place_of_its_source() {
    for key in ["Alt+K", "Alt+J"] {
        shapes()
            .at("5:19")
            .press(key)
            .shows("plus: other")
            .shows("built into Integer: The sum.");
    }
}

#[test]
fn completion_narrows_as_one_types_and_is_undone_in_one_step() {
    let mut ide = shapes();
    ide.at("5")
        .press("End Enter")
        .write("x := sh")
        .press("Ctrl+Space Tab");
    ide.write(" ")
        .press("Ctrl+Space")
        .shows("twice")
        .write("iftx")
        .lacks("insert");
    ide.press("Backspace Ctrl+Space")
        .shows("Runs one of the two blocks")
        .press("Enter")
        .write("a");
    assert!(
        ide.text().contains("x := shape ifTrue: a ifFalse: \n"),
        "{}",
        ide.text()
    );
    ide.press("Ctrl+Z Ctrl+Z");
    assert!(ide.text().contains("x := shape ift\n"));
    ide.press("Ctrl+Space").write(".").lacks("Runs one of");
    assert!(ide.text().contains("x := shape ift.\n"));
}

#[test]
fn quick_fixes_mend_each_language() {
    for (name, text, wrong, right) in [
        (
            "a.sol26",
            "class Main : Object { run [§ x := 1. ] }",
            "",
            "|",
        ),
        ("a.marvin", "§ printNl", "‘ž’", "'ž'"),
        ("a.mplus", "x := 1§\r\nx.println();", "", ";"),
        (
            "a.cs",
            "class A { static void Main() { § x = 1; } }",
            "itn",
            "int",
        ),
        ("a.bio", "def onSTART() §(1) end", "println", "PRINTLN"),
    ] {
        let mut ide = Ide::open(&[(name, &text.replace('§', wrong))]);
        ide.wait_for("Alt+Enter fix").press("Alt+Enter Enter");
        assert_eq!(ide.text(), text.replace('§', right));
        ide.press("Alt+Enter").shows("there is no quick fix");
    }
}

#[test]
fn keys_wait_for_an_answer_and_esc_gives_it_up() {
    let mut ide = shapes();
    ide.hurry("Ctrl+O Esc x").settle();
    assert_eq!(ide.lacks("Outline ").text(), format!("x{RUN}"));
    ide.hurry("Ctrl+Z Ctrl+T t w i Enter Alt+S").settle();
    ide.is_at("shapes.sol25", "twice")
        .shows("does not use twice");
    assert!(ide.app.model.editor.buffers().all(|tab| !tab.is_unsaved()));
}
