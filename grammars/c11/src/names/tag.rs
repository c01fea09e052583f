//! What the lexer knows of a name, packed into the tag of its token.

use lrmend::TokenKind;

use super::Evidence;
use crate::SyntaxKind as K;

/// [`Evidence`], or else a kind: the token's sure reading, or the keyword that the name may be.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Tag(pub(crate) u16);

impl Tag {
    // `Evidence` leaves the top bit free, which marks a kind. The next bit then says which sort.
    const FIXED: u16 = 2 << 14;
    const KEYWORD: u16 = 3 << 14;

    /// The lexer has chosen the reading, so nothing is guessed.
    pub(crate) fn fixed(reading: K) -> Tag {
        Tag(Self::FIXED | reading as u16)
    }

    pub(crate) fn keyword(kind: K) -> Tag {
        Tag(Self::KEYWORD | kind as u16)
    }

    #[inline]
    pub(crate) fn as_fixed(self) -> Option<K> {
        (self.0 & Self::KEYWORD == Self::FIXED)
            .then(|| K::from_token(TokenKind(self.0 & !Self::KEYWORD)))
    }

    #[inline]
    pub(crate) fn as_keyword(self) -> Option<K> {
        (self.0 & Self::KEYWORD == Self::KEYWORD)
            .then(|| K::from_token(TokenKind(self.0 & !Self::KEYWORD)))
    }

    #[inline]
    pub(crate) fn evidence(self) -> Evidence {
        Evidence::from_bits(if self.0 & Self::FIXED == 0 { self.0 } else { 0 })
    }

    /// Adds the roles that the file's `#define`s give the name.
    #[inline]
    pub(crate) fn with_defined(self, roles: u16) -> Tag {
        if self.0 & Self::FIXED == 0 { Tag(self.0 | roles) } else { self }
    }
}

impl From<Evidence> for Tag {
    fn from(evidence: Evidence) -> Tag {
        Tag(evidence.bits())
    }
}
