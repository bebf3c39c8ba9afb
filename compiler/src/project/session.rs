//! Builds that follow each other, as in an editor.

use super::{Compilation, Options, Output, compile_project};
use crate::library::WithLibrary;
use crate::memory::Memory;
use crate::{Files, MANIFEST};

/// Compiles one project again and again. Each result is what [`compile`](crate::compile) would give, but only
/// the work that depends on a changed file is redone.
#[derive(Default)]
pub struct Session {
    memory: Memory,
}

impl Session {
    /// Checks and compiles the project as it is now.
    pub fn compile(&mut self, files: &dyn Files, options: &Options) -> Compilation {
        let files = WithLibrary { own: files, standard: &options.library };
        compile_project(&files, MANIFEST, options, &mut self.memory)
    }
}

impl Compilation {
    /// The output or, after errors, whatever could be compiled. That serves to look words up, not to run.
    #[doc(hidden)]
    pub fn into_draft(self) -> Option<Output> {
        self.output.or(self.draft)
    }
}
