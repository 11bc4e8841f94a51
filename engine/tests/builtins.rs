//! The lists of built-ins name what the libraries have, no more and no less.
//!
//! BIO's list is the table that its calls are compiled by. MiniC#'s is held to `library.cs` where
//! the IDE's analysis is tested.

use std::collections::BTreeSet;

use solide_engine::vm::{Content, Limits};
use solide_engine::{BuiltinKind, Language, Source, Sources};

fn check(language: &str) {
    let language = Language::named(language).unwrap();
    let program = language.prompt().unwrap().empty_program;
    let sources = Sources::from_iter([Source::new("a", program)]);
    let machine = language.load(&sources, Limits::default()).unwrap();
    let objects = machine.objects();

    let reached = objects.kept_alive();
    let slots = || reached.iter().flat_map(|&object| objects.slots(object));
    let methods = slots().filter(|slot| matches!(slot.content, Content::Method(_)));
    let builtins = language.builtins();
    let unlisted =
        BTreeSet::from_iter(methods.map(|slot| objects.name(slot.name)).filter(|name| {
            let is_private = name.starts_with('_') || name.contains(' ') || *name == "run";
            !is_private && !builtins.iter().any(|builtin| builtin.name == *name)
        }));
    let names = BTreeSet::from_iter(slots().map(|slot| objects.name(slot.name)));
    let invented = BTreeSet::from_iter(builtins.iter().filter_map(|builtin| {
        let name = &*builtin.name;
        let is_writer =
            builtin.kind != BuiltinKind::Class && names.contains(name.trim_end_matches(':'));
        (!names.contains(name) && !is_writer).then_some(name)
    }));
    assert_eq!((unlisted, invented), (BTreeSet::new(), BTreeSet::new()));
}

#[test]
fn of_sol() {
    for edition in ["sol25", "sol26"] {
        check(edition);
    }
}

#[test]
fn of_marvin() {
    check("marvin");
}

#[test]
fn of_mplus() {
    check("mplus");
}
