//! C as the engine sees it.

use std::collections::HashMap;
use std::path::Path;
use std::sync::{Arc, LazyLock};

use lrmend::language::{Change, Expansion, Place, Reading, Reduction, Scope, Sink};
use lrmend::{Language, Table, TokenKind};

use crate::MacroRole;
use crate::definitions::{self, Definitions, HeaderSource, Headers};
use crate::names::{self, Evidence};
use crate::{SyntaxKind as K, costs, lexer, scopes};

static EXTENDED: LazyLock<Table> =
    LazyLock::new(|| load(include_bytes!("generated/extended.table")));
static STRICT: LazyLock<Table> = LazyLock::new(|| load(include_bytes!("generated/strict.table")));

fn load(bytes: &[u8]) -> Table {
    Table::from_generated_bytes(bytes).expect("a test keeps the built-in tables fresh")
}

/// A dialect of C, and what the caller knows about names. Clones are cheap.
///
/// ```
/// use lrmend_c11::{C, MacroRole};
///
/// let c = C::new().with_macro("forever", MacroRole::Loop).with_type("handle");
/// let parse = lrmend::parse(&c, "void f(long n) { forever n = (handle) - n; }");
/// assert!(parse.diagnostics().is_empty());
/// ```
#[derive(Clone, Debug)]
pub struct C {
    pub(crate) table: &'static Table,
    pub(crate) is_strict: bool,
    hints: Arc<HashMap<String, Evidence>>,
    pub(crate) definitions: Arc<Definitions>,
}

impl C {
    /// C11 with C23 and the GNU and Microsoft extensions. Unknown names may be types or macros, and the text's
    /// own macros are expanded where it does not parse otherwise.
    pub fn new() -> C {
        C { table: &EXTENDED, is_strict: false, hints: Arc::default(), definitions: Arc::default() }
    }

    /// ISO C11 alone. A name is a type only if it is declared as one, or given to [`C::with_type`].
    pub fn strict() -> C {
        C { table: &STRICT, is_strict: true, hints: Arc::default(), definitions: Arc::default() }
    }

    /// Says that a name is a type wherever the file does not declare it as something else.
    #[must_use]
    pub fn with_type(self, name: impl Into<String>) -> C {
        self.with_hint(name.into(), Evidence::TYPE)
    }

    /// Says that a name is a macro. It may be given several roles.
    #[must_use]
    pub fn with_macro(self, name: impl Into<String>, role: MacroRole) -> C {
        self.with_hint(name.into(), role.evidence())
    }

    /// Adds the macros that another text defines. Those of the text that is parsed always count.
    ///
    /// ```
    /// let c = lrmend_c11::C::new().with_definitions("#define until(x) while (!(x))");
    /// let text = "void f(int n) { do n--; until(n < 0); }";
    /// assert!(lrmend::parse(&c, text).diagnostics().is_empty());
    /// ```
    #[must_use]
    pub fn with_definitions(mut self, text: &str) -> C {
        Arc::make_mut(&mut self.definitions).add(text);
        self
    }

    /// Uses the macros and declarations of the headers that the file at `path` includes in its
    /// `text`. They come from the `source`, unless `headers` has them already.
    ///
    /// ```
    /// use std::path::{Path, PathBuf};
    /// use lrmend_c11::{C, HeaderSource, Headers};
    ///
    /// struct OneHeader;
    /// impl HeaderSource for OneHeader {
    ///     fn find(&self, name: &str, _is_quoted: bool, _includer: &Path) -> Option<PathBuf> {
    ///         (name == "loops.h").then(|| name.into())
    ///     }
    ///     fn read(&self, _path: &Path) -> Option<String> {
    ///         Some("#define until(x) while (!(x))\n".to_owned())
    ///     }
    /// }
    ///
    /// let text = "#include <loops.h>\nvoid f(int n) { do n--; until(n < 0); }";
    /// let c = C::new().with_headers(&Headers::new(), &OneHeader, Path::new("f.c"), text);
    /// assert!(lrmend::parse(&c, text).diagnostics().is_empty());
    /// ```
    #[must_use]
    pub fn with_headers(
        mut self,
        headers: &Headers,
        source: &dyn HeaderSource,
        path: &Path,
        text: &str,
    ) -> C {
        Arc::make_mut(&mut self.definitions).included = headers.included(source, path, text);
        self
    }

    fn with_hint(mut self, name: String, evidence: Evidence) -> C {
        let known = Arc::make_mut(&mut self.hints).entry(name).or_default();
        *known = *known | evidence;
        self
    }

    pub(crate) fn hint(&self, name: &str) -> Option<Evidence> {
        self.hints.get(name).copied()
    }
}

impl Default for C {
    fn default() -> C {
        C::new()
    }
}

/// Equal languages give the same parse of any text.
impl PartialEq for C {
    fn eq(&self, other: &C) -> bool {
        self.is_strict == other.is_strict
            && self.hints == other.hints
            && self.definitions == other.definitions
    }
}

impl Language for C {
    type LexerState = lexer::State;

    #[inline]
    fn table(&self) -> &Table {
        self.table
    }

    fn lex(&self, state: &mut lexer::State, sink: &mut Sink<'_, lexer::State>) {
        lexer::lex(self, state, sink);
    }

    fn space(&self) -> TokenKind {
        K::Whitespace.into()
    }

    #[inline]
    fn guess(&self, place: &mut Place<'_, C>) -> TokenKind {
        names::guess(self, place).into()
    }

    fn readings(&self, place: &mut Place<'_, C>, readings: &mut Vec<Reading>) {
        names::readings(self, place, readings);
    }

    fn has_macros(&self) -> bool {
        !self.is_strict
    }

    fn has_bracket_macros(&self, place: &mut Place<'_, C>) -> bool {
        place.definitions(definitions::BRACKET_MACROS).next().is_some()
    }

    fn expand(&self, place: &mut Place<'_, C>, is_near: bool, all: &mut Vec<Expansion>) {
        definitions::expand(self, place, is_near, all);
    }

    fn wildcard(&self) -> Option<TokenKind> {
        Some(K::AnyToken.into())
    }

    #[inline]
    fn reduce(&self, hook: u8, reduction: &mut Reduction<'_>) {
        scopes::reduce(hook, reduction);
    }

    fn only_extends_top_level(&self) -> bool {
        true
    }

    fn lexer_scope<'s>(&self, state: &'s mut lexer::State) -> Option<&'s mut Scope> {
        Some(&mut state.defines)
    }

    fn cost(&self, place: &mut Place<'_, C>, change: Change, usual: u32) -> u32 {
        costs::of_change(place, change, usual)
    }

    fn may_hide_text(&self, place: &mut Place<'_, C>) -> bool {
        !self.is_strict && costs::may_be_macro(self, place)
    }

    fn unknown_macro(&self, place: &mut Place<'_, C>) -> Option<String> {
        let is_unknown =
            !self.definitions.is_macro(place) && !crate::names::abbreviates_type(place.text(0));
        let name: String = lexer::unspliced(place.text(0), 0).map(|it| it.1).collect();
        is_unknown.then(|| self.definitions.included.doubt_of(&name))
    }

    fn starts_label(&self, token: TokenKind, next: TokenKind) -> bool {
        token == K::Ident.into() && next == K::Colon.into()
    }

    fn closing_cost(&self, string: &str, rest: &str) -> u32 {
        costs::of_closing(string, rest)
    }

    /// A character constant may not be empty.
    fn closing_filler(&self, string: &str) -> &str {
        if string == "'" { " " } else { "" }
    }
}
