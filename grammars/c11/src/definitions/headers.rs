//! The headers of a project, each read once for all its files.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, RwLock};

use rustc_hash::FxHashMap;

use super::Fact;
use super::header::{self, Header};
use crate::lexer::outside::Include;

/// The most headers for one file. A source that gives one header ever new paths has no other end.
const MOST_HEADERS: usize = 20_000;
/// A message names no more of the headers that were not found.
const MOST_NAMED: usize = 3;

/// Where headers come from. The library opens no file itself.
pub trait HeaderSource {
    /// The header that `#include "name"` or `#include <name>` means in the file `includer`.
    ///
    /// One header should always get the same path, so that it is read once.
    fn find(&self, name: &str, is_quoted: bool, includer: &Path) -> Option<PathBuf>;

    /// The header that `#include_next` means in the header `includer`: the search goes on after the
    /// folder in which that was found.
    fn find_next(&self, name: &str, includer: &Path) -> Option<PathBuf> {
        self.find(name, false, includer)
    }

    /// The text of a header that was found. `None` counts as an empty one.
    fn read(&self, path: &Path) -> Option<String>;

    /// Sources with the same number must find the same headers. They share the results.
    fn search_order(&self) -> usize {
        0
    }
}

/// What has been read of a project's headers. Threads may share it. See [`C::with_headers`].
///
/// [`C::with_headers`]: crate::C::with_headers
#[derive(Debug, Default)]
pub struct Headers {
    /// Each header that has been read. It outlives the `graph`.
    read: Mutex<FxHashMap<PathBuf, Arc<Header>>>,
    graph: Mutex<Graph>,
}

/// The headers by number, and which of them each includes.
#[derive(Debug, Default)]
struct Graph {
    numbers: FxHashMap<PathBuf, u32>,
    nodes: Vec<HeaderNode>,
    index: Arc<RwLock<Index>>,
}

#[derive(Debug)]
struct HeaderNode {
    path: PathBuf,
    /// Set once it is in the index.
    header: Option<Arc<Header>>,
    /// For each search order.
    includes: FxHashMap<usize, Arc<[u32]>>,
}

/// All facts about each name, with the numbers of their headers. It only grows.
type Index = FxHashMap<Box<str>, Vec<(u32, Fact)>>;

/// The headers that one file includes.
#[derive(Clone, Debug, Default)]
pub(crate) struct Included {
    index: Arc<RwLock<Index>>,
    /// For each number, its header's place among `headers`. Numbers vary from run to run.
    places: FxHashMap<u32, usize>,
    headers: Vec<Arc<Header>>,
    /// Those that the file itself includes and that were not found, the quoted ones first.
    missing: Vec<Box<str>>,
}

impl Headers {
    /// None has been read yet.
    pub fn new() -> Headers {
        Headers::default()
    }

    /// Says that the file at `path` has changed, come or gone. Languages that were made before do
    /// not change.
    pub fn forget(&mut self, path: &Path) {
        self.read.get_mut().unwrap_or_else(PoisonError::into_inner).remove(path);
        self.graph = Mutex::default();
    }

    /// All that the file at `path`, which has the `text`, includes directly or not.
    pub(crate) fn included(&self, source: &dyn HeaderSource, path: &Path, text: &str) -> Included {
        let mut included = Included { index: locked(&self.graph).index.clone(), ..<_>::default() };
        let (mut pending, mut missing) = (Vec::new(), Vec::new());
        for include in header::includes(text) {
            match self.find(source, &include, path) {
                Some(number) => pending.push(number),
                None => missing.push(include),
            }
        }
        pending.reverse();
        missing.sort_by_key(|it| !it.is_quoted);
        included.missing = missing.into_iter().map(|it| it.name).collect();
        let itself = locked(&self.graph).number(path.to_owned());
        while let Some(number) = pending.pop().filter(|_| included.headers.len() <= MOST_HEADERS) {
            if number != itself && !included.places.contains_key(&number) {
                let (header, includes) = self.visit(source, number);
                included.places.insert(number, included.headers.len());
                included.headers.push(header);
                pending.extend(includes.iter().rev());
            }
        }
        included
    }

