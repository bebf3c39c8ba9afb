//! The projects in `examples/`, and the public examples when they are at hand.

use std::path::{Path, PathBuf};

use unlc_syntax::examples::{self, Task};
use unlc_workbench::examples::Runner;

use crate::agreement;
use crate::sources::Sources;

fn projects() -> Vec<Sources> {
    let folders = std::fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("examples")).unwrap();
    let projects: Vec<Sources> = folders
        .map(|folder| folder.unwrap().path())
        .filter(|folder| folder.join("unl.toml").exists())
        .map(Sources::on_disk)
        .collect();
    assert!(!projects.is_empty());
    projects
}

#[test]
fn each_project_is_clean_passes_and_uses_every_rule() {
    for project in projects() {
        let (compilation, bundle) = (project.compile(), project.bundle());
        assert!(compilation.diagnostics.is_empty(), "{:?}", compilation.diagnostics[0].message);
        let mut runner = Runner::new(&bundle);
        let outcomes: Vec<_> = compilation.examples.iter().flat_map(|file| runner.run(file.text())).collect();
        assert!(!outcomes.is_empty() && outcomes.iter().all(|outcome| outcome.passed), "{outcomes:#?}");
        assert_eq!(runner.unused_rules().unwrap(), []);
    }
}

#[test]
fn the_reference_agrees_on_each_example() {
    // The reference has no morphology, and no standard library.
    let is_plain = |project: &Sources| {
        ["morphology", "extends"].iter().all(|key| !project.text("unl.toml").contains(key))
    };
    for project in projects().into_iter().filter(is_plain) {
        let bundle = project.bundle();
        for example in
            project.compile().examples.iter().flat_map(|file| examples::parse(file.text()).examples)
        {
            let (from, to, input) = match &example.task {
                Task::Analyze(from) => (Some(from), None, example.input.concat()),
                Task::Generate(to) => (None, Some(to), example.input.join("\n")),
                Task::Translate(from, to) => (Some(from), Some(to), example.input.concat()),
                _ => continue,
            };
            let graphs = from.map_or_else(
                || vec![input.parse().unwrap()],
                |from| {
                    let mut analyzer = bundle.analyzer(from).unwrap();
                    assert!(
                        agreement::on_text(&project.reference(from), &mut analyzer, &input, from) > Some(0)
                    );
                    analyzer.analyze(&input).unwrap().iter().map(|analysis| analysis.graph.to_unl()).collect()
                },
            );
            for (to, graph) in to.into_iter().flat_map(|to| graphs.iter().map(move |graph| (to, graph))) {
                assert!(
                    agreement::on_graph(
                        &project.reference(to),
                        &mut bundle.generator(to).unwrap(),
                        graph,
                        to
                    ) > Some(0)
                );
            }
        }
    }
}

#[test]
#[ignore = "needs the UNLwiki's cases in $UNL_DATA; run scripts/public-data"]
fn the_reference_agrees_on_the_specifications_cases() {
    let data = PathBuf::from(std::env::var_os("UNL_DATA").expect("UNL_DATA is not set"));
    let cases = std::fs::read_to_string(data.join("spec-cases.jsonl")).unwrap();
    assert!(cases.lines().count() > 100);
    for case in cases.lines().map(|line| serde_json::from_str::<serde_json::Value>(line).unwrap()) {
        let [id, dictionary, normalization, rules, input] =
            ["id", "dictionary", "normalization", "analysis", "input"].map(|key| case[key].as_str().unwrap());
        let sources = Sources::of(dictionary, normalization, rules);
        assert!(
            agreement::on_text(
                &sources.reference("xx"),
                &mut sources.bundle().analyzer("xx").unwrap(),
                input,
                id
            )
            .is_some(),
            "{id}"
        );
    }
}
