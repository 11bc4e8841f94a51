//! Saving images, and opening them.

use std::fs;
use std::os::unix::fs::MetadataExt;

use crate::Folder;

/// A folder with `w.img`, in which `n` is 6.
fn with_image() -> Folder {
    let folder = Folder::with(&[
        (
            "save.mplus",
            "Number n := 6; saveImage(\"w.img\"); 1.println();",
        ),
        ("more.mplus", "n = n + 1;"),
    ]);
    folder.solide("run save.mplus").prints("");
    folder
}

#[test]
fn the_image_comes_before_the_files_and_tells_the_language() {
    let folder = with_image();
    folder
        .fed(
            "repl -f more.mplus -i w.img",
            "saveImage(\"w.img\"); n = 0;\n\nn",
        )
        .prints(">>> ... <<< Null\n>>> ... <<< 7\n>>> \n");
    folder
        .fed("repl w.img", "n")
        .prints(">>> ... <<< 7\n>>> \n");
    folder
        .solide("repl --lang marvin -i w.img")
        .fails(10, &["an image of Mplus"]);
}

#[test]
fn marvin_has_images_too() {
    let folder = Folder::with(&[]);
    let entries =
        "lobby AddReadSlot: #p value: (| size = ( ^42 ) |). Smalltalk saveImage: 'm.img'. 1";
    folder.fed("repl --lang marvin", entries).prints("1\n");
    folder.fed("repl -i m.img", "p size").prints("42\n");
}

#[test]
fn a_damaged_image_is_refused_with_the_reason() {
    let folder = with_image();
    let whole = fs::read(folder.0.path().join("w.img")).unwrap();
    let with_byte_changed = |at: usize| {
        let mut bytes = whole.clone();
        bytes[at] ^= 2;
        bytes
    };
    for (bytes, why) in [
        (whole[..10].to_vec(), "cut short"),
        (whole[..whole.len() - 1].to_vec(), "cut short"),
        (with_byte_changed(whole.len() - 1), "altered"),
        (with_byte_changed(8), "a newer solide"),
    ] {
        fs::write(folder.0.path().join("bad"), bytes).unwrap();
        for command in ["bad", "repl -i bad"] {
            folder.solide(command).fails(11, &["cannot open bad", why]);
        }
    }
    folder
        .solide("repl -i more.mplus")
        .fails(11, &["is no image"]);
    folder.solide("repl -i gone").fails(11, &["no such file"]);
    fs::write(
        folder.0.path().join("bad"),
        [whole, vec![0; 1 << 20]].concat(),
    )
    .unwrap();
    folder
        .solide("repl -i bad --max-memory 1")
        .fails(11, &["--max-memory"]);
}

#[test]
fn a_new_image_takes_the_place_of_the_old_one_by_a_rename() {
    let folder = with_image();
    let path = folder.0.path().join("w.img");
    let old = fs::File::open(&path).unwrap();
    let bytes = fs::read(&path).unwrap();
    let done = folder.fed("repl -i w.img", "n = 1000000; saveImage(\"w.img\");");
    done.prints(">>> ... <<< Null\n>>> \n");
    assert_ne!(
        old.metadata().unwrap().ino(),
        path.metadata().unwrap().ino()
    );
    let mut kept = Vec::new();
    std::io::copy(&mut &old, &mut kept).unwrap();
    assert!(kept == bytes && fs::read(&path).unwrap() != bytes);
    assert_eq!(fs::read_dir(folder.0.path()).unwrap().count(), 3);
}

#[test]
fn an_image_that_cannot_be_saved_leaves_the_old_one() {
    let folder = with_image();
    let path = folder.0.path().join("w.img");
    fs::write(&path, "old").unwrap();
    let mut permissions = path.metadata().unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(&path, permissions).unwrap();
    folder
        .solide("run save.mplus")
        .fails(12, &["w.img cannot be saved", "read-only"]);
    assert_eq!(fs::read(path).unwrap(), b"old");
}
