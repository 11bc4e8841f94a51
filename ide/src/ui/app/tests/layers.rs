//! The modules depend one way, no pane knows the `App`, and only `os` knows Unix.

use std::path::Path;

use super::*;

/// Each module of `ui` may use only those before it.
const LAYERS: [&str; 12] = [
    "actions", "jobs", "terminal", "widgets", "model", "files", "panes", "commands", "settings",
    "overlays", "screen", "app",
];

/// The sources under a folder of `ide/src`, each with its path there and without its tests.
fn sources(folder: &str) -> Vec<(PathBuf, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("ide/src");
    let is_product = |path: &PathBuf| {
        path.extension().is_some_and(|extension| extension == "rs")
            && !path.ancestors().any(|folder| folder.ends_with("tests"))
    };
    let paths = crate::workspace::project_files(&root.join(folder))
        .map(|path| path.strip_prefix(&root).unwrap().to_owned());
    let read = |path: PathBuf| {
        let text = fs::read_to_string(root.join(&path)).unwrap();
        (
            path,
            text.split("#[cfg(test)]\nmod").next().unwrap().to_owned(),
        )
    };
    let sources = Vec::from_iter(paths.filter(is_product).map(read));
    assert!(!sources.is_empty(), "{folder} has no sources");
    sources
}

#[test]
fn each_folder_of_the_ui_uses_only_those_below_it() {
    for (index, layer) in LAYERS.iter().enumerate() {
        for (path, text) in sources(&format!("ui/{layer}")) {
            let is_top = path.ends_with(format!("{layer}/mod.rs"));
            for above in &LAYERS[index + 1..] {
                let is_used = text.contains(&format!("ui::{above}"))
                    || is_top && text.contains(&format!("super::{above}"));
                assert!(!is_used, "{} uses {above}", path.display());
            }
        }
    }
    let is_in_layer = |path: &Path| {
        LAYERS
            .iter()
            .any(|layer| path.starts_with(Path::new("ui").join(layer)))
    };
    let loose = Vec::from_iter(
        sources("ui")
            .into_iter()
            .map(|(path, _)| path)
            .filter(|path| !is_in_layer(path)),
    );
    assert_eq!(loose, [Path::new("ui/mod.rs")]);
}

#[test]
fn the_manual_lists_the_layers_in_order() {
    let manual =
        fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/architecture.md")).unwrap();
    let places = LAYERS.map(|layer| manual.find(&format!("| `{layer}` |")).expect(layer));
    assert!(places.is_sorted());
}

#[test]
fn only_one_module_names_the_operating_system() {
    for (path, text) in sources("") {
        let is_particular = ["os::unix", "os::fd", "rustix", "signal_hook", "target_os"]
            .iter()
            .any(|name| text.contains(name));
        assert!(
            !is_particular || path.starts_with("os") || path.ends_with("project_tests.rs"),
            "{}",
            path.display()
        );
    }
}
