//! Programs, manifests and input as people save them.

use encoding_rs::{ISO_8859_2, WINDOWS_1250};

use super::*;

/// Programs that each print `žluťoučký` and a line of its input, and may set them apart by line
/// ends.
const PROGRAMS: [(&str, &str); 6] = [
    ("sol25", SOL),
    ("sol", SOL),
    (
        "marvin",
        "\"\" kůň\nTranscript show: 'žluťoučký'.\nTranscript show: Stdin nextLine\n",
    ),
    (
        "mplus",
        "// kůň\n\"žluťoučký\".print();\n\"\".read().print();\n",
    ),
    (
        "cs",
        "// kůň\nclass P { static void Main() {\nSystem.Console.Write(\"žluťoučký\" + System.Console.ReadLine());\n} }\n",
    ),
    (
        "bio",
        "@ kůň\ndef onSTART()\nPRINTLN(\"žluťoučký\")\nPRINTLN(INPUT())\nend\n",
    ),
];
const SOL: &str = "\"kůň\"\nclass Main : Object { run [|\n_ := 'žluťoučký' print.\n_ := (String read) print.\n] }\n";

/// The forms in which a text with LF may be stored, in the same order for every text.
fn forms(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{text}");
    let windows = text.replace('\n', "\r\n");
    let wide =
        |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
    vec![
        text.into(),
        text.trim_end().into(),
        text.replacen('\n', "\r\n", 1).into(),
        text.replace('\n', "\r").into(),
        wide(&marked.replace('\n', "\r\n"), u16::to_le_bytes),
        wide(&marked, u16::to_be_bytes),
        wide(text, u16::to_le_bytes),
        WINDOWS_1250.encode(&windows).0.into(),
        ISO_8859_2.encode(text).0.into(),
        marked.into(),
        windows.into(),
    ]
}

/// Stores the files in each form, in a folder with an awkward name, and runs a command on that.
#[track_caller]
fn check(files: &[(&str, &str)], command: &str, target: &str, expected: &str) {
    for form in 0..forms("").len() {
        let folder = Folder::with(&[]);
        let project = folder.0.path().join("můj projekt");
        fs::create_dir(&project).unwrap();
        for (name, text) in files {
            fs::write(project.join(name), &forms(text)[form]).unwrap();
        }
        let done = folder
            .command(command)
            .arg(project.join(target))
            .output()
            .unwrap();
        let output = String::from_utf8(done.stdout).unwrap().replace('\n', "");
        let errors = String::from_utf8_lossy(&done.stderr);
        assert!(
            done.status.success() && output.contains(expected),
            "form {form} of {}: {output} {errors}",
            files[0].0
        );
    }
}

#[test]
fn every_form_runs_as_the_clean_file_does() {
    for (extension, program) in PROGRAMS {
        let name = format!("Žlutý kůň.{}", extension.to_uppercase());
        let manifest =
            format!("// kůň\n(version: 1,\nentry: \"{name}\",\ninput: \"další vstup.txt\")\n");
        // Alone, the first line's š could as well be the ą of another encoding.
        let input = "vase a vaše\nand a second line: řeč\n";
        let files = [
            (&*name, program),
            ("solide.ron", &manifest),
            ("další vstup.txt", input),
        ];
        check(&files, "run", "", "žluťoučkývase a vaše");
    }
}

#[test]
fn so_do_included_files_and_the_other_commands() {
    let main = "@ kůň\n#INCLUDE(\"žlutý kůň.BIOM\")\ndef onSTART()\nPRINTLN(word())\nend\n";
    let module = "@ the module\ndef word()\nRETURN(\"gęślą jaźń\")\nend\n";
    let files = [("A.BIO", main), ("žlutý kůň.BIOM", module)];
    check(&files, "run", "A.BIO", "gęślą jaźń");
    for (command, expected) in [
        ("check", ""),
        ("disasm", "žluťoučký"),
        ("parse", "žluťoučký"),
    ] {
        check(&[("A.SOL", SOL)], command, "A.SOL", expected);
    }
    let xml = Folder::with(&[("a.sol", SOL)]).solide("parse a.sol").output;
    check(
        &[("A.XML", &xml)],
        "interpret --source",
        "A.XML",
        "žluťoučký",
    );
}

#[test]
fn a_binary_file_and_a_no_break_space_are_named() {
    for (extension, program) in PROGRAMS {
        let name = format!("a.{extension}");
        let run = |text: &str| Folder::with(&[(&name, text)]).fed(&format!("run {name}"), "\n");
        run("\x7fELF\0\0").fails(11, &["it is a binary file"]);
        let done = run(&program.replacen('\n', "\n\u{a0}", 1));
        if extension == "cs" {
            // In C# a no-break space is white space like any other.
            done.prints("žluťoučký");
        } else {
            assert!(
                done.status != 0 && done.errors.contains("a no-break space"),
                "{done:?}"
            );
        }
    }
}
