//! The flags of GCC, clang and MSVC that bear on headers and macros.

use std::fmt::Write as _;
use std::path::{Path, PathBuf};

use super::arguments::{self, System};
use super::files;

#[derive(Clone, Copy, PartialEq)]
enum Flag {
    QuoteFolder,
    Folder,
    SystemFolder,
    LastFolder,
    /// A system folder under the sysroot.
    RootedFolder,
    Prefix,
    PrefixedFolder,
    PrefixedLastFolder,
    Sysroot,
    /// It takes the place of the sysroot for headers.
    HeaderSysroot,
    Define,
    Undefine,
    Include,
    /// Its value is a flag for the preprocessor.
    Pass,
    /// Its value is a list of such flags, between commas.
    PassAll,
    /// Its value must not be taken for a flag.
    Other,
}

use Flag::*;

/// The flags with a value, which is joined to the flag or is the next argument. Of two that start
/// alike, the longer comes first.
#[rustfmt::skip]
const GNU_FLAGS: &[(&str, Flag)] = &[
    ("-I", Folder), ("--include-directory", Folder), ("-iquote", QuoteFolder),
    ("-idirafter", LastFolder), ("--include-directory-after", LastFolder),
    ("-isystem-after", LastFolder), ("-isystem", SystemFolder), ("-internal-isystem", SystemFolder),
    ("-iprefix", Prefix), ("--include-prefix", Prefix),
    ("-iwithprefixbefore", PrefixedFolder), ("--include-with-prefix-before", PrefixedFolder),
    ("-iwithprefix", PrefixedLastFolder), ("--include-with-prefix", PrefixedLastFolder),
    ("--include-with-prefix-after", PrefixedLastFolder),
    ("--sysroot", Sysroot), ("-isysroot", HeaderSysroot), ("-iwithsysroot", RootedFolder),
    ("-D", Define), ("--define-macro", Define), ("-U", Undefine), ("--undefine-macro", Undefine),
    ("-include-pch", Other), ("-include", Include), ("--include", Include),
    ("-imacros", Include), ("--imacros", Include),
    ("-Xclang", Pass), ("-Xpreprocessor", Pass), ("-Wp,", PassAll),
    ("-Xlinker", Other), ("-Xassembler", Other), ("-mllvm", Other), ("-o", Other),
];

/// The same for `cl` and `clang-cl`, where a flag starts with `/` or `-`.
#[rustfmt::skip]
const CL_FLAGS: &[(&str, Flag)] = &[
    ("I", Folder), ("external:I", SystemFolder), ("imsvc", SystemFolder), ("D", Define),
    ("U", Undefine), ("FI", Include), ("Xclang", Pass), ("clang:", Pass),
];

/// The folders that a command searches, in order.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct SearchPath {
    /// These come first, and only for `#include "name"`.
    pub for_quotes: Vec<PathBuf>,
    pub for_all: Vec<PathBuf>,
}

pub struct CompileFlags<'a> {
    values: Vec<(Flag, String)>,
    system: System,
    /// The working directory of the command.
    directory: &'a Path,
    is_for_cl: bool,
    has_standard_folders: bool,
}

