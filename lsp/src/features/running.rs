//! Runs text through the project as it is in the editor, or else through the standard library.

use std::error::Error;
use std::path::Path;

use gen_lsp_types::{TextDocumentIdentifier, Uri};
use serde::Deserialize;
use serde_json::{Value, json};
use unlc_compiler::Severity;
use unlc_runtime::{Bundle, Language};
use unlc_workbench::picture::{self, Figure};
use unlc_workbench::trace;

use super::{Answer, Context, refusal};
use crate::uri;

pub fn path_of(uri: &Uri) -> Answer<std::path::PathBuf> {
    uri::to_path(uri).ok_or_else(|| refusal("this is no file on disk"))
}

/// `work` also gets the folder from which the bundle's sources are named, and whether it is the standard one.
pub fn with_bundle<T>(
    context: &Context,
    path: &Path,
    work: impl FnOnce(&Bundle, Uri, bool) -> Answer<T>,
) -> Answer<T> {
    let workspace = &context.workspace;
    let listing =
        workspace.locate(path).map(|(project, _)| project.root).filter(|root| root.stand_in.is_none());
    let Some(root) = listing.or_else(|| workspace.around(path).next()) else {
        let standard = &workspace.shared.standard;
        return work(&(standard.bundle)().map_err(refusal)?, uri::from_path(&standard.folder), true);
    };
    let checked = context.checker.check(workspace, &root);
    if let Some(error) = checked.diagnostics.iter().find(|diagnostic| diagnostic.severity == Severity::Error)
    {
        let (source, start) = (&error.place.source, error.place.span.start);
        return Err(refusal(format!(
            "the project has errors, first at {}:{}",
            source.name(),
            source.line_at(start)
        )));
    }
    let bundle = checked.bundle().ok_or_else(|| refusal("the project could not be built"))?;
    work(bundle, uri::from_path(&root.folder), false)
}

pub fn languages(context: &Context, place: TextDocumentIdentifier) -> Answer<Value> {
    with_bundle(context, &path_of(&place.uri)?, |bundle, _, is_standard| {
        // As on the command line, a grammar that is being written may run before it has rules.
        let described = |language: &Language| {
            let [analyzes, generates] =
                [language.has_analysis(), language.has_generation()].map(|has| has || !is_standard);
            json!({"code": language.code(), "analyzes": analyzes, "generates": generates})
        };
        Ok(json!({"languages": bundle.languages().iter().map(described).collect::<Vec<_>>()}))
    })
}

#[derive(Deserialize)]
pub struct Run {
    uri: Uri,
    from: String,
    to: Option<String>,
    text: String,
}

pub fn run(context: &Context, params: Run) -> Answer<Value> {
    with_bundle(context, &path_of(&params.uri)?, |bundle, root, _| {
        result(bundle, &params, &root).map_err(refusal)
    })
}

fn result(bundle: &Bundle, params: &Run, root: &Uri) -> Result<Value, Box<dyn Error>> {
    let mut analyzer = bundle.analyzer(&params.from)?;
    let mut translator = params.to.as_ref().map(|to| bundle.translator(&params.from, to)).transpose()?;
    let (mut events, mut graphs, mut lines, mut shortfalls) =
        (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    for line in unlc_text::clean(params.text.clone()).lines() {
        let analyses = match &mut translator {
            Some(translator) => {
                let wording = translator.translate_traced(line, &mut events)?;
                lines.push(wording.text);
                shortfalls.extend(wording.shortfalls);
                analyzer.analyze(line)?
            }
            None => {
                let analyses = analyzer.analyze_traced(line, &mut events)?;
                shortfalls.extend(analyses.iter().flat_map(|analysis| analysis.shortfalls.clone()));
                analyses
            }
        };
        graphs.extend(analyses.iter().map(|analysis| {
            let svg = picture::svg(&[Figure::of_graph(&analysis.text, &analysis.graph)]).to_string();
            json!({"unl": analysis.graph.to_unl().to_string(), "svg": svg})
        }));
    }
    Ok(json!({
        "text": translator.map(|_| lines.join("\n")),
        "graphs": graphs,
        "shortfalls": shortfalls.iter().map(ToString::to_string).collect::<Vec<_>>(),
        "trace": trace::readable(&events).to_string(),
        "root": root,
    }))
}
