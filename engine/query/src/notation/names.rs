//! Looks up the kinds and the fields that a query names.

use lrmend::FieldId;
use lrmend::rowan::SyntaxKind;

use super::scanner::Word;
use crate::QueryError;
use crate::kinds::Kinds;
use crate::matcher::KindTest;

/// The kinds of `(name)`.
pub fn named(kinds: &Kinds, Word { text, range }: &Word) -> Result<Vec<SyntaxKind>, QueryError> {
    let found = match (&**text, kinds.named(text)) {
        ("ERROR", _) => vec![kinds.error()],
        (_, found) if !found.is_empty() => found,
        _ => match kinds.table.supertype_kinds(text) {
            Some(members) => members.to_vec(),
            None => {
                let message = format!("the grammar has no kind `{text}`");
                let error = QueryError::new(range.clone(), message);
                return Err(match kinds.literals().any(|it| it == text) {
                    true => error.with_help(format!("a keyword is written as \"{text}\"")),
                    false => error.with_nearest(text, kinds.names()),
                });
            }
        },
    };
    Ok(found)
}

/// The kinds of `"text"`.
pub fn anonymous(
    kinds: &Kinds,
    Word { text, range }: &Word,
) -> Result<Vec<SyntaxKind>, QueryError> {
    Some(kinds.anonymous(text)).filter(|it| !it.is_empty()).ok_or_else(|| {
        let message = format!("the grammar has no keyword or mark `{text}`");
        QueryError::new(range.clone(), message).with_nearest(text, kinds.literals())
    })
}

/// Those of the `members` that `supertype` stands for.
pub fn narrowed(
    kinds: &Kinds,
    supertype: &Word,
    member: &Word,
    mut members: Vec<SyntaxKind>,
) -> Result<Vec<SyntaxKind>, QueryError> {
    let Some(all) = kinds.table.supertype_kinds(&supertype.text) else {
        let message = format!("the grammar has no supertype `{}`", supertype.text);
        let error = QueryError::new(supertype.range.clone(), message);
        return Err(error.with_nearest(&supertype.text, kinds.table.supertypes()));
    };
    members.retain(|it| all.contains(it));
    if members.is_empty() {
        let message = format!("`{}` is no kind of `{}`", member.text, supertype.text);
        let names = all.iter().map(|&it| kinds.table.kind_name(it));
        return Err(
            QueryError::new(member.range.clone(), message).with_nearest(&member.text, names)
        );
    }
    Ok(members)
}

/// The field of a child. One that the parent's kind never has is most likely a mistake.
pub fn field(kinds: &Kinds, parent: &KindTest, name: &Word) -> Result<FieldId, QueryError> {
    let (table, text) = (&kinds.table, &name.text);
    let error = |message| QueryError::new(name.range.clone(), message);
    let found = table.field(text);
    let KindTest::OneOf(parents) = parent else {
        let unknown = || error(format!("the grammar has no field `{text}`"));
        return found.ok_or_else(|| unknown().with_nearest(text, table.field_names()));
    };
    let fields = || parents.iter().flat_map(|&it| table.node_fields(it));
    found.filter(|found| fields().any(|it| it == found)).ok_or_else(|| {
        let mut names: Vec<_> = fields().map(|&it| table.field_name(it)).collect();
        names.sort_unstable();
        names.dedup();
        let error = error(format!("this kind of node has no field `{text}`"));
        let error = match *names {
            [] => error.with_help("it has no fields"),
            _ => error.with_help(format!("it has `{}`", names.join("`, `"))),
        };
        if names.len() > 6 { error.with_nearest(text, names.into_iter()) } else { error }
    })
}
