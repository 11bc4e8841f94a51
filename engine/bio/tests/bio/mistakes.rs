//! What is refused before it runs. Each text has one mistake, which `«»` mark.

use solide_syntax::{Include, Source, Sources};

use crate::sources;

#[track_caller]
fn refused(marked: &str, code: &str, words: &str) {
    let text = marked.replace(['«', '»'], "");
    let [mistake] = &solide_bio::check(&sources("p.bio", &text))[..] else {
        panic!("{:#?}", solide_bio::check(&sources("p.bio", &text)))
    };
    let range = mistake.span.range();
    assert_eq!(
        format!(
            "{}«{}»{}",
            &text[..range.start],
            &text[range.clone()],
            &text[range.end..]
        ),
        marked
    );
    let said = format!("{} {:?}", mistake.message, mistake.hint);
    assert!(
        mistake.code == format!("bio::{code}") && said.contains(words),
        "{mistake:?}"
    );
}

#[track_caller]
fn call_refused(marked: &str, code: &str, words: &str) {
    refused(
        &format!("def f(a, b=1) DN() end\ndef onSTART()\n{marked}\nDN()\nend"),
        code,
        words,
    );
}

#[test]
fn characters_and_syntax() {
    call_refused("PRINT(1)«;»", "lexical", "white space");
    call_refused("PRINT(«2147483648»)", "limit", "32 bits");
    call_refused("PRINT(a «+» b)", "syntax", "only in braces");
    call_refused("PRINT({ 1 + «f»(2) })", "syntax", "cannot stand in braces");
    call_refused("PRINT({ 1 + «}»)", "syntax", "a value");
    call_refused("PRINT(1,«)»", "syntax", "a value");
    call_refused("«x» = 1", "syntax", "AS_LOC");
    refused("def onSTART() «end»", "syntax", "DN()");
    refused("def f() DN() «def» onSTART() DN() end", "syntax", "`end`");
}

#[test]
fn definitions() {
    refused("«»def main() DN() end", "undefined", "no function onSTART");
    refused("def «onStart»() DN() end", "undefined", "case-sensitive");
    refused("def «onSTART»(a, b) DN() end", "arguments", "at most one");
    refused(
        "def onSTART() DN() end def «onSTART»() DN() end",
        "duplicate",
        "twice",
    );
    for (definition, code, words) in [
        ("«SIZE»()", "duplicate", "built-in function"),
        ("«onUNHANDLED_ERROR»(e)", "duplicate", "ATTACH_TO_EVENT"),
        ("g(a, «a»)", "duplicate", "twice"),
        ("g(a=1, «b»)", "misplaced", "needs a default"),
        ("g(a, b=«a»)", "misplaced", "constants and calls"),
        ("g(a=«h»())", "undefined", "no function h"),
        ("g(a=«SIZE()»)", "arguments", "SIZE(container)"),
        (
            "h(b=g()) DN() end def g(a=CR_TUP(h(1), «h()»))",
            "endless",
            "depends on itself",
        ),
    ] {
        refused(
            &format!("def {definition} DN() end def onSTART() DN() end"),
            code,
            words,
        );
    }
}

#[test]
fn calls() {
    call_refused("«println»(1)", "undefined", "did you mean PRINTLN");
    call_refused("«create_list»()", "undefined", "<stdlib/list.biom>");
    call_refused("«_FAIL»(\"private\")", "undefined", "no function");
    call_refused("«AS_LOC(a, 1, b)»", "arguments", "cannot take 3");
    call_refused("AS_LOC(«\"a\"», 1)", "arguments", "must be a name");
    call_refused("IF(true, «1»)", "arguments", "must be a call");
    call_refused("SIZE(«container»=1)", "arguments", "no names");
    call_refused("IF(true, «BREAK()»)", "misplaced", "outside a FOR");
    call_refused("«CONT()»", "misplaced", "outside a FOR");
    call_refused("«f()»", "arguments", "needs an argument for a");
    call_refused("«f(1, 2, 3)»", "arguments", "takes 2 arguments, not 3");
    call_refused("f(b=1, «2»)", "arguments", "cannot follow");
    call_refused("f(1, «a»=2)", "arguments", "given twice");
    call_refused("f(1, «c»=2)", "arguments", "no parameter c");
}

#[test]
fn loops_without_a_way_out() {
    call_refused("«FOR(DN(), true, PRINT(1))»", "endless", "never ends");
    call_refused(
        "«FOR(DN(), true, IF(false, BREAK()))»",
        "endless",
        "never ends",
    );
    call_refused(
        "IF(x, «FOR(DN(), true, FOR(DN(), y, BREAK()))»)",
        "endless",
        "never ends",
    );
    for way_out in ["BREAK()", "RET()", "EXIT()", "AS_LOC_RET_IF_ERR(a, x)"] {
        assert_eq!(
            solide_bio::check(&sources(
                "p.bio",
                &format!("def onSTART() FOR(DN(), true, IF(x, {way_out})) end")
            )),
            []
        );
    }
}

#[test]
fn directives() {
    let start = "\ndef onSTART() missing() end";
    refused(
        &format!("#INCLUDE(«\"nowhere.biom\"»){start}"),
        "directive",
        "no such file",
    );
    refused(
        &format!("#include(«\"<stdlib/set.biom>\"»){start}"),
        "directive",
        "<stdlib/list.biom>",
    );
    refused(
        "#IMPORT(\"all\")\n#import(«\"maths\"»)\ndef onSTART() DN() end",
        "directive",
        "there is math",
    );
    refused(
        "«#DEFINE»(\"a\")\ndef onSTART() DN() end",
        "directive",
        "#INCLUDE",
    );
    assert_eq!(
        solide_bio::check(&sources("module.biom", "def f() DN() end")),
        []
    );
}

#[test]
fn a_file_is_included_once_and_its_mistakes_show_the_chain() {
    let file = |name: &str, text: &str| {
        let includes = solide_bio::included_paths(text)
            .into_iter()
            .map(|path| Include {
                target: Ok(path.parse().unwrap()),
                path,
            });
        Source::new(name, text).with_includes(includes.collect())
    };
    let files = [
        file(
            "main.bio",
            "\n#INCLUDE(\"1\")\n#INCLUDE(\"2\")\ndef onSTART() f() end",
        ),
        file("a.biom", "#INCLUDE(\"2\")\n#INCLUDE(\"0\")"),
        file("b.biom", "def f() SIZE() end"),
    ];
    let hints = Vec::from_iter(
        solide_bio::check(&Sources::from_iter(files))
            .into_iter()
            .map(|mistake| mistake.hint.unwrap()),
    );
    assert_eq!(
        hints,
        [
            "it is SIZE(container); this file is included from a.biom:1, which is included from main.bio:2"
        ]
    );
}

#[test]
fn defaults_that_double_at_each_level_are_refused() {
    let levels: String = (1..40)
        .map(|n| format!("def f{n}(a=f{0}(), b=f{0}()) DN() end\n", n - 1))
        .collect();
    refused(
        &format!("def f0() DN() end\n{levels}def «onSTART»() f39() end"),
        "limit",
        "too much code",
    );
}
