//! The .cbio file: intermediate code, with the sources that its errors and the debugger show.
//!
//! ```text
//! CBIO 1 5f3a09c2      the signature, the version, and the CRC-32 of the next line
//! {"files":…}          one line of JSON
//! ```

use serde::{Deserialize, Serialize};
use solide_syntax::{Source, SourceId, Sources};

use super::{Instruction, Place, Program};
use crate::library::START;

const SIGNATURE: &str = "CBIO";
const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
struct Content {
    /// The name and the text of each source file.
    files: Vec<(String, String)>,
    program: Program,
}

pub fn is_compiled(source: &Source) -> bool {
    source.name().to_ascii_lowercase().ends_with(".cbio") || source.text().starts_with("CBIO ")
}

pub fn write(program: &Program, files: &[&Source]) -> String {
    let files = files
        .iter()
        .map(|file| (file.name().into(), file.text().into()))
        .collect();
    let json = serde_json::to_string(&Content {
        files,
        program: program.clone(),
    })
    .expect("it has no maps");
    format!(
        "{SIGNATURE} {VERSION} {:08x}\n{json}\n",
        crc32fast::hash(json.as_bytes())
    )
}

/// Reads the first of the `sources`, and adds those that it holds. Only its code is left to verify.
///
/// # Errors
/// What is wrong, in words that follow "it".
pub fn read(sources: &mut Sources) -> Result<(Program, Vec<SourceId>), String> {
    let text = sources[SourceId::default()].text();
    let (header, json) = text.split_once('\n').unwrap_or((text, ""));
    let mut words = header.split_ascii_whitespace();
    if words.next() != Some(SIGNATURE) {
        return Err(format!(
            "does not start with `{SIGNATURE}`, so solide has not made it"
        ));
    }
    match words.next().and_then(|version| version.parse().ok()) {
        Some(VERSION) => {}
        Some(newer @ 2..) => {
            return Err(format!(
                "is of format {newer}, which is newer than this solide's {VERSION}"
            ));
        }
        _ => return Err("is damaged: it has no version".into()),
    }
    let json = json.trim_end();
    if words.next() != Some(&format!("{:08x}", crc32fast::hash(json.as_bytes()))) {
        return Err("is damaged or cut short: its checksum does not fit".into());
    }
    let Content { files, program } =
        serde_json::from_str(json).map_err(|why| format!("is damaged: {why}"))?;
    let is_sound = |Place(file, start, end, anchor)| {
        files.get(file).is_some_and(|(_, text)| {
            start <= anchor
                && anchor <= end
                && [start, end, anchor]
                    .iter()
                    .all(|&at| text.is_char_boundary(at as usize))
        })
    };
    let mut places = program.functions.iter().flat_map(|function| {
        function
            .code
            .iter()
            .filter_map(Instruction::place)
            .chain([function.place])
    });
    if !places.all(is_sound) {
        return Err("is damaged: it names a place outside its sources".into());
    }
    drop(places);
    let mut names = rustc_hash::FxHashSet::from_iter([crate::library::UNHANDLED]);
    if !program
        .functions
        .iter()
        .all(|function| !function.name.contains(' ') && names.insert(&function.name))
    {
        return Err("is damaged: a function's name is taken".into());
    }
    if !program
        .functions
        .iter()
        .any(|function| function.name == START && function.parameters.len() <= 1)
    {
        return Err("is damaged: it has no onSTART".into());
    }
    Ok((
        program,
        files
            .into_iter()
            .map(|(name, text)| sources.add(Source::new(name, text)))
            .collect(),
    ))
}
