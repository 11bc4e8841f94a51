//! Everything that the engine reads, as targets for the seeded mutator and for `tests/fuzz`.

use std::fs;
use std::path::Path;

use solide_engine::vm::{Host, Input, Limits, Machine};
use solide_engine::{Language, Source, Sources};

/// The signature and the version, which the length and the checksum follow.
const IMAGE_START: usize = 12;
const IMAGE_HEADER: usize = 24;

pub struct Target {
    /// Sound inputs, from the checkout at this path.
    pub seeds: fn(&Path) -> Vec<Vec<u8>>,
    /// Answers whether the input is accepted. If it is, it also runs for a while.
    pub read: fn(&[u8]) -> bool,
}

impl Target {
    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "sol" => Self {
                seeds: |root| [programs(root, "sol25"), programs(root, "sol26")].concat(),
                read: |text| read_program("sol25", "a", text) | read_program("sol26", "a", text),
            },
            "marvin" => Self {
                seeds: |root| programs(root, "marvin"),
                read: |text| read_program("marvin", "a", text),
            },
            "mplus" => Self {
                seeds: |root| programs(root, "mplus"),
                read: |text| read_program("mplus", "a", text),
            },
            "minics" => Self {
                seeds: minics_programs,
                read: |text| read_program("minics", "a", text),
            },
            "bio" => Self {
                seeds: |root| programs(root, "bio"),
                read: |text| read_program("bio", "a", text),
            },
            "xml" => Self {
                seeds: xml_programs,
                read: |text| read_program("sol26", "a.xml", text),
            },
            "cbio" => Self {
                seeds: cbio_bodies,
                read: read_cbio_body,
            },
            "image" => Self {
                seeds: |_| Vec::from(IMAGES.map(|image| image[IMAGE_HEADER..].to_vec())),
                read: read_image_body,
            },
            _ => return None,
        })
    }
}

const IMAGES: [&[u8]; 2] = [
    include_bytes!("../fixtures/world-1.mplusimg"),
    include_bytes!("../fixtures/world-1.marvinimg"),
];

fn programs(root: &Path, language: &str) -> Vec<Vec<u8>> {
    let files = fs::read_dir(root.join("tests/programs").join(language)).unwrap();
    let mut texts = Vec::from_iter(files.map(|file| fs::read(file.unwrap().path()).unwrap()));
    texts.sort();
    texts
}

fn minics_programs(root: &Path) -> Vec<Vec<u8>> {
    let benchmarks = ["richards.cs", "deltablue.cs", "nbody.cs"]
        .map(|name| fs::read(root.join("tests/bench/programs").join(name)).unwrap());
    [programs(root, "minics"), benchmarks.into()].concat()
}

fn xml_programs(root: &Path) -> Vec<Vec<u8>> {
    let tools = language("sol26").course_tools().unwrap();
    programs(root, "sol26")
        .iter()
        .filter_map(|text| tools.to_xml(&sources("a", text)).ok())
        .map(String::into_bytes)
        .collect()
}

fn cbio_bodies(root: &Path) -> Vec<Vec<u8>> {
    let build = language("bio").compiler().unwrap().build;
    programs(root, "bio")
        .iter()
        .map(|text| build(&sources("a", text), text.len().is_multiple_of(2)).unwrap())
        .map(|built| built.file.lines().nth(1).unwrap().into())
        .collect()
}

fn sources(name: &str, text: &[u8]) -> Sources {
    Sources::from_iter([Source::new(name, &*String::from_utf8_lossy(text))])
}

struct NullHost;

impl Host for NullHost {
    fn write(&mut self, _: &str) -> Result<(), String> {
        Ok(())
    }

    fn read_line(&mut self, _: usize) -> Input {
        Input::Line("12".into())
    }
}

fn limits() -> Limits {
    Limits {
        depth: 500,
        memory: 2 << 20,
        ..Limits::default()
    }
}

fn language(name: &str) -> &'static Language {
    Language::named(name).unwrap()
}

fn run_a_while(mut machine: Machine) {
    (0..3).for_each(|_| drop(machine.run(1000, &mut NullHost)));
    machine.describe(machine.result(), 80);
}

fn read_program(language_name: &str, file_name: &str, text: &[u8]) -> bool {
    let language = language(language_name);
    let sources = sources(file_name, text);
    let mistakes = language.check(&sources);
    for span in mistakes.iter().flat_map(|mistake| {
        mistake
            .note
            .iter()
            .map(|note| note.span)
            .chain([mistake.span])
    }) {
        sources.text(span);
    }
    let is_sound = mistakes.iter().all(|mistake| mistake.is_warning());
    if is_sound {
        run_a_while(
            language
                .load(
                    &sources,
                    Limits {
                        only_runs: text.len().is_multiple_of(2),
                        ..limits()
                    },
                )
                .unwrap(),
        );
    }
    is_sound
}

/// Reads the body of a .cbio file. The header is made to fit, or the rest of the loader would see
/// nothing.
fn read_cbio_body(body: &[u8]) -> bool {
    let json = String::from_utf8_lossy(body);
    let checksum = crc32fast::hash(json.trim_end().as_bytes());
    read_program(
        "bio",
        "a.cbio",
        format!("CBIO 1 {checksum:08x}\n{json}").as_bytes(),
    )
}

/// Reads the body of an image. The header is made to fit, or the rest of the loader would see
/// nothing.
fn read_image_body(body: &[u8]) -> bool {
    let length = body.len() as u64;
    let checksum = crc32fast::hash(body);
    let image = [
        &IMAGES[0][..IMAGE_START],
        &length.to_le_bytes(),
        &checksum.to_le_bytes(),
        body,
    ]
    .concat();
    let Ok((_, machine)) = Language::open_image(&image, limits()) else {
        return false;
    };
    let objects = machine.objects();
    objects
        .slots(objects.globals())
        .iter()
        .filter_map(|&slot| objects.read(objects.globals(), slot))
        .for_each(|value| drop(machine.describe(value, 200)));
    run_a_while(machine);
    true
}
