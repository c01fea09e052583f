//! What the typed tree cannot read off the grammar.

use crate::SyntaxToken;
use crate::ast::Declarator;

impl Declarator {
    /// The name at the heart of the declarator: `f` in `*(*f[2])(int)`. There is none in an
    /// abstract declarator, or where a macro makes the name or a repair has invented it.
    pub fn declared_name(&self) -> Option<SyntaxToken> {
        let mut declarator = self.clone();
        loop {
            declarator = match declarator {
                Declarator::Name(name) => return name.text(),
                Declarator::PointerDeclarator(pointer) => pointer.inner()?,
                Declarator::ParenDeclarator(paren) => paren.inner()?,
                Declarator::ArrayDeclarator(array) => array.inner()?,
                Declarator::FunctionDeclarator(function) => function.inner()?,
                Declarator::MacroName(_) => return None,
            };
        }
    }
}
