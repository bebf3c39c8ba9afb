//! The files on disk, each read again only when it has changed.

use std::fs::{self, Metadata};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant, SystemTime};

use rustc_hash::FxHashMap;
use unlc_compiler::{digest, read_on_disk};
use unlc_text::{Encoding, Saved};

use crate::text::Text;

/// File systems round times, some to two seconds. A younger file could change again and keep its time.
const SETTLED: Duration = Duration::from_secs(2);

/// The maps that threads share are caches, so a panic elsewhere leaves them usable.
pub fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[derive(Default)]
pub struct Disk {
    files: Mutex<FxHashMap<PathBuf, Known>>,
    real_paths: Mutex<FxHashMap<PathBuf, (Instant, PathBuf)>>,
}

#[derive(Clone)]
struct Known {
    /// `None` until the file has settled.
    stamp: Option<Stamp>,
    digest: u128,
    text: Option<(Option<Encoding>, Arc<Text>)>,
}

type Stamp = (u64, SystemTime, Option<SystemTime>);

fn stamp(metadata: &Metadata) -> Option<Stamp> {
    let modified = metadata.modified().ok()?;
    let age = modified.elapsed().unwrap_or_else(|ahead| ahead.duration());
    (age > SETTLED).then(|| (metadata.len(), modified, metadata.created().ok()))
}

impl Disk {
    /// A path without links. Following them costs more than a keystroke may, so it is done only now and then.
    pub fn real(&self, path: &Path) -> PathBuf {
        let mut known = locked(&self.real_paths);
        if let Some((_, real)) = known.get(path).filter(|(since, _)| since.elapsed() < SETTLED) {
            return real.clone();
        }
        let Ok(real) = path.canonicalize() else { return crate::uri::plain(path) };
        known.insert(path.to_owned(), (Instant::now(), real.clone()));
        real
    }

    fn known(&self, path: &Path) -> Option<Known> {
        let stamp = stamp(&fs::metadata(path).ok()?);
        let earlier = locked(&self.files).get(path).cloned();
        if stamp.is_some() && earlier.as_ref().is_some_and(|earlier| earlier.stamp == stamp) {
            return earlier;
        }
        let digest = digest(&read_on_disk(path).ok()?);
        let text = earlier.filter(|earlier| earlier.digest == digest).and_then(|earlier| earlier.text);
        let known = Known { stamp, digest, text };
        locked(&self.files).insert(path.to_owned(), known.clone());
        Some(known)
    }

    pub fn digest(&self, path: &Path) -> Option<u128> {
        Some(self.known(path)?.digest)
    }

    pub fn text(&self, path: &Path, encoding: Option<Encoding>) -> Option<Arc<Text>> {
        let known = self.known(path)?;
        if let Some((_, text)) = known.text.filter(|text| text.0 == encoding) {
            return Some(text);
        }
        let bytes = read_on_disk(path).ok()?;
        let digest = digest(&bytes);
        let text = Arc::new(Text::new(Saved::read(bytes, encoding).text));
        let known = Known { stamp: known.stamp, digest, text: Some((encoding, Arc::clone(&text))) };
        locked(&self.files).insert(path.to_owned(), known);
        Some(text)
    }
}
