//! A session gives what a fresh build does, and reads only what an edit has touched.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};

use unlc_compiler::{Compilation, Files, Options, Session, compile, digest};

#[derive(Default)]
struct Edited {
    texts: BTreeMap<PathBuf, String>,
    reads: RefCell<Vec<String>>,
}

impl Files for Edited {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.reads.borrow_mut().push(path.display().to_string());
        self.texts.get(path).map(|text| text.clone().into()).ok_or(io::ErrorKind::NotFound.into())
    }

    fn digest(&self, path: &Path) -> Option<u128> {
        self.texts.get(path).map(|text| digest(text.as_bytes()))
    }
}

fn example(name: &str) -> Edited {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples").join(name);
    let (mut files, mut folders) = (Edited::default(), vec![root.clone()]);
    while let Some(folder) = folders.pop() {
        for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
            match std::fs::read_to_string(&path) {
                Ok(text) => _ = files.texts.insert(path.strip_prefix(&root).unwrap().to_owned(), text),
                Err(_) => folders.extend(path.is_dir().then_some(path)),
            }
        }
    }
    files
}

fn summary(compilation: Compilation) -> (Vec<String>, Option<u128>) {
    let described = compilation.diagnostics.iter().map(|one| {
        let [place, related] =
            [Some(&one.place), one.related.as_ref().map(|related| &related.0)].map(|place| {
                place.map(|place| (place.source.name(), place.position(place.span.start), place.span.len()))
            });
        format!("{place:?} {related:?} {:?} {} {:?}", one.severity, one.message, one.suggestion)
    });
    (described.collect(), compilation.output.map(|output| digest(&output.to_bytes())))
}

#[test]
fn after_random_edits_the_diagnostics_and_the_bytes_are_those_of_a_fresh_build() {
    let (mut sound, mut broken) = (0, 0);
    for name in ["starter", "inflection", "ontology"] {
        let (original, mut files) = (example(name).texts, example(name));
        let scheme = "scheme shout\n  \"o\" -> \"O\"\n";
        let original: BTreeMap<_, _> = original
            .into_iter()
            .chain([("a.markov".into(), scheme.to_owned())])
            .map(|(path, text)| {
                (path, text.replace("[language.en]", "[language.en]\nschemes = ['a.markov']"))
            })
            .collect();
        let (mut session, mut random) = (Session::default(), fastrand::Rng::with_seed(1));
        for step in 0..400 {
            if step % 3 == 0 {
                files.texts.clone_from(&original);
            }
            let (path, text) = original.iter().nth(random.usize(..original.len())).unwrap();
            let mut lines: Vec<String> = text.lines().map(str::to_owned).collect();
            let [at, other] = [(); 2].map(|()| random.usize(..lines.len()));
            match random.u8(..5) {
                0 => _ = lines.remove(at),
                1 => lines.swap(at, other),
                2 => lines.insert(at, lines[other].clone()),
                3 => lines[at] = lines[at].replacen(random.lowercase(), "q", 1),
                _ => lines[at] = lines[at].replacen(random.uppercase(), "Q", 1),
            }
            files.texts.insert(path.clone(), lines.join("\n"));
            files.texts.retain(|_, _| random.u8(..200) > 0);
            let result = summary(session.compile(&files, &Options::default()));
            assert_eq!(result, summary(compile(&files, &Options::default())), "{name}, step {step}");
            *(if result.1.is_some() { &mut sound } else { &mut broken }) += 1;
        }
    }
    assert!(sound > 200 && broken > 200, "{sound}, {broken}");
}

#[test]
fn an_edit_reads_only_the_files_of_the_stages_that_it_touches() {
    let (mut files, mut session) = (example("ontology"), Session::default());
    session.compile(&files, &Options::default());
    for (edited, read) in [
        ("en-analysis.rules", &["en-analysis.rules"][..]),
        ("uk.apcfg", &["uk.apcfg"]),
        ("world.gao", &["world.gao", "en.apcfg", "uk.apcfg"]),
        ("en.dic", &["en.dic", "en.morph"]),
    ] {
        files.texts.get_mut(Path::new(edited)).unwrap().push('\n');
        files.reads.take();
        assert!(session.compile(&files, &Options::default()).output.is_some());
        assert_eq!(files.reads.take()[1..], *read);
    }
}

#[test]
fn suggestions_do_not_run_out_over_many_builds() {
    let (mut files, mut session) = (example("ontology"), Session::default());
    files.texts.get_mut(Path::new("en-analysis.rules")).unwrap().push_str("(<[[persn]],^X):=(+X);\n");
    let last = (0..120).map(|_| session.compile(&files, &Options::default())).last().unwrap();
    assert_eq!(last.diagnostics[0].suggestion.as_deref(), Some("person"));
}
