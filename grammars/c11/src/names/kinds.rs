//! Families of tokens.

use crate::SyntaxKind::{self as K, *};

/// A keyword that names a type or starts to.
pub(crate) fn names_type(kind: K) -> bool {
    matches!(
        kind,
        VoidKw
            | CharKw
            | ShortKw
            | IntKw
            | LongKw
            | FloatKw
            | DoubleKw
            | SignedKw
            | UnsignedKw
            | BoolKw
            | ComplexKw
            | ImaginaryKw
            | ExtendedType
            | BitIntKw
            | StructKw
            | UnionKw
            | EnumKw
            | TypeofKw
            | AutoTypeKw
    )
}

pub(crate) fn is_qualifier(kind: K) -> bool {
    matches!(
        kind,
        ConstKw | VolatileKw | RestrictKw | AtomicKw | ExtendedQualifier | CallingConvention
    )
}

pub(crate) fn is_storage(kind: K) -> bool {
    matches!(
        kind,
        TypedefKw
            | ExternKw
            | StaticKw
            | ThreadLocalKw
            | AutoKw
            | RegisterKw
            | InlineKw
            | NoreturnKw
            | ConstexprKw
            | ExtensionKw
    )
}

pub(crate) fn is_attribute(kind: K) -> bool {
    matches!(kind, AttributeKw | DeclspecKw | AlignasKw | AttributeMacro)
}

pub(crate) fn starts_specifier(kind: K) -> bool {
    names_type(kind) || is_qualifier(kind) || is_storage(kind) || is_attribute(kind)
}

pub(crate) fn starts_statement(kind: K) -> bool {
    matches!(
        kind,
        IfKw | ElseKw
            | SwitchKw
            | WhileKw
            | DoKw
            | ForKw
            | ReturnKw
            | BreakKw
            | ContinueKw
            | GotoKw
            | CaseKw
            | DefaultKw
            | AsmKw
            | StaticAssertKw
    )
}

/// A token that a statement or a declaration can follow.
pub(crate) fn is_boundary(kind: K) -> bool {
    matches!(
        kind,
        EndOfInput
            | Semicolon
            | LBrace
            | RBrace
            | Colon
            | ElseKw
            | DoKw
            | StatementMacro
            | ItemMacro
            | SemicolonAfterInclude
    )
}

/// A token that an entry of a list can follow. A `)` may end a macro that is an entry itself.
pub(super) fn precedes_entry(kind: K) -> bool {
    matches!(kind, LBrace | Comma | LParen | EntryMacro | RParen)
}

pub(super) fn ends_operand(kind: K) -> bool {
    matches!(kind, Ident | Number | Char | RBracket | RBrace)
}

pub(crate) fn is_operator(kind: K) -> bool {
    is_prefix_operator(kind)
        || is_assignment(kind)
        || matches!(
            kind,
            Slash
                | Percent
                | LtLt
                | GtGt
                | Lt
                | Gt
                | LtEq
                | GtEq
                | EqEq
                | BangEq
                | Caret
                | Pipe
                | AmpAmp
                | PipePipe
                | Question
                | Arrow
                | Dot
        )
}

pub(crate) fn is_prefix_operator(kind: K) -> bool {
    matches!(kind, Plus | Minus | Star | Amp | Bang | Tilde | PlusPlus | MinusMinus)
}

pub(crate) fn is_assignment(kind: K) -> bool {
    matches!(
        kind,
        Eq | StarEq
            | SlashEq
            | PercentEq
            | PlusEq
            | MinusEq
            | LtLtEq
            | GtGtEq
            | AmpEq
            | CaretEq
            | PipeEq
    )
}
