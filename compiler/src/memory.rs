//! What the stages of a build gave, so that none is done again while its inputs and files stay the same.

use std::any::{Any, TypeId};
use std::hash::{Hash, Hasher};
use std::ops::Deref;
use std::path::Path;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use xxhash_rust::xxh3::Xxh3;

use crate::loader::Loader;
use crate::{Diagnostic, Files};

/// A stage's result. It hashes as its identity, so that it can be an input of a later stage.
pub struct Remembered<T> {
    value: Rc<T>,
    serial: u64,
}

impl<T> Clone for Remembered<T> {
    fn clone(&self) -> Self {
        Self { value: Rc::clone(&self.value), serial: self.serial }
    }
}

impl<T> Deref for Remembered<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

impl<T> Hash for Remembered<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.serial.hash(state);
    }
}

/// What a stage has read, itself or through the stages that it called.
#[derive(Default)]
struct Needs {
    /// A file that could not be read has no digest.
    files: Vec<(Rc<str>, Option<u128>)>,
    /// Each with the serial number of its result.
    stages: Vec<(u128, u64)>,
}

struct Entry {
    inputs: u128,
    needs: Needs,
    diagnostics: Vec<Diagnostic>,
    value: Rc<dyn Any>,
    serial: u64,
}

#[derive(Default)]
pub struct Memory {
    entries: FxHashMap<u128, Entry>,
    serial: u64,
    /// The files of this build so far.
    digests: FxHashMap<Rc<str>, Option<u128>>,
    /// The stages that this build has used.
    used: Vec<u128>,
    running: Vec<Needs>,
}

pub fn hashed(value: impl Hash) -> u128 {
    let mut hasher = Xxh3::new();
    value.hash(&mut hasher);
    hasher.digest128()
}

impl Memory {
    pub fn note_read(&mut self, name: &str, digest: Option<u128>) {
        let name = Rc::<str>::from(name);
        self.digests.insert(Rc::clone(&name), digest);
        if let Some(needs) = self.running.last_mut() {
            needs.files.push((name, digest));
        }
    }

    /// Only a sound build shows which stages are gone for good. A broken one may have missed any.
    pub fn finish_build(&mut self, is_sound: bool) {
        self.used.sort_unstable();
        self.entries.retain(|stage, _| !is_sound || self.used.binary_search(stage).is_ok());
        self.used.clear();
        self.digests.clear();
    }

    fn is_current(&mut self, stage: u128, inputs: u128, files: &dyn Files) -> bool {
        let Some(entry) = self.entries.get(&stage).filter(|entry| entry.inputs == inputs) else {
            return false;
        };
        // Results are compared by identity, so none may hold an older one than the others get.
        let is_latest =
            |(stage, serial): &(u128, u64)| self.entries.get(stage).is_some_and(|own| own.serial == *serial);
        entry.needs.stages.iter().all(is_latest)
            && entry.needs.files.iter().all(|(name, then)| {
                let now =
                    self.digests.entry(Rc::clone(name)).or_insert_with(|| files.digest(Path::new(&**name)));
                // An unreadable file is reported where it is named, and that place is no input.
                then.is_some() && now == then
            })
    }
}

impl Loader<'_> {
    /// Does `work`, or repeats its last result and diagnostics. A stage is known by its result's type and its
    /// `identity`, and has one result at a time. `inputs` is all else that the work uses, but for what it loads.
    pub fn remembered<T: 'static>(
        &mut self,
        identity: impl Hash,
        inputs: impl Hash,
        work: impl FnOnce(&mut Self) -> T,
    ) -> Remembered<T> {
        let (stage, inputs) = (hashed((TypeId::of::<T>(), identity)), hashed(inputs));
        let current = self.memory.is_current(stage, inputs, self.files);
        let earlier = self.memory.entries.remove(&stage).filter(|_| current);
        let earlier = earlier.and_then(|entry| Some((Rc::clone(&entry.value).downcast().ok()?, entry)));
        let (value, entry) = match earlier {
            Some((value, entry)) => {
                self.diagnostics.extend_from_slice(&entry.diagnostics);
                (value, entry)
            }
            None => self.run(inputs, work),
        };
        let memory = &mut *self.memory;
        let stages = || entry.needs.stages.iter().copied().chain([(stage, entry.serial)]);
        memory.used.extend(stages().map(|(stage, _)| stage));
        if let Some(caller) = memory.running.last_mut() {
            caller.files.extend_from_slice(&entry.needs.files);
            caller.stages.extend(stages());
        }
        let serial = entry.serial;
        memory.entries.insert(stage, entry);
        Remembered { value, serial }
    }

    fn run<T: 'static>(&mut self, inputs: u128, work: impl FnOnce(&mut Self) -> T) -> (Rc<T>, Entry) {
        let reported = self.diagnostics.len();
        self.memory.running.push(Needs::default());
        let value = Rc::new(work(self));
        self.memory.serial += 1;
        let entry = Entry {
            inputs,
            needs: self.memory.running.pop().unwrap_or_default(),
            diagnostics: self.diagnostics[reported..].to_vec(),
            value: Rc::clone(&value) as Rc<dyn Any>,
            serial: self.memory.serial,
        };
        (value, entry)
    }
}
