//! Compiles the generated parser of every grammar.

fn main() -> std::io::Result<()> {
    println!("cargo::rerun-if-changed=src/lib.rs");
    for entry in std::fs::read_dir(".")? {
        let entry = entry?;
        let generated = entry.path().join("generated");
        if generated.is_dir() {
            println!("cargo::rerun-if-changed={}", generated.display());
            cc::Build::new()
                .std("c11")
                .warnings(false)
                .include(&generated)
                .file(generated.join("parser.c"))
                .compile(&format!("tree-sitter-{}", entry.file_name().display()));
        }
    }
    Ok(())
}