    /// A header, and the numbers of those that it includes. No lock is held while the source works.
    fn visit(&self, source: &dyn HeaderSource, number: u32) -> (Arc<Header>, Arc<[u32]>) {
        let (graph, order) = (locked(&self.graph), source.search_order());
        let node = &graph.nodes[number as usize];
        if let Some((header, includes)) = node.header.as_ref().zip(node.includes.get(&order)) {
            return (header.clone(), includes.clone());
        }
        let path = node.path.clone();
        drop(graph);
        let known = locked(&self.read).get(&path).cloned();
        let header = known.unwrap_or_else(|| {
            let header = Header::read(&source.read(&path).unwrap_or_default());
            locked(&self.read).entry(path.clone()).or_insert(header.into()).clone()
        });
        let includes: Arc<[u32]> =
            header.includes.iter().filter_map(|it| self.find(source, it, &path)).collect();
        let mut graph = locked(&self.graph);
        graph.add(number, &header);
        graph.nodes[number as usize].includes.insert(order, includes.clone());
        (header, includes)
    }

    fn find(&self, source: &dyn HeaderSource, include: &Include, from: &Path) -> Option<u32> {
        let path = match include.is_next {
            true => source.find_next(&include.name, from),
            false => source.find(&include.name, include.is_quoted, from),
        };
        path.map(|path| locked(&self.graph).number(path))
    }
}

impl Graph {
    fn number(&mut self, path: PathBuf) -> u32 {
        *self.numbers.entry(path).or_insert_with_key(|path| {
            self.nodes.push(HeaderNode {
                path: path.clone(),
                header: None,
                includes: <_>::default(),
            });
            self.nodes.len() as u32 - 1
        })
    }

    fn add(&mut self, number: u32, header: &Arc<Header>) {
        if self.nodes[number as usize].header.replace(header.clone()).is_none() {
            let mut index = self.index.write().unwrap_or_else(PoisonError::into_inner);
            for (name, fact) in &header.facts {
                index.entry(name.clone()).or_default().push((number, fact.clone()));
            }
        }
    }
}

impl Included {
    /// What to say if some headers were left unread.
    pub(crate) fn complaint(&self) -> Option<String> {
        (self.headers.len() > MOST_HEADERS).then(|| {
            format!("this file includes more than {MOST_HEADERS} headers, which is the limit")
        })
    }

    /// What to say of a name that may be a macro, and that no header defines.
    pub(crate) fn doubt_of(&self, name: &str) -> String {
        let named: Vec<_> =
            self.missing.iter().take(MOST_NAMED).map(|it| format!("`{it}`")).collect();
        let more = if self.missing.len() > MOST_NAMED { ", ..." } else { "" };
        if named.is_empty() {
            return format!("`{name}` may be a macro whose definition is unknown");
        }
        format!(
            "`{name}` may be a macro from a header that was not found: {}{more}",
            named.join(", ")
        )
    }

    /// In the order in which the headers are included.
    pub(super) fn facts(&self, name: &str) -> Vec<Fact> {
        if self.headers.is_empty() {
            return Vec::new();
        }
        let index = self.index.read().unwrap_or_else(PoisonError::into_inner);
        let all = index.get(name).into_iter().flatten();
        let mut facts: Vec<_> =
            all.filter_map(|(number, fact)| Some((self.places.get(number)?, fact))).collect();
        facts.sort_by_key(|it| it.0);
        facts.into_iter().map(|it| it.1.clone()).collect()
    }
}

impl PartialEq for Included {
    fn eq(&self, other: &Included) -> bool {
        self.headers == other.headers && self.missing == other.missing
    }
}

/// A panic in a caller's source leaves the data whole, since no lock is held meanwhile.
fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
