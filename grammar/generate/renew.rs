//! Writes `generated/` beside every `grammar.js` of solide-grammar.

use std::error::Error;
use std::fs;
use std::path::Path;

use tree_sitter_generate::{
    OptLevel, PARSER_HEADER, generate_parser_for_grammar, load_grammar_file,
};

fn main() -> Result<(), Box<dyn Error>> {
    let grammars = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    for entry in fs::read_dir(grammars.canonicalize()?)? {
        let folder = entry?.path();
        if folder.join("grammar.js").is_file() {
            generate(&folder).map_err(|error| format!("{}: {error}", folder.display()))?;
        }
    }
    Ok(())
}

fn generate(folder: &Path) -> Result<(), Box<dyn Error>> {
    let json = load_grammar_file(&folder.join("grammar.js"), Some("native"))?;
    let mut warnings = Vec::new();
    let (name, parser) =
        generate_parser_for_grammar(&json, Some((0, 1, 0)), OptLevel::default(), &mut warnings)?;
    for warning in warnings {
        eprintln!("{name}: {warning}");
    }
    let generated = folder.join("generated");
    fs::create_dir_all(generated.join("tree_sitter"))?;
    fs::write(generated.join("parser.c"), parser)?;
    fs::write(generated.join("tree_sitter/parser.h"), PARSER_HEADER)?;
    println!("renewed {name}");
    Ok(())
}
