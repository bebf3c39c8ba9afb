//! The thread that runs the compiler, with one session for each project, and publishes what it finds.

mod diagnostics;
mod publisher;

use std::io;
use std::panic::{self, AssertUnwindSafe};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use rustc_hash::FxHashMap;
use unlc_compiler::{Diagnostic, Options, Output, Session};
use unlc_runtime::Bundle;

use crate::client::Client;
use crate::root::{Kept, Root, RootFiles, Seen};
use crate::workspace::Workspace;
pub use diagnostics::{Problem, problems_in};
use publisher::Publisher;

/// Not every editor reports changes on disk, and none does for the files outside its folders.
const LOOK_AT_DISK: Duration = Duration::from_secs(1);

/// The result of one build.
#[derive(Default)]
pub struct Checked {
    pub diagnostics: Vec<Diagnostic>,
    draft: Option<Output>,
    bundle: OnceLock<Option<Bundle>>,
}

impl Checked {
    /// After errors it lacks what is broken.
    pub fn bundle(&self) -> Option<&Bundle> {
        self.bundle.get_or_init(|| Bundle::from_bytes(self.draft.as_ref()?.to_bytes()).ok()).as_ref()
    }
}

enum Task {
    Follow(Workspace),
    Check(Workspace, Root, Sender<Arc<Checked>>),
}

#[derive(Clone)]
pub struct Checker(Sender<Task>);

impl Checker {
    pub fn start(workspace: Workspace, client: Client) -> io::Result<Self> {
        let (sender, tasks) = mpsc::channel();
        crate::server::spawn(move || work(&tasks, workspace, &client))?;
        Ok(Self(sender))
    }

    pub fn follow(&self, workspace: Workspace) {
        _ = self.0.send(Task::Follow(workspace));
    }

    /// Waits for the build of exactly these texts.
    pub fn check(&self, workspace: &Workspace, root: &Root) -> Arc<Checked> {
        let (sender, result) = mpsc::channel();
        _ = self.0.send(Task::Check(workspace.afresh(), root.clone(), sender));
        result.recv().unwrap_or_default()
    }
}

fn work(tasks: &Receiver<Task>, mut workspace: Workspace, client: &Client) {
    let (mut builds, mut publisher) = (Builds { client, all: FxHashMap::default() }, Publisher::new(client));
    loop {
        let first = match tasks.recv_timeout(LOOK_AT_DISK) {
            Err(RecvTimeoutError::Disconnected) => return,
            first => first.ok(),
        };
        // Keystrokes that came during a build are checked as one.
        let mut questions = Vec::new();
        for task in first.into_iter().chain(tasks.try_iter()) {
            match task {
                Task::Follow(newer) => workspace = newer,
                Task::Check(asked, root, answer) => questions.push((asked, root, answer)),
            }
        }
        let round =
            panic::catch_unwind(AssertUnwindSafe(|| publisher.publish(&workspace.afresh(), &mut builds)));
        round.unwrap_or_else(|_| client.log("unlc failed to publish diagnostics, which is a bug".to_owned()));
        for (asked, root, answer) in questions {
            _ = answer.send(builds.check(&asked, &root));
        }
    }
}

struct Builds<'a> {
    client: &'a Client,
    all: FxHashMap<Root, Build>,
}

#[derive(Default)]
struct Build {
    session: Session,
    kept: Kept,
    last: Option<(Seen, Arc<Checked>)>,
}

impl Builds<'_> {
    fn check(&mut self, workspace: &Workspace, root: &Root) -> Arc<Checked> {
        let Build { session, kept, last } = self.all.entry(root.clone()).or_default();
        let files = RootFiles::new(workspace, root, kept);
        if let Some((_, checked)) = last.as_ref().filter(|(seen, _)| files.are_as(seen)) {
            return Arc::clone(checked);
        }
        let mut options = Options::default();
        options.library = workspace.shared.standard.library.clone();
        let checked =
            Arc::new(match panic::catch_unwind(AssertUnwindSafe(|| session.compile(&files, &options))) {
                Ok(mut compilation) => Checked {
                    diagnostics: std::mem::take(&mut compilation.diagnostics),
                    draft: compilation.into_draft(),
                    bundle: OnceLock::new(),
                },
                Err(_) => {
                    self.client.log(format!(
                        "unlc failed on the project in {}, which is a bug",
                        root.folder.display()
                    ));
                    *session = Session::default();
                    Checked::default()
                }
            });
        *last = Some((files.seen.take(), Arc::clone(&checked)));
        checked
    }
}
