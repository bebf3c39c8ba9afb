use std::fs;

use crate::Folder;

#[test]
fn a_project_is_formatted_by_what_unl_toml_says_and_compiles_to_the_same_program() {
    let folder = Folder::starter();
    let files = ["shared/tags.txt", "shared/agreement.rules", "en/words.dic", "examples.txt"];
    let originals = files.map(|name| folder.read(name));
    for (name, text) in files.iter().zip(&originals) {
        folder.write(
            name,
            text.replace(":=(", " := ( ").replace("tags ", "tags   ").replace("\n\n", "  \n\n\n"),
        );
    }
    folder.write("unlisted.dic", "not ours");
    let program = || {
        folder.ok("build --strip -o out.unlb", "");
        fs::read(folder.path("out.unlb")).unwrap()
    };
    let (before, untidy) = (program(), folder.read(files[0]));
    let check = folder.run("fmt --check", "");
    assert_eq!((check.status, check.out.lines().count(), folder.read(files[0])), (1, 4, untidy));
    assert!(check.out.contains("not formatted: shared/tags.txt:1\n"), "{check:?}");
    folder.ok("fmt", "");
    assert_eq!(files.map(|name| folder.read(name)), originals);
    assert!(program() == before);
    assert_eq!(folder.ok("fmt --check .", ""), "");
}

#[test]
fn a_file_keeps_its_encoding_and_its_line_ends() {
    let folder = Folder::empty();
    let utf16 =
        |text: &str| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>();
    folder.write("unl.toml", "[language.xx]\nanalysis = ['old.txt', 'wide.txt']\nencoding = 'koi8-r'");
    folder.write("old.txt", b"( \"\xd6\" ) := ;\r");
    folder.write("wide.txt", utf16("( \"𝜆\" ) := ;\r\n"));
    folder.ok("fmt old.txt wide.txt", "");
    assert_eq!(fs::read(folder.path("old.txt")).unwrap(), b"(\"\xd6\"):=;\r");
    assert_eq!(fs::read(folder.path("wide.txt")).unwrap(), utf16("(\"𝜆\"):=;\r\n"));
}

#[test]
fn what_cannot_be_read_is_left_alone_and_the_rest_goes_on() {
    let folder = Folder::empty();
    folder.write("a.rules", "( N ) := ;\n( V := ;\n");
    folder.write("b.rules", "( N ) := ;\n");
    folder.write("c.rules", b"( \"\xd0\xb6\xd0\xb6\xff\" ) := ;\n");
    let run = folder.run("fmt . --message-format short", "");
    assert!(
        run.status == 1 && run.err.contains("a.rules:2:1") && run.err.contains("bad-encoding"),
        "{run:?}"
    );
    assert_eq!([folder.read("a.rules"), folder.read("b.rules")], ["( N ) := ;\n( V := ;\n", "(N):=;\n"]);
    folder.write("notes.txt", "");
    assert_eq!(
        [
            folder.run("fmt notes.txt", "").status,
            folder.run("fmt", "").status,
            folder.run("fmt gone.dic", "").status
        ],
        [2, 2, 1]
    );
}

#[test]
fn the_standard_library_and_the_examples_are_formatted() {
    let mut command = Folder::empty().command("fmt --check stdlib examples benches");
    let output = command.current_dir(env!("CARGO_MANIFEST_DIR")).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&[output.stdout, output.stderr].concat()));
}
