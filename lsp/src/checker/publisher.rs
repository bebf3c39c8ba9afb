//! Brings the editor's diagnostics up to date.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use gen_lsp_types::{Diagnostic, PublishDiagnosticsParams};
use rustc_hash::FxHashMap;

use super::{Builds, Checked, problems_in};
use crate::client::Client;
use crate::project::{File, Project};
use crate::root::Root;
use crate::workspace::Workspace;

type ByFile = BTreeMap<PathBuf, Vec<Diagnostic>>;

/// Everything that diagnostics depend on.
#[derive(Default)]
struct State {
    builds: Vec<Arc<Checked>>,
    open: BTreeMap<PathBuf, (i32, u128)>,
    listed: (Vec<Root>, usize),
}

pub struct Publisher<'a> {
    client: &'a Client,
    state: State,
    shown: ByFile,
}

impl<'a> Publisher<'a> {
    pub fn new(client: &'a Client) -> Self {
        Self { client, state: State::default(), shown: ByFile::new() }
    }

    pub(super) fn publish(&mut self, workspace: &Workspace, builds: &mut Builds<'_>) {
        let open: Vec<_> = workspace.open.keys().filter_map(|path| workspace.locate(path)).collect();
        let alone = open.iter().filter(|(project, file)| project.guest.is_none() && !file.is_standard());
        let mut roots: Vec<Root> =
            alone.map(|(project, _)| project.root.clone()).chain(workspace.projects()).collect();
        roots.sort_unstable();
        roots.dedup();
        builds.all.retain(|root, _| roots.contains(root));
        let projects: Vec<Project<'_>> = roots.into_iter().map(|root| workspace.project(root)).collect();
        let real = projects.iter().map(|project| &project.root).filter(|root| root.stand_in.is_none());
        let state = State {
            listed: (real.cloned().collect(), workspace.shared.relistings.load(Ordering::Relaxed)),
            builds: projects.iter().map(|project| builds.check(workspace, &project.root)).collect(),
            open: workspace
                .open
                .iter()
                .map(|(path, open)| (path.clone(), (open.version, open.text.digest())))
                .collect(),
        };
        let old = std::mem::replace(&mut self.state, state);
        let is_rebuilt = !old.builds.iter().map(Arc::as_ptr).eq(self.state.builds.iter().map(Arc::as_ptr));
        // A file may change between the listing and the build, so either can be the one to lag.
        if !is_rebuilt && old.open == self.state.open && old.listed == self.state.listed {
            return;
        }
        let mut found = ByFile::new();
        for (project, checked) in projects.iter().zip(&self.state.builds) {
            let mut by_name = FxHashMap::default();
            for own in checked.diagnostics.chunk_by(|a, b| a.place.source.name() == b.place.source.name()) {
                by_name.insert(own[0].place.source.name(), own);
            }
            for file in project.files(|listed| by_name.contains_key(listed.name.as_str())) {
                add(&mut found, project, &file, by_name[file.listed.name.as_str()]);
            }
        }
        open.iter()
            .filter(|(_, file)| !file.is_standard())
            .for_each(|(project, file)| add(&mut found, project, file, &[]));
        self.send(workspace, found, &old);
        if old.listed != self.state.listed {
            self.client.notify("unlc/filesChanged", ());
        }
        for (feature, method) in [
            ("codeLens", "workspace/codeLens/refresh"),
            ("semanticTokens", "workspace/semanticTokens/refresh"),
        ] {
            if is_rebuilt && self.client.can(&format!("/workspace/{feature}/refreshSupport")) {
                self.client.request(method, ());
            }
        }
    }

    /// Each new version of an open file gets an answer, even if that is the same as before.
    fn send(&mut self, workspace: &Workspace, found: ByFile, old: &State) {
        let none = Vec::new();
        let cleared =
            self.shown.iter().filter(|(path, shown)| !shown.is_empty() && !found.contains_key(*path));
        for (path, diagnostics) in found.iter().chain(cleared.map(|(path, _)| (path, &none))) {
            let now = self.state.open.get(path);
            if self.shown.get(path) != Some(diagnostics) || old.open.get(path) != now {
                let params = PublishDiagnosticsParams::new(
                    workspace.uri(path),
                    now.map(|open| open.0),
                    diagnostics.clone(),
                );
                self.client.notify("textDocument/publishDiagnostics", params);
            }
        }
        self.shown = found;
    }
}

/// Projects that share a file may find the same in it.
fn add(found: &mut ByFile, project: &Project<'_>, file: &File, diagnostics: &[unlc_compiler::Diagnostic]) {
    if file.is_standard() {
        project.uri(&file.listed.name);
    }
    let known = found.entry(file.path.clone()).or_default();
    let mut new: Vec<_> =
        problems_in(project, file, diagnostics).into_iter().map(|problem| problem.shown).collect();
    new.retain(|one| known.iter().all(|other| (&other.range, &other.code) != (&one.range, &one.code)));
    known.extend(new);
}
