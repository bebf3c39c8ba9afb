//! How soon `unlc lsp` answers a keystroke in the standard library. `docs/performance.md` has the method.
#![allow(clippy::expect_used, clippy::panic, clippy::unwrap_used)]

#[allow(dead_code)]
#[path = "../tests/lsp/editor.rs"]
mod editor;
#[allow(dead_code)]
mod support;

use std::fs;
use std::path::Path;
use std::process::{Command, ExitCode};
use std::time::{Duration, Instant};

use editor::{Editor, copy_folder};
use support::{Figures, UNLC, word};

const ENTRIES: usize = 1_000_000;
/// It is broken, then has an unknown tag, and is whole at the end.
const RULE: &str = "rule typed: (N,\"typed\",^PL,%x):=(%x,+PL);";

fn standard_library(entries: usize) -> Editor {
    let mut editor = Editor::start(|root| {
        copy_folder(&Path::new(env!("CARGO_MANIFEST_DIR")).join("stdlib"), root);
        let entry = |number| format!("[{0}]{{}}\"{0}(icl>thing)\"(N,NUMBER=SG)<en,0,0>;\n", word(number));
        fs::write(root.join("en/words/large.dic"), (0..entries).map(entry).collect::<String>()).unwrap();
    });
    assert!(editor.diagnostics("unl.toml").is_empty());
    editor
}

/// The largest file of this kind.
fn largest(folder: &Path, extension: &str) -> Option<(u64, std::path::PathBuf)> {
    let found = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).filter_map(|path| {
        match path.extension() {
            None => largest(&path, extension),
            Some(own) => (own == extension).then(|| (path.metadata().unwrap().len(), path.clone())),
        }
    });
    found.max()
}

/// Types a line at the end of a file in each editor in turn. Gives each one's sorted times, in milliseconds.
fn type_line(editors: &mut [Editor], (folder, extension): (&str, &str), line: &str) -> Vec<Vec<f64>> {
    let path = largest(&editors[0].path(folder), extension).unwrap().1;
    let name = path.strip_prefix(editors[0].path("")).unwrap().to_str().unwrap();
    let (mut times, mut was_marked) = (vec![Vec::new(); editors.len()], false);
    for editor in editors.iter_mut() {
        editor.diagnostics(name);
    }
    for letter in line.chars() {
        for (editor, times) in editors.iter_mut().zip(&mut times) {
            std::thread::sleep(Duration::from_millis(30));
            let start = Instant::now();
            editor.append(name, &letter.to_string());
            was_marked |= !editor.diagnostics(name).is_empty();
            times.push(start.elapsed().as_secs_f64() * 1000.0);
        }
    }
    assert!(was_marked && editors[0].marks(name).is_empty(), "{name}: {:?}", editors[0].marks(name));
    times.iter_mut().for_each(|times| times.sort_by(f64::total_cmp));
    times
}

fn quantile(times: &[f64], share: f64) -> f64 {
    times[((times.len() - 1) as f64 * share).round() as usize]
}

fn main() -> ExitCode {
    let (mut figures, mut editors) = (Figures::default(), [standard_library(0), standard_library(ENTRIES)]);
    let mut medians = Vec::new();
    for folder in ["en", "shared"] {
        let times = type_line(
            &mut editors,
            (folder, "rules"),
            &["a", "b"].map(|end| RULE.replace("typed", &[folder, end].concat())).join("\n"),
        );
        for (share, figure) in [(0.5, "median"), (0.95, "95th percentile")] {
            let [plain, large] = [0, 1].map(|at| quantile(&times[at], share));
            figures.at_most(&format!("a keystroke in a rule file of {folder}/, {figure} in ms"), plain, 50.0);
            figures.at_most("  with a million more entries, over that", large / plain, 2.0);
        }
        medians.push(quantile(&times[0], 0.5));
    }

    let check = || {
        let start = Instant::now();
        assert!(Command::new(UNLC).arg("check").arg(editors[0].path("")).status().unwrap().success());
        start.elapsed().as_secs_f64() * 1000.0
    };
    let whole = [check(), check(), check()].into_iter().fold(f64::MAX, f64::min);
    println!("      `unlc check` with its cache: {whole:.0} ms, {:.1} times a keystroke", whole / medians[0]);
    for (extension, line) in [
        ("apcfg", "S -> \"typed\" NP"),
        ("gao", "synset typed(icl>thing): thing"),
        ("morph", "word typed: verb"),
        ("dic", "[typed]{}\"typed\"(N,PARADIGM=noun)<en,0,0>;"),
    ] {
        let times = type_line(&mut editors[..1], ("en", extension), line).remove(0);
        println!(
            "      a keystroke in a .{extension} file: median {:.0} ms, slowest {:.0}",
            quantile(&times, 0.5),
            quantile(&times, 1.0)
        );
    }
    figures.status()
}
