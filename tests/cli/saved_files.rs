//! Files as people save them give the clean result, or a message that names the cause.

use crate::Folder;

const TEXT: &str = "Las niñas ven una casa pequeña.\n\nEl gato.\n";
const RESULT: &str = "The girls see a small house.\n\nThe cat.\n";
const TO_ENGLISH: &str = "translate --from es --to en";

fn latin1(text: &str) -> Vec<u8> {
    text.chars().map(|c| u8::try_from(c).unwrap()).collect()
}

fn saved_forms(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{text}");
    vec![
        marked.clone().into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.trim_end().into(),
        text.replace('ñ', "n\u{303}").into(),
        marked.replace('\n', "\r\n").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ]
}

#[test]
fn sources_in_every_saved_form() {
    let folder = Folder::starter();
    for name in [
        "unl.toml",
        "es/words.dic",
        "es/analysis.rules",
        "shared/sentences.nrules",
        "shared/tags.txt",
        "examples.txt",
    ] {
        let clean = folder.read(name);
        for form in saved_forms(&clean).into_iter().chain([(clean.replace('\n', " \t\n") + "\n\n").into()]) {
            folder.write(name, form);
            let run = folder.run("test", "");
            assert_eq!((run.out.as_str(), run.err.as_str()), ("8 passed, 0 failed\n", ""), "{name}");
        }
    }
}

#[test]
fn text_and_documents_in_every_saved_form() {
    let folder = Folder::starter();
    saved_forms(TEXT).into_iter().for_each(|form| assert_eq!(folder.ok(TO_ENGLISH, form), RESULT));
    let document = folder.ok("analyze --lang es", TEXT);
    saved_forms(&document).into_iter().for_each(|form| assert_eq!(folder.ok("convert", form), document));
}

#[test]
fn a_code_page_is_named_with_its_remedy() {
    let folder = Folder::starter();
    let run = folder.run(TO_ENGLISH, latin1(TEXT));
    assert_eq!(
        (run.status, run.err.as_str()),
        (
            1,
            "error: line 1: the line is not UTF-8; it may be windows-1252: name its encoding with --encoding\n"
        )
    );
    assert_eq!(folder.ok(&format!("{TO_ENGLISH} --encoding latin1"), latin1(TEXT)), RESULT);

    folder.write("es/words.dic", latin1(&folder.read("es/words.dic")));
    let run = folder.run(TO_ENGLISH, TEXT);
    assert!(run.out == RESULT && run.err.contains("was read as windows-1252"), "{run:?}");
    folder.append("unl.toml", "encoding = \"windows-1252\"\n");
    let run = folder.run(TO_ENGLISH, TEXT);
    assert_eq!((run.out.as_str(), run.err.as_str()), (RESULT, ""));
}