impl<'a> CompileFlags<'a> {
    pub fn new(words: &[String], system: System, directory: &'a Path) -> CompileFlags<'a> {
        let is_for_cl = arguments::is_for_cl(words);
        let mut values = read(words.get(1..).unwrap_or_default(), is_for_cl);
        let passed = values.iter().flat_map(|(flag, value)| match flag {
            Pass => vec![value.clone()],
            PassAll => value.split(',').map(str::to_owned).collect(),
            _ => Vec::new(),
        });
        values.extend(read(&passed.collect::<Vec<_>>(), false));
        let has_standard_folders = !words.iter().any(|it| it == "-nostdinc");
        CompileFlags { values, system, directory, is_for_cl, has_standard_folders }
    }

    /// For the command that compiles `file`.
    pub fn folders(&self, file: &Path) -> SearchPath {
        let last = |wanted| self.values.iter().rev().find(|it| it.0 == wanted).map(|it| &*it.1);
        let sysroot = last(HeaderSysroot).or(last(Sysroot));
        let rooted = |rest: &str| format!("{}/{rest}", sysroot.unwrap_or_default());
        let [mut for_quotes, mut for_all, mut system, mut after]: [Vec<PathBuf>; 4] =
            <_>::default();
        let mut prefix = "";
        for (flag, value) in &self.values {
            let in_sysroot = value.strip_prefix('=').or(value.strip_prefix("$SYSROOT"));
            let name =
                in_sysroot.filter(|_| sysroot.is_some()).map_or_else(|| value.clone(), rooted);
            match flag {
                QuoteFolder => for_quotes.push(self.folder(&name)),
                Folder if value == "-" => for_quotes.append(&mut for_all),
                Folder => for_all.push(self.folder(&name)),
                SystemFolder => system.push(self.folder(&name)),
                LastFolder => after.push(self.folder(&name)),
                RootedFolder => system.push(self.folder(&rooted(value))),
                Prefix => prefix = value,
                PrefixedFolder => for_all.push(self.folder(&format!("{prefix}{value}"))),
                PrefixedLastFolder => after.push(self.folder(&format!("{prefix}{value}"))),
                _ => {}
            }
        }
        if sysroot.is_some() && self.has_standard_folders {
            system.extend(["usr/local/include", "usr/include"].map(|it| self.folder(&rooted(it))));
        }
        system.append(&mut after);
        if self.is_for_cl {
            // MSVC also looks beside the files that have led to a header.
            for_quotes.extend(file.parent().map(Path::to_owned));
        } else {
            // A folder that is also a system folder keeps only its later place.
            for_quotes.retain(|it| !system.contains(it));
            for_all.retain(|it| !system.contains(it));
        }
        for_all.append(&mut system);
        SearchPath { for_quotes, for_all }
    }

    /// The macros and the forced headers, as directives.
    pub fn directives(&self) -> String {
        let (mut macros, mut includes) = (Vec::<(&str, String)>::new(), String::new());
        for (flag, value) in &self.values {
            match flag {
                Define | Undefine => {
                    let is_equals = |it: char| it == '=' || (it == '#' && self.is_for_cl);
                    let (head, body) = value.split_once(is_equals).unwrap_or((value, "1"));
                    let name = head.split('(').next().unwrap_or_default();
                    let line =
                        format!("#define {head} {}\n", body.lines().next().unwrap_or_default());
                    macros.retain(|it| it.0 != name);
                    macros.extend((*flag == Define).then_some((name, line)));
                }
                Include => {
                    let name = self.system.path(value);
                    let path = Some(self.directory.join(&name)).filter(|it| it.exists());
                    _ = writeln!(includes, "#include \"{}\"", path.unwrap_or(name).display());
                }
                _ => {}
            }
        }
        macros.into_iter().map(|it| it.1).chain([includes]).collect()
    }

    fn folder(&self, name: &str) -> PathBuf {
        files::resolved(&self.directory.join(self.system.path(name)))
    }
}

/// Each known flag among the words, with its value.
fn read(words: &[String], is_for_cl: bool) -> Vec<(Flag, String)> {
    let is_for_compiler = |it: &&String| !is_for_cl || !matches!(it.as_str(), "/link" | "-link");
    let (mut words, mut values) = (words.iter().take_while(is_for_compiler), Vec::new());
    while let Some(word) = words.next() {
        let (known, word) = match is_for_cl {
            true => (CL_FLAGS, word.strip_prefix(['/', '-']).unwrap_or_default()),
            false => (GNU_FLAGS, word.as_str()),
        };
        let found = known.iter().find_map(|&(name, flag)| match word.strip_prefix(name)? {
            "" => Some((flag, words.next()?.as_str())),
            joined if name.starts_with("--") => Some((flag, joined.strip_prefix('=')?)),
            joined if name.ends_with("Xclang") => Some((flag, joined.strip_prefix('=')?)),
            joined => Some((flag, joined)),
        });
        values.extend(found.map(|(flag, value)| (flag, value.to_owned())));
    }
    values
}
