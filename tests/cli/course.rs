//! `parse` and `interpret`, as the SOL course's scripts call them.

use crate::{Folder, sol};

fn xml_of(language: &str, statements: &str) -> String {
    Folder::with(&[])
        .fed(&format!("parse --lang {language}"), &sol(statements))
        .output
}

#[test]
fn parse_writes_the_tree_and_escapes_the_users_text() {
    let source = format!("\"a <b>\nc\"\n{}", sol("x := '<&\\n' equalTo: nil."));
    insta::assert_snapshot!(Folder::with(&[]).fed("parse", &source).output);
    assert!(xml_of("sol26", "x := '\\n'.").contains("value=\"&#10;\""));
}

#[test]
fn parse_has_the_statuses_of_each_editions_tool() {
    let folder = Folder::with(&[]);
    folder.fed("parse", &sol("x := y.")).fails(32, &["y"]);
    assert_eq!(folder.fed("parse --lang sol26", &sol("x := y.")).status, 0);
    folder
        .fed("parse --lang sol26", &sol("x := ."))
        .fails(1, &["expected"]);
    assert!(folder.solide("parse --help").output.contains("Usage"));
    folder.solide("parse --help a.sol").fails(10, &["--help"]);
}

#[test]
fn interpret_takes_either_file_from_standard_input() {
    let echo = "_ := (String read) print.";
    let [old, new] = ["sol25", "sol26"].map(|language| xml_of(language, echo));
    let folder = Folder::with(&[("old.xml", &old), ("new.xml", &new), ("in", "filed\r\n")]);
    folder
        .fed("interpret --source=old.xml", "typed\n")
        .prints("typed");
    folder.fed("interpret --input=in", &old).prints("filed");
    folder.fed("interpret -s new.xml", "typed\n").prints("");
    folder.solide("interpret").fails(10, &["--source"]);
    folder
        .solide("interpret -s old.xml -i gone")
        .fails(11, &["gone"]);
}

#[test]
fn order_decides_and_not_position() {
    let xml = xml_of("sol25", "_ := 'a' print. _ := 'b' print.");
    let swapped = xml
        .replacen("assign order=\"2\"", "assign order=\"x\"", 1)
        .replacen("assign order=\"1\"", "assign order=\"2\"", 1)
        .replacen("order=\"x\"", "order=\"1\"", 1);
    Folder::with(&[("a.xml", &swapped)])
        .solide("run a.xml")
        .prints("ba");
}

#[test]
fn broken_xml_is_refused_with_its_editions_status() {
    let [old, new] = ["sol25", "sol26"].map(|language| xml_of(language, "x := 1."));
    let entity = old.replacen(
        "<program",
        "<!DOCTYPE program [<!ENTITY a \"b\">]><program",
        1,
    );
    for (xml, status, cause) in [
        (old.replace("</program>", ""), 41, "malformed"),
        (new.replace("</program>", ""), 20, "malformed"),
        (entity, 41, "entit"),
        (old.replace("assign", "asign"), 42, "asign"),
        (old.replace(" order=\"1\"", ""), 42, "order"),
    ] {
        Folder::with(&[("a.xml", &xml)])
            .solide("interpret -s a.xml")
            .fails(status, &[cause]);
    }
}
