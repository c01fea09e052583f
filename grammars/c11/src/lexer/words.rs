//! What a word is, by its spelling alone. This is worked out once for each spelling.

use std::sync::LazyLock;

use lrmend::TokenKind;
use rustc_hash::FxHashMap;

use super::foreign;
use crate::names::{self, Tag};
use crate::{C, SyntaxKind as K};

/// The keywords of code, as the grammar spells them.
static SPELLINGS: LazyLock<FxHashMap<&str, K>> = LazyLock::new(|| {
    let table = C::new().table;
    let spelling = |kind: K| Some((table.token_literal(kind.into())?, kind));
    let kinds = (0..).map(|it| K::from_raw(lrmend::rowan::SyntaxKind(it)));
    kinds
        .take_while(|it| it.is_token())
        .filter_map(spelling)
        .filter(|it| it.1 != K::DefinedKw)
        .collect()
});

/// A keyword's kind, or `Ident` and the name's tag.
#[derive(Clone, Copy)]
pub(super) struct Word(pub(super) u32);

impl Word {
    /// Set beside the kind of a word that may take the text after it with it, or is a bracket macro.
    const LEADS_TEXT: u32 = 1 << 15;

    fn new(kind: K, tag: Tag, leads_text: bool) -> Word {
        Word(u32::from(tag.0) << 16 | kind as u32 | if leads_text { Self::LEADS_TEXT } else { 0 })
    }

    #[inline]
    pub(super) fn kind(self) -> K {
        K::from_token(TokenKind((self.0 & !Self::LEADS_TEXT) as u16))
    }

    #[inline]
    pub(super) fn leads_text(self) -> bool {
        self.0 & Self::LEADS_TEXT != 0
    }

    #[inline]
    pub(super) fn tag(self) -> Tag {
        Tag((self.0 >> 16) as u16)
    }
}

pub(super) fn classify(c: &C, word: &str) -> Word {
    let extended = |find: fn(&str) -> Option<K>| if c.is_strict { None } else { find(word) };
    if let Some(kind) = iso_keyword(word).or_else(|| extended(reserved_keyword)) {
        return Word::new(kind, Tag::default(), kind == K::AsmKw);
    }
    let looks = if c.is_strict { <_>::default() } else { names::spelling_evidence(word) };
    let (evidence, is_bracket) = c.definitions.evidence(word, looks);
    let tag = match (c.hint(word), extended(contextual_keyword)) {
        (Some(hint), _) => hint.into(),
        (None, Some(kind)) => Tag::keyword(kind),
        (None, None) => evidence.into(),
    };
    let may_open_cpp = foreign::opens_cpp_item(word) && c.hint(word).is_none();
    Word::new(K::Ident, tag, is_pragma(c, word) || may_open_cpp || is_bracket)
}

/// The keyword that a word is or may be, outside the strict dialect.
pub(super) fn any_keyword(word: &str) -> Option<K> {
    iso_keyword(word).or_else(|| reserved_keyword(word)).or_else(|| contextual_keyword(word))
}

pub(crate) fn is_pragma(c: &C, word: &str) -> bool {
    word == "_Pragma" || (word == "__pragma" && !c.is_strict)
}

pub(super) fn iso_keyword(word: &str) -> Option<K> {
    let is_extension =
        || word.starts_with("__") || word == "_BitInt" || contextual_keyword(word).is_some();
    SPELLINGS.get(word).copied().filter(|_| !is_extension())
}

/// Keywords of extensions, whose spelling no program may use for a name.
fn reserved_keyword(word: &str) -> Option<K> {
    if !word.starts_with('_') {
        return None;
    }
    Some(match word {
        "_asm" | "__asm" | "__asm__" => K::AsmKw,
        "__attribute" => K::AttributeKw,
        "__alignof" | "__alignof__" => K::AlignofKw,
        "__complex" | "__complex__" => K::ComplexKw,
        "__const" | "__const__" => K::ConstKw,
        "_declspec" => K::DeclspecKw,
        "__imag" => K::ImagKw,
        "__real" => K::RealKw,
        "__inline" | "__inline__" | "__forceinline" => K::InlineKw,
        "__restrict" | "__restrict__" => K::RestrictKw,
        "__signed" | "__signed__" => K::SignedKw,
        "__thread" => K::ThreadLocalKw,
        "__typeof" | "__typeof__" | "__typeof_unqual" | "__typeof_unqual__" => K::TypeofKw,
        "__volatile" | "__volatile__" => K::VolatileKw,
        "_ExtInt" => K::BitIntKw,
        "__builtin_va_arg"
        | "__builtin_types_compatible_p"
        | "__builtin_convertvector"
        | "__builtin_bit_cast" => K::TypeBuiltin,
        "__int128" | "__int8" | "__int16" | "__int32" | "__int64" => K::ExtendedType,
        "_Nonnull" | "_Nullable" | "_Null_unspecified" | "__ptr32" | "__ptr64" | "__sptr"
        | "__uptr" | "__unaligned" | "__w64" | "__seg_fs" | "__seg_gs" => K::ExtendedQualifier,
        "__cdecl" | "__stdcall" | "__fastcall" | "__thiscall" | "__vectorcall" | "__clrcall"
        | "_cdecl" | "_stdcall" | "_fastcall" => K::CallingConvention,
        _ => return SPELLINGS.get(word).copied(),
    })
}

/// Keywords of C23 and GNU C that older code, or another compiler's headers, may use as names.
fn contextual_keyword(word: &str) -> Option<K> {
    Some(match word {
        "alignas" => K::AlignasKw,
        "alignof" => K::AlignofKw,
        "asm" => K::AsmKw,
        "bool" => K::BoolKw,
        "constexpr" => K::ConstexprKw,
        "false" => K::FalseKw,
        "nullptr" => K::NullptrKw,
        "static_assert" => K::StaticAssertKw,
        "thread_local" => K::ThreadLocalKw,
        "true" => K::TrueKw,
        "typeof" | "typeof_unqual" => K::TypeofKw,
        "_Float16" | "_Float32" | "_Float64" | "_Float128" | "_Float32x" | "_Float64x"
        | "_Float128x" | "_Decimal32" | "_Decimal64" | "_Decimal128" | "__float80"
        | "__float128" | "__ibm128" | "__fp16" | "__bf16" | "_int8" | "_int16" | "_int32"
        | "_int64" => K::ExtendedType,
        _ => return None,
    })
}
