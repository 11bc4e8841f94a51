//! The static checks: what can be declared in a block, and how often. Types are checked as the
//! program runs, because any object can be one.

use rustc_hash::FxHashMap;
use solide_syntax::Findings;

use crate::ast::{Block, Expr, Write};
use crate::library::CONTROL;
use crate::mistake::Mistake;

pub fn check(file: &Block, findings: &mut Findings) {
    declarations(file, findings);
    file.walk(&mut |expr| {
        if let Some(block) = expr.block() {
            declarations(block, findings);
        }
        if let Some(Write {
            owner: None,
            name,
            declares,
            ..
        }) = expr.write()
            && (name.text == "self" || (*declares && CONTROL.contains(&&*name.text)))
        {
            findings.add(Mistake::Unassignable.at(
                name.span,
                format!("{} is built in, and read-only", name.text),
            ));
        }
    });
}

fn declarations(block: &Block, findings: &mut Findings) {
    let mut seen = FxHashMap::default();
    for name in block
        .statements
        .iter()
        .filter_map(Expr::write)
        .filter_map(Write::local)
    {
        if let Some(first) = seen.insert(&name.text, name.span) {
            let error = Mistake::Redeclared.at(
                name.span,
                format!("the slot {} is declared twice", name.text),
            );
            findings.add(
                error
                    .with_note(first, "also declared here")
                    .with_hint("`=` changes a slot that exists"),
            );
        }
    }
}
